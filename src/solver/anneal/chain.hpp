// Simulated annealing. Each node in turn is offered its best move, and takes one that loses with
// probability exp(gain / T). `Gains` provides clusters(), work(), best_move(node) and
// apply(node, target), which may refuse.
#pragma once

#include <random>

#include "solver/anneal/clusters.hpp"
#include "solver/anneal/powers.hpp"

namespace lacut::solver {

struct Cooling {
  int passes;
  Temperatures temperatures;
};

template <class Gains>
class alignas(64) Chain {
 public:
  Chain(Gains gains, const Annealing& annealing, const Cooling& cooling, Seed seed)
      : gains_(std::move(gains)), annealing_(annealing), cooling_(cooling), random_(seed) {}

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
    for (int done = 0; done < annealing_.most_passes_in_descent; ++done) {
      const Cost before = gained_;
      pass(0);
      if (gained_ == before) return;
    }
  }

  void pass(double temperature) {
    for (Index node = 0; node < gains_.clusters().nodes(); ++node) {
      const Move move = gains_.best_move(node);
      if (move.gain <= -annealing_.unlikely_loss * temperature) continue;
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
  Annealing annealing_;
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
  run.reach(Milestone::Annealing);
  const Annealing& annealing = run.parameters().refinement.annealing;
  std::vector<Chain<Gains>> chains;
  for (int chain = 0; chain < annealing.chains; ++chain) {
    const Seed seed = run.next_seed();
    chains.emplace_back(gains_for(seed), annealing, cooling, seed);
  }
  const la::cpu::Chunking one_each(static_cast<Index>(chains.size()), 1);
  while (!std::ranges::all_of(chains, &Chain<Gains>::is_cold) && !run.should_stop()) {
    run.team().run(one_each, [&](const la::cpu::Chunk& chunk) {
      chains[chunk.number].advance(annealing.work_between_polls);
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
