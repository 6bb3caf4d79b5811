#include "graphblas/products.hpp"

#include "graphblas/handles.hpp"
#include "graphblas/paths.hpp"
#include "graphblas/worker.hpp"

namespace lacut::la::graphblas {
namespace {

using Block = std::span<const MaskEntry>;

/// The first positions, as many as keep the rows of S² that they need within a fixed size.
Block next_block(const WidthMatrix& matrix, Block mask, int hops) {
  constexpr std::int64_t kMostProducts = std::int64_t{1} << 25U;
  if (hops == 2) return mask;
  const CsrView<Width> s = matrix.view();
  std::int64_t products = 0;
  std::size_t size = 0;
  for (; size < mask.size() && products < kMostProducts; ++size) {
    for (const Index row : {mask[size].row, mask[size].column}) {
      for (Index e = s.begin(row); e < s.end(row); ++e) products += s.length(s.columns[e]);
    }
  }
  return mask.first(size);
}

template <class IsNeeded>
WideRows pattern_of(const WidthMatrix& s, IsNeeded is_needed) {
  WideRows rows;
  for (Index row = 0; row < s.rows(); ++row) {
    for (Index e = s.offsets[row]; is_needed(row) && e < s.offsets[row + 1]; ++e) {
      rows.add(s.columns[e], 1);
    }
    rows.end_row();
  }
  return rows;
}

/// The positions come row by row.
GrbMatrix import_mask(Block block, Index order) {
  WideRows rows;
  for (Index row = 0; row < order; ++row) {
    for (; !block.empty() && block.front().row == row; block = block.subspan(1)) {
      rows.add(block.front().column, 1);
    }
    rows.end_row();
  }
  return import_rows(rows, order);
}

Array<double> diagonal_of(cpu::Executor& executor, const Matrix& matrix) {
  Array<double> diagonal = filled(executor, matrix.rows(), 0.0);
  executor.for_each_entry(matrix, [&](const Entry& e) {
    if (e.row == e.column) diagonal[e.row] = e.value;
  });
  return diagonal;
}

class SemiringProducts final : public cpu::Executor::Products {
 public:
  explicit SemiringProducts(cpu::Executor& executor)
      : executor_(executor),
        descriptors_(executor.team().size()),
        worker_(executor.team().size()) {}

  void rest() noexcept override { worker_.dismiss(); }

  Matrix symmetrize(const Coordinates& e, const Grid& grid) override {
    return worker_.run([&] {
      const GrbMatrix a = make_matrix(e.dimension, e.dimension);
      if (e.count > 0) {
        std::vector<WideIndex> rows(e.count);
        std::vector<WideIndex> columns(e.count);
        std::vector<double> values(e.count);
        for (Index i = 0; i < e.count; ++i) {
          rows[i] = e[i].row;
          columns[i] = e[i].column;
          values[i] = grid.round(e[i].value);
        }
        check(
            grb().build(a.get(), rows.data(), columns.data(), values.data(), e.count, grb().plus));
      }
      // A = offdiag(E) + offdiag(E)ᵀ
      drop_diagonal(a);
      check(grb().add(a.get(), nullptr, nullptr, grb().plus, a.get(), a.get(),
                      descriptors_.second_transposed()));
      return export_matrix(a, executor_.memory());
    });
  }

  Contraction contract(const Matrix& a, const Partition& k) override {
    return worker_.run([&] {
      const GrbMatrix K = import_partition(k);
      const GrbMatrix AK = times(import_square(a), K, a.rows(), k.clusters);
      // C = Kᵀ (A K)
      const GrbMatrix C = make_matrix(k.clusters, k.clusters);
      check(grb().mxm(C.get(), nullptr, nullptr, grb().plus_times, K.get(), AK.get(),
                      descriptors_.first_transposed()));
      Array<double> diagonal = diagonal_of(executor_, export_matrix(C, executor_.memory()));
      drop_diagonal(C);
      return Contraction{export_matrix(C, executor_.memory()), std::move(diagonal)};
    });
  }

