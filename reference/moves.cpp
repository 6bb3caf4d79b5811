// Rounds of node moves, and their rollback, whose gains are measured here and not predicted.
#include <set>

#include "reference/connected.hpp"
#include "reference/steps.hpp"
#include "solver/interfaces/ranking.hpp"

namespace lacut::reference {
namespace {

using solver::MoveRule;
using solver::MoveState;

bool is_perturbed(Index v, const MoveRule& rule) {
  return solver::node_draw(v, rule.seed) < rule.perturbed_share;
}

std::optional<Wish> wish_of(Index v, const Sparse& AK, const MoveState& state,
                            const MoveRule& rule) {
  const Index home = state.clustering.labels[v];
  const Index new_cluster = state.first_new_label + v;
  const auto tie_breaker = [&](Index cluster) { return la::pair_hash(cluster, v, rule.seed); };
  Index to = kNone;
  Cost largest = 0;
  for (Sparse::InnerIterator entry(AK, v); entry; ++entry) {
    if (entry.index() == home || entry.value() <= 0) continue;
    if (std::pair(entry.value(), tie_breaker(entry.index())) < std::pair(largest, tie_breaker(to)))
      continue;
    to = entry.index();
    largest = entry.value();
  }
  const Cost own = AK.coeff(v, home);
  if (to == kNone && (own == 0 || (state.flags[v] & MoveState::kHasFounded) != 0)) return {};
  const Cost gain = largest - own;
  const Cost allowed = gain <= 0 && is_perturbed(v, rule)
                           ? std::trunc(rule.allowed_loss * own) + solver::heat_of(v, rule) + 1
                           : 0;
  if (gain + allowed <= 0) return {};
  return Wish{
      to != kNone ? to : new_cluster, gain, {gain + allowed, la::pair_hash(v, 0, ~rule.seed)}};
}

bool is_safe(const Wish& wish, const std::vector<Edge>& edges, const Wishes& wishes,
             const std::vector<Index>& before) {
  Cost margin = wish.priority.first;
  for (const auto& [v, w, cost] : edges) {
    const std::optional<Wish>& other = wishes[w];
    if (!other || other->priority < wish.priority) continue;
    const int if_it_stays = int{wish.to == before[w]} - int{before[v] == before[w]};
    const int if_it_moves = int{wish.to == other->to} - int{before[v] == other->to};
    if (if_it_moves != if_it_stays) margin += std::min((if_it_moves - if_it_stays) * cost, 0.0);
  }
  return margin > 0;
}

Wishes examine(const Sparse& AK, MoveState& state, const MoveRule& rule, solver::MoveRound& round) {
  Wishes wishes(AK.rows());
  for (Index v = 0; v < AK.rows(); ++v) {
    if (state.active[v] == 0 && !is_perturbed(v, rule)) continue;
    ++round.examined;
    const bool is_tabu = (state.flags[v] & MoveState::kTabu) != 0;
    if (!is_tabu) wishes[v] = wish_of(v, AK, state, rule);
    state.active[v] = is_tabu ? 1 : 0;
    state.flags[v] &= MoveState::kHasFounded;
  }
  return wishes;
}

/// Makes the safe moves, and returns their number.
Index make_moves(const Matrix& a, const Wishes& wishes, MoveState& state) {
  const std::vector<Index> before = state.clustering.labels.download();
  const std::vector<std::vector<Edge>> neighbours = neighbours_of(a);
  Index moved = 0;
  for (Index v = 0; v < std::ssize(wishes); ++v) {
    const std::optional<Wish>& wish = wishes[v];
    if (!wish) continue;
    const bool moves = is_safe(*wish, neighbours[v], wishes, before);
    state.active[v] = !moves || wish->gain <= 0 ? 1 : 0;
    if (!moves) continue;
    ++moved;
    state.clustering.labels[v] = wish->to;
    if (wish->to == state.first_new_label + v) state.flags[v] |= MoveState::kHasFounded;
    if (wish->gain <= 0) state.flags[v] |= MoveState::kTabu;
  }
  unsettle_neighbours(neighbours, before, state);
  return moved;
}

/// The edges whose two ends, moved together, do not change it as their single moves add up to.
std::vector<Edge> interacting_edges(const Matrix& a, const Partition& before,
                                    const Partition& after) {
  std::vector<Edge> edges = edges_of(a);
  std::erase_if(edges, [&](const Edge& e) {
    const auto joined = [&](const Partition& at_u, const Partition& at_v) {
      return int{at_u.labels[e.u] == at_v.labels[e.v]};
    };
    return joined(after, after) + joined(before, before) ==
           joined(after, before) + joined(before, after);
  });
  return edges;
}

class SerialMoves final : public solver::MoveSteps {
 public:
  MoveState start_moves(Partition clustering) override {
    const Index nodes = clustering.nodes();
    return {{std::move(clustering.labels), clustering.clusters + nodes},
            clustering.clusters,
            to_array(std::vector<std::uint8_t>(nodes, 1)),
            to_array(std::vector<std::uint8_t>(nodes, 0)),
            to_array(std::vector<Index>(nodes, kNone))};
  }

