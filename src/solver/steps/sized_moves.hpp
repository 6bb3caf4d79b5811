// One synchronous round of node moves with a size term: see SizedSteps::move_sized_nodes.
#pragma once

#include "solver/interfaces/sized.hpp"
#include "solver/steps/moves.hpp"

namespace lacut::solver {

LACUT_PORTABLE inline void add_sizes(Sizes& sum, Sizes more) {
  la::atomic_add(&sum.first, more.first);
  if (more.second != 0) la::atomic_add(&sum.second, more.second);
}

/// What the proposals of a round need to know of each other. Those that enter a cluster are one
/// traffic, and those that leave it another. The leader of a traffic precedes all others in it, and
/// keeps its sums.
struct Crowd {
  enum Way { kEntering, kLeaving };

  Proposals proposals;
  la::Gammas gammas;
  View<const Sizes> size;
  View<std::array<Index, 2>> leaders;    ///< by cluster: numbers of proposals
  View<std::array<Sizes, 2>> led_sizes;  ///< by proposal
  View<const Index> node_of_proposal;

  LACUT_PORTABLE Index& leader(const Proposal& move, int way) const {
    return leaders[way == kEntering ? move.to : move.from][way];
  }
  LACUT_PORTABLE Index number_of(Index node) const {
    return proposals.number[node] - proposals.first_number;
  }

  LACUT_PORTABLE void stand_for_leader(Index node) const {
    led_sizes[number_of(node)] = {size[node], size[node]};
    for (const int way : {kEntering, kLeaving}) {
      la::atomic_keep_best(
          &leader(proposals.of(node), way), number_of(node), [this](Index one, Index other) {
            return other == kNone || proposals.moves[one].precedes(proposals.moves[other]);
          });
    }
  }

  LACUT_PORTABLE void follow_leaders(Index node) const {
    for (const int way : {kEntering, kLeaving}) {
      const Index first = leader(proposals.of(node), way);
      if (first != number_of(node)) add_sizes(led_sizes[first][way], size[node]);
    }
  }

  LACUT_PORTABLE Sizes traffic(Index cluster, int way) const {
    return leaders[cluster][way] != kNone ? led_sizes[leaders[cluster][way]][way] : Sizes{};
  }

  /// The node's share of the harm, if no other proposer were its neighbour. Its neighbours make up
  /// `near` of the sizes that it would pay for, which are counted in halves.
  LACUT_PORTABLE Cost distant_harm(Index node, Sizes near) const {
    const Proposal& move = proposals.of(node);
    Sizes halves{};
    if (gammas.second != 0)
      halves.second = (traffic(move.to, kLeaving) + traffic(move.from, kEntering)).second;
    for (const int way : {kEntering, kLeaving}) {
      const Index first = leader(move, way);
      if (first != number_of(node))
        halves.first += (led_sizes[first][way] - size[node] + size[node_of_proposal[first]]).first;
    }
    halves = halves - near;
    return gammas.between(size[node], {halves.first, -halves.second}) / 2;
  }
};

/// What a proposer finds among its neighbours.
struct NearHarm {
  std::int64_t harm = 0;
  Sizes halves{};

