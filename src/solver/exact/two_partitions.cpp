// With s = +1 on S and −1 on T, a cluster with the sum d adds (|its part of S| + |its part of T| −
// d²) / 2 ≤ |its part of S| to y(S, T) − y(S) − y(T). The search for S and T is greedy.
#include <cmath>

#include "solver/exact/separation.hpp"

namespace lacut::solver::exact {
namespace {

class Clique {
 public:
  /// S is the centre, and T one neighbour.
  Clique(const Support& support, const Neighbourhood& around, Index first)
      : support_(support), around_(around) {
    for (Index i = 0; i < around.size(); ++i)
      candidates_.push_back({i, support.y[around.spoke(i).edge]});
    take(first, kInT);
  }

  /// Adds the neighbour that raises the violation most, if any does.
  bool grow() {
    if (candidates_.empty() || members_.size() >= support_.cliques.most_members) return false;
    const auto [lowest, highest] =
        std::ranges::minmax_element(candidates_, {}, &Candidate::balance);
    const double rise_in_t = highest->balance;
    const double rise_in_s = -lowest->balance - 1;
    if (std::max(rise_in_t, rise_in_s) < support_.cliques.least_rise) return false;
    if (rise_in_t >= rise_in_s) {
      take(highest - candidates_.begin(), kInT);
    } else {
      take(lowest - candidates_.begin(), kInS);
    }
    return true;
  }

  /// The violation, over the number of members, at the size where that was greatest.
  double depth() const { return depth_; }

  Inequality inequality() const {
    Inequality result{{}, 1};
    for (std::size_t m = 0; m < deepest_size_; ++m) {
      const auto [neighbour, sign] = members_[m];
      result.limit += sign == kInS ? 1 : 0;
      result.terms.push_back({around_.spoke(neighbour).edge, -sign});
      for (const Member& other : std::span(members_).first(m)) {
        result.terms.push_back({around_.rim(neighbour, other.neighbour), -sign * other.sign});
      }
    }
    return result;
  }

 private:
  static constexpr int kInS = 1;
  static constexpr int kInT = -1;

  struct Member {
    Index neighbour;
    int sign;
  };
  /// It is adjacent to all members.
  struct Candidate {
    Index neighbour;
    double balance;  ///< y to S, less y to T
  };

  void take(std::ptrdiff_t place, int sign) {
    const Candidate taken = candidates_[place];
    violation_ += sign == kInT ? taken.balance : -taken.balance - 1;
    members_.push_back({taken.neighbour, sign});
    const double depth = violation_ / static_cast<double>(members_.size());
    if (members_.size() > 2 && violation_ > support_.cliques.least_rise && depth > depth_) {
      depth_ = depth;
      deepest_size_ = members_.size();
    }
    std::erase_if(candidates_, [&](const Candidate& other) {
      return around_.rim(taken.neighbour, other.neighbour) == kNone;
    });
    for (Candidate& other : candidates_) {
      other.balance += sign * support_.y[around_.rim(taken.neighbour, other.neighbour)];
    }
  }

  const Support& support_;
  const Neighbourhood& around_;
  std::vector<Member> members_;
  std::vector<Candidate> candidates_;
  double violation_ = -1;
  double depth_ = 0;
  std::size_t deepest_size_ = 0;
};

}  // namespace

void find_two_partitions(const Support& support, const Neighbourhood& around, Inequalities& found) {
  std::vector<std::pair<double, Inequality>> violated;
  for (Index start = 0; start < std::min(support.cliques.starts, around.size()); ++start) {
    const Index first =
        around.size() <= support.cliques.starts
            ? start
            : la::pair_hash(start, around.spoke(0).edge, support.seed) % around.size();
    Clique clique(support, around, first);
    while (clique.grow()) {
    }
    if (clique.depth() > 0) violated.emplace_back(-clique.depth(), clique.inequality());
  }
  std::ranges::stable_sort(violated, {}, &std::pair<double, Inequality>::first);
  violated.resize(std::min(violated.size(), support.cliques.kept));
  for (auto& [depth, inequality] : violated) found.push_back(std::move(inequality));
}

}  // namespace lacut::solver::exact
