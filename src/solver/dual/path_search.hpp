// Shortest attractive paths, by breadth-first search from both ends.
#pragma once

#include <array>

#include "solver/dual/guidance.hpp"

namespace lacut::solver {

struct Path {
  std::vector<Index> nodes;
  std::vector<Index> edges;
  std::int64_t steps = 0;    ///< the arcs that the search looked at
  bool is_hopeless = false;  ///< no longer path can be found either
};

/// One for each thread.
class PathSearch {
 public:
  explicit PathSearch(const Residual& graph, const Guidance* guidance = nullptr);

  /// Leaves `path.edges` empty if there is none of at most `most_hops` edges.
  void find(Index from, Index to, Index most_hops, Path& path);

 private:
  struct Visit {
    std::uint32_t mark = 0;  ///< the search and the side that reached the node
    Index parent = kNone;
    Index edge = kNone;
  };
  struct Side {
    std::vector<Index> frontier;
    std::int64_t arcs = 0;  ///< that leave the frontier
    std::uint32_t mark = 0;
    Index cluster = 0;            ///< of its start
    Index spare = la::kMaxIndex;  ///< the hops in which the frontier must reach an exit
  };

  /// Returns false if the exits are too far for any path.
  bool take_guidance(Index from, Index to, Index most_hops);
  bool admits(const Side& side, const Side& other, Index node);
  /// Grows one side by a layer. Returns true, with the path, if it meets the other.
  bool grow(Side& side, const Side& other, bool is_last, Path& path);
  /// What growing from `count` of the nodes will read.
  void prefetch_around(std::span<const Index> nodes, std::size_t first, std::size_t count) const;
  void trace_back(Index node, Path& path) const;

  const Residual& graph_;
  const Guidance* guidance_;
  std::vector<Visit> visits_;
  std::array<Side, 2> sides_;
  std::vector<Index> next_frontier_;
  std::uint32_t last_mark_ = 0;
  bool has_left_out_far_nodes_ = false;
};

}  // namespace lacut::solver
