// How `auto` shares a solve between a device, here the double, and the CPU.
#include "api/backends/libraries.hpp"
#include "lacut/check.hpp"
#include "support/agreement.hpp"
#include "support/cuda_double/fresh.hpp"
#include "support/images.hpp"
#include "support/modes.hpp"

namespace lacut::test {
namespace {

Graph middling_graph() {
  return random_graph(1200, 5000, Costs::WithConstraints, 1);
}

Result on_cpu(const Graph& graph, Options options) {
  options.backend = Backend::Cpu;
  return traced_solve(graph, options);
}

std::vector<std::pair<std::string, Graph>> each_kind_of_problem() {
  const Graph plain = random_graph(45, 130, Costs::Fractions, 5);
  std::vector<Edge> edges = edges_of(random_graph(18, 50, Costs::Whole, 6));
  for (Edge& edge : edges) edge.cost = std::fabs(edge.cost) + 1;
  const Graph network = graph_of(edges);
  return {{"plain", plain},
          {"constraints", random_graph(45, 150, Costs::WithConstraints, 7)},
          {"lifted", with_lifted(random_graph(45, 80, Costs::Fractions, 8), plain)},
          {"absent cost", network.with_absent_cost(-1)},
          {"modularity", network.with_modularity()}};
}

}  // namespace

TEST_CASE_METHOD(FreshDouble, "auto equals cpu in each mode and kind, wherever it hands over") {
  const auto [kind, graph] = GENERATE(from_range(each_kind_of_problem()));
  Options options{.mode = GENERATE(from_range(kAllModes), Mode::Exact), .backend = Backend::Cpu};
  if (options.mode == Mode::Exact && !api::describe_exact_mode().usable) return;
  const Result expected = solve(graph, options);
  options.backend = Backend::Auto;
  const bool is_slow = options.mode == Mode::Best || options.mode == Mode::Exact;
  const int tenths = is_slow ? 5 : 1;
  std::set<std::int64_t> launches;
  for (int share = 10; share > 0; share -= tenths) {
    options.min_device_edges = (std::ssize(graph.costs()) - 15) * share / 10;
    CAPTURE(kind, to_string(options.mode), options.min_device_edges);
    counts() = {};
    const Result result = solve(graph, options);
    REQUIRE(result.backend == Backend::Cuda);
    REQUIRE(result.notes == expected.notes);
    REQUIRE((result.labels == expected.labels));
    REQUIRE(result.lower_bound == expected.lower_bound);
    launches.insert(counts().launches);
  }
  if (!is_slow && options.mode != Mode::D) CHECK(launches.size() > 1);
}

TEST_CASE_METHOD(FreshDouble, "auto equals cpu on an image that is large enough for cells") {
  TestImage image({9, 40, 70}, mixed_offsets(), 4, 3, true);
  image.affinities.min_size = 5;
  std::vector<Node> expected(image.pixels());
  segment(image.affinities, expected.data(), {.mode = Mode::Fast, .backend = Backend::Cpu});
  const Options options{.mode = Mode::Fast, .min_device_edges = GENERATE(2000, 60'000)};
  std::vector<Node> labels(image.pixels());
  CHECK(segment(image.affinities, labels.data(), options).backend == Backend::Cuda);
  CHECK((labels == expected));
  require_agreement(check(image.affinities, options), {"cells", "pixel moves", "watershed"});
}

TEST_CASE_METHOD(FreshDouble, "a matrix from the host reaches the device with sorted rows") {
  la::cuda::Device device(0);
  const la::Matrix on_host =
      la::Matrix::upload(la::heap(), std::vector{0, 1, 1, 4}, std::vector{2, 3, 0, 1},
                         std::vector{1.0, 2.0, 3.0, 4.0});
  const la::Matrix on_device = on_host.copy_to(device);
  CHECK(on_device.columns.download() == std::vector{2, 0, 1, 3});
  CHECK(on_device.values.download() == std::vector{1.0, 3.0, 4.0, 2.0});
}

TEST_CASE_METHOD(FreshDouble, "check runs what auto runs") {
  Options options{.mode = Mode::P, .backend = Backend::Cuda, .min_device_edges = 3500};
  check(middling_graph(), options);
  const std::int64_t all = std::exchange(counts().spgemms, 0);
  options.backend = Backend::Auto;
  CheckReport report = check(middling_graph(), options);
  CHECK(report.mismatch.empty());
  CHECK(report.backend == Backend::Cuda);
  CHECK((counts().spgemms > 0 && counts().spgemms < all));

  options.min_device_edges = 10'000;
  report = check(middling_graph(), options);
  CHECK(report.backend == Backend::Cpu);
  CHECK_THAT(report.unchecked.back(), mentions("the GPU"));
}

TEST_CASE_METHOD(FreshDouble, "whichever call fails, once or from then on, auto gives the answer") {
  const Graph graph = random_graph(8, 24, Costs::Fractions, 3);
  const Options options{
      .mode = Mode::PD, .tuning = {.cycle_length = 4, .iterations = 1}, .min_device_edges = 5};
  const Result expected = on_cpu(graph, options);
  const bool stays_broken = GENERATE(false, true);
  int calls = 0;
  int failing = INT_MAX;
  state().fails = [&](std::string_view) {
    return stays_broken ? calls++ >= failing : calls++ == failing;
  };
  solve(graph, options);
  const int total = calls;
  std::map<Backend, int> with_notes;
  for (failing = 0; failing < total; ++failing) {
    REQUIRE(is_clean());
    calls = 0;
    const Result result = solve(graph, options);
    REQUIRE((result.labels == expected.labels));
    REQUIRE(result.lower_bound == expected.lower_bound);
    with_notes[result.backend] += result.notes.empty() ? 0 : 1;
  }
  CHECK(with_notes[Backend::Cpu] > total / 3);
  if (!stays_broken) CHECK(with_notes[Backend::Cuda] > 10);
}

TEST_CASE_METHOD(FreshDouble, "the default makes no context until the CPU has worked as long") {
  const Graph graph = generate(GraphKind::Grid2d, {.edges = 130'000});
  Options options{.mode = Mode::D, .tuning = {.sweeps = 0}};
  SECTION("many solves") {
    int on_cpu = 0;
    for (; on_cpu < 100 && solve(graph, options).backend == Backend::Cpu; ++on_cpu)
      REQUIRE(state().contexts.empty());
    CHECK((on_cpu >= 10 && on_cpu <= 20));
  }
  SECTION("a context of the program's") {
    REQUIRE(cudaSetDevice(0) == cudaSuccess);
  }
  SECTION("a threshold of the user's") {
    options.min_device_edges = 100'000;
  }
  CHECK(solve(graph, options).backend == Backend::Cuda);
}

TEST_CASE_METHOD(FreshDouble, "a small graph never touches the device") {
  CHECK(Options{}.min_device_edges >= 50'000);
  CHECK(solve(middling_graph(), {.mode = Mode::PD}).backend == Backend::Cpu);
  CHECK(state().contexts.empty());
}

TEST_CASE_METHOD(FreshDouble, "small levels go to the CPU, and the answer is the same") {
  const Graph graph = middling_graph();
  const Options options{.mode = GENERATE(from_range(kAllModes)),
                        .min_device_edges = GENERATE(600, 3500)};
  CAPTURE(to_string(options.mode), options.min_device_edges);
  const Result expected = on_cpu(graph, options);
  const Result result = traced_solve(graph, options);
  CHECK(result.backend == Backend::Cuda);
  CHECK((result.labels == expected.labels));
  CHECK(result.lower_bound == expected.lower_bound);
  if (options.mode != Mode::P) return;
  const std::int64_t shared = std::exchange(counts().spgemms, 0);
  solve(graph, {.mode = Mode::P, .backend = Backend::Cuda});
  CHECK(shared < counts().spgemms);
}

TEST_CASE_METHOD(FreshDouble, "neither side touches the other's memory") {
  state().guards_memory = true;
  const Graph graph = random_graph(150, 600, Costs::WithConstraints, 1);
  const Options options{.mode = GENERATE(Mode::PDPlus, Mode::Fast), .min_device_edges = 300};
  CHECK((traced_solve(graph, options).labels == on_cpu(graph, options).labels));
}

TEST_CASE_METHOD(FreshDouble, "a device that is short of memory or fails its test is passed over") {
  std::string reason;
  SECTION("too little memory") {
    state().capacity = GENERATE(20'000, 500'000);
    reason = "memory did not suffice";
  }
  SECTION("no kernel runs") {
    state().fails = [](std::string_view call) { return call == "launch"; };
    reason = "launch failed";
  }
  SECTION("cuSPARSE drops zeros") {
    state().drop_zeros = {CUSPARSE_SPGEMM_ALG1};
    reason = "drops its zeros";
    CHECK(!backends().at(1).usable);
  }
  const Options options{.mode = Mode::PD, .min_device_edges = 1000};
  const Result result = solve(middling_graph(), options);
  CHECK(result.backend == Backend::Cpu);
  REQUIRE(result.notes.size() == 1);
  CHECK_THAT(result.notes[0], mentions(reason));
  CHECK((result.labels == on_cpu(middling_graph(), options).labels));
}

}  // namespace lacut::test
