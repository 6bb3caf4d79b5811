// The sparse products that a back end provides.
#pragma once

#include <algorithm>

#include "lacut/la/grid.hpp"
#include "lacut/la/hash.hpp"
#include "lacut/la/matrix.hpp"

namespace lacut::la {

struct Contraction {
  Matrix off_diagonal;
  Array<double> diagonal;
};

/// A walk's width is its smallest entry. Zero stands for no walk.
using Width = std::uint32_t;
using WidthMatrix = Csr<Width>;

/// width << 32 | node. The larger is the wider, so (max, min) on these keeps a witness.
using Witness = std::uint64_t;

LACUT_PORTABLE inline Witness make_witness(Width width, Index node) {
  return Witness{width} << 32U | static_cast<std::uint32_t>(node);
}
LACUT_PORTABLE inline Width width_of(Witness witness) {
  return static_cast<Width>(witness >> 32U);
}
LACUT_PORTABLE inline Index node_of(Witness witness) {
  return static_cast<Index>(static_cast<std::uint32_t>(witness));
}

struct MaskEntry {
  Index row;
  Index column;
  Width width;  ///< 0 if the product is not needed here
};

/// Entry (from, to) of S S over (max, min).
LACUT_PORTABLE inline Witness widest_two_hops(CsrView<Width> s, Index from, Index to) {
  Witness best = 0;
  for (Index first = s.begin(from); first < s.end(from); ++first) {
    const Index via = s.columns[first];
    for (Index second = s.begin(via); second < s.end(via); ++second) {
      const Witness walk = make_witness(std::min(s.values[first], s.values[second]), via);
      best = std::max(best, walk & -static_cast<Witness>(s.columns[second] == to));
    }
  }
  return best;
}

/// One row of A K, reduced to its own column and the largest positive one of the others.
struct Pull {
  double own = 0;
  double rival = 0;
  Index rival_cluster = kNone;

  LACUT_PORTABLE void offer(Index cluster, double value, std::uint32_t tie_seed) {
    const bool wins_tie = value == rival && rival_cluster != kNone &&
                          pair_hash(cluster, 0, tie_seed) > pair_hash(rival_cluster, 0, tie_seed);
    if (value > rival || wins_tie) {
      rival = value;
      rival_cluster = cluster;
    }
  }
};

/// From a stored row of A K.
LACUT_PORTABLE inline Pull pull_of(MatrixView ak, Index row, Index own, std::uint32_t tie_seed) {
  Pull pull;
  for (Index e = ak.begin(row); e < ak.end(row); ++e) {
    if (ak.columns[e] == own) {
      pull.own = ak.values[e];
    } else {
      pull.offer(ak.columns[e], ak.values[e], tie_seed);
    }
  }
  return pull;
}

/// Every operand and result lives in the back end's memory. Sums that cancel stay as stored zeros.
class Products {
 public:
  virtual ~Products() = default;

  /// offdiag(E + Eᵀ), with each value of E rounded first.
  virtual Matrix symmetrize(const Coordinates& e, const Grid& grid) = 0;

  /// Kᵀ A K.
  virtual Contraction contract(const Matrix& a, const Partition& k) = 0;

  /// The same, free to overwrite A as it goes. K must number its clusters in the order
  /// of their first nodes.
  virtual Contraction consume_and_contract(Matrix a, const Partition& k) { return contract(a, k); }

  /// With P = offdiag(S S) over (max, min): S Sᵀ, P Sᵀ or P Pᵀ for 2, 3 or 4 hops, at the
  /// positions of the mask, whose rows ascend. The witness is the node where the factors meet.
  virtual Array<Witness> widest_walks(const WidthMatrix& s, const Array<MaskEntry>& mask,
                                      int hops) = 0;

  /// The given rows of A K. Ties in row i are settled with the seed `seed + i`.
  virtual Array<Pull> pulls(const Matrix& a, const Partition& k, const Array<Index>& rows,
                            std::uint32_t seed) = 0;
};

}  // namespace lacut::la
