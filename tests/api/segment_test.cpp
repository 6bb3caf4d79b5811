// Images against their graphs.
#include "solver/interfaces/pixel_costs.hpp"
#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/images.hpp"

namespace lacut::test {
namespace {

/// Each pixel outside the mask becomes a cluster of its own.
std::vector<Node> as_clusters(std::vector<Node> labels) {
  for (Node pixel = 0; pixel < std::ssize(labels); ++pixel)
    labels[pixel] = labels[pixel] > 0 ? labels[pixel] : ~pixel;
  return labels;
}

}  // namespace

TEST_CASE("the portable logarithm, sigmoid and half precision are right") {
  for (int i = -400; i <= 400; ++i) {
    const double x = i / 23.0;
    REQUIRE(solver::log_of_ratio(0.3 * std::exp(x), 0.3) == Approx(x).epsilon(0).margin(1e-11));
    REQUIRE(solver::sigmoid(x) == Approx(1 / (1 + std::exp(-x))).epsilon(1e-12));
  }
  CHECK(solver::logit(0.5) == 0);
  CHECK(solver::value_of(solver::Half{0x3C00}) == 1);
  CHECK(solver::value_of(solver::Half{0xB800}) == -0.5);
  CHECK(solver::value_of(solver::Half{0x0003}) == 3 * 0x1p-24);
  CHECK(solver::value_of(solver::Half{0x7C00}) == kInf);
  CHECK(std::isnan(solver::value_of(solver::Half{0x7E00})));
}

TEST_CASE("a small image's bound and claim hold against brute force") {
  int claims = 0;
  for (std::uint32_t seed = 0; seed < 20; ++seed) {
    TestImage image({1, 2, 4}, {{{0, 0, 1}}, {{0, 1, 0}}, {{0, -1, 2}, {1, 1, 1}, 0.9}}, 4, seed,
                    seed % 2 == 0);
    image.affinities.lifted = seed % 3 == 0;
    const double optimum = brute_force_optimum(image.graph());
    for (const Mode mode : {Mode::Fast, Mode::PD, Mode::Balanced}) {
      std::vector<Node> labels(image.pixels());
      const Result result = segment(image.affinities, labels.data(), {.mode = mode});
      const Evaluation evaluation = evaluate(image.graph(), as_clusters(labels));
      REQUIRE(result.objective == Approx(evaluation.objective).margin(1e-8));
      REQUIRE(evaluation.disconnected_clusters == 0);
      REQUIRE(result.lower_bound <= optimum + 1e-8);
      if (result.status != Status::Optimal) continue;
      REQUIRE(result.objective <= optimum + 1e-5);
      ++claims;
    }
  }
  CHECK(claims > 15);
}

TEST_CASE("cells reach the objective of the whole graph, whose bound stays") {
  const TestImage image({12, 30, 70}, mixed_offsets(), 2, GENERATE(1U, 2U), true);
  std::vector<Node> labels(image.pixels());
  const Result result =
      segment(image.affinities, labels.data(), {.mode = Mode::Fast, .threads = 3});
  const Graph graph = image.graph();
  const Result whole = solve(graph, {.mode = Mode::Fast});
  REQUIRE(result.edges == std::ssize(graph.costs()));
  CHECK(result.objective == Approx(evaluate(graph, as_clusters(labels)).objective).epsilon(1e-9));
  CHECK(result.objective < 0.998 * whole.objective);
  double repulsion = 0;
  for (const double cost : graph.costs()) repulsion += std::min(cost, 0.0);
  CHECK(result.lower_bound == Approx(repulsion).epsilon(1e-9));
  CHECK(result.clusters == std::ranges::max(labels));
}

TEST_CASE("a segmentation that is stopped at any poll is whole") {
  const TestImage image({9, 31, 67}, mixed_offsets(), 2, 1, true);
  const Graph graph = image.graph();
  for (int polls = 0; polls < 200; polls += 1 + polls / 2) {
    std::vector<Node> labels(image.pixels(), -1);
    const Result result = segment(
        image.affinities, labels.data(),
        {.mode = Mode::Fast, .interrupted = [left = polls]() mutable { return --left < 0; }});
    REQUIRE(result.objective ==
            Approx(evaluate(graph, as_clusters(labels)).objective).margin(1e-5));
    REQUIRE(result.objective <= 0);
    REQUIRE(std::ranges::count(labels, 0) == std::ranges::count(image.mask, 0));
    if (polls == 0) CHECK(result.status == Status::Interrupted);
  }
}

TEST_CASE("a wrong image is refused by its place") {
  TestImage image({2, 3, 70}, {{{0, 0, 4}}, {{0, 1, 0}}}, 1, 1);
  std::vector<Node> labels(image.pixels());
  const auto run = [&] { return segment(image.affinities, labels.data()); };
  image.values[69] = NAN;  // no edge starts there
  CHECK_NOTHROW(run());
  image.values[image.pixels() + 4 * 70 + 66] = 1.5;
  CHECK_THROWS_WITH(run(), mentions("affinities[1] holds 1.5 at (z, y, x) = (1, 1, 66)"));
  image.affinities.offsets[0].stride[1] = 0;
  CHECK_THROWS_WITH(run(), mentions("strides of offsets[0]"));
  image.affinities.shape = {1000, 1000, 1001};
  CHECK_THROWS_WITH(run(), mentions("at most 1000000000 pixels"));
}

}  // namespace lacut::test