  LACUT_PORTABLE NearHarm operator+(const NearHarm& other) const {
    return {harm + other.harm, halves + other.halves};
  }
};

LACUT_PORTABLE inline NearHarm harm_along(const Crowd& crowd, const Entry& e) {
  if (!crowd.proposals.has(e.column)) return {};
  const Proposal& move = crowd.proposals.of(e.row);
  const Proposal& other = crowd.proposals.of(e.column);
  if (move.to != other.to && move.to != other.from && move.from != other.to &&
      move.from != other.from)
    return {};
  const Sizes size = crowd.size[e.column];
  NearHarm near;
  for (const int way : {Crowd::kEntering, Crowd::kLeaving}) {
    const Index& first = crowd.leader(move, way);
    if (&first == &crowd.leader(other, way) && first != crowd.number_of(e.row))
      near.halves.first += first == crowd.number_of(e.column) ? 2 * size.first : size.first;
  }
  near.halves.second = (int{move.to == other.from} + int{move.from == other.to}) * size.second;
  const int factor = interaction(move.from, move.to, other.from, other.to);
  if (factor != 0 && other.precedes(move)) {
    const Cost whole = e.value - crowd.gammas.between(crowd.size[e.row], size);
    near.harm =
        static_cast<std::int64_t>(std::min(std::max(-factor * whole, 0.0), Cost{la::kGridTotal}));
  }
  return near;
}

/// Those that might move, if no term attracts: see candidates_among.
template <class Executor, class RowSet>
RowSet loosely_held(Executor& executor, const RowSet& nodes, const la::SizeTerm& term,
                    View<const Index> label) {
  return executor.filter_rows(
      nodes, 0.0, HoldOfEdge{label}, la::Plus{},
      [=] LACUT_BODY(Index v, Cost total) { return term.hold(v, label[v], total) < term.bonus; });
}

template <class Executor, class RowSet>
RowSet propose_sized_moves(Machine<Executor> machine, const RowSet& candidates,
                           const la::SizeTerm& term, const MoveState& state, Seed seed,
                           Crowd crowd) {
  const Array<la::RowMaximum> maxima =
      machine.products.row_maxima(candidates, state.clustering, seed, term, nullptr);
  const auto propose = [=, best = maxima.view(), label = state.clustering.labels.view(),
                        flags = state.flags.view(),
                        first_new_label = state.first_new_label] LACUT_BODY(Index i) {
    const Index v = crowd.node_of_proposal[i];
    const bool founds = best[i].column == kNone;
    const Cost pull = founds && best[i].own != 0 ? term.bonus : best[i].largest;
    const Cost gain = pull - term.hold(v, label[v], best[i].own);
    if (gain < kLeastGain || (founds && (flags[v] & MoveState::kHasFounded) != 0))
      return keep_if(false, v);
    crowd.proposals.moves[i] = {label[v], founds ? first_new_label + v : best[i].column, gain, gain,
                                la::pair_hash(v, 0, ~seed)};
    crowd.proposals.number[v] = crowd.proposals.first_number + i;
    return keep_if(true, v);
  };
  RowSet proposers = machine.executor.select_rows(*candidates.matrix, maxima.size(), propose);
  machine.executor.for_each_row(proposers,
                                [crowd] LACUT_BODY(Index v) { crowd.stand_for_leader(v); });
  machine.executor.for_each_row(proposers,
                                [crowd] LACUT_BODY(Index v) { crowd.follow_leaders(v); });
  return proposers;
}

template <class Executor, class RowSet>
RowSet make_safe_sized_moves(Executor& executor, const RowSet& proposers, Crowd crowd,
                             SizedMoves& sized) {
  MoveState& state = sized.moves;
  const auto move_if_safe =
      [crowd, label = state.clustering.labels.view(), active = state.active.view(),
       flags = state.flags.view(), of_cluster = sized.cluster_sizes.view(),
       first_new_label = state.first_new_label] LACUT_BODY(Index v, const NearHarm& near) {
        const Proposal& move = crowd.proposals.of(v);
        if (move.gain <= static_cast<Cost>(near.harm) + crowd.distant_harm(v, near.halves)) {
          active[v] = 1;
          return false;
        }
        label[v] = move.to;
        if (move.to == first_new_label + v) flags[v] |= MoveState::kHasFounded;
        add_sizes(of_cluster[move.to], crowd.size[v]);
        add_sizes(of_cluster[move.from], Sizes{} - crowd.size[v]);
        return true;
      };
  RowSet movers = executor.filter_rows(
      proposers, NearHarm{}, [crowd] LACUT_BODY(const Entry& e) { return harm_along(crowd, e); },
      la::Plus{}, move_if_safe);
  executor.for_each_row(proposers, [crowd] LACUT_BODY(Index v) {
    for (const int way : {Crowd::kEntering, Crowd::kLeaving}) {
      Index& first = crowd.leader(crowd.proposals.of(v), way);
      if (la::atomic_load(&first) == crowd.number_of(v)) la::atomic_store(&first, kNone);
    }
  });
  return movers;
}

}  // namespace lacut::solver
