// One round of node moves. Its gain is measured here, not predicted.
#include <optional>

#include "reference/eigen.hpp"
#include "reference/steps.hpp"
#include "solver/ranking.hpp"

namespace lacut::reference {
namespace {

using solver::MoveRule;
using solver::MoveState;

struct Wish {
  Index to;
  Cost gain;
  std::pair<Cost, std::uint32_t> priority;  ///< the urge, and a lot
};

bool is_daring(Index v, const MoveRule& rule) {
  return solver::node_draw(v, rule.seed) < rule.daring_share;
}

std::optional<Wish> wish_of(Index v, const Sparse& AK, const MoveState& state,
                            const MoveRule& rule) {
  const Index home = state.clustering.labels[v];
  const Index new_cluster = state.first_new_label + v;
  const auto lot = [&](Index cluster) { return la::pair_hash(cluster, v, rule.seed); };
  Index to = kNone;
  Cost pull = 0;
  for (Sparse::InnerIterator entry(AK, v); entry; ++entry) {
    if (entry.index() == home || entry.value() <= 0) continue;
    if (std::pair(entry.value(), lot(entry.index())) < std::pair(pull, lot(to))) continue;
    to = entry.index();
    pull = entry.value();
  }
  const Cost own = AK.coeff(v, home);
  if (to == kNone && (own == 0 || (state.flags[v] & MoveState::kHasFounded) != 0)) return {};
  const Cost gain = pull - own;
  const Cost dared = gain <= 0 && is_daring(v, rule) ? std::trunc(rule.daring_loss * own) + 1 : 0;
  if (gain + dared <= 0) return {};
  return Wish{
      to != kNone ? to : new_cluster, gain, {gain + dared, la::pair_hash(v, 0, ~rule.seed)}};
}

bool is_safe(const Wish& wish, const std::vector<Edge>& edges,
             const std::vector<std::optional<Wish>>& wishes, const std::vector<Index>& before) {
  Cost urge = wish.priority.first;
  for (const auto& [v, w, cost] : edges) {
    const std::optional<Wish>& other = wishes[w];
    if (!other || other->priority < wish.priority) continue;
    const int if_it_stays = int{wish.to == before[w]} - int{before[v] == before[w]};
    const int if_it_moves = int{wish.to == other->to} - int{before[v] == other->to};
    if (if_it_moves != if_it_stays) urge += std::min((if_it_moves - if_it_stays) * cost, 0.0);
  }
  return urge > 0;
}

/// Makes the safe moves, and returns their number.
Index make_moves(const std::vector<std::vector<Edge>>& neighbours,
                 const std::vector<std::optional<Wish>>& wishes, const std::vector<Index>& before,
                 MoveState& state) {
  Index moved = 0;
  for (Index v = 0; v < std::ssize(wishes); ++v) {
    const std::optional<Wish>& wish = wishes[v];
    if (!wish) continue;
    const bool moves = is_safe(*wish, neighbours[v], wishes, before);
    state.awake[v] = !moves || wish->gain <= 0 ? 1 : 0;
    if (!moves) continue;
    ++moved;
    state.clustering.labels[v] = wish->to;
    if (wish->to == state.first_new_label + v) state.flags[v] |= MoveState::kHasFounded;
    if (wish->gain <= 0) state.flags[v] |= MoveState::kResting;
  }
  return moved;
}

}  // namespace

solver::MoveRound PlainSteps::move_nodes(const Matrix& a, MoveState& state, const MoveRule& rule) {
  const Sparse AK = to_eigen(a) * to_eigen(state.clustering);
  solver::MoveRound round;
  std::vector<std::optional<Wish>> wishes(a.rows());
  for (Index v = 0; v < a.rows(); ++v) {
    if (state.awake[v] == 0 && !is_daring(v, rule)) continue;
    ++round.examined;
    const bool rests = (state.flags[v] & MoveState::kResting) != 0;
    if (!rests) wishes[v] = wish_of(v, AK, state, rule);
    state.awake[v] = rests ? 1 : 0;
    state.flags[v] &= MoveState::kHasFounded;
  }

  const std::vector<Index> before = state.clustering.labels.download();
  const std::vector<std::vector<Edge>> neighbours = neighbours_of(a);
  round.moved = make_moves(neighbours, wishes, before, state);

  const la::Array<Index>& after = state.clustering.labels;
  for (Index v = 0; v < a.rows(); ++v) {
    for (const auto& [mover, w, cost] : neighbours[v]) {
      const int change = int{after[v] == after[w]} - int{before[v] == before[w]};
      if (v < w && change != 0) round.gain += change * cost;
      const bool unsettles = cost > 0 ? after[w] != after[v] : cost < 0 && after[w] != before[v];
      if (after[v] != before[v] && unsettles) state.awake[w] = 1;
    }
  }
  return round;
}

}  // namespace lacut::reference
