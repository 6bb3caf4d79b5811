// Fused, threaded products: each row is formed in a small accumulator and never stored in part.
#pragma once

#include "cpu/accumulator.hpp"
#include "cpu/executor.hpp"
#include "lacut/la/products.hpp"

namespace lacut::la::cpu {

Matrix symmetrize(Executor& executor, const Coordinates& e, const Grid& grid);

struct Members;

class FusedProducts final : public Executor::Products {
 public:
  explicit FusedProducts(Executor& executor)
      : executor_(executor), accumulators_(chunks_per_wave(executor.team())) {}

  Matrix symmetrize(const Coordinates& e, const Grid& grid) override {
    return cpu::symmetrize(executor_, e, grid);
  }
  Contraction contract(const Matrix& a, const Partition& k) override;
  Contraction consume_and_contract(Matrix a, const Partition& k) override;
  Array<double> count_walks(const WidthMatrix& s, const Array<MaskEntry>& mask, int hops) override;
  Paths shortest_paths(const Matrix& a, const Array<Position>& pairs, const PathLimits& limits,
                       const IsDue& is_due) override;
  Array<RowMaximum> row_maxima(const RowSet& set, const Partition& k, std::uint32_t seed,
                               const SizeTerm& term, const Matrix* mask) override;

 private:
  /// Fills in the offsets and the diagonal. Each piece of entries goes to
  /// home_of(the cluster after it, piece).
  template <class HomeOf>
  void sum_member_rows(const Matrix& a, const Partition& k, const Members& members,
                       Contraction& result, HomeOf home_of);

  Executor& executor_;
  std::vector<PerThread<Accumulator>> accumulators_;
};

}  // namespace lacut::la::cpu