  Array<double> count_walks(const WidthMatrix& s, const Array<MaskEntry>& mask, int hops) override {
    return worker_.run([&] {
      Array<double> counts = filled(executor_, mask.size(), 0.0);
      const GrbMatrix S = import_rows(pattern_of(s, [](Index) { return true; }), s.rows());
      for (Index first = 0; first < mask.size();) {
        const std::span block = next_block(s, {mask.begin() + first, mask.end()}, hops);
        const GrbMatrix L = factor(s, S, block, &MaskEntry::row, hops >= 3);
        const GrbMatrix R = factor(s, S, block, &MaskEntry::column, hops == 4);
        // W⟨M⟩ = L Rᵀ
        const GrbMatrix W = make_matrix(s.rows(), s.rows());
        check(grb().mxm(W.get(), import_mask(block, s.rows()).get(), nullptr, grb().plus_times,
                        L.get(), R.get(), descriptors_.masked_dots()));
        for (const MaskEntry& at : block) {
          const Info status = grb().extract_element(&counts[first++], W.get(), at.row, at.column);
          if (status != Info::NoValue) check(status);
        }
      }
      return counts;
    });
  }

  Paths shortest_paths(const Matrix& a, const Array<Position>& pairs, const PathLimits& limits,
                       const IsDue& is_due) override {
    return search_paths({executor_, descriptors_, worker_}, a, pairs, limits, is_due);
  }

  Array<RowMaximum> row_maxima(const cpu::RowSet& set, const Partition& k, std::uint32_t seed,
                               const SizeTerm& term, const Matrix* mask) override {
    if (set.rows.empty()) return {};
    const Matrix gains = worker_.run([&] {
      const GrbMatrix K = import_partition(k);
      const auto selected_rows = [&](const Matrix& matrix) {
        WideRows selected;
        for (const Index row : set.rows) selected.add_row(matrix.view(), row);
        return import_rows(selected, k.nodes());
      };
      // Gains⟨M(rows, :) K⟩ = A(rows, :) K
      const GrbMatrix MK =
          mask != nullptr ? times(selected_rows(*mask), K, set.rows.size(), k.clusters) : nullptr;
      const GrbMatrix Gains = make_matrix(set.rows.size(), k.clusters);
      check(grb().mxm(Gains.get(), MK.get(), nullptr, grb().plus_times,
                      selected_rows(*set.matrix).get(), K.get(), descriptors_.plain()));
      return export_matrix(Gains, executor_.memory());
    });
    Array<RowMaximum> maxima = filled(executor_, gains.rows(), RowMaximum{});
    executor_.for_each_entry(gains, [&](const Entry& e) {
      const Index row = set.rows[e.row];
      maxima[e.row].add({row, e.column, e.value}, k.labels[row], seed + row, term);
    });
    return maxima;
  }

 private:
  GrbMatrix times(const GrbMatrix& left, const GrbMatrix& right, Index rows, Index columns) const {
    GrbMatrix product = make_matrix(rows, columns);
    check(grb().mxm(product.get(), nullptr, nullptr, grb().plus_times, left.get(), right.get(),
                    descriptors_.plain()));
    return product;
  }

  void drop_diagonal(const GrbMatrix& matrix) const {
    check(grb().select(matrix.get(), nullptr, nullptr, grb().off_diagonal, matrix.get(), 0,
                       descriptors_.plain()));
  }

  /// The rows of S or of S² that one end of the block's positions names.
  GrbMatrix factor(const WidthMatrix& s, const GrbMatrix& S, Block block, Index MaskEntry::*end,
                   bool is_squared) const {
    std::vector<bool> is_needed(s.rows());
    for (const MaskEntry& position : block) is_needed[position.*end] = true;
    GrbMatrix F = import_rows(pattern_of(s, [&](Index row) { return is_needed[row]; }), s.rows());
    return is_squared ? times(F, S, s.rows(), s.rows()) : std::move(F);
  }

  cpu::Executor& executor_;
  Descriptors descriptors_;
  Worker worker_;
};

}  // namespace

std::unique_ptr<cpu::Executor::Products> make_products(cpu::Executor& executor) {
  return std::make_unique<SemiringProducts>(executor);
}

std::string description() {
  return "SuiteSparse:GraphBLAS in " + grb().file.file_of("GrB_mxm");
}

}  // namespace lacut::la::graphblas
