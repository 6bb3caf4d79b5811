// The contraction set of Algorithm 1: a matching until too few edges match, and from then on the
// forest.
#pragma once

#include "solver/hierarchy.hpp"
#include "solver/steps/ranking.hpp"

namespace lacut::solver {

class EdgeChoice {
 public:
  /// `noise` is that of edge_rank.
  explicit EdgeChoice(const Tuning& tuning, std::uint32_t noise = 0)
      : tuning_(tuning), noise_(noise) {}

  Partition choose(Run& run, const Matrix& a) {
    const Seed seed = run.next_seed();
    return run.timed(Phase::Select, [&] {
      if (!uses_forest_) {
        Partition k = run.selection().match(
            a, {{seed, noise_}, tuning_.matching_floor, tuning_.handshake_rounds});
        const Index pairs = a.rows() - k.clusters;
        if (pairs > 0 && pairs >= tuning_.matching_share * a.rows()) return k;
        uses_forest_ = true;
      }
      Partition k = run.selection().forest(a, {seed, joined_few_ ? kOctaveNoise : noise_});
      joined_few_ = joins_few(k);
      return k;
    });
  }

  bool uses_forest() const { return uses_forest_; }

 private:
  Tuning tuning_;
  std::uint32_t noise_;
  bool uses_forest_ = false;
  bool joined_few_ = false;
};

}  // namespace lacut::solver
