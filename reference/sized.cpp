// Node moves and groups under a size term. Harm is shared out pair by pair here.
#include <numeric>
#include <optional>
#include <set>

#include "lacut/la/precise_sum.hpp"
#include "reference/moves.hpp"
#include "reference/steps.hpp"

namespace lacut::reference {
namespace {

using solver::NullModel;
using solver::SizedMoves;
using solver::Sizes;

std::vector<Sizes> sizes_of_clusters(const NullModel& model, const Partition& k) {
  std::vector<Sizes> sums(k.clusters);
  for (Index v = 0; v < k.nodes(); ++v) sums[k.labels[v]] = sums[k.labels[v]] + model.sizes[v];
  return sums;
}

Cost repulsion_between(const NullModel& model, Index v, Sizes others) {
  return model.gammas.between(model.sizes[v], others);
}

struct Target {
  Index cluster = kNone;
  Cost pull = 0;
};

/// Among the clusters in v's row that are allowed.
Target best_target(const Sparse& AK, Index v, const NullModel& model,
                   const std::vector<Sizes>& sums, Cost bonus, solver::Seed seed,
                   const std::function<bool(Index)>& is_allowed) {
  const auto rank = [&](Target target) {
    return std::pair(target.pull, la::pair_hash(target.cluster, v, seed));
  };
  Target best;
  for (Sparse::InnerIterator link(AK, v); link; ++link) {
    const Target target{link.index(),
                        link.value() - repulsion_between(model, v, sums[link.index()]) + bonus};
    if (link.value() != 0 && target.pull > 0 && is_allowed(target.cluster) &&
        rank(target) > rank(best))
      best = target;
  }
  return best;
}

struct Plan {
  Index from;
  Index to;
  std::pair<Cost, std::uint32_t> priority;  ///< the gain, and a tie breaker
};

/// The plans of one round.
class Plans {
 public:
  explicit Plans(const NullModel& model) : model_(model) {}

  void add(Index v, const Plan& plan) {
    plans_.emplace(v, plan);
    entering_[plan.to].push_back(v);
    leaving_[plan.from].push_back(v);
  }

  const std::map<Index, Plan>& all() const { return plans_; }

  bool is_safe(Index v, const std::vector<Edge>& edges) {
    const Plan& plan = plans_.at(v);
    Cost harm = 0;
    std::set<Index> near{v};
    for (const auto& [self, w, cost] : edges) {
      near.insert(w);
      if (!plans_.contains(w) || plans_.at(w).priority < plan.priority) continue;
      const auto joined_by_move = [&](Index there) {
        return int{plan.to == there} - int{plan.from == there};
      };
      const int change = joined_by_move(plans_.at(w).to) - joined_by_move(plans_.at(w).from);
      const Cost whole = cost - repulsion_between(model_, v, model_.sizes[w]);
      if (change != 0) harm += std::trunc(std::clamp(-change * whole, 0.0, la::kGridTotal));
    }

    Sizes halves;
    for (const std::vector<Index>* crowd : {&entering_[plan.to], &leaving_[plan.from]}) {
      const Index leader =
          std::ranges::max(*crowd, {}, [&](Index w) { return plans_.at(w).priority; });
      for (const Index w : *crowd) {
        if (v != leader && !near.contains(w))
          halves.first += (w == leader ? 2 : 1) * model_.sizes[w].first;
      }
    }
    for (const std::vector<Index>* crowd : {&leaving_[plan.to], &entering_[plan.from]}) {
      for (const Index w : *crowd) halves.second -= near.contains(w) ? 0 : model_.sizes[w].second;
    }
    return plan.priority.first > harm + repulsion_between(model_, v, halves) / 2;
  }

 private:
  const NullModel& model_;
  std::map<Index, Plan> plans_;
  std::map<Index, std::vector<Index>> entering_;
  std::map<Index, std::vector<Index>> leaving_;
};

class SerialSized final : public solver::SizedSteps {
 public:
  NullModel contract_sizes(const NullModel& model, const Partition& k) override {
    return {model.gammas, to_array(sizes_of_clusters(model, k))};
  }

