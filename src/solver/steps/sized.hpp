// Sizes of clusters, and the moves and groups that heed them.
#pragma once

#include "lacut/la/precise_sum.hpp"
#include "solver/steps/partitions.hpp"
#include "solver/steps/sized_moves.hpp"

namespace lacut::solver {

/// Kᵀ s. A run of nodes in one cluster is added at once, or the threads would queue for a giant's
/// sum.
template <class Executor>
Array<Sizes> cluster_sizes(Executor& executor, const NullModel& model, const Partition& k) {
  constexpr Index kRun = 32;
  Array<Sizes> sums = la::filled(executor, k.clusters, Sizes{});
  executor.for_each(la::Range((k.nodes() + kRun - 1) / kRun, k.nodes()),
                    [nodes = k.nodes(), label = k.labels.view(), size = model.sizes.view(),
                     sum = sums.view()] LACUT_BODY(Index run) {
                      const Index end = std::min(nodes, (run + 1) * kRun);
                      Sizes total{};
                      for (Index v = run * kRun; v < end; ++v) {
                        total = total + size[v];
                        if (v + 1 == end || label[v + 1] != label[v])
                          add_sizes(sum[label[v]], std::exchange(total, {}));
                      }
                    });
  return sums;
}

/// A flag for each node whose cluster has others.
template <class Executor>
Array<std::uint8_t> have_company(Executor& executor, const Partition& k) {
  const Array<Index> members = first_members(executor, k);
  Array<std::uint8_t> flags = la::filled<std::uint8_t>(executor, k.nodes(), 0);
  executor.for_each(k.nodes(), [first = members.view(), label = k.labels.view(),
                                flag = flags.data()] LACUT_BODY(Index v) {
    if (first[label[v]] == v) return;
    flag[v] = 1;
    if (la::atomic_load(flag + first[label[v]]) == 0)
      la::atomic_store<std::uint8_t>(flag + first[label[v]], 1);
  });
  return flags;
}

template <class Executor>
class ParallelSized final : public SizedSteps {
 public:
  explicit ParallelSized(Machine<Executor> machine)
      : machine_(machine), executor_(machine.executor) {}

  NullModel contract_sizes(const NullModel& model, const Partition& k) override {
    return {model.gammas, cluster_sizes(executor_, model, k)};
  }

  Cost penalty(const NullModel& model, const Partition& k) override {
    const Array<Sizes> sums = cluster_sizes(executor_, model, k);
    const View<const Sizes> sum = sums.view();
    const std::int64_t attracting =
        model.gammas.second == 0
            ? 0
            : la::sum<std::int64_t>(executor_, sums.size(),
                                    [sum] LACUT_BODY(Index c) { return sum[c].second; });
    const auto twice = [=, gammas = model.gammas, size = model.sizes.view(),
                        label = k.labels.view()] LACUT_BODY(Index v) {
      const Sizes others = sum[label[v]] - Sizes{size[v].first, attracting};
      return la::PreciseSum{
          std::min(std::trunc(gammas.between(size[v], others)), Cost{kLargestPenalty})};
    };
    return la::sum<la::PreciseSum>(executor_, k.nodes(), twice).value() / 2;
  }

  SizedMoves start_sized_moves(const Matrix& /*a*/, const NullModel& model,
                               Partition clustering) override {
    MoveState moves = ParallelMoves(machine_).start_moves(std::move(clustering));
    Array<Sizes> sums = cluster_sizes(executor_, model, moves.clustering);
    auto leaders = la::filled(executor_, sums.size(), std::array{kNone, kNone});
    return {std::move(moves), model.copy_to(executor_.memory()), std::move(sums),
            std::move(leaders)};
  }

  MoveRound move_sized_nodes(const Matrix& a, SizedMoves& sized, const Turn& turn) override {
    MoveState& state = sized.moves;
    const NullModel& model = sized.model;
    const la::SizeTerm term{.gammas = model.gammas,
                            .of_node = model.sizes.data(),
                            .of_cluster = sized.cluster_sizes.data(),
                            .bonus = turn.crosses_plateaus ? 1.0 : 0.0};
    auto examined = executor_.select_rows(
        a, a.rows(), [turn, active = state.active.view()] LACUT_BODY(Index v) {
          const bool is_examined = la::all_of(active[v] != 0, turn.is_for(v));
          active[v] -= int{is_examined};
          return keep_if(is_examined, v);
        });
    // Among small clusters, hardly a node is held fast enough for the filter to pay.
    const bool filters = state.first_new_label < a.rows() / 2 && model.gammas.second == 0;
    std::optional<typename Executor::RowSet> filtered;
    if (filters)
      filtered =
          loosely_held(executor_, examined, term, std::as_const(state).clustering.labels.view());
    auto& candidates = filters ? *filtered : examined;
    if (executor_.count(candidates) == 0) return {.examined = executor_.count(examined)};

    Array<Proposal> moves(executor_.memory(), executor_.count(candidates));
    Array<std::array<Sizes, 2>> led_sizes(executor_.memory(), moves.size());
    const Crowd crowd{number_proposals(executor_, moves, state),
                      model.gammas,
                      model.sizes.view(),
                      sized.leaders.view(),
                      led_sizes.view(),
                      std::as_const(candidates).rows.view()};
    const auto proposers =
        propose_sized_moves(machine_, candidates, term, state, turn.seed + turn.number, crowd);
    auto movers = make_safe_sized_moves(executor_, proposers, crowd, sized);
    if (executor_.count(movers) > 0) activate_neighbours(executor_, movers, crowd.proposals, state);
    return {executor_.count(movers), executor_.count(examined)};
  }

  Partition gather(const Matrix& a, const NullModel& model, const Partition& clustering, Seed seed,
                   int rounds) override {
    Partition groups{la::sequence(executor_, a.rows()), a.rows()};
    Array<Sizes> sums = model.sizes.clone();
    Array<std::uint8_t> flags = have_company(executor_, clustering);
    Array<Index> regions(executor_.memory(), a.rows());
    const View<std::uint8_t> may_join = flags.view();
    const la::SizeTerm term{
        model.gammas, model.sizes.data(), sums.data(), clustering.labels.data(), regions.data(), 1};
    for (int round = 0; round < rounds; ++round) {
      const Turn turn = gathering_turn(seed, round);
      auto joiners =
          executor_.select_rows(a, a.rows(), [=, region = regions.view()] LACUT_BODY(Index v) {
            const bool joins = la::all_of(may_join[v] != 0, turn.is_for(v));
            region[v] = la::select(joins, Index{kNone}, term.region_of_node[v]);
            return keep_if(joins, v);
          });
      if (executor_.count(joiners) == 0) continue;
      const Array<la::RowMaximum> maxima =
          machine_.products.row_maxima(joiners, groups, seed, term, nullptr);
      executor_.for_each(maxima.size(),
                         [=, best = maxima.view(), node = joiners.rows.view(),
                          group = groups.labels.view(), sum = sums.view()] LACUT_BODY(Index i) {
                           if (best[i].column == kNone) return;
                           group[node[i]] = best[i].column;
                           add_sizes(sum[best[i].column], term.of_node[node[i]]);
                           may_join[node[i]] = 0;
                           la::atomic_store<std::uint8_t>(&may_join[best[i].column], 0);
                         });
    }
    return ParallelPartitions(machine_).renumber(groups);
  }

 private:
  Machine<Executor> machine_;
  Executor& executor_;
};

}  // namespace lacut::solver