  solver::MoveRound move_nodes(const Matrix& a, MoveState& state, const MoveRule& rule) override {
    solver::MoveRound round;
    const Wishes wishes = examine(to_eigen(a) * to_eigen(state.clustering), state, rule, round);
    round.moved = make_moves(a, wishes, state);
    return round;
  }

  solver::MoveRound move_connected_nodes(const Matrix& a, const Matrix& base, MoveState& state,
                                         const MoveRule& rule) override {
    const Sparse K = to_eigen(state.clustering);
    const Sparse GK = to_eigen(base) * K;
    Sparse AK = to_eigen(a) * K;
    AK.prune([&](Index v, Index cluster, Cost) { return GK.coeff(v, cluster) > 0; });
    solver::MoveRound round;
    const Wishes wishes = keep_connected(base, examine(AK, state, rule, round), state);
    const std::vector<Index> before = state.clustering.labels.download();
    round.moved = make_moves(a, wishes, state);
    for (const auto& [u, v, cost] : edges_of(base)) {
      if (state.clustering.labels[u] != before[u]) state.active[v] = 1;
      if (state.clustering.labels[v] != before[v]) state.active[u] = 1;
    }
    return round;
  }

  Partition roll_back_losses(const Matrix& a, const Partition& before, Partition after) override {
    const Partition groups = components_of(a.rows(), interacting_edges(a, before, after));
    std::vector<Cost> gains(groups.clusters);
    for (const auto& [u, v, cost] : edges_of(a)) {
      for (const Index group : std::set{groups.labels[u], groups.labels[v]}) {
        const auto label = [&](Index node) {
          return (groups.labels[node] == group ? after : before).labels[node];
        };
        const int change = int{label(u) == label(v)} - int{before.labels[u] == before.labels[v]};
        if (change != 0) gains[group] += change * cost;
      }
    }
    for (Index v = 0; v < a.rows(); ++v) {
      if (gains[groups.labels[v]] < 0) after.labels[v] = before.labels[v];
    }
    return after;
  }
};

}  // namespace

void unsettle_neighbours(const std::vector<std::vector<Edge>>& neighbours,
                         const std::vector<Index>& before, MoveState& state) {
  const la::Array<Index>& after = state.clustering.labels;
  for (Index v = 0; v < after.size(); ++v) {
    for (const auto& [mover, w, cost] : neighbours[v]) {
      const bool unsettles = cost > 0 ? after[w] != after[v] : cost < 0 && after[w] != before[v];
      if (after[v] != before[v] && unsettles) state.active[w] = 1;
    }
  }
}

std::unique_ptr<solver::MoveSteps> serial_moves() {
  return std::make_unique<SerialMoves>();
}

}  // namespace lacut::reference
