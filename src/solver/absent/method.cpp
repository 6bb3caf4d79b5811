// Where absent pairs have a cost, a V-cycle carries its clustering down, as in the Leiden algorithm
// of Traag, Waltman and van Eck: nodes move, single nodes gather inside their clusters, and those
// groups are contracted.
#include <numeric>

#include "solver/absent/gains.hpp"
#include "solver/anneal/chain.hpp"
#include "solver/interfaces/ranking.hpp"
#include "solver/levels/method.hpp"

namespace lacut::solver {
namespace {

struct AbsentMoving {
  /// On the way down. The way back up mends what these leave.
  Effort descent{.rounds = 4};
  /// In so many rounds of an effort with perturbations, moves that gain nothing are made too.
  /// Cluster editing is mostly such plateaus.
  int rounds_on_plateaus = 3;
  /// Nodes are visited in a seeded order of about so many runs, within which the caches serve them.
  Index runs = 4096;
  /// Clusters are many and small, so a few nodes hold each and it melts late.
  Temperatures temperatures{0.3, 0.03};
  /// The table of dense annealing and the dual only see A. The attempts are about a dozen V-cycles,
  /// by which large networks have settled.
  Budgets balanced{.annealing = {}, .bound = {}, .attempts = {4e7, 150}};
};
constexpr AbsentMoving kAbsent;

template <class Visit>
void in_seeded_order(Index nodes, Seed seed, Visit visit) {
  const Index length = nodes / kAbsent.runs + 1;
  Labels starts((nodes + length - 1) / length);
  for (Index run = 0; run < std::ssize(starts); ++run) {
    starts[run] = run * length;
    std::swap(starts[run], starts[(la::scramble(seed + run) >> 8U) % (run + 1)]);
  }
  for (const Index start : starts) {
    for (Index node = start; node < std::min(start + length, nodes); ++node) visit(node);
  }
}

Labels own_labels(Index nodes) {
  Labels labels(nodes);
  std::iota(labels.begin(), labels.end(), 0);
  return labels;
}

Labels numbered(const Partition& clustering) {
  Labels labels = clustering.labels.download();
  if (clustering.clusters > clustering.nodes()) renumber(labels);
  return labels;
}

Labels descend(Run& run, const Matrix& a, const NullModel& model, Labels labels,
               const Effort& effort) {
  run.note_host_work("the node moves where absent pairs have a cost");
  const Seed seed = run.next_seed();
  absent::Gains gains(a, model, std::move(labels), seed);
  std::vector<std::uint8_t> is_active(a.rows(), 1);
  bool has_moved = true;
  for (int round = 0;
       round < effort.rounds && std::exchange(has_moved, false) && !run.should_stop(); ++round) {
    const bool crosses_plateaus = effort.perturbations > 0 && round < kAbsent.rounds_on_plateaus;
    in_seeded_order(a.rows(), seed, [&](Index node) {
      if (std::exchange(is_active[node], 0) == 0) return;
      const Move move = gains.best_move(node);
      if (move.gain < 0 || (move.gain == 0 && !crosses_plateaus)) return;
      has_moved = gains.apply(node, move.target);
      for (Index e = a.offsets[node]; e < a.offsets[node + 1]; ++e) {
        const bool is_content =
            gains.labels()[a.columns[e]] == gains.labels()[node] && a.values[e] > 0;
        is_active[a.columns[e]] |= is_content ? 0 : 1;
      }
    });
  }
  run.add_work(gains.work());
  return gains.labels();
}

Labels gather(Run& run, const Matrix& a, const NullModel& model, const Labels& clusters) {
  const Seed seed = run.next_seed();
  absent::Gains gains(a, model, own_labels(a.rows()), seed);
  in_seeded_order(a.rows(), seed, [&](Index node) {
    if (!gains.is_alone(node)) return;
    const Move move = gains.best_move(node, clusters.data());
    if (move.gain >= 0) gains.apply(node, move.target);
  });
  run.add_work(gains.work());
  return gains.labels();
}

class Gatherer final : public Coarsener {
 public:
  Gatherer(Run& run, std::optional<Partition> start, std::uint32_t /*noise*/)
      : run_(run), carried_(std::move(start)) {}

  std::optional<Partition> next(LevelView level) override {
    return run_.timed(Phase::Select, [&]() -> std::optional<Partition> {
      const HostMatrix a(level.costs);
      const NullModel& model = level.structure.null_model;
      const Index nodes = level.nodes();
      const Labels clusters = descend(
          run_, *a, model, carried_ ? numbered(*carried_) : own_labels(nodes), kAbsent.descent);
      Labels groups = gather(run_, *a, model, clusters);
      Index count = renumber(groups);
      if (count == nodes) count = renumber(groups = clusters);
      Labels of_groups(count);
      for (Index node = 0; node < nodes; ++node) of_groups[groups[node]] = clusters[node];
      carried_ = partition_of(memory_of(run_, level.costs), std::move(of_groups));
      if (count == nodes) return std::nullopt;
      return Partition{{memory_of(run_, level.costs), groups}, count};
    });
  }

  std::optional<Partition> clustering() && override { return std::move(carried_); }

 private:
  Run& run_;
  std::optional<Partition> carried_;
};

class AbsentRefiner final : public Refiner {
 public:
  Partition improve(Run& run, LevelView level, Partition clustering,
                    const Effort& effort) const override {
    return run.timed(Phase::Refine, [&] {
      return partition_of(memory_of(run, level.costs),
                          descend(run, *HostMatrix(level.costs), level.structure.null_model,
                                  numbered(clustering), effort));
    });
  }

  std::vector<Partition> anneal(Run& run, LevelView level, const Partition& start,
                                int passes) const override {
    return run.timed(Phase::Refine, [&] {
      const HostMatrix a(level.costs);
      std::vector<Chain<absent::Gains>> chains;
      chains.reserve(kAnnealing.chains);
      for (int chain = 0; chain < kAnnealing.chains; ++chain) {
        const Seed seed = run.next_seed();
        chains.emplace_back(absent::Gains(*a, level.structure.null_model, numbered(start), seed),
                            Cooling{passes, kAbsent.temperatures, seed});
      }
      return partitions_of(memory_of(run, level.costs), run_chains(run, std::move(chains)));
    });
  }
};

}  // namespace

const Method& absent_method() {
  static const AbsentRefiner refiner;
  static const Method method{make_coarsener<Gatherer>, refiner, kAbsent.balanced};
  return method;
}

}  // namespace lacut::solver
