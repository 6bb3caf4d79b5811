// How `auto` shares a solve between a device, here the double, and the CPU.
#include "support/catch.hpp"
#include "support/cuda_double/fresh.hpp"
#include "support/graphs.hpp"

namespace lacut::test {
namespace {

Graph middling_graph() {
  return random_graph(1200, 5000, Costs::WithConstraints, 1);
}

Result on_cpu(const Graph& graph, Options options) {
  options.backend = Backend::Cpu;
  return solve(graph, brief(options, 3000));
}

}  // namespace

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
  const Result result = solve(graph, brief(options, 3000));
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
  CHECK((solve(graph, options).labels == on_cpu(graph, options).labels));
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
