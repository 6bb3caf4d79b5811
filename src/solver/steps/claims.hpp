// Packs the paths of a batch side by side. Each writes its ticket to its edges, where the highest
// stays, and one that then holds all its edges takes its amount from them. This is the scheme that
// is known as deterministic reservations.
#pragma once

#include <bit>

#include "solver/interfaces/packing.hpp"
#include "solver/steps/machine.hpp"

namespace lacut::solver {

/// What a path finds on its edges.
struct PathState {
  Cost bottleneck = la::kInfinity;
  Index highest_ticket = kNone;

  LACUT_PORTABLE PathState operator+(const PathState& other) const {
    return {std::min(bottleneck, other.bottleneck), std::max(highest_ticket, other.highest_ticket)};
  }
};

struct PathInspector {
  View<const la::EntryPair> edge;
  View<Cost> capacity;
  View<Index> ticket;

  LACUT_PORTABLE PathState operator()(Index i) const {
    return edge[i].upper == kNone ? PathState{}
                                  : PathState{capacity[edge[i].upper], ticket[edge[i].upper]};
  }
};

/// The nodes of all paths. Each reads at scattered places, which takes as long as many entries do.
inline la::Range nodes_of(const la::Paths& paths) {
  constexpr std::int64_t kWorkPerNode = 24;
  return {paths.nodes.size(), kWorkPerNode * paths.nodes.size()};
}

enum class Claim : std::uint8_t { Waits, Holds, IsDone };

/// For each node of a path but its last, the entries of the edge to the next.
template <class Executor>
Array<la::EntryPair> edges_along(Executor& executor, const Matrix& attraction,
                                 const la::Paths& paths) {
  Array<la::EntryPair> edges(executor.memory(), paths.nodes.size());
  executor.for_each_in_segments(
      paths.starts, nodes_of(paths),
      [a = attraction.view(), start = paths.starts.view(), node = paths.nodes.view(),
       edge = edges.view()] LACUT_BODY(Index path, Index i) {
        edge[i] = {kNone, kNone};
        if (i + 1 == start[path + 1]) return;
        const Index u = std::min(node[i], node[i + 1]);
        const Index v = std::max(node[i], node[i + 1]);
        edge[i] = {la::seek(a, u, v), la::seek(a, v, u)};
      });
  return edges;
}

/// The first of so many tickets, which are higher than any that lies on an edge.
template <class Executor>
Index take_tickets(Executor& executor, Residual& residual, Index count) {
  if (residual.claims.empty() || residual.tickets_so_far > la::kMaxIndex - count) {
    residual.claims = la::filled(executor, residual.attraction.entries(), kNone);
    residual.tickets_so_far = 0;
  }
  return std::exchange(residual.tickets_so_far, residual.tickets_so_far + count);
}

/// Returns the amount that each path took from its edges.
template <class Executor>
Array<Cost> claim_edges(Executor& executor, Residual& residual, const Array<Index>& batch,
                        const la::Paths& paths) {
  Array<Cost> amounts = la::filled(executor, batch.size(), 0.0);
  if (paths.nodes.empty()) return amounts;
  const Array<la::EntryPair> edges = edges_along(executor, residual.attraction, paths);
  const View<const la::EntryPair> edge = edges.view();
  Array<Claim> claims = la::tabulate<Claim>(
      executor, batch.size(), [start = paths.starts.view()] LACUT_BODY(Index path) {
        return start[path] < start[path + 1] ? Claim::Waits : Claim::IsDone;
      });
  const View<Claim> claim = claims.view();
  const View<Cost> amount = amounts.view();
  const View<Cost> capacity = residual.attraction.values.view();
  const auto mask = static_cast<Index>(std::bit_ceil(static_cast<unsigned>(batch.size())) - 1);

  for (int round = 0; round < kClaimRounds; ++round) {
    const Index first_ticket = take_tickets(executor, residual, mask + 1);
    const View<Index> ticket = residual.claims.view();
    const auto inspect = [&](auto decide) {
      executor.reduce_segments(paths.starts, nodes_of(paths), PathState{},
                               PathInspector{edge, capacity, ticket}, la::Plus{}, decide);
    };
    const auto drop_if_used_up = [claim] LACUT_BODY(Index path, const PathState& state) {
      if (claim[path] == Claim::Holds || state.bottleneck == 0) claim[path] = Claim::IsDone;
    };
    const auto write_ticket = [=] LACUT_BODY(Index path, Index i) {
      if (claim[path] != Claim::Waits || edge[i].upper == kNone) return;
      la::atomic_keep_best(&ticket[edge[i].upper], first_ticket + priority_of(path, mask),
                           std::greater<Index>{});
    };
    const auto hold_if_highest = [=, demand = residual.demands.view(),
                                  number = batch.view()] LACUT_BODY(Index path,
                                                                    const PathState& state) {
      if (claim[path] != Claim::Waits ||
          state.highest_ticket != first_ticket + priority_of(path, mask))
        return;
      claim[path] = Claim::Holds;
      amount[path] = std::min(state.bottleneck, demand[number[path]].value);
    };
    const auto take_amount = [=, least = residual.least] LACUT_BODY(Index path, Index i) {
      if (claim[path] != Claim::Holds || edge[i].upper == kNone) return;
      const Cost left = capacity[edge[i].upper] - amount[path];
      capacity[edge[i].upper] = capacity[edge[i].lower] = left < least ? 0 : left;
    };
    if (round > 0) inspect(drop_if_used_up);
    executor.for_each_in_segments(paths.starts, nodes_of(paths), write_ticket);
    inspect(hold_if_highest);
    executor.for_each_in_segments(paths.starts, nodes_of(paths), take_amount);
  }
  return amounts;
}

}  // namespace lacut::solver
