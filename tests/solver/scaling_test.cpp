// What a result claims, on costs that are large or far apart, against exact brute force.
#include <fstream>
#include <map>
#include <random>

#include "support/catch.hpp"
#include "support/modes.hpp"

namespace lacut::test {
namespace {

/// Sums doubles from 2⁻¹⁰⁰ to 2¹⁰⁰ without any loss.
class ExactTotal {
 public:
  void add(double term) {
    const double high = std::trunc(term);
    high_ += static_cast<__int128_t>(high);
    low_ += static_cast<__int128_t>(std::ldexp(term - high, kFractionBits));
  }

  double operator-(const ExactTotal& other) const {
    const __int128_t low = low_ - other.low_;
    const __int128_t carry = low / (__int128_t{1} << kFractionBits);
    const __int128_t fraction = low % (__int128_t{1} << kFractionBits);
    return static_cast<double>(high_ - other.high_ + carry) +
           std::ldexp(static_cast<double>(fraction), -kFractionBits);
  }

 private:
  static constexpr int kFractionBits = 100;

  __int128_t high_ = 0;
  __int128_t low_ = 0;
};

ExactTotal exact_objective(const std::vector<Edge>& edges, const std::vector<Node>& labels) {
  ExactTotal total;
  for (const auto& [u, v, cost] : edges) {
    if (labels[u] != labels[v]) total.add(cost);
  }
  return total;
}

std::vector<Node> exact_optimum(const std::vector<Edge>& edges, Node nodes) {
  std::vector<Node> best(nodes);
  ExactTotal least;
  for_each_clustering(nodes, [&](const std::vector<Node>& labels) {
    const ExactTotal objective = exact_objective(edges, labels);
    if (objective - least >= 0) return;
    least = objective;
    best = labels;
  });
  return best;
}

enum class Kind { Signs, Ties, Reals, NearlyEqual, Large, TwoScales, BigM, Wide };

std::vector<Edge> awkward_edges(Kind kind, Node nodes, std::uint32_t seed) {
  std::mt19937 random(seed);
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  const auto sign = [&] { return below(2) == 0 ? 1.0 : -1.0; };
  const auto real = [&] { return sign() * (0.1 + below(100'000) / 77'777.0); };
  const double large = std::pow(10.0, 6 + seed % 8);
  const double huge = seed % 3 == 0 ? 1e30 : large;
  const auto cost = [&]() -> double {
    switch (kind) {
      case Kind::Signs:
        return sign();
      case Kind::Ties:
        return (below(5) - 2) / 2.0;
      case Kind::Reals:
        return real();
      case Kind::NearlyEqual:
        return sign() + below(7) * 1e-6;
      case Kind::Large:
        return sign() * large + below(7) - 3;
      case Kind::TwoScales:
        return real() * (below(3) == 0 ? 2e-9 : 1);
      case Kind::BigM:
        return below(4) == 0 ? sign() * (huge + below(19)) : seed % 2 == 0 ? below(19) - 9 : real();
      case Kind::Wide:
        return real() * std::pow(10.0, below(42) - 12);
    }
    return 0;
  };
  std::vector<Edge> edges(std::size_t{2 + seed % 3} * nodes);
  for (Edge& edge : edges) edge = {below(nodes), below(nodes), cost()};
  return edges;
}

/// What the manual promises of one result, given an optimum.
bool explains(const std::string& note) {
  return note.find("cannot prove") != note.npos;
}

void require_honest(const std::vector<Edge>& edges, const std::vector<Node>& optimum, Mode mode,
                    const Result& result) {
  const ExactTotal least = exact_objective(edges, optimum);
  REQUIRE(result.lower_bound <= (least - ExactTotal{}) + 1e-14 * std::fabs(least - ExactTotal{}));
  if (mode == Mode::D) return;
  double total = 0;
  bool are_whole = true;
  for (const auto& [u, v, cost] : edges) {
    total += u != v ? std::fabs(cost) : 0;
    are_whole &= u == v || cost == std::trunc(cost);
  }
  const double excess = exact_objective(edges, result.labels) - least;
  const double rounding = static_cast<double>(edges.size()) * total * 0x1p-44;
  if (result.status == Status::Optimal)
    REQUIRE(excess <= (are_whole ? 0 : 1e-9 * total + rounding));
  if (mode != Mode::Exact) return;
  REQUIRE(excess <= 1e-9 * total + rounding);
  REQUIRE(std::ranges::none_of(result.notes, explains) == (result.status == Status::Optimal));
  if (are_whole && total < 0x1p52) REQUIRE(result.status == Status::Optimal);
}

std::vector<Mode> modes_with_exact() {
  std::vector<Mode> modes(kAllModes.begin(), kAllModes.end());
#ifdef LACUT_WITH_CLP
  modes.push_back(Mode::Exact);
#endif
  return modes;
}

}  // namespace

TEST_CASE("no mode claims more than it knows, on any kind of cost") {
  const auto kind = static_cast<Kind>(GENERATE(range(0, 8)));
  for (std::uint32_t seed = 0; seed < 48; ++seed) {
    const auto nodes = static_cast<Node>(4 + seed % 4);
    const std::vector<Edge> edges = awkward_edges(kind, nodes, seed);
    const Graph graph = graph_of(edges, nodes);
    const std::vector<Node> optimum = exact_optimum(edges, nodes);
    const auto objective = [&](const Result& result) {
      return exact_objective(edges, result.labels);
    };
    std::map<Mode, Result> results;
    for (const Mode mode : modes_with_exact()) {
      CAPTURE(kind, seed, to_string(mode));
      const Options options{.mode = mode, .backend = Backend::Cpu};
      require_honest(edges, optimum, mode, results[mode] = certified_solve(graph, options));
      if (mode > Mode::Fast) {
        REQUIRE(objective(results[mode]) -
                    objective(results[mode == Mode::Balanced ? Mode::Fast : Mode::Balanced]) <=
                0);
      }
      if (mode < Mode::Fast || mode == Mode::Best) continue;
      const Result refined = certified_solve(graph, {.mode = mode, .initial_labels = optimum});
      REQUIRE(objective(refined) - exact_objective(edges, optimum) == 0);
    }
  }
}

TEST_CASE("huge costs that agree are constraints, and leave the small ones their digits") {
  const Graph small = complete_graph(7, Costs::Fractions, GENERATE(range(0U, 8U)));
  std::vector<Edge> soft = edges_of(small);
  for (Edge& edge : soft) edge.cost *= 1e-3;
  std::vector<Edge> hard = soft;
  soft.insert(soft.end(), {{0, 1, 1e30}, {1, 2, 3e29}, {2, 3, -1e30}, {4, 5, -2e15}});
  hard.insert(hard.end(), {{0, 1, kInf}, {1, 2, kInf}, {2, 3, -kInf}, {4, 5, -kInf}});
  const std::vector<Node> apart{0, 1, 2, 3, 4, 5, 6};
  for (const Mode mode : modes_with_exact()) {
    const Result expected = certified_solve(graph_of(hard), {.mode = mode});
    const Result result = certified_solve(graph_of(soft), {.mode = mode});
    CHECK(result.labels == expected.labels);
    CHECK(result.status == expected.status);
    CHECK(result.lower_bound == Approx(-1e30));
    if (mode < Mode::Fast) continue;
    CHECK(evaluate(graph_of(hard),
                   certified_solve(graph_of(soft), {.mode = mode, .initial_labels = apart}).labels)
              .broken_constraints == 0);
  }
}

#ifdef LACUT_WITH_CLP

TEST_CASE("where the arithmetic cannot decide, exact says so") {
  const Result result = certified_solve(
      graph_of({{0, 1, 3e30}, {1, 2, 1e30}, {0, 2, -2e30}, {2, 3, 1}}), {.mode = Mode::Exact});
  CHECK(result.status == Status::Finished);
  REQUIRE(result.notes.size() == 1);
  CHECK_THAT(result.notes[0], mentions("cannot prove"));
}

TEST_CASE("the listed graphs with awkward costs get their optima") {
  const std::filesystem::path folder = std::filesystem::path(LACUT_TEST_INPUTS) / "optima";
  std::ifstream table(folder / "expected.tsv");
  std::string name;
  std::string remark;
  std::getline(table, remark);
  int rows = 0;
  for (double optimum = 0; table >> name >> optimum && std::getline(table, remark); ++rows) {
    CAPTURE(name);
    const Graph graph = read_graph(folder / name);
    const Result result = certified_solve(graph, {.mode = Mode::Exact});
    CHECK(result.objective == Approx(optimum).epsilon(1e-15));
    CHECK(result.gap() <= 1e-8);
    CHECK(result.status == Status::Optimal);
    const Result balanced = certified_solve(graph);
    CHECK((balanced.status != Status::Optimal || balanced.objective == result.objective));
    CHECK(certified_solve(graph, {.initial_labels = result.labels}).objective == result.objective);
  }
  CHECK(rows == 7);
}

#endif

TEST_CASE("a huge cost is no constraint if many small ones outweigh it") {
  std::vector<Edge> edges(100'000, {0, 1, -1.5});
  edges.push_back({0, 1, 131'072.5});
  CHECK(certified_solve(graph_of(edges)).objective == -18'927.5);
}

}  // namespace lacut::test
