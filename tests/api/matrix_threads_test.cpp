// One Matrix on several threads. These also run under ThreadSanitizer.
#include <future>

#include "lacut/blocks.hpp"
#include "support/catch.hpp"
#include "support/graphs.hpp"

namespace lacut::test {
namespace {

/// A number from each call that takes a Matrix.
std::vector<double> all_blocks_on(const Matrix& a) {
  const std::vector<Triangle> triangles = conflicted_cycles(a);
  const MatrixReparametrisation passed = pass_messages(a, triangles);
  const MatrixContraction coarse = contract(passed.matrix, matching(passed.matrix));
  const std::vector<std::int64_t> sizes{
      std::ssize(triangles),          coarse.matrix.entries(),
      conflict_free_forest(a).back(), conflicted_walks(a, 3).entries(),
      std::ssize(a.rows().values),    std::ssize(a.graph().costs())};
  std::vector<double> numbers(sizes.begin(), sizes.end());
  numbers.push_back(passed.lower_bound);
  return numbers;
}

}  // namespace

TEST_CASE("every block takes one Matrix from several threads", "[threads]") {
  const Backend backend = GENERATE(from_range(usable_backends()));
  const Matrix a(random_graph(80, 400, Costs::Whole, 1), {.backend = backend, .threads = 2});
  const std::vector<double> expected = all_blocks_on(a);
  const auto always_agrees = [&] {
    bool agrees = true;
    for (int round = 0; round < 10; ++round) agrees &= all_blocks_on(a) == expected;
    return agrees;
  };
  std::array others{std::async(std::launch::async, always_agrees),
                    std::async(std::launch::async, always_agrees)};
  CHECK(always_agrees());
  for (std::future<bool>& other : others) CHECK(other.get());
}

TEST_CASE("a Matrix is freed without waiting for a call that waits for its thread", "[threads]") {
  const Matrix a(random_graph(30, 150, Costs::Whole, 1), {.backend = Backend::Cpu});
  std::optional<Matrix> beside = conflicted_walks(a, 2);
  std::future<void> freeing;
  std::optional<std::future_status> outcome;
  const auto wait_for_freeing = [&] {
    if (outcome) return false;
    freeing = std::async(std::launch::async, [&] { beside.reset(); });
    outcome = freeing.wait_for(std::chrono::seconds(20));
    return false;
  };
  pass_messages(a, conflicted_cycles(a), {}, {.interrupted = wait_for_freeing});
  CHECK((outcome == std::future_status::ready));
}

}  // namespace lacut::test
