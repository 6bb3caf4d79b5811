// The sparse products that a back end provides.
#pragma once

#include "lacut/la/grid.hpp"
#include "lacut/la/paths.hpp"
#include "lacut/la/size_term.hpp"
#include "lacut/la/walks.hpp"

namespace lacut::la {

struct Contraction {
  Matrix off_diagonal;
  Array<double> diagonal;
};

/// Row i of A K, reduced to its entry in the column of K(i) and the largest positive other one.
struct RowMaximum {
  double own = 0;
  double largest = 0;
  Index column = kNone;  ///< of the largest

  /// Of equal entries, the one whose column has the larger hash wins.
  LACUT_PORTABLE void offer(Index other_column, double value, std::uint32_t seed) {
    const bool wins_tie = value == largest && column != kNone &&
                          pair_hash(other_column, 0, seed) > pair_hash(column, 0, seed);
    if (value > largest || wins_tie) {
      largest = value;
      column = other_column;
    }
  }

  /// Adds an entry of the row, whose own column is given.
  LACUT_PORTABLE void add(const Entry& e, Index own_column, std::uint32_t seed,
                          const SizeTerm& term) {
    if (e.column == own_column) {
      own = e.value;
    } else {
      offer(e.column,
            term.of_node != nullptr ? term.pull(e.row, e.column, e.value, largest) : e.value, seed);
    }
  }
};

/// Every operand and result lives in the back end's memory. Sums that cancel stay as stored zeros.
template <class RowSet>
class Products {
 public:
  virtual ~Products() = default;

  /// No product follows for a while, so any threads of their own should end.
  virtual void rest() noexcept {}

  /// offdiag(E + Eᵀ), with each value of E rounded first.
  virtual Matrix symmetrize(const Coordinates& e, const Grid& grid) = 0;

  /// Kᵀ A K.
  virtual Contraction contract(const Matrix& a, const Partition& k) = 0;

  /// The same, free to overwrite A as it goes. K must number its columns in the order of their
  /// first rows.
  virtual Contraction consume_and_contract(Matrix a, const Partition& k) { return contract(a, k); }

  /// W⟨mask⟩ = Sʰ over (plus, times), on the pattern of S (see walks.hpp).
  virtual Array<double> count_walks(const WidthMatrix& s, const Array<MaskEntry>& mask,
                                    int hops) = 0;

  /// F′⟨¬visited⟩ = F A, hop by hop, from both ends of each pair (see paths.hpp).
  virtual Paths shortest_paths(const Matrix& a, const Array<Position>& pairs,
                               const PathLimits& limits, const IsDue& is_due) = 0;

  /// Of A(rows, :) K, in the order of the set, which has been counted. Ties in row i are settled
  /// with the seed `seed + i`. With a term, it is the other entries' pulls that are compared. With
  /// a positive mask M, only the columns in the same row of M K count.
  virtual Array<RowMaximum> row_maxima(const RowSet& rows, const Partition& k, std::uint32_t seed,
                                       const SizeTerm& term, const Matrix* mask) = 0;
};

}  // namespace lacut::la
