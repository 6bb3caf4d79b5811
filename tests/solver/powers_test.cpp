#include "solver/anneal/powers.hpp"

#include "support/catch.hpp"

namespace lacut::test {

TEST_CASE("the powers of annealing are close to the C library's") {
  constexpr int kSteps = 50;
  for (int step = 0; step < kSteps; ++step) {
    const double share = static_cast<double>(step) / kSteps;
    CHECK(std::fabs(solver::exponential(-9 * share) / std::exp(-9 * share) - 1) < 4e-5);
    CHECK(std::fabs(solver::fractional_power(0.15, share) / std::pow(0.15, share) - 1) < 1e-6);
  }
}

}  // namespace lacut::test
