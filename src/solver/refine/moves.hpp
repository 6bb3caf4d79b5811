// One synchronous round of node moves. The gain of moving v is the difference of two entries in
// row v of A K. Neighbours move together unless that could cost more than the later one gains.
#pragma once

#include "lacut/la/algorithms.hpp"
#include "solver/ranking.hpp"

namespace lacut::solver {

struct Move {
  Index node;
  Index from;
  Index to;
  std::uint32_t lot;  ///< settles equal urges
  Cost gain;
  Cost urge;  ///< the gain, plus the loss that the node dares

  LACUT_PORTABLE bool precedes(const Move& other) const {
    return urge != other.urge ? urge > other.urge : lot > other.lot;
  }
};

/// What two moves gain beyond their own gains, for each unit of cost on the edge between them.
LACUT_PORTABLE inline int interaction(Index from, Index to, Index other_from, Index other_to) {
  return int{to == other_to} - int{to == other_from} - int{from == other_to} +
         int{from == other_from};
}

LACUT_PORTABLE inline bool is_daring(Index v, const MoveRule& rule) {
  return rule.daring_share > 0 && node_draw(v, rule.seed) < rule.daring_share;
}

/// The costs inside v's cluster, less the attractive ones outside. On a double's bits, so that the
/// two unpredictable conditions need no branch.
LACUT_PORTABLE inline Cost hold_on(MatrixView a, const Index* label, Index v) {
  constexpr std::int64_t kSignBit = std::numeric_limits<std::int64_t>::min();
  const Index own = label[v];
  Cost hold = 0;
  for (Index e = a.begin(v), end = a.end(v); e < end; ++e) {
    const auto cost = std::bit_cast<std::int64_t>(a.values[e]);
    const std::int64_t outside = -std::int64_t{label[a.columns[e]] != own};
    const std::int64_t ignored = outside & cost >> 63;
    hold += std::bit_cast<Cost>((cost ^ (outside & kSignBit)) & ~ignored);
  }
  return hold;
}

/// The awake nodes that might move. Most are held by their cluster more than all other attractive
/// edges together could pull, which is far cheaper to see than a row of A K.
template <class Executor>
Array<Index> restless_nodes(Executor& executor, const Matrix& matrix, const MoveState& state,
                            const Array<Index>& awake_nodes, const MoveRule& rule) {
  const MatrixView a = matrix.view();
  const Index* label = state.clustering.labels.data();
  const Index* awake = awake_nodes.data();
  const std::uint8_t* flags = state.flags.data();
  return executor.template collect<Index>(matrix.some_rows(awake_nodes.size()), awake_nodes.size(),
                                          [=] LACUT_PORTABLE(Index i, Sink<Index> & sink) {
                                            const Index v = awake[i];
                                            if ((flags[v] & MoveState::kResting) != 0) return;
                                            sink.push_if(
                                                is_daring(v, rule) || hold_on(a, label, v) < 0, v);
                                          });
}

template <class Executor>
Array<Move> propose_moves(Executor& executor, la::Products& products, const Matrix& a,
                          const MoveState& state, const Array<Index>& nodes, const MoveRule& rule) {
  const Array<la::Pull> pulls = products.pulls(a, state.clustering, nodes, rule.seed);
  const la::Pull* pull = pulls.data();
  const Index* node = nodes.data();
  const Index* label = state.clustering.labels.data();
  const std::uint8_t* flags = state.flags.data();
  const Index first_new_label = state.first_new_label;
  return executor.template collect<Move>(
      nodes.size(), nodes.size(), [=] LACUT_PORTABLE(Index i, Sink<Move> & sink) {
        const Index v = node[i];
        const bool founds = pull[i].rival_cluster == kNone;
        if (founds && ((flags[v] & MoveState::kHasFounded) != 0 || pull[i].own == 0)) return;
        const Cost gain = pull[i].rival - pull[i].own;
        const bool dares = is_daring(v, rule) && gain <= 0;
        const Cost urge = dares ? gain + std::trunc(rule.daring_loss * pull[i].own) + 1 : gain;
        const Index to = founds ? first_new_label + v : pull[i].rival_cluster;
        if (urge > 0) sink.push({v, label[v], to, la::pair_hash(v, 0, ~rule.seed), gain, urge});
      });
}

/// The proposed moves, by node.
struct Proposals {
  const Move* moves;
  const Index* index_of;

