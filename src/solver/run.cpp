#include "solver/run.hpp"

#include <algorithm>
#include <array>

namespace lacut::solver {
namespace {

const PhaseRecord& record_of(Phase phase) {
  return kPhases[static_cast<std::size_t>(phase)];
}

}  // namespace

Run::Run(Engine& engine, const la::cpu::Team& team, const Options& options,
         const Parameters& parameters)
    : engine_(engine),
      team_(team),
      options_(options),
      parameters_(parameters),
      seed_(la::scramble(static_cast<Seed>(options.seed) ^
                         la::scramble(static_cast<Seed>(options.seed >> 32U)))) {
  engine.set_stop({[this] { return should_stop(); }});
}

void Run::begin_stage(Translation translation, Witness witness) {
  witness_ = std::move(witness);
  translation_ = std::move(translation);
  bound_ = -la::kInfinity;
  seeds_taken_ = 0;
}

Seed Run::next_seed() {
  return la::scramble(la::scramble(seed_ + ++seeds_taken_));
}

Matrix Run::contract(const Matrix& a, const Partition& k) {
  add_work(a.row_range().work);
  return timed(Phase::Contract, [&] { return contraction().contract(a, k).off_diagonal; });
}

la::Contraction Run::consume_and_contract(Matrix a, const Partition& k) {
  add_work(a.row_range().work);
  return timed(Phase::Contract,
               [&] { return contraction().consume_and_contract(std::move(a), k); });
}

bool Run::should_stop_before(double seconds) {
  if (pulse_) pulse_();
  if (stop_reason_ == Status::Interrupted) return true;
  // It is asked after a time limit too, since the labels of a huge graph take a while to finish.
  if (options_.interrupted && options_.interrupted()) {
    stop_reason_ = Status::Interrupted;
  } else if (options_.time_limit < la::kInfinity && elapsed() + seconds >= options_.time_limit) {
    stop_reason_ = Status::TimeLimit;
  }
  return stop_reason_.has_value();
}

bool Run::is_report_due() const {
  return options_.progress && !stop_reason_ &&
         elapsed() - last_report_ >= options_.progress_interval;
}

void Run::report(std::string_view phase, int level, const std::function<Partition()>& clustering) {
  if (!is_report_due()) return;
  const double objective = clustering ? translation_.objective(clustering()) : reported_objective_;
  report(phase, level, objective, translation_.bound(bound_));
}

void Run::report(std::string_view phase, int level, double objective, double bound) {
  if (!is_report_due()) return;
  reported_objective_ = objective;
  last_report_ = elapsed();
  if (!options_.progress({phase, level, objective, bound, last_report_}))
    stop_reason_ = Status::Interrupted;
}

Run::Pulse::Pulse(Run& run, double seconds, std::function<void()> report) : run_(run) {
  if (!run.options_.progress) return;
  run.pulse_ = [&run, seconds, report = std::move(report)] {
    if (run.elapsed() - run.last_report_ >= seconds) report();
  };
}

void Run::report_done(double objective, double bound) {
  if (options_.progress) options_.progress({"done", 0, objective, bound, elapsed()});
}

const Steps& Run::steps_in_context() {
  if (options_.steps.context) options_.steps.context(translation_.context());
  return options_.steps;
}

void Run::note(const std::string& text) {
  if (std::ranges::find(notes_, text) == notes_.end()) notes_.push_back(text);
}

const std::vector<std::string>& Run::notes() {
  for (const std::string& text : engine_.take_notes()) note(text);
  return notes_;
}

Seconds Run::seconds() {
  engine_.book_phases();
  Seconds seconds = seconds_;
  seconds.solve = elapsed();
  return seconds;
}

double Run::elapsed() const {
  return la::cpu::now() - start_;
}

Run::Stopwatch::Stopwatch(Run& run, Phase phase) : engine_(run.engine_) {
  engine_.begin_phase(record_of(phase).name, run.seconds_.*record_of(phase).total);
}

Run::Stopwatch::~Stopwatch() {
  engine_.end_phase();
}

}  // namespace lacut::solver
