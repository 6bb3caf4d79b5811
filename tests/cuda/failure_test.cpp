// What only the test double can show: traffic, fallbacks, failures and leaks.
#include "cuda/double/state.hpp"
#include "cuda/spgemm.hpp"
#include "support/catch.hpp"
#include "support/graphs.hpp"

namespace lacut::test {
namespace {

using cuda_double::state;

/// A fresh double, which must have no leaks and no violations when the test ends.
struct FreshDouble {
  FreshDouble() { state() = {}; }
  FreshDouble(const FreshDouble&) = delete;
  FreshDouble& operator=(const FreshDouble&) = delete;
  ~FreshDouble() {
    CHECK(state().is_clean());
    state() = {};
  }
};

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
      generate(GraphKind::Grid2d, {.edges = mode == Mode::Fast ? 60'000 : 300, .noise = 1.2});
  state().guards_memory = true;
  solve(graph, on(Backend::Cuda, mode));
  CHECK(state().bytes_uploaded == graph.costs().size() * (2 * sizeof(Node) + sizeof(double)));
  CHECK(state().large_downloads == (mode == Mode::D ? 0 : 1));
  CHECK(state().streams_created == 1);
  CHECK(state().products[CUSPARSE_SPGEMM_ALG1] > 0);
}

TEST_CASE_METHOD(FreshDouble, "the search for long cycles copies what it reads on the host") {
  state().guards_memory = true;
  const Graph ring = graph_of({{0, 1, 2},
                               {1, 2, 2},
                               {2, 3, 2},
                               {3, 4, 2},
                               {4, 5, 2},
                               {0, 5, -3},
                               {6, 0, -9},
                               {6, 1, -9},
                               {6, 2, -9},
                               {6, 3, -9},
                               {6, 4, -9},
                               {6, 5, -9}});
  CHECK(solve(ring, on(Backend::Cuda, Mode::Balanced)).status == Status::Optimal);
}

TEST_CASE_METHOD(FreshDouble, "each algorithm that gives up hands over to the next") {
  constexpr std::array kChain{CUSPARSE_SPGEMM_ALG1, CUSPARSE_SPGEMM_ALG2, CUSPARSE_SPGEMM_ALG3};
  const std::size_t exhausted = GENERATE(1, 2, 3);
  state().exhausted.insert(kChain.begin(), kChain.begin() + exhausted);
  state().exhausted_in_compute = GENERATE(false, true);
  CHECK((solve(small_graph(), on(Backend::Cuda)).labels ==
         solve(small_graph(), on(Backend::Cpu)).labels));
  for (std::size_t i = 0; i < kChain.size(); ++i)
    CHECK((state().products[kChain[i]] > 0) == (i == exhausted));

  Options forced = on(Backend::Cuda);
  forced.spgemm = Spgemm::Alg1;
  CHECK_THROWS_WITH(solve(small_graph(), forced), mentions("insufficient resources"));
}

TEST_CASE_METHOD(FreshDouble,
                 "short of memory, the dual goes on with fewer triangles and says so") {
  const Graph graph = random_graph(150, 2500, Costs::Fractions, 1);
  const Mode mode = GENERATE(Mode::PD, Mode::Balanced);
  const Result contraction =
      solve(graph, on(Backend::Cuda, mode == Mode::PD ? Mode::P : Mode::Fast));
  Options options = brief(on(Backend::Cuda, mode), 2000);
  options.tuning.neighbours = 12;
  state().capacity = state().peak_bytes * 11 / 10;
  const Result result = solve(graph, options);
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
    REQUIRE(state().is_clean());
  }
  CHECK(errors > failing / 2);
}

TEST_CASE_METHOD(FreshDouble, "the double itself rejects what cuSPARSE forbids") {
  la::cuda::Device device(0);
  la::cuda::Spgemm spgemm(device, la::cuda::Method::Alg1);
  const auto matrix = [](la::Memory& memory, const std::vector<la::Index>& columns) {
    return la::Matrix{
        {memory, std::vector{0, 2, 2}}, {memory, columns}, {memory, std::vector{1.0, 1.0}}};
  };
  const la::Matrix good = matrix(device, {0, 1});
  CHECK(spgemm.multiply(good, good, 2).has_value());
  CHECK_THROWS_WITH(spgemm.multiply(good, matrix(device, {1, 0}), 2), mentions("sorted"));
  CHECK_THROWS_WITH(spgemm.multiply(good, matrix(la::heap(), {0, 1}), 2),
                    mentions("device memory"));
  CHECK(state().violations.size() == 2);
  state().violations.clear();
}

}  // namespace lacut::test
