// A program that uses GraphBLAS itself, having started it in its GPU mode with its own allocators.
// It is a program of its own because GraphBLAS starts once in a process.
extern "C" {
#include <GraphBLAS.h>
}

#include <cstdlib>
#include <mutex>
#include <set>

#include "graphblas/handles.hpp"
#include "support/catch.hpp"
#include "support/graphs.hpp"

namespace lacut::test {
namespace {

/// Its blocks start past a header, so that passing one to free() is an error too.
class CountingAllocator {
 public:
  void* allocate(std::size_t bytes) {
    char* header = static_cast<char*>(std::calloc(bytes + kHeader, 1));
    char* block = header + kHeader;
    const std::scoped_lock lock(mutex_);
    live.insert(block);
    ++allocations;
    return block;
  }

  void release(void* block) {
    if (block == nullptr) return;
    const std::scoped_lock lock(mutex_);
    if (live.erase(block) == 0) {
      ++foreign_blocks;
    } else {
      std::free(static_cast<char*>(block) - kHeader);
    }
  }

  std::set<void*> live;
  int allocations = 0;
  int foreign_blocks = 0;

 private:
  static constexpr std::size_t kHeader = 64;
  std::mutex mutex_;
};

CountingAllocator allocator;

}  // namespace

TEST_CASE("the host's mode and allocators are kept, and no memory crosses over") {
  REQUIRE(backends().at(2).usable);  // which must not start it
  // Without RMM, a library built with CUDA would refuse this mode; upstream's releases are not.
  REQUIRE(GxB_init(
              GxB_NONBLOCKING_GPU, [](std::size_t bytes) { return allocator.allocate(bytes); },
              [](std::size_t count, std::size_t size) { return allocator.allocate(count * size); },
              nullptr, [](void* block) { allocator.release(block); }) == GrB_SUCCESS);
#if GxB_IMPLEMENTATION_MAJOR < 8
  std::array<std::int64_t, 64> no_pool{};  // so that every block is seen to return
  REQUIRE(GxB_Global_Option_set(GxB_MEMORY_POOL, no_pool.data()) == GrB_SUCCESS);
#endif
  REQUIRE(GxB_Global_Option_set(GxB_FORMAT, GxB_BY_COL) == GrB_SUCCESS);
  GrB_Matrix own = nullptr;
  REQUIRE(GrB_Matrix_new(&own, GrB_FP64, 3, 3) == GrB_SUCCESS);
  const std::size_t live_before = allocator.live.size();
  const int allocations_before = allocator.allocations;

  const Graph graph = generate(GraphKind::Grid2d, {.edges = 3000, .noise = 1});
  for (const Mode mode : {Mode::PDPlus, Mode::Fast}) {
    CHECK((
        solve(graph, {.mode = mode, .backend = Backend::GraphBlas, .tuning = {.neighbours = 5}})
            .labels ==
        solve(graph, {.mode = mode, .backend = Backend::Cpu, .tuning = {.neighbours = 5}}).labels));
  }

  CHECK(allocator.allocations > allocations_before);
  CHECK(allocator.live.size() == live_before);
  CHECK(allocator.foreign_blocks == 0);
  int mode = 0;
  REQUIRE(GxB_Global_Option_get(GxB_MODE, &mode) == GrB_SUCCESS);
  CHECK(mode == GxB_NONBLOCKING_GPU);
  CHECK(GrB_Matrix_setElement_FP64(own, 1, 0, 0) == GrB_SUCCESS);
  GrB_Matrix_free(&own);
}

TEST_CASE("our numbers are those of the header") {
  using namespace la::graphblas;
  const auto is = [](Setting ours, int field, int value) {
    return ours.field == field && ours.value == value;
  };
  CHECK(is(kComplementedMask, GrB_MASK, GrB_COMP));
  CHECK(is(kStructuralMask, GrB_MASK, GrB_STRUCTURE));
  CHECK(is(kFirstTransposed, GrB_INP0, GrB_TRAN));
  CHECK(is(kSecondTransposed, GrB_INP1, GrB_TRAN));
  CHECK(is(grb().extensions.dot_products, GxB_AxB_METHOD, GxB_AxB_DOT));
  CHECK(grb().extensions.threads == GxB_NTHREADS);
  CHECK(static_cast<int>(Info::OutOfMemory) == GrB_OUT_OF_MEMORY);
}

}  // namespace lacut::test
