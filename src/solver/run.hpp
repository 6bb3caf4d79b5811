// What every part of one solve shares: the back end, the seeds, the clock and the user's callbacks.
#pragma once

#include <optional>

#include "cpu/team.hpp"
#include "lacut/result.hpp"
#include "solver/interfaces/engine.hpp"
#include "solver/parameters/parameters.hpp"
#include "solver/phases.hpp"
#include "solver/witness.hpp"

namespace lacut::solver {

/// The parts of the modes beyond the paper's.
enum class Milestone { VCycle, Recombination, Annealing, Tightening, Loosening, Best, Proof };
inline constexpr std::size_t kMilestones = static_cast<std::size_t>(Milestone::Proof) + 1;

class Run {
 public:
  /// Turns the solver's values into the user's, for progress reports and steps.
  struct Translation {
    std::function<double(const Partition&)> objective;
    std::function<double(Cost)> bound;
    std::function<StepContext()> context;  ///< for the user's own steps
  };

  /// While it lives, a poll calls `report` once the user has heard nothing for so many seconds.
  class Pulse {
   public:
    Pulse(Run& run, double seconds, std::function<void()> report);
    Pulse(const Pulse&) = delete;
    Pulse& operator=(const Pulse&) = delete;
    ~Pulse() { run_.pulse_ = nullptr; }

   private:
    Run& run_;
  };

  Run(Engine& engine, const la::cpu::Team& team, const Options& options,
      const Parameters& parameters = {});
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  InputSteps& input() { return *engine_.steps().input; }
  PartitionSteps& partitions() { return *engine_.steps().partitions; }
  SelectionSteps& selection() { return *engine_.steps().selection; }
  ContractionSteps& contraction() { return *engine_.steps().contraction; }
  DualSteps& dual() { return *engine_.steps().dual; }
  MoveSteps& moves() { return *engine_.steps().moves; }
  PackingSteps& packing() { return *engine_.steps().packing; }
  SizedSteps& sized() { return *engine_.steps().sized; }
  ImageSteps& image() { return *engine_.steps().image; }
  DiagonalSteps& diagonals() { return *engine_.steps().diagonals; }
  la::Memory& memory() { return engine_.memory(); }
  /// Names a search that always runs on the host, so that no back end can be checked on it.
  void note_host_work(const char* name) { engine_.note_host_work(name); }
  /// For those searches.
  const la::cpu::Team& team() const { return team_; }
  const Options& options() const { return options_; }
  const Parameters& parameters() const { return parameters_; }

  /// The next of a sequence that depends on the user's seed alone.
  Seed next_seed();

  /// Runs a step, and books its time.
  template <class Step>
  auto timed(Phase phase, Step step) {
    const Stopwatch stopwatch(*this, phase);
    return step();
  }

  /// offdiag(Kᵀ A K).
  Matrix contract(const Matrix& a, const Partition& k);
  /// Kᵀ A K in the place of A, for a K that numbers its clusters by their first node.
  la::Contraction consume_and_contract(Matrix a, const Partition& k);

  /// Budgets count work and not seconds. Its unit is about one entry read.
  void add_work(std::int64_t work) { work_ += work + kWorkPerCall; }
  std::int64_t work() const { return work_; }

  /// By these, `check` and the tests know how far a solve came.
  void reach(Milestone milestone) { ++times_reached_[static_cast<std::size_t>(milestone)]; }
  int times_reached(Milestone milestone) const {
    return times_reached_[static_cast<std::size_t>(milestone)];
  }

  /// Once true, it stays true.
  bool should_stop() { return should_stop_before(0); }
  /// The same, before work of so many seconds that could not be stopped.
  bool should_stop_before(double seconds);
  std::optional<Status> stop_reason() const { return stop_reason_; }

  /// Each stage has a scale, and so a bound, of its own. Its seeds start anew.
  void begin_stage(Translation translation, Witness witness);
  void raise_bound(Cost bound) { bound_ = std::max(bound_, bound); }
  Cost bound() const { return bound_; }
  Witness& witness() { return witness_; }

  /// Tells the user, if one listens. `clustering` is only called then, and is one of the coarsest
  /// level that the solution holds. Without it the objective stays as last reported.
  void report(std::string_view phase, int level, const std::function<Partition()>& clustering = {});
  /// The same, in the user's terms.
  void report(std::string_view phase, int level, double objective, double bound);
  void report_done(double objective, double bound);

  /// The user's steps, who have just heard where they are.
  const Steps& steps_in_context();

  void note(const std::string& text);
  const std::vector<std::string>& notes();
  Seconds seconds();

 private:
  /// What a step costs on the smallest graph, so that budgets end there too.
  static constexpr std::int64_t kWorkPerCall = 500;

  class Stopwatch {
   public:
    Stopwatch(Run& run, Phase phase);
    Stopwatch(const Stopwatch&) = delete;
    Stopwatch& operator=(const Stopwatch&) = delete;
    ~Stopwatch();

   private:
    Engine& engine_;
  };

  double elapsed() const;
  bool is_report_due() const;

  Engine& engine_;
  const la::cpu::Team& team_;
  const Options& options_;
  Parameters parameters_;
  std::array<int, kMilestones> times_reached_{};
  double start_ = la::cpu::now();
  Seed seed_;
  Seed seeds_taken_ = 0;
  std::int64_t work_ = 0;
  std::optional<Status> stop_reason_;
  Translation translation_;
  Cost bound_ = -la::kInfinity;
  Witness witness_;
  double reported_objective_ = std::numeric_limits<double>::quiet_NaN();
  double last_report_ = 0;
  std::function<void()> pulse_;
  Seconds seconds_;
  std::vector<std::string> notes_;
};

}  // namespace lacut::solver
