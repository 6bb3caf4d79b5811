// What the double counts of products and of memory, and its own limits.
#include "support/catch.hpp"
#include "support/cuda_double/fresh.hpp"
#include "support/small_blocks.hpp"
#include "support/workbench.hpp"

namespace lacut::test {
namespace {

/// Returns the notes.
std::vector<std::string> solve_as_on_cpu(const Graph& graph, Mode mode,
                                         Spgemm spgemm = Spgemm::Auto) {
  const Tuning tuning{.neighbours = 6};
  const Result expected = solve(graph, {.mode = mode, .backend = Backend::Cpu, .tuning = tuning});
  const Result result =
      solve(graph, {.mode = mode, .backend = Backend::Cuda, .spgemm = spgemm, .tuning = tuning});
  CHECK((result.labels == expected.labels));
  CHECK(result.lower_bound == expected.lower_bound);
  return result.notes;
}

}  // namespace

TEST_CASE_METHOD(FreshDouble, "no product exceeds the limits, so ALG1 does them all") {
  constexpr la::Index kProducts = 150;
  constexpr la::Index kRows = 30;
  const Graph graph = generate(GraphKind::Grid2d, {.edges = 500, .noise = 1});
  const Mode mode = GENERATE(Mode::PDPlus, Mode::Balanced);
  solve_as_on_cpu(graph, mode);
  REQUIRE(std::exchange(counts().largest_product, 0) > 4 * kProducts);

  const SmallBlocks blocks(kProducts, kRows);
  state().limits = {.rows_of_alg1 = kRows, .products_of_alg1 = kProducts};
  solve_as_on_cpu(graph, mode, Spgemm::Alg1);
  CHECK(counts().largest_product > kProducts / 2);
}

TEST_CASE_METHOD(FreshDouble, "a contraction is two SpGEMMs a block, also within a giant cluster") {
  constexpr la::Index kProducts = 400;
  const SmallBlocks blocks(kProducts, 1000);
  Workbench bench(generate(GraphKind::Grid2d, {.edges = 2000}), Backend::Cuda);
  const la::Partition all_in_one{{bench.run().memory(), std::vector<Node>(bench.a().rows(), 0)}, 1};
  counts() = {};
  const la::Contraction product = bench.run().contraction().contract(bench.a(), all_in_one);
  CHECK(product.off_diagonal.entries() == 0);
  CHECK(product.diagonal.read(0) ==
        2 * bench.run().contraction().cut_cost(
                bench.a(), bench.run().partitions().singletons(bench.a().rows())));
  CHECK(counts().largest_product <= kProducts);
  CHECK(counts().spgemms % 2 == 0);
  CHECK(counts().spgemms / 2 == Approx(bench.a().entries() / kProducts + 1).margin(1));
}

TEST_CASE_METHOD(FreshDouble, "where ALG1 is known to refuse, ALG2 takes over") {
  SECTION("rows") {
    state().limits.rows_of_alg1 = 50;
  }
  SECTION("products") {
    state().limits.products_of_alg1 = 500;
  }
  CHECK(solve_as_on_cpu(generate(GraphKind::Grid2d, {.edges = 1000}), Mode::P).empty());
  CHECK(state().products[CUSPARSE_SPGEMM_ALG2] > 1);
}

TEST_CASE_METHOD(FreshDouble, "a product that comes back empty is done again by sorting") {
  state().limits.products_counted = 500;
  const std::vector<std::string> notes =
      solve_as_on_cpu(generate(GraphKind::Grid2d, {.edges = 1000}), Mode::PD);
  REQUIRE(notes.size() == 2);
  CHECK_THAT(notes[0], mentions("ALG1 was passed over"));
  CHECK_THAT(notes[1], mentions("lost all entries"));
}

TEST_CASE_METHOD(FreshDouble, "without a dual, an image takes at most 69 bytes an edge") {
  const Options options{.mode = GENERATE(Mode::P, Mode::Fast),
                        .backend = Backend::Cuda,
                        .spgemm = GENERATE(Spgemm::Auto, Spgemm::Sort)};
  CAPTURE(to_string(options.mode), options.spgemm);
  {
    // As if the graph were thirty times as large.
    const la::cuda::Selection selection(0);
    la::cuda::Lease(0)->limits.fewest_items /= 30;
  }
  const Graph graph = generate(GraphKind::Grid2d, {.edges = 300'000, .noise = 0.4});
  solve(graph, options);
  CHECK(counts().peak_bytes <= 69 * graph.costs().size());
}

TEST_CASE_METHOD(FreshDouble, "the memory of a search for long cycles grows no faster than a hub") {
  const auto hub_of = GENERATE(&star, &distant_stars);
  const auto peak_on = [&](Node leaves) {
    const SmallBlocks blocks(10'000, 1 << 20);
    const Graph graph = hub_of(leaves);
    counts() = {};
    Workbench bench(graph, Backend::Cuda);
    solver::PackingSteps& steps = bench.run().packing();
    solver::Residual residual =
        steps.residual_of(bench.a(), bench.run().partitions().singletons(graph.nodes()), 1);
    steps.prune(residual);
    CHECK(steps.find_paths(residual, steps.next_batch(residual, {5}), {5}).nodes.size() > leaves);
    return counts().peak_bytes;
  };
  const std::size_t small = peak_on(80);
  CHECK(peak_on(800) < 13 * small);
}

TEST_CASE_METHOD(FreshDouble, "searches that meet at a hub do not multiply by its row") {
  constexpr Node kLeaves = 4000;
  solve_as_on_cpu(star(kLeaves), Mode::Balanced);
  CHECK(counts().largest_product <= 4 * kLeaves);
}

}  // namespace lacut::test
