// One synchronous round of node moves. The gain of moving v is the difference of two entries in
// row v of A K. Neighbours move together unless that could cost more than the later one gains.
#pragma once

#include "solver/steps/connected.hpp"
#include "solver/steps/rollback.hpp"

namespace lacut::solver {

LACUT_PORTABLE inline bool is_perturbed(Index v, const MoveRule& rule) {
  return rule.perturbed_share > 0 && node_draw(v, rule.seed) < rule.perturbed_share;
}

/// hold(v) = cost inside v's cluster − attraction outside it
struct HoldOfEdge {
  View<const Index> label;

  LACUT_PORTABLE Cost operator()(const Entry& e) const {
    return la::select(label[e.row] == label[e.column], e.value, -la::positive_part(e.value));
  }
};

/// Deactivates the nodes, and returns those that might move. Most are held by their cluster more
/// than all other attractive edges together could draw them, which is far cheaper to see than a row
/// of A K.
template <class Executor, class RowSet>
RowSet candidates_among(Executor& executor, const RowSet& nodes, MoveState& state,
                        const MoveRule& rule) {
  const HoldOfEdge hold{std::as_const(state).clustering.labels.view()};
  return executor.filter_rows(nodes, 0.0, hold, la::Plus{},
                              [rule, active = state.active.view(),
                               flags = state.flags.view()] LACUT_BODY(Index v, Cost total) {
                                const bool is_tabu = (flags[v] & MoveState::kTabu) != 0;
                                active[v] = is_tabu;
                                flags[v] &= MoveState::kHasFounded;
                                const bool may_lose =
                                    is_perturbed(v, rule) &&
                                    (rule.allowed_loss > 0 || total <= heat_of(v, rule));
                                return la::all_of(!is_tabu, may_lose || total < 0);
                              });
}

/// Enters the best move of each candidate, to a cluster that it touches in G if there is one, and
/// returns those for which it is worth making.
template <class Executor, class RowSet>
RowSet propose_moves(Machine<Executor> machine, const RowSet& candidates, const MoveState& state,
                     const MoveRule& rule, Proposals proposals, const Matrix* base) {
  const Array<la::RowMaximum> maxima =
      machine.products.row_maxima(candidates, state.clustering, rule.seed, {}, base);
  const auto propose = [=, best = maxima.view(), node = candidates.rows.view(),
                        label = state.clustering.labels.view(), flags = state.flags.view(),
                        first_new_label = state.first_new_label] LACUT_BODY(Index i) {
    const Index v = node[i];
    const bool founds = best[i].column == kNone;
    if (founds && ((flags[v] & MoveState::kHasFounded) != 0 || best[i].own == 0))
      return keep_if(false, v);
    const Cost gain = best[i].largest - best[i].own;
    const bool may_lose = is_perturbed(v, rule) && gain <= 0;
    const Cost priority =
        may_lose ? gain + std::trunc(rule.allowed_loss * best[i].own) + heat_of(v, rule) + 1 : gain;
    if (priority <= 0) return keep_if(false, v);
    const Index to = founds ? first_new_label + v : best[i].column;
    proposals.moves[i] = {label[v], to, gain, priority, la::pair_hash(v, 0, ~rule.seed)};
    proposals.number[v] = proposals.first_number + i;
    return keep_if(true, v);
  };
  return machine.executor.select_rows(*candidates.matrix, maxima.size(), propose);
}

/// Makes each move that pays even if exactly those preceding moves are made that harm it.
template <class Executor, class RowSet>
RowSet make_safe_moves(Executor& executor, const RowSet& proposers, Proposals proposals,
                       MoveState& state) {
  const auto harm = [proposals] LACUT_BODY(const Entry& e) {
    if (!proposals.has(e.column)) return 0.0;
    const Proposal& move = proposals.of(e.row);
    const Proposal& other = proposals.of(e.column);
    const int factor = interaction(move.from, move.to, other.from, other.to);
    return factor != 0 && other.precedes(move) ? std::min(factor * e.value, 0.0) : 0.0;
  };
  const auto move_if_safe = [proposals, label = state.clustering.labels.view(),
                             active = state.active.view(), flags = state.flags.view(),
                             first_new_label = state.first_new_label] LACUT_BODY(Index v,
                                                                                 Cost total_harm) {
    const Proposal& move = proposals.of(v);
    const bool is_safe = move.priority + total_harm > 0;
    active[v] = !is_safe || move.gain <= 0;
    if (!is_safe) return false;
    label[v] = move.to;
    if (move.to == first_new_label + v) flags[v] |= MoveState::kHasFounded;
    if (move.gain <= 0) flags[v] |= MoveState::kTabu;
    return true;
  };
  return executor.filter_rows(proposers, 0.0, harm, la::Plus{}, move_if_safe);
}

/// Activates the neighbours that now have more reason to move.
template <class Executor, class RowSet>
void activate_neighbours(Executor& executor, const RowSet& movers, Proposals proposals,
                         MoveState& state) {
  executor.for_each_entry(movers, [proposals, label = state.clustering.labels.view(),
                                   active = state.active.view()] LACUT_BODY(const Entry& e) {
    const Proposal& move = proposals.of(e.row);
    const bool is_content = label[e.column] == (e.value > 0 ? move.to : move.from);
    if (!is_content && e.value != 0) la::atomic_store<std::uint8_t>(&active[e.column], 1);
  });
}

template <class Executor>
class ParallelMoves final : public MoveSteps {
 public:
  explicit ParallelMoves(Machine<Executor> machine)
      : machine_(machine), executor_(machine.executor) {}

