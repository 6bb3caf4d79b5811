#include "solver/absent/kind.hpp"

#include <numeric>

#include "solver/anneal/chain.hpp"
#include "solver/interfaces/ranking.hpp"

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

class AbsentKind final : public Kind {
 public:
  explicit AbsentKind(absent::NullModel model) : model_(std::move(model)) {}

  std::unique_ptr<Kind> contracted(Run&, const Partition& k) const override {
    return absent_kind(model_.contracted(k.labels.download(), k.clusters));
  }
  std::unique_ptr<Kind> restricted(Run&, const Array<Index>&) const override { return nullptr; }
  bool has_all_costs_in_matrix() const override { return false; }

  Partition next_joins(Run& run, const Matrix& a, JoinHistory& history) const override {
    return run.timed(Phase::Select, [&] {
      const HostMatrix host(a);
      const Labels clusters = descend(
          run, *host, history.carried.empty() ? own_labels(a.rows()) : std::move(history.carried),
          kAbsent.descent);
      Labels groups = gather(run, *host, clusters);
      Index count = renumber(groups);
      if (count == a.rows()) count = renumber(groups = clusters);
      history.carried.assign(count, 0);
      for (Index node = 0; node < a.rows(); ++node) history.carried[groups[node]] = clusters[node];
      renumber(history.carried);
      // A solve that is cut short ends with these clusters, and not with their parts.
      return partition_of(memory_of(run, a), run.should_stop() ? clusters : groups);
    });
  }

  Cost objective(Run& run, const Matrix& a, const Partition& k) const override {
    return run.contraction().cut_cost(a, k) -
           std::round(model_.contracted(k.labels.download(), k.clusters).between_all());
  }

  Partition improve(Run& run, const Matrix& a, Partition clustering,
                    const Effort& effort) const override {
    return run.timed(Phase::Refine, [&] {
      return partition_of(memory_of(run, a),
                          descend(run, *HostMatrix(a), numbered(clustering), effort));
    });
  }

  std::vector<Partition> anneal(Run& run, const Matrix& a, const Partition& start,
                                int sweeps) const override {
    return run.timed(Phase::Refine, [&] {
      const HostMatrix host(a);
      std::vector<Chain<absent::Gains>> chains;
      chains.reserve(kAnnealing.chains);
      for (int chain = 0; chain < kAnnealing.chains; ++chain) {
        const Seed seed = run.next_seed();
        chains.emplace_back(absent::Gains(*host, model_, numbered(start), seed),
                            Cooling{sweeps, kAbsent.temperatures, seed});
      }
      return partitions_of(memory_of(run, a), run_chains(run, std::move(chains)));
    });
  }

  std::vector<Partition> variations(Run&, const Matrix&, const Partition&, const Effort&,
                                    Index) const override {
    return {};
  }

 private:
  Labels descend(Run& run, const Matrix& a, Labels labels, const Effort& effort) const {
    run.note_host_work("the node moves where absent pairs have a cost");
    const Seed seed = run.next_seed();
    absent::Gains gains(a, model_, std::move(labels), seed);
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

  Labels gather(Run& run, const Matrix& a, const Labels& clusters) const {
    const Seed seed = run.next_seed();
    absent::Gains gains(a, model_, own_labels(a.rows()), seed);
    in_seeded_order(a.rows(), seed, [&](Index node) {
      if (!gains.is_alone(node)) return;
      const Move move = gains.best_move(node, clusters.data());
      if (move.gain >= 0) gains.apply(node, move.target);
    });
    run.add_work(gains.work());
    return gains.labels();
  }

  absent::NullModel model_;
};

}  // namespace

std::unique_ptr<Kind> absent_kind(absent::NullModel model) {
  return std::make_unique<AbsentKind>(std::move(model));
}

}  // namespace lacut::solver
