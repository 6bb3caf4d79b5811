// What only the test double can show: traffic, fallbacks, failures and leaks.
#include <numeric>

#include "cuda/spgemm.hpp"
#include "support/catch.hpp"
#include "support/cuda_double/fresh.hpp"
#include "support/gpu.hpp"
#include "support/modes.hpp"

namespace lacut::test {
namespace {

Graph small_graph() {
  return generate(GraphKind::Grid2d, {.edges = 1200, .noise = 1.2});
}

Options on(Backend backend, Mode mode = Mode::PD) {
  return {.mode = mode, .backend = backend, .tuning = {.iterations = 2, .neighbours = 5}};
}

}  // namespace

TEST_CASE_METHOD(FreshDouble, "one upload, one download, one stream, and no host access between") {
  const Mode mode = GENERATE(Mode::P, Mode::PDPlus, Mode::D, Mode::Fast);
  const Graph graph =
      generate(GraphKind::Grid2d, {.edges = mode == Mode::Fast ? 60'000 : 900, .noise = 1.2});
  state().guards_memory = true;
  backends();
  state().bytes_uploaded = 0;
  solve(graph, on(Backend::Cuda, mode));
  CHECK(state().bytes_uploaded == graph.costs().size() * (2 * sizeof(Node) + sizeof(double)));
  CHECK(state().large_downloads == (mode == Mode::D ? 0 : 1));
  CHECK(state().streams_created == 1);
  CHECK(state().products[CUSPARSE_SPGEMM_ALG1] > 0);
}

TEST_CASE_METHOD(FreshDouble, "balanced keeps its cycles and triangles on the device") {
  const Graph graph = generate(GraphKind::Grid2d, {.edges = 400, .noise = 1});
  const Result expected = solve(graph, on(Backend::Cpu, Mode::Balanced));
  REQUIRE(expected.lower_bound > solve(graph, on(Backend::Cpu, Mode::Fast)).lower_bound);
  backends();
  state().bytes_uploaded = 0;
  CHECK(solve(graph, on(Backend::Cuda, Mode::Balanced)).lower_bound == expected.lower_bound);
  CHECK(state().bytes_uploaded == graph.costs().size() * (2 * sizeof(Node) + sizeof(double)));
  CHECK(state().large_downloads <= 1);
}

TEST_CASE_METHOD(FreshDouble, "each algorithm that gives up hands over to the next") {
  constexpr std::array kChain{CUSPARSE_SPGEMM_ALG1, CUSPARSE_SPGEMM_ALG2};
  const std::size_t exhausted = GENERATE(1, 2);
  backends();
  state().products.clear();
  state().exhausted.insert(kChain.begin(), kChain.begin() + exhausted);
  state().exhausted_in_compute = GENERATE(false, true);
  CHECK((solve(small_graph(), on(Backend::Cuda)).labels ==
         solve(small_graph(), on(Backend::Cpu)).labels));
  for (std::size_t i = 0; i < kChain.size(); ++i)
    CHECK((state().products[kChain[i]] > 0) == (i == exhausted));
  CHECK(state().products[CUSPARSE_SPGEMM_ALG3] == 0);

  Options forced = on(Backend::Cuda);
  forced.spgemm = Spgemm::Alg1;
  CHECK_THROWS_WITH(solve(small_graph(), forced), mentions("insufficient resources"));
}

TEST_CASE_METHOD(FreshDouble, "each algorithm is probed before its first use") {
  backends();
  state().exhausted = {CUSPARSE_SPGEMM_ALG1};
  state().drop_zeros = {CUSPARSE_SPGEMM_ALG2, CUSPARSE_SPGEMM_ALG3};
  CHECK((solve(small_graph(), on(Backend::Cuda)).labels ==
         solve(small_graph(), on(Backend::Cpu)).labels));
  CHECK(state().products[CUSPARSE_SPGEMM_ALG2] == 1);

  Options forced = on(Backend::Cuda);
  forced.spgemm = Spgemm::Alg3;
  CHECK_THROWS_WITH(solve(small_graph(), forced), mentions("ALG3 does not sort"));
}

TEST_CASE_METHOD(FreshDouble, "a device that fails the probe is no reason to skip its tests") {
  state().drop_zeros = {CUSPARSE_SPGEMM_ALG1};
  CHECK(gpu_here() == Gpu::Unusable);
}

TEST_CASE_METHOD(FreshDouble,
                 "short of memory, the dual goes on with fewer triangles and says so") {
  const Graph graph = random_graph(150, 2500, Costs::Fractions, 1);
  const Mode mode = GENERATE(Mode::PD, Mode::Balanced);
  const Result contraction =
      solve(graph, on(Backend::Cuda, mode == Mode::PD ? Mode::P : Mode::Fast));
  Options options = on(Backend::Cuda, mode);
  options.tuning.neighbours = 12;
  state().capacity = counts().peak_bytes * 11 / 10;
  const Result result = traced_solve(graph, options);
  REQUIRE(result.notes.size() == 1);
  CHECK_THAT(result.notes[0], mentions("fewer triangles"));
  CHECK(result.lower_bound >= contraction.lower_bound);
  CHECK(result.lower_bound <= contraction.objective);
  CHECK(evaluate(graph, result.labels).objective == result.objective);
}

TEST_CASE_METHOD(FreshDouble, "short of memory elsewhere, the error gives the bytes needed") {
  state().capacity = 30'000;
  try {
    solve(small_graph(), on(Backend::Cuda));
    FAIL("the solve should not fit");
  } catch (const OutOfMemory& error) {
    CHECK(error.bytes_needed() > 0);
    CHECK_THAT(error.what(), mentions(std::to_string(error.bytes_needed()) + " bytes"));
  }
}

TEST_CASE_METHOD(FreshDouble,
                 "whichever call fails, the result is an error or valid, and nothing leaks") {
  const Graph graph = random_graph(8, 24, Costs::Fractions, 3);
  const double optimum = brute_force_optimum(graph);
  int calls = 0;
  int failing = -1;
  state().fails = [&](std::string_view) { return calls++ == failing; };
  solve(graph, on(Backend::Cuda));
  REQUIRE(is_clean());
  int errors = 0;
  for (const int total = calls; ++failing < total;) {
    calls = 0;
    try {
      const Result result = solve(graph, on(Backend::Cuda));
      REQUIRE(result.lower_bound <= optimum);
      REQUIRE(evaluate(graph, result.labels).objective == result.objective);
    } catch (const Error&) {
      ++errors;
    }
    REQUIRE(is_clean());
  }
  CHECK(errors > failing / 4);
}

TEST_CASE_METHOD(FreshDouble, "the stream, the pool and the handle serve the next solve too") {
  solve(small_graph(), on(Backend::Cuda));
  solve(small_graph(), on(Backend::Cuda, Mode::P));
  CHECK(state().streams_created == 1);
  CHECK(state().blocks.empty());
}

TEST_CASE_METHOD(FreshDouble, "after a reset of the device, the old handles are left alone") {
  solve(small_graph(), on(Backend::Cuda));
  state().handles.clear();
  ++state().resets;
  solve(small_graph(), on(Backend::Cuda));
  CHECK(state().streams_created == 2);
}

TEST_CASE_METHOD(FreshDouble, "a solve touches no other device, and restores the current one") {
  state().devices = 3;
  const int before = GENERATE(-1, 2);
  if (before >= 0) REQUIRE(cudaSetDevice(before) == cudaSuccess);
  solve(small_graph(), {.mode = Mode::P, .backend = Backend::Cuda, .device = 1});
  CHECK(!state().contexts.contains(0));
  CHECK(state().current == before);
}

TEST_CASE_METHOD(FreshDouble,
                 "the phases of a device are timed, and add up to less than the solve") {
  const Seconds seconds = solve(small_graph(), on(Backend::Cuda)).seconds;
  const std::array phases{seconds.assemble, seconds.select,   seconds.contract,
                          seconds.cycles,   seconds.messages, seconds.finish};
  CHECK(std::ranges::min(phases) > 0);
  CHECK(std::accumulate(phases.begin(), phases.end(), 0.0) <= seconds.solve);
}

TEST_CASE_METHOD(FreshDouble, "the double itself rejects what cuSPARSE forbids") {
  la::cuda::Device device(0);
  la::cuda::Spgemm spgemm(device);
  const auto matrix = [](la::Memory& memory, const std::vector<la::Index>& columns) {
    return la::Matrix{
        {memory, std::vector{0, 2, 2}}, {memory, columns}, {memory, std::vector{1.0, 1.0}}};
  };
  const la::Matrix good = matrix(device, {0, 1});
  const auto times = [&](const la::Matrix& b) {
    return spgemm.multiply({good, 2}, {b, 2}, la::cuda::Method::Alg1);
  };
  CHECK(times(good).has_value());
  CHECK_THROWS_WITH(times(matrix(device, {1, 0})), mentions("sorted"));
  CHECK_THROWS_WITH(times(matrix(la::heap(), {0, 1})), mentions("device memory"));
  CHECK(state().violations.size() == 2);
  state().violations.clear();
}

}  // namespace lacut::test
