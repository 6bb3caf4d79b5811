// The cpu executor and its fused products against plain loops, on sizes that take the threaded
// paths.
#include "cpu/giant_rows.hpp"
#include "cpu/products.hpp"
#include "reference/steps.hpp"
#include "support/catch.hpp"
#include "support/workbench.hpp"

namespace lacut::test {
namespace {

using la::Entry;
using la::Index;

std::vector<Edge> entries_of(const la::Matrix& a) {
  std::vector<Edge> entries;
  for (Index row = 0; row < a.rows(); ++row) {
    for (Index e = a.offsets[row]; e < a.offsets[row + 1]; ++e) {
      entries.push_back({row, a.columns[e], a.values[e]});
    }
  }
  return entries;
}

std::vector<Edge> sorted_entries_of(const la::Matrix& a) {
  std::vector<Edge> entries = entries_of(a);
  std::sort(entries.begin(), entries.end());
  return entries;
}

}  // namespace

TEST_CASE("loops over entries agree with plain ones, on empty, short and long rows") {
  const Workbench bench(GENERATE(random_graph(3, 2, Costs::Whole, 1),
                                 random_graph(60'000, 30'000, Costs::Whole, 2),
                                 generate(GraphKind::PowerLaw, {.edges = 100'000})));
  la::cpu::Executor executor(GENERATE(1, 3));
  std::vector<Edge> attractive;
  std::vector<double> row_sums(bench.a().rows());
  for (const Edge& entry : entries_of(bench.a())) {
    if (entry.cost > 0) attractive.push_back(entry);
    row_sums[entry.u] += entry.cost;
  }

  la::Array<Edge> collected = executor.collect_entries<Edge>(
      bench.a(), bench.a().entries(), [](const Entry& e) { return e.value > 0; },
      [](const Entry& e) {
        return la::keep_if(true, Edge{e.row, e.column, e.value});
      });
  CHECK(collected.download() == attractive);

  executor.rewrite(collected, [](const Edge& e) { return la::keep_if(e.u < e.v, e); });
  std::erase_if(attractive, [](const Edge& e) { return e.u > e.v; });
  CHECK(collected.download() == attractive);

  std::vector<double> folded(bench.a().rows());
  executor.reduce_rows_simd(
      bench.a(), 0.0, [](const Entry& e) { return e.value; }, la::Plus{},
      [&](Index row, double total) { folded[row] = total; });
  CHECK(folded == row_sums);
}

TEST_CASE("contracting in place gives the same product, even where it outruns the rows it frees") {
  Workbench bench(generate(GENERATE(from_range(kAllKinds)), {.edges = 200'000}));
  la::cpu::Executor executor(GENERATE(1, 3));
  la::cpu::FusedProducts products(executor);
  // Pairs from both ends of the matrix: each frees one row, and may write two.
  const Index nodes = bench.a().rows();
  const la::Partition folded{
      la::tabulate<Index>(executor, nodes, [=](Index v) { return std::min(v, nodes - 1 - v); }),
      (nodes + 1) / 2};
  const la::Partition matched = bench.run().selection().match(bench.a(), {});

  for (const la::Partition* k : {&folded, &matched}) {
    const la::Contraction expected = products.contract(bench.a(), *k);
    const la::Contraction found = products.consume_and_contract(bench.a().clone(), *k);
    CHECK(sorted_entries_of(found.off_diagonal) == sorted_entries_of(expected.off_diagonal));
    CHECK(found.diagonal.download() == expected.diagonal.download());
  }
}

TEST_CASE("a cluster that holds most of the matrix is summed in parts, wherever it stands") {
  Workbench bench(generate(GraphKind::PowerLaw, {.edges = 100'000}));
  la::cpu::Executor executor(GENERATE(3, 8));
  la::cpu::FusedProducts products(executor);
  const Index nodes = bench.a().rows();
  const Index begin = GENERATE(0, 10);
  const Index end = nodes - GENERATE(0, 1000);
  const auto label = [=](Index v) { return v < end ? std::min(v, begin) : begin + 1 + v - end; };
  const la::Partition k{la::tabulate<Index>(executor, nodes, label), label(nodes - 1) + 1};
  const la::cpu::GiantRows giants(executor, bench.a(), k,
                                  sample_clusters(executor.team(), bench.a(), k));
  REQUIRE(std::ranges::count(giants.clusters(), begin) == 1);

  const la::Contraction expected = reference::serial_contraction()->contract(bench.a(), k);
  const bool in_place = GENERATE(false, true);
  const la::Contraction found = in_place ? products.consume_and_contract(bench.a().clone(), k)
                                         : products.contract(bench.a(), k);
  CHECK(sorted_entries_of(found.off_diagonal) == sorted_entries_of(expected.off_diagonal));
  CHECK(found.diagonal.download() == expected.diagonal.download());
}

TEST_CASE("an exception in a thread reaches the caller, and leaves no thread waiting") {
  la::cpu::Executor executor(4);
  const auto failing = [](Index i) {
    if (i == 50'000) throw std::bad_alloc();
    return la::keep_if(true, i);
  };
  CHECK_THROWS_AS(executor.collect<Index>(200'000, failing), std::bad_alloc);
}

}  // namespace lacut::test