  MoveState start_moves(Partition clustering) override {
    const Index nodes = clustering.nodes();
    const Index first_new_label = clustering.clusters;
    clustering.clusters = la::checked_index(std::int64_t{first_new_label} + nodes);
    la::Memory& memory = executor_.memory();
    MoveState state{
        std::move(clustering), first_new_label, {memory, nodes}, {memory, nodes}, {memory, nodes}};
    executor_.for_each_simd(nodes, [active = state.active.view(), flags = state.flags.view(),
                                    proposal = state.proposal_of.view()] LACUT_BODY(Index v) {
      active[v] = 1;
      flags[v] = 0;
      proposal[v] = kNone;
    });
    return state;
  }

  MoveRound move_nodes(const Matrix& a, MoveState& state, const MoveRule& rule) override {
    return move(a, nullptr, state, rule);
  }

  MoveRound move_connected_nodes(const Matrix& a, const Matrix& base, MoveState& state,
                                 const MoveRule& rule) override {
    return move(a, &base, state, rule);
  }

  MoveRound move(const Matrix& a, const Matrix* base, MoveState& state, const MoveRule& rule) {
    auto examined = executor_.select_rows(
        a, a.rows(), [rule, active = state.active.view()] LACUT_BODY(Index v) {
          return keep_if(active[v] != 0 || is_perturbed(v, rule), v);
        });
    auto candidates = candidates_among(executor_, examined, state, rule);
    if (executor_.count(candidates) == 0) return {.examined = executor_.count(examined)};

    Array<Proposal> moves(executor_.memory(), executor_.count(candidates));
    const Proposals proposals = number_proposals(executor_, moves, state);
    auto proposers = propose_moves(machine_, candidates, state, rule, proposals, base);
    if (base != nullptr) proposers = keep_connected(executor_, *base, proposers, proposals, state);
    auto movers = make_safe_moves(executor_, proposers, proposals, state);
    if (executor_.count(movers) > 0) {
      activate_neighbours(executor_, movers, proposals, state);
      if (base != nullptr) activate_base_neighbours(executor_, *base, movers, state);
    }
    return {executor_.count(movers), executor_.count(examined)};
  }

  Partition roll_back_losses(const Matrix& a, const Partition& before, Partition after) override {
    undo_losing_groups(executor_, a, before.labels.view(), after.labels.view());
    return after;
  }

 private:
  Machine<Executor> machine_;
  Executor& executor_;
};

}  // namespace lacut::solver