  Cost penalty(const NullModel& model, const Partition& k) override {
    const std::vector<Sizes> sums = sizes_of_clusters(model, k);
    const Sizes all = std::accumulate(sums.begin(), sums.end(), Sizes{});
    la::PreciseSum twice;
    for (Index v = 0; v < k.nodes(); ++v) {
      const Sizes inside = sums[k.labels[v]] - model.sizes[v];
      const Sizes outside = all - sums[k.labels[v]];
      twice += std::min(std::trunc(repulsion_between(model, v, {inside.first, -outside.second})),
                        solver::kLargestPenalty);
    }
    return twice.value() / 2;
  }

  SizedMoves start_sized_moves(const Matrix& /*a*/, const NullModel& model,
                               Partition clustering) override {
    solver::MoveState moves = serial_moves()->start_moves(std::move(clustering));
    const std::vector<Sizes> sums = sizes_of_clusters(model, moves.clustering);
    return {std::move(moves), model.copy_to(la::heap()), to_array(sums), {}};
  }

  solver::MoveRound move_sized_nodes(const Matrix& a, SizedMoves& sized,
                                     const solver::Turn& turn) override {
    solver::MoveState& state = sized.moves;
    la::Array<Index>& labels = state.clustering.labels;
    const NullModel& model = sized.model;
    const Sparse AK = to_eigen(a) * to_eigen(state.clustering);
    const std::vector<Sizes> sums = sizes_of_clusters(model, state.clustering);
    const solver::Seed seed = turn.seed + turn.number;
    solver::MoveRound round;
    Plans plans(model);
    for (Index v = 0; v < a.rows(); ++v) {
      if (state.active[v] == 0 || !turn.is_for(v)) continue;
      ++round.examined;
      state.active[v] = 0;
      const Cost bonus = turn.crosses_plateaus ? 1 : 0;
      Target target = best_target(AK, v, model, sums, bonus, seed,
                                  [&](Index cluster) { return cluster != labels[v]; });
      if (target.cluster == kNone && AK.coeff(v, labels[v]) != 0) target.pull = bonus;
      const Cost hold =
          AK.coeff(v, labels[v]) - repulsion_between(model, v, sums[labels[v]] - model.sizes[v]);
      const bool has_founded = (state.flags[v] & solver::MoveState::kHasFounded) != 0;
      if (target.pull - hold < solver::kLeastGain || (target.cluster == kNone && has_founded))
        continue;
      const Index to = target.cluster != kNone ? target.cluster : state.first_new_label + v;
      plans.add(v, {labels[v], to, {target.pull - hold, la::pair_hash(v, 0, ~seed)}});
    }

    const std::vector<std::vector<Edge>> neighbours = neighbours_of(a);
    const std::vector<Index> before = labels.download();
    for (const auto& [v, plan] : plans.all()) {
      state.active[v] = plans.is_safe(v, neighbours[v]) ? 0 : 1;
      if (state.active[v] != 0) continue;
      ++round.moved;
      labels[v] = plan.to;
      if (plan.to == state.first_new_label + v) state.flags[v] |= solver::MoveState::kHasFounded;
    }
    unsettle_neighbours(neighbours, before, state);
    sized.cluster_sizes = to_array(sizes_of_clusters(model, state.clustering));
    return round;
  }

  Partition gather(const Matrix& a, const NullModel& model, const Partition& clustering,
                   solver::Seed seed, int rounds) override {
    Partition groups = serial_partitions()->singletons(a.rows());
    for (int round = 0; round < rounds; ++round) {
      const Sparse AK = to_eigen(a) * to_eigen(groups);
      const std::vector<Sizes> sums = sizes_of_clusters(model, groups);
      std::vector<Index> members(a.rows());
      for (const Index group : groups.labels) ++members[group];
      const auto joins = [&](Index v) {
        return members[v] == 1 && solver::gathering_turn(seed, round).is_for(v);
      };
      for (Index v = 0; v < a.rows(); ++v) {
        if (!joins(v)) continue;
        const auto is_open = [&](Index group) {
          return !joins(group) && clustering.labels[group] == clustering.labels[v];
        };
        const Index group = best_target(AK, v, model, sums, 1, seed, is_open).cluster;
        if (group != kNone) groups.labels[v] = group;
      }
    }
    return partition_by(groups.labels.download());
  }
};

}  // namespace

std::unique_ptr<solver::SizedSteps> serial_sized() {
  return std::make_unique<SerialSized>();
}

}  // namespace lacut::reference
