// Simulated annealing. Each node in turn is offered its best move, and takes one that loses with
// probability exp(gain / T). `Gains` provides clusters(), work(), best_move(node) and
// apply(node, target), which may refuse.
#pragma once

#include <random>

#include "solver/anneal/clusters.hpp"
#include "solver/anneal/powers.hpp"

namespace lacut::solver {

/// T falls geometrically. It is given in units of the median loss of a node's best move, which is
/// what holds a clustering in its local optimum.
struct Temperatures {
  double hottest;
  double coldest;
};

struct Annealing {
  /// How many run side by side. It is fixed, so that the answer does not depend on the threads.
  int chains = 2;
  /// A dense graph has a few large clusters, which must melt.
  Temperatures dense{0.5, 0.1};
  /// On a sparse graph annealing only mends the borders of clusters.
  Temperatures sparse{0.2, 0.03};
  /// In units of T. A greater loss is taken once in 8,000 times, and so is not worth a draw.
  double unlikely_loss = 9;
  /// A descent mostly ends in a few. This bounds one along a chain of nodes.
  int most_passes_in_descent = 30;
  std::int64_t work_between_polls = 1'000'000;  ///< a few milliseconds
};
inline constexpr Annealing kAnnealing;

struct Cooling {
  int passes;
  Temperatures temperatures;
};

template <class Gains>
class alignas(64) Chain {
 public:
  Chain(Gains gains, const Cooling& cooling, Seed seed)
      : gains_(std::move(gains)), cooling_(cooling), random_(seed) {}

  std::int64_t work() const { return gains_.work(); }
  bool is_cold() const { return passes_done_ == cooling_.passes; }

  /// Cools for about so much work.
  void advance(std::int64_t work) {
    if (is_cold()) return;
    if (passes_done_ == 0) start();
    for (const std::int64_t end = gains_.work() + work; !is_cold() && gains_.work() < end;) {
      const double progress = static_cast<double>(passes_done_++) / cooling_.passes;
      const auto [hottest, coldest] = cooling_.temperatures;
      pass(unit_ * hottest * fractional_power(coldest / hottest, progress));
      if (gained_ <= most_gained_) continue;
      most_gained_ = gained_;
      best_ = gains_.clusters().labels();
    }
  }

  /// The best clustering after any pass, even if the start was better.
  Labels finish() {
    descend();
    return gained_ >= most_gained_ ? gains_.clusters().labels() : best_;
  }

 private:
  void start() {
    descend();
    std::vector<Cost> losses;
    for (Index node = 0; node < gains_.clusters().nodes(); ++node) {
      const Cost loss = -gains_.best_move(node).gain;
      if (loss > 0 && loss < la::kInfinity) losses.push_back(loss);
    }
    if (losses.empty()) return;
    const auto median = losses.begin() + std::ssize(losses) / 2;
    std::ranges::nth_element(losses, median);
    unit_ = *median;
  }

  void descend() {
    for (int done = 0; done < kAnnealing.most_passes_in_descent; ++done) {
      const Cost before = gained_;
      pass(0);
      if (gained_ == before) return;
    }
  }

  void pass(double temperature) {
    for (Index node = 0; node < gains_.clusters().nodes(); ++node) {
      const Move move = gains_.best_move(node);
      if (move.gain <= -kAnnealing.unlikely_loss * temperature) continue;
      if (move.gain <= 0 && !takes_loss(move.gain / temperature)) continue;
      if (gains_.apply(node, move.target)) gained_ += move.gain;
    }
  }

  bool takes_loss(double exponent) {
    return static_cast<double>(random_()) <
           exponential(exponent) * static_cast<double>(Random::max());
  }

  using Random = std::minstd_rand;

  Gains gains_;
  Cooling cooling_;
  Random random_;
  Cost unit_ = 0;
  int passes_done_ = 0;
  Cost gained_ = 0;
  Cost most_gained_ = -la::kInfinity;
  Labels best_;
};

/// Runs chains on gains_for(a seed) side by side, until they are cold or the solve must stop.
template <class GainsFor, class Gains = std::invoke_result_t<GainsFor, Seed>>
std::vector<Labels> run_chains(Run& run, const Cooling& cooling, GainsFor gains_for) {
  run.note_host_work("annealing");
  std::vector<Chain<Gains>> chains;
  for (int chain = 0; chain < kAnnealing.chains; ++chain) {
    const Seed seed = run.next_seed();
    chains.emplace_back(gains_for(seed), cooling, seed);
  }
  const la::cpu::Chunking one_each(static_cast<Index>(chains.size()), 1);
  while (!std::ranges::all_of(chains, &Chain<Gains>::is_cold) && !run.should_stop()) {
    run.team().run(one_each, [&](const la::cpu::Chunk& chunk) {
      chains[chunk.number].advance(kAnnealing.work_between_polls);
    });
  }
  std::vector<Labels> results(chains.size());
  run.team().run(one_each, [&](const la::cpu::Chunk& chunk) {
    results[chunk.number] = chains[chunk.number].finish();
  });
  for (const Chain<Gains>& chain : chains) run.add_work(chain.work());
  return results;
}

}  // namespace lacut::solver
