// Products of any operands: by cuSPARSE where it can, and otherwise by sorting.
#pragma once

#include "cuda/sorting.hpp"

namespace lacut::la::cuda {

template <class System>
class Multiplier {
 public:
  Multiplier(Executor<System>& executor, Spgemm& spgemm, Method method)
      : executor_(executor), spgemm_(spgemm), method_(method) {}

  /// A B by cuSPARSE, or nothing if the caller is to sort and reduce.
  std::optional<Matrix> try_spgemm(const Operand& a, const Operand& b) {
    if (a.entries > 0 && b.entries > 0) return spgemm_.multiply(a, b, method_);
    return Matrix{filled<Index>(executor_, a.rows + 1, 0), {}, {}};
  }

  Matrix multiply(const Operand& a, const Operand& b) {
    std::optional<Matrix> product = try_spgemm(a, b);
    return product ? std::move(*product) : multiply_by_sorting(executor_, a, b);
  }

  /// K. Its offsets and values are the same for every K, and are kept.
  Operand operand_of(const Partition& k) {
    if (ones_.size() < k.nodes()) {
      counting_ = sequence(executor_, k.nodes() + 1);
      ones_ = filled(executor_, k.nodes(), 1.0);
    }
    return {k.nodes(), k.clusters, k.nodes(), {counting_.data(), k.labels.data(), ones_.data()}};
  }

  /// Kᵀ B.
  Matrix multiply_transposed(const Partition& k, const Operand& b) {
    const Matrix pattern = transposed_pattern(executor_, k);
    Operand transposed(pattern, k.nodes());
    transposed.view.values = operand_of(k).view.values;
    return multiply(transposed, b);
  }

 private:
  Executor<System>& executor_;
  Spgemm& spgemm_;
  Method method_;
  Array<Index> counting_;
  Array<double> ones_;
};

}  // namespace lacut::la::cuda