  LACUT_PORTABLE const Move* of(Index node) const {
    return index_of[node] != kNone ? moves + index_of[node] : nullptr;
  }
};

/// Whether a move pays even if exactly those preceding moves are made that harm it.
LACUT_PORTABLE inline bool is_safe(MatrixView a, const Proposals& proposals, const Move& move) {
  Cost urge = move.urge;
  for (Index e = a.begin(move.node), end = a.end(move.node); e < end && urge > 0; ++e) {
    const Move* other = proposals.of(a.columns[e]);
    if (other == nullptr || !other->precedes(move)) continue;
    const int factor = interaction(move.from, move.to, other->from, other->to);
    if (factor != 0) urge += std::min(factor * a.values[e], 0.0);
  }
  return urge > 0;
}

struct MoveTally {
  Cost twice_gain = 0;
  Index moved = 0;

  LACUT_PORTABLE MoveTally operator+(const MoveTally& other) const {
    return {twice_gain + other.twice_gain, moved + other.moved};
  }
};

/// Wakes the neighbours that the moves have unsettled, and adds up the gains.
template <class Executor>
MoveTally settle_moves(Executor& executor, const Matrix& matrix, const Proposals& proposals,
                       Index count, MoveState& state) {
  const MatrixView a = matrix.view();
  const Index* label = state.clustering.labels.data();
  std::uint8_t* awake = state.awake.data();
  return la::sum<MoveTally>(executor, matrix.some_rows(count), [=] LACUT_PORTABLE(Index i) {
    const Move move = proposals.moves[i];
    if (label[move.node] == move.from) return MoveTally{};
    Cost twice_gain = 2 * move.gain;
    for (Index e = a.begin(move.node), end = a.end(move.node); e < end; ++e) {
      const Index w = a.columns[e];
      const Cost cost = a.values[e];
      const bool is_content = label[w] == (cost > 0 ? move.to : move.from);
      if (!is_content && cost != 0) la::atomic_store<std::uint8_t>(awake + w, 1);
      const Move* other = proposals.of(w);
      if (other == nullptr) continue;
      const int factor = interaction(move.from, move.to, other->from, label[w]);
      if (factor != 0) twice_gain += factor * cost;
    }
    return MoveTally{twice_gain, 1};
  });
}

template <class Executor>
MoveRound move_nodes(Executor& executor, la::Products& products, const Matrix& matrix,
                     MoveState& state, const MoveRule& rule) {
  const MatrixView a = matrix.view();
  Index* label = state.clustering.labels.data();
  std::uint8_t* awake = state.awake.data();
  std::uint8_t* flags = state.flags.data();
  const Index first_new_label = state.first_new_label;

  const Array<Index> awake_nodes = la::indices_where(
      executor, matrix.rows(),
      [=] LACUT_PORTABLE(Index v) { return awake[v] != 0 || is_daring(v, rule); });
  const Array<Move> moves =
      propose_moves(executor, products, matrix, state,
                    restless_nodes(executor, matrix, state, awake_nodes, rule), rule);
  const Index* awake_node = awake_nodes.data();
  executor.for_each(awake_nodes.size(), [=] LACUT_PORTABLE(Index i) {
    const Index v = awake_node[i];
    awake[v] = (flags[v] & MoveState::kResting) != 0 ? 1 : 0;
    flags[v] &= MoveState::kHasFounded;
  });
  if (moves.empty()) return {.examined = awake_nodes.size()};

  Index* index_of = state.proposal_of.data();
  const Proposals proposals{moves.data(), index_of};
  executor.for_each(moves.size(),
                    [=] LACUT_PORTABLE(Index i) { index_of[proposals.moves[i].node] = i; });
  executor.for_each(matrix.some_rows(moves.size()), [=] LACUT_PORTABLE(Index i) {
    const Move& move = proposals.moves[i];
    if (!is_safe(a, proposals, move)) {
      awake[move.node] = 1;
      return;
    }
    label[move.node] = move.to;
    if (move.to == first_new_label + move.node) flags[move.node] |= MoveState::kHasFounded;
    if (move.gain <= 0) {
      flags[move.node] |= MoveState::kResting;
      awake[move.node] = 1;
    }
  });
  const MoveTally tally = settle_moves(executor, matrix, proposals, moves.size(), state);
  executor.for_each(moves.size(),
                    [=] LACUT_PORTABLE(Index i) { index_of[proposals.moves[i].node] = kNone; });
  return {tally.twice_gain / 2, tally.moved, awake_nodes.size()};
}

template <class Executor>
MoveState start_moves(Executor& executor, Partition clustering) {
  const Index nodes = clustering.nodes();
  const Index first_new_label = clustering.clusters;
  clustering.clusters = la::checked_index(std::int64_t{first_new_label} + nodes);
  return {std::move(clustering), first_new_label, la::filled<std::uint8_t>(executor, nodes, 1),
          la::filled<std::uint8_t>(executor, nodes, 0), la::filled(executor, nodes, kNone)};
}

}  // namespace lacut::solver
