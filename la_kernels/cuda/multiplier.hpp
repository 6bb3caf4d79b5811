// The product of one block: by cuSPARSE where it can, and otherwise by sorting.
#pragma once

#include "cuda/block_sizes.hpp"
#include "cuda/sorting.hpp"

namespace lacut::la::cuda {

/// Its callers have counted the scalar `products`, and keep them within what `sizes()` allows.
template <class System>
class Multiplier {
 public:
  Multiplier(Executor<System>& executor, Spgemm& spgemm, Method method, const BlockSizes& sizes)
      : executor_(executor), spgemm_(spgemm), method_(method), sizes_(sizes) {}

  const BlockSizes& sizes() const { return sizes_; }

  /// A B by cuSPARSE, or nothing if the caller is to sort and reduce.
  std::optional<Matrix> try_spgemm(const Operand& a, const Operand& b, Index products) {
    if (products > 0) return spgemm_.multiply(a, b, method_);
    return Matrix{filled<Index>(executor_, a.rows + 1, 0), {}, {}};
  }

  Matrix multiply(const Operand& a, const Operand& b, Index products) {
    std::optional<Matrix> product = try_spgemm(a, b, products);
    return product ? std::move(*product) : multiply_by_sorting(executor_, a, b, products);
  }

  /// K. Its offsets and values are the same for every K, and are kept.
  Operand operand_of(const Partition& k) {
    if (ones_.size() < k.nodes()) {
      counting_ = sequence(executor_, k.nodes() + 1);
      ones_ = filled(executor_, k.nodes(), 1.0);
    }
    return {k.nodes(), k.clusters, k.nodes(), {counting_.data(), k.labels.data(), ones_.data()}};
  }

 private:
  Executor<System>& executor_;
  Spgemm& spgemm_;
  Method method_;
  BlockSizes sizes_;
  Array<Index> counting_;
  Array<double> ones_;
};

}  // namespace lacut::la::cuda
