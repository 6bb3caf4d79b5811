#include "solver/lifted/heuristics.hpp"

#include "solver/anneal/chain.hpp"
#include "solver/lifted/bridges.hpp"
#include "solver/lifted/connected_gains.hpp"
#include "solver/paper/edge_choice.hpp"

namespace lacut::solver::lifted {
namespace {

/// With no sweeps it only descends, and is never worse.
std::vector<Partition> cool(Run& run, const Graph& graph, const Partition& start, int sweeps,
                            int chain_count) {
  run.note_host_work("the node moves of a lifted problem");
  return run.timed(Phase::Refine, [&] {
    const HostMatrix costs(graph.costs);
    const HostMatrix base(graph.base);
    std::vector<Chain<ConnectedGains>> chains;
    chains.reserve(chain_count);
    for (int chain = 0; chain < chain_count; ++chain) {
      chains.emplace_back(ConnectedGains(*costs, *base, start.labels.download()),
                          Cooling{sweeps, kSparseHottest, kSparseColdest, run.next_seed()});
    }
    std::vector<Partition> ends;
    for (Labels& end : run_chains(run, std::move(chains))) {
      ends.push_back(partition_of(memory_of(run, graph.costs), std::move(end)));
    }
    return ends;
  });
}

Partition descend(Run& run, const Graph& graph, Partition start) {
  return run.should_stop() ? std::move(start) : std::move(cool(run, graph, start, 0, 1)[0]);
}

class Pyramid {
 public:
  Pyramid(Run& run, const Graph& graph) : run_(run), base_(graph) {}

  Graph top() const { return graph_of(levels_.size()); }

  /// A level that is much like the one below it is not worth refining, and gives way to the next.
  void contract(Partition k) {
    constexpr double kShareWorthALevel = 0.6;
    Contracted coarse = lifted::contract(run_, top(), k);
    if (!levels_.empty() && k.nodes() > kShareWorthALevel * levels_.back().k.nodes()) {
      k = run_.partitions().compose(levels_.back().k, k);
      levels_.pop_back();
    }
    levels_.push_back({std::move(k), std::move(coarse)});
  }

  /// Along base edges, and where those stall, over bridges.
  void contract_fully(std::uint32_t noise, bool reports) {
    constexpr int kMostRoundsOfBridges = 2;
    constexpr Tuning kMatching{.matching_floor = 0, .matching_share = 0.28, .handshake_rounds = 3};
    EdgeChoice choice(kMatching, noise);
    contract_edges(choice, reports);
    for (int round = 0; round < kMostRoundsOfBridges && !run_.should_stop(); ++round) {
      Partition k = find_bridges(run_, top());
      if (k.clusters == k.nodes()) return;
      contract(std::move(k));
      contract_edges(choice, reports);
    }
  }

  /// Joins nodes within the clusters, and returns those on the new top.
  Partition coarsen_within(Partition clustering, std::uint32_t noise) {
    constexpr double kSlowOffers = 0.9;
    while (!run_.should_stop()) {
      const Matrix offers = joinable(run_, top());
      Partition k = run_.timed(Phase::Select, [&] {
        return run_.selection().join_strongest(offers, clustering, {run_.next_seed(), noise});
      });
      if (k.clusters >= kSlowOffers * k.nodes()) break;
      clustering = run_.partitions().coarsen(clustering, k);
      contract(std::move(k));
    }
    return clustering;
  }

  Partition uncoarsen() && {
    Partition clustering = run_.partitions().singletons(top().costs.rows());
    while (!levels_.empty()) {
      clustering = run_.partitions().compose(levels_.back().k, clustering);
      levels_.pop_back();
      clustering = descend(run_, top(), std::move(clustering));
    }
    return clustering;
  }

 private:
  struct Floor {
    Partition k;
    Contracted coarse;
  };

