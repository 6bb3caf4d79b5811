// The steps that read an image, work on its diagonals, and finish its labels.
#pragma once

#include "solver/interfaces/image.hpp"
#include "solver/interfaces/input.hpp"
#include "solver/interfaces/moves.hpp"

namespace lacut::solver {

struct ImageSurvey {
  static constexpr std::int64_t kNoFlaw = std::numeric_limits<std::int64_t>::max();

  std::int64_t edges = 0;
  double largest = 0;  ///< no |c| exceeds it
  /// The first edge whose value is not accepted: its channel's place times the pixels, plus its
  /// pixel.
  std::int64_t flaw = kNoFlaw;
};

/// Each pair of regions between which there are edges, in ascending order and with u < v.
struct RegionGraph {
  EdgeArrays sums;
  Array<double> counts;
};

/// The edges between two nodes of which at least one is no anchor.
struct ContactRule {
  Channels channels;
  Partition within{};  ///< if given, both nodes lie in one of these clusters

  bool is_on_device() const { return within.is_on_device(); }
  ContactRule copy_to(la::Memory& memory) const { return {channels, within.copy_to(memory)}; }
};

/// In these steps K sends pixels to nodes. Where it says so, a pixel may have the label kNone, and
/// then has no edges.
class ImageSteps {
 public:
  virtual ~ImageSteps() = default;

  /// Floats, from an image whose one plane is a boundary map: 1 less the mean of two pixels that
  /// touch, or less the largest value on the line between two others. The line wraps around the
  /// image, and gives NaN if it meets the mask.
  virtual Plane affinities_of(const Image& map, const Array<Point>& line) = 0;
  virtual ImageSurvey survey(const Image& image) = 0;
  /// The summed cost of the cut edges, as they were given.
  virtual double objective(const Image& image, const Partition& k) = 0;
  /// With kNone.
  virtual RegionGraph region_graph(const Image& image, const Partition& k, Channels channels,
                                   Measure measure) = 0;
  /// By runs of pixels, and in each by channel and pixel.
  virtual EdgeArrays contacts(const Image& image, const Partition& k,
                              const Array<std::uint8_t>& is_anchor, const ContactRule& rule) = 0;
  /// The nodes whose cluster holds a seed, or at least so many pixels inside the mask.
  virtual Array<std::uint8_t> anchors(const Image& image, const Partition& k,
                                      const Partition& clustering, const Array<Index>& seeds,
                                      std::int64_t pixels) = 0;
  /// For each node, the anchor in its tree of the maximum spanning forest that has one in each, or
  /// else the first node of its component. Equal contacts go by their nearness to the anchors (see
  /// contact_rank).
  virtual Partition watershed(EdgeArrays contacts, const Array<std::uint8_t>& is_anchor) = 0;
  /// The clusters that have a pixel inside the mask, numbered from 1 in their order, and 0 outside
  /// it. They take the place of K's labels.
  virtual Partition label_image(const Image& image, Partition k, const Partition& clustering) = 0;
};

/// Pixels are read in runs of this many along a row.
inline constexpr Index kRunLength = 64;

/// The hops from a node to an anchor count up to this.
inline constexpr int kDeepest = 63;

/// Orders contacts by the leading bits of their strength, then by the summed depths of their ends,
/// and last by their place. So a saturated boundary, which is a plateau, is parted along its
/// middle. It is never 0.
LACUT_PORTABLE inline std::uint64_t contact_rank(double strength, int depths, Index place) {
  constexpr int kPlaceBits = 30;
  constexpr int kDepthBits = 7;
  constexpr std::uint32_t kSign = 1U << 31;
  constexpr std::uint64_t kTieBits = (std::uint64_t{1} << (kDepthBits + kPlaceBits)) - 1;
  const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(strength));
  const std::uint32_t ordered = (bits & kSign) != 0 ? ~bits : bits | kSign;
  return (std::uint64_t{ordered} << 32 | kTieBits) -
         (static_cast<std::uint64_t>(depths) << kPlaceBits | place);
}

/// The side of the cells, within which alone pixels are joined. They limit the harm of a gap in a
/// boundary.
inline constexpr Index kCellSide = 4;

/// The peak of a solve in `fast`, for each edge of its first level.
inline constexpr std::int64_t kBytesPerFormedEdge = 56;

/// What a matrix is made of.
struct MatrixRule {
  bool is_base_pattern = false;      ///< G, and not A
  Index most_edges = la::kMaxIndex;  ///< beyond that, memory would run out
  bool may_stop = false;             ///< with the constraints alone
};

/// The least cost of a join, as a share of the mean of each pixel's strongest short edge.
struct CellRule {
  double share = 0;
  /// For a cell in which the first puts an edge inside a group that repels by as much.
  double share_in_conflict = 0;
  bool finishes_all = false;  ///< but the pinned pixels, so that nothing is left to solve
};

class DiagonalSteps {
 public:
  virtual ~DiagonalSteps() = default;

  virtual Diagonals diagonals_of(const Image& image, double scale, const Array<Index>& pinned) = 0;
  virtual Matrix assemble(const Diagonals& a, const MatrixRule& rule) = 0;
  /// K that joins inside each cell, along strong short edges. A pixel that nothing attracts is
  /// finished unless it is pinned, and gets kNone.
  virtual Partition cells(const Diagonals& a, const CellRule& rule) = 0;
  /// offdiag(Kᵀ A K), with kNone, and with constraints between its nodes. A is freed before the
  /// result is formed.
  virtual Matrix contract(Diagonals a, const Partition& k, const Edges& constraints,
                          const MatrixRule& rule) = 0;
  /// K times the clustering, where a pixel v with kNone is alone under the label
  /// `clustering.clusters` + v.
  virtual Partition on_pixels(const Partition& k, const Partition& clustering) = 0;
  /// For such a clustering. Those pixels are active that their cluster holds less than all others
  /// attract them.
  virtual MoveState start_pixel_moves(const Diagonals& a, Partition clustering) = 0;
  /// The active pixels that have a gain make their best moves, one colour after another. Of equal
  /// clusters the smallest wins. Returns how many moved.
  virtual Index move_pixels(const Diagonals& a, MoveState& state) = 0;
  virtual Cost cut_cost(const Diagonals& a, const Partition& k) = 0;
  /// Splits each cluster into the parts that the base edges and the listed ones connect.
  virtual Partition connected_parts(const Diagonals& a, const Partition& k,
                                    const Edges& listed) = 0;
};

/// Pixel v has the colour v mod this, which none of its neighbours has.
inline Index colours_of(const Layout& layout) {
  Index colours = 2;
  while (std::ranges::any_of(layout.channels,
                             [&](const Channel& c) { return c.distance % colours == 0; }))
    ++colours;
  return colours;
}

}  // namespace lacut::solver
