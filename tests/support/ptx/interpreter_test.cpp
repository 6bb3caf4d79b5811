// That the interpreter knows all of nvcc's code, and notices faults in it.
#include "lacut/check.hpp"
#include "support/catch.hpp"
#include "support/cuda_double/fresh.hpp"
#include "support/graphs.hpp"
#include "support/ptx/kernel.hpp"
#include "support/ptx/launches.hpp"
#include "support/ptx/machine.hpp"

namespace lacut::test {
namespace {

/// Runs the back end with every `from` in its PTX replaced by `to`.
struct Planted : FreshDouble {
  ~Planted() {
    ptx::load_module(ptx::compiled_module());
    state().violations.clear();
  }

  static CheckReport check_with(std::string_view from, std::string_view to) {
    backends();
    std::string text;
    std::string_view rest = ptx::compiled_module();
    for (std::size_t at = rest.find(from); at != rest.npos; at = rest.find(from)) {
      text.append(rest.substr(0, at)).append(to);
      rest.remove_prefix(at + from.size());
    }
    REQUIRE(!text.empty());
    ptx::load_module(text.append(rest));
    return check(random_graph(40, 150, Costs::Fractions, 1),
                 {.mode = Mode::P, .backend = Backend::Cuda});
  }
};

}  // namespace

TEST_CASE("every kernel decodes", "[emulated]") {
  const auto kernels = ptx::kernels_of(ptx::compiled_module());
  CHECK(kernels.size() > 100);
  for (const auto& [name, text] : kernels) REQUIRE_NOTHROW(ptx::decode(text));
}

TEST_CASE_METHOD(Planted, "a loop that runs one item too far is caught", "[emulated]") {
  CHECK_THROWS_WITH(check_with("setp.ge.u32", "setp.gt.u32"), mentions("outside all allocations"));
}

TEST_CASE_METHOD(Planted, "wrong arithmetic is caught", "[emulated]") {
  CHECK(!check_with("mul.rn.f64", "add.rn.f64").mismatch.empty());
}

TEST_CASE_METHOD(Planted, "a missing barrier is caught, since threads interleave", "[emulated]") {
  bool is_caught = true;
  try {
    is_caught = !check_with("bar.sync", "nanosleep.u32").mismatch.empty();
  } catch (const Error&) {
    CHECK(!state().violations.empty());
  }
  CHECK(is_caught);
}

TEST_CASE("a shuffle from a lane that has exited or is masked out must not be used", "[emulated]") {
  // The first 16 lanes read from the next lane, of which the last lane's is missing.
  const auto run_with = [](const std::string& mask, const std::string& last_user) {
    const ptx::Kernel kernel = ptx::decode(
        "() { .reg .pred %p<3>; .reg .b32 %r<4>; .shared .align 4 .b8 cell[4];"
        "setp.ge.u32 %p0, %laneid, 16; @%p0 ret;"
        "shfl.sync.down.b32 %r0, %laneid, 1, 31, " +
        mask +
        "; add.s32 %r1, %r0, 1;"
        "setp.le.u32 %p1, %laneid, " +
        last_user +
        "; selp.b32 %r2, %r1, 0, %p1;"
        "st.shared.u32 [cell], %r2; ret; }");
    const ptx::Allocations none;
    ptx::Launch launch{kernel, 1, ptx::kWarpSize, {}, none};
    ptx::run(launch, state().random);
  };
  const std::string mask = GENERATE("-1", "65535");
  CHECK_NOTHROW(run_with(mask, "14"));
  CHECK_THROWS_WITH(run_with(mask, "15"), mentions("undefined value"));
}

TEST_CASE_METHOD(Planted, "an unknown instruction or modifier stops the run", "[emulated]") {
  const char* unknown = GENERATE("add.sat.s32", "sad.s32");
  CHECK_THROWS_WITH(check_with("add.s32", unknown), mentions("unknown instruction or modifier"));
}

}  // namespace lacut::test
