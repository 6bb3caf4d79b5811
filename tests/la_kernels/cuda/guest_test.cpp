// What lacut leaves as it was in a program that uses the device too.
#include "lacut/blocks.hpp"
#include "support/catch.hpp"
#include "support/cuda_double/fresh.hpp"
#include "support/graphs.hpp"

namespace lacut::test {
namespace {

struct CallersArrays : FreshDouble {
  Graph graph = random_graph(300, 1500, Costs::Fractions, 1);
  la::cuda::Selection selection{0};
  la::cuda::Device device{0};
  la::Array<Node> u{device, graph.u()};
  la::Array<Node> v{device, graph.v()};
  la::Array<double> costs{device, graph.costs()};
  la::Array<Node> labels{device, graph.nodes()};
  DeviceEdges edges{graph.nodes(), costs.size(), u.data(), v.data(), costs.data()};

  bool has_labels_of_cpu(Mode mode) const {
    return labels.download() == solve(graph, {.mode = mode, .backend = Backend::Cpu}).labels;
  }
};

}  // namespace

TEST_CASE_METHOD(FreshDouble, "a Matrix selects its device for each call, and no longer") {
  state().devices = 3;
  const int before = GENERATE(-1, 2);
  if (before >= 0) REQUIRE(cudaSetDevice(before) == cudaSuccess);
  const Options on_second{.backend = Backend::Cuda, .device = 1};
  {
    const Matrix a(random_graph(20, 60, Costs::Whole, 1), on_second);
    CHECK(state().current == before);
    const CompressedRows rows = a.rows();
    const Matrix b = Matrix::from_csr(rows.offsets, rows.columns, rows.values,
                                      {.backend = Backend::Cuda, .device = 2});
    CHECK(state().current == before);
    CHECK(contract(a, matching(a)).matrix.nodes() == contract(b, matching(b)).matrix.nodes());
    CHECK(state().current == before);
  }
  CHECK(state().current == before);
  CHECK(!state().contexts.contains(0));
}

TEST_CASE_METHOD(CallersArrays, "a call waits for the caller's stream, or once for the device") {
  const Options options{.mode = Mode::P, .min_device_edges = GENERATE(0, 10'000)};
  state().awaited_streams.clear();
  solve(edges, labels.data(), options, device.stream());
  CHECK(state().awaited_streams.contains(device.stream()));
  CHECK(state().waits_for_device == 0);
  solve(edges, labels.data(), options);
  CHECK(state().waits_for_device == 1);
}

TEST_CASE_METHOD(CallersArrays, "the small levels of a caller's arrays go to the CPU") {
  const Mode mode = GENERATE(Mode::P, Mode::Fast);
  solve(edges, labels.data(), {.mode = mode, .backend = Backend::Cuda});
  const std::int64_t all = std::exchange(counts().spgemms, 0);
  CHECK(solve(edges, labels.data(), {.mode = mode, .min_device_edges = 1200}).backend ==
        Backend::Cuda);
  CHECK(counts().spgemms < all);
  CHECK(has_labels_of_cpu(mode));
}

TEST_CASE_METHOD(CallersArrays, "a caller's arrays are solved on the CPU if the device fails") {
  backends();
  SECTION("memory") {
    state().capacity = state().bytes_in_use + 10'000;
  }
  SECTION("kernels") {
    state().fails = [](std::string_view call) { return call == "launch"; };
  }
  const Result result = solve(edges, labels.data(), {.mode = Mode::PD, .min_device_edges = 100});
  CHECK(result.backend == Backend::Cpu);
  REQUIRE(result.notes.size() == 1);
  CHECK_THAT(result.notes[0], mentions("solved on the CPU"));
  CHECK(has_labels_of_cpu(Mode::PD));
}

}  // namespace lacut::test