  /// On a large level the last few joins are left to node moves, which need no contraction.
  void contract_edges(EdgeChoice& choice, bool reports) {
    constexpr double kStalledShare = 0.97;
    constexpr Index kFewNodes = 10'000;
    for (bool has_stalled = false; !has_stalled && !run_.should_stop();) {
      Partition k = choice.choose(run_, joinable(run_, top()));
      if (k.clusters == k.nodes()) return;
      has_stalled = k.nodes() > kFewNodes && k.clusters >= kStalledShare * k.nodes();
      contract(std::move(k));
      if (reports) run_.report("contract", ++reported_, [&] { return flatten(); });
    }
  }

  Graph graph_of(std::size_t level) const {
    return level == 0 ? base_ : levels_[level - 1].coarse.graph();
  }

  Partition flatten() const {
    Partition clustering = run_.partitions().singletons(top().costs.rows());
    for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
      clustering = run_.partitions().compose(level->k, clustering);
    }
    return clustering;
  }

  Run& run_;
  Graph base_;
  std::vector<Floor> levels_;
  int reported_ = 0;
};

Partition construct(Run& run, const Graph& graph, std::uint32_t noise, bool reports = false) {
  Pyramid pyramid(run, graph);
  pyramid.contract_fully(noise, reports);
  return std::move(pyramid).uncoarsen();
}

Partition v_cycle(Run& run, const Graph& graph, Partition start, std::uint32_t noise) {
  Pyramid pyramid(run, graph);
  pyramid.contract(pyramid.coarsen_within(std::move(start), noise));
  pyramid.contract_fully(noise, false);
  return std::move(pyramid).uncoarsen();
}

class LiftedHeuristics final : public Heuristics {
 public:
  LiftedHeuristics(Run& run, const Graph& graph) : run_(run), graph_(graph) {}

  Partition construct(const CycleSettings& settings, bool reports) override {
    return lifted::construct(run_, graph_, settings.noise, reports);
  }

  Partition follow(const Matrix& guide, const CycleSettings& first,
                   const Effort& /*then*/) override {
    return v_cycle(lifted::construct(run_, {guide, graph_.base}, first.noise), first);
  }

  Partition v_cycle(const Partition& start, const CycleSettings& settings) override {
    return lifted::v_cycle(run_, graph_, start.clone(), settings.noise);
  }

  /// The pieces on which both agree move as nodes do, from the better of the two.
  Partition recombine(const Partition& first, const Partition& second, const Matrix* /*guide*/,
                      const CycleSettings& settings) override {
    const Partition k = run_.timed(
        Phase::Select, [&] { return run_.partitions().agreement(graph_.base, first, second); });
    const Contracted rest = contract(run_, graph_, k);
    const auto objective = [&](const Partition& p) {
      return run_.contraction().cut_cost(rest.costs, p);
    };
    std::vector<Partition> candidates;
    for (const Partition* parent : {&first, &second}) {
      candidates.push_back(run_.partitions().coarsen(*parent, k));
    }
    constexpr int kSweepsPerPerturbation = 20;
    const int sweeps = kSweepsPerPerturbation * settings.effort.perturbations;
    for (Partition& end :
         cool(run_, rest.graph(), *std::ranges::min_element(candidates, {}, objective), sweeps,
              kChains)) {
      candidates.push_back(std::move(end));
    }
    Partition best = lifted::v_cycle(
        run_, rest.graph(), std::move(*std::ranges::min_element(candidates, {}, objective)),
        settings.noise);
    return descend(run_, graph_, run_.partitions().compose(k, best));
  }

  std::vector<Partition> anneal(const Partition& start, int sweeps) override {
    return cool(run_, graph_, start, sweeps, kChains);
  }

 private:
  Run& run_;
  Graph graph_;
};

}  // namespace

std::unique_ptr<Heuristics> heuristics(Run& run, const Graph& graph) {
  return std::make_unique<LiftedHeuristics>(run, graph);
}

}  // namespace lacut::solver::lifted
