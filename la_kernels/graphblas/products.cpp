#include "graphblas/products.hpp"

#include "graphblas/handles.hpp"
#include "lacut/la/triplets.hpp"

namespace lacut::la::graphblas {
namespace {

/// Mask positions in one block. Only the rows of P that a block needs are ever formed.
constexpr Index kBlockSize = 1 << 19;

class SemiringProducts final : public Products {
 public:
  explicit SemiringProducts(cpu::Executor& executor)
      : executor_(executor), descriptors_(executor.team().size()) {}

  Matrix symmetrize(const Coordinates& e, const Grid& grid) override {
    const GrbMatrix a = make_matrix(GrB_FP64, e.dimension, e.dimension);
    if (e.count > 0) {
      const std::vector<GrB_Index> rows(e.rows, e.rows + e.count);
      const std::vector<GrB_Index> columns(e.columns, e.columns + e.count);
      std::vector<double> values(e.values, e.values + e.count);
      for (double& value : values) value = grid.round(value);
      check(GrB_Matrix_build_FP64(a.get(), rows.data(), columns.data(), values.data(), e.count,
                                  GrB_PLUS_FP64));
    }
    // A = offdiag(E) + offdiag(E)ᵀ
    drop_diagonal(a);
    check(GrB_Matrix_eWiseAdd_BinaryOp(a.get(), nullptr, nullptr, GrB_PLUS_FP64, a.get(), a.get(),
                                       descriptors_.second_transposed()));
    return export_matrix(a, executor_.memory());
  }

  Contraction contract(const Matrix& a, const Partition& k) override {
    const GrbMatrix K = import_partition(k);
    const GrbMatrix AK = times(import_square(a), K, a.rows(), k.clusters);
    // C = Kᵀ (A K)
    const GrbMatrix C = make_matrix(GrB_FP64, k.clusters, k.clusters);
    check(GrB_mxm(C.get(), nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, K.get(), AK.get(),
                  descriptors_.first_transposed()));
    return split_diagonal(executor_, export_matrix(C, executor_.memory()));
  }

  Array<Witness> widest_walks(const WidthMatrix& s, const Array<MaskEntry>& mask,
                              int hops) override {
    Array<Witness> result = filled<Witness>(executor_, mask.size(), 0);
    const GrbMatrix S = import_square(s);
    for (Index first = 0; first < mask.size(); first += kBlockSize) {
      const std::span block(mask.data() + first, std::min(kBlockSize, mask.size() - first));
      const GrbMatrix L = factor(s, S, block, &MaskEntry::row, hops >= 3);
      const GrbMatrix R = factor(s, S, block, &MaskEntry::column, hops == 4);
      // W⟨M⟩ = L max.min Rᵀ
      const GrbMatrix W = make_matrix(GrB_UINT64, s.rows(), s.rows());
      check(GrB_mxm(W.get(), pattern_of(block, s.rows()).get(), nullptr,
                    GrB_MAX_MIN_SEMIRING_UINT64, L.get(), R.get(), descriptors_.masked_dots()));
      for (Index i = first; const MaskEntry& at : block) {
        const GrB_Info status =
            GrB_Matrix_extractElement_UINT64(&result[i++], W.get(), at.row, at.column);
        if (status != GrB_NO_VALUE) check(status);
      }
    }
    return result;
  }

  Array<Pull> pulls(const Matrix& a, const Partition& k, const Array<Index>& rows,
                    std::uint32_t seed) override {
    if (rows.empty()) return {};
    WideRows<double> selected;
    for (const Index row : rows) selected.add_row(a.view(), row);
    // G = A(rows, :) K
    const Matrix g = export_matrix(
        times(import_rows(selected, a.rows()), import_partition(k), rows.size(), k.clusters),
        executor_.memory());
    return tabulate<Pull>(executor_, g.row_range(), [&](Index i) {
      return pull_of(g.view(), i, k.labels[rows[i]], seed + rows[i]);
    });
  }

 private:
  GrbMatrix times(const GrbMatrix& left, const GrbMatrix& right, Index rows, Index columns) const {
    GrbMatrix product = make_matrix(GrB_FP64, rows, columns);
    check(GrB_mxm(product.get(), nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, left.get(),
                  right.get(), descriptors_.plain()));
    return product;
  }

  void drop_diagonal(const GrbMatrix& matrix) const {
    check(GrB_Matrix_select_INT64(matrix.get(), nullptr, nullptr, GrB_OFFDIAG, matrix.get(), 0,
                                  descriptors_.plain()));
  }

  /// The rows of S or of P that one end of the block's positions names, as witnesses.
  GrbMatrix factor(const WidthMatrix& s, const GrbMatrix& S, std::span<const MaskEntry> block,
                   Index MaskEntry::*end, bool two_hops) const {
    std::vector<bool> is_needed(s.rows());
    for (const MaskEntry& position : block) is_needed[position.*end] = true;
    WideRows<Width> rows;
    for (Index row = 0; row < s.rows(); ++row) {
      if (is_needed[row]) {
        rows.add_row(s.view(), row);
      } else {
        rows.end_row();
      }
    }
    const GrbMatrix F = import_rows(rows, s.rows());
    if (two_hops) {
      // F = offdiag(F max.min S)
      check(GrB_mxm(F.get(), nullptr, nullptr, GrB_MAX_MIN_SEMIRING_UINT32, F.get(), S.get(),
                    descriptors_.plain()));
      drop_diagonal(F);
    }
    // packed(i, m) = F(i, m) · 2³² + m. A user-defined operator would do it in one call, but 7.4
    // then reads past the values of an iso-valued matrix.
    GrbMatrix packed = make_matrix(GrB_UINT64, s.rows(), s.rows());
    check(GrB_Matrix_apply_BinaryOp2nd_UINT64(packed.get(), nullptr, nullptr, GrB_TIMES_UINT64,
                                              F.get(), make_witness(1, 0), descriptors_.plain()));
    check(GrB_Matrix_apply_IndexOp_INT64(packed.get(), nullptr, GrB_PLUS_UINT64, GrB_COLINDEX_INT64,
                                         F.get(), 0, descriptors_.plain()));
    return packed;
  }

  static GrbMatrix pattern_of(std::span<const MaskEntry> block, Index order) {
    WideRows<Width> rows;
    for (Index row = 0; row < order; ++row) {
      for (; !block.empty() && block.front().row == row; block = block.subspan(1)) {
        rows.add(block.front().column, 1);
      }
      rows.end_row();
    }
    return import_rows(rows, order);
  }

  cpu::Executor& executor_;
  Descriptors descriptors_;
};

}  // namespace

std::unique_ptr<Products> make_products(cpu::Executor& executor) {
  return std::make_unique<SemiringProducts>(executor);
}

std::string description() {
  return GxB_IMPLEMENTATION_NAME " " + std::to_string(GxB_IMPLEMENTATION_MAJOR) + "." +
         std::to_string(GxB_IMPLEMENTATION_MINOR);
}

}  // namespace lacut::la::graphblas
