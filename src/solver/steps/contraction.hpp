// Kᵀ A K, and the part of A that is still open.
#pragma once

#include "solver/interfaces/contraction.hpp"
#include "solver/steps/machine.hpp"

namespace lacut::solver {

template <class Executor>
class ParallelContraction final : public ContractionSteps {
 public:
  explicit ParallelContraction(Machine<Executor> machine)
      : machine_(machine), executor_(machine.executor) {}

  la::Contraction contract(const Matrix& a, const Partition& k) override {
    return machine_.products.contract(a, k);
  }

  la::Contraction consume_and_contract(Matrix a, const Partition& k) override {
    return machine_.products.consume_and_contract(std::move(a), k);
  }

  Cost smallest(const Array<Cost>& diagonal) override {
    return executor_.reduce(
        diagonal.size(), Cost{la::kInfinity},
        [cost = diagonal.view()] LACUT_BODY(Index i) { return cost[i]; }, la::Minimum{});
  }

  Cost cut_cost(const Matrix& a, const Partition& k) override {
    const Cost twice = executor_.template sum_over_entries<Cost>(
        a, [label = k.labels.view()] LACUT_BODY(const Entry& e) {
          const Cost finite = e.value == kCannotLink ? 0 : e.value;
          return finite * int{label[e.row] != label[e.column]};
        });
    return twice / 2;
  }

  Array<Index> open_nodes(const Matrix& a) override {
    Array<std::uint8_t> flags(executor_.memory(), a.rows());
    const View<std::uint8_t> is_open = flags.view();
    executor_.reduce_rows_simd(
        a, 0.0, [] LACUT_BODY(const Entry& e) { return e.value; }, la::Maximum{},
        [is_open] LACUT_BODY(Index u, Cost strongest) { is_open[u] = strongest > 0; });
    return executor_.indices_where(a.rows(),
                                   [is_open] LACUT_BODY(Index u) { return is_open[u] != 0; });
  }

  Matrix submatrix(const Matrix& a, const Array<Index>& nodes) override {
    return principal_submatrix(executor_, a, nodes);
  }

 private:
  Machine<Executor> machine_;
  Executor& executor_;
};

}  // namespace lacut::solver
