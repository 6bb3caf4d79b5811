// The contraction set of RAMA's Algorithm 1: a matching until too few edges match, and from then on
// the forest. And what all ways down share.
#pragma once

#include "solver/levels/method.hpp"

namespace lacut::solver {

class MatchingThenForest {
 public:
  explicit MatchingThenForest(const JoinRule& rule, std::uint32_t noise = 0)
      : rule_(rule), noise_(noise) {}

  Partition operator()(Run& run, const Matrix& a);
  bool uses_forest() const { return uses_forest_; }

 private:
  JoinRule rule_;
  std::uint32_t noise_;
  bool uses_forest_ = false;
  bool has_joined_few_ = false;
};

/// Levels that each join next to nothing could be as many as the nodes. This ends the way down once
/// they have together cost a multiple of the first level, so that its time stays linear.
class Stall {
 public:
  Stall(const Run& run, const Matrix& first);

  /// Whether A should be the last level, given what would contract it.
  bool ends_at(const Matrix& a, const Partition& k);

 private:
  const Joining& joining_;
  std::int64_t work_left_;
};

/// First joins inside the clusters of the start, so that whole pieces of them can move on the way
/// back, and then those clusters themselves.
class InsideFirst : public Coarsener {
 public:
  InsideFirst(Run& run, std::optional<Partition> start, std::uint32_t noise)
      : run_(run), start_(std::move(start)), noise_(noise) {}

  std::optional<Partition> next(LevelView level) final;
  std::optional<Partition> clustering() && final { return std::move(start_); }

 protected:
  /// Once each cluster of the start is one node.
  virtual Partition join(Run& run, LevelView level) = 0;

 private:
  Run& run_;
  std::optional<Partition> start_;
  std::uint32_t noise_;
};

}  // namespace lacut::solver
