#include "solver/exact/polytope.hpp"

#include <cmath>

namespace lacut::solver::exact {
namespace {

constexpr int kFineBits = 16;
constexpr double kFine = 1 << kFineBits;

/// The LP solver's tolerances are absolute, so large gains make them count for less.
constexpr double kMeanGain = 1000;

Cost rounded_up(__int128_t fine) {
  return static_cast<Cost>(-(-fine >> kFineBits));
}

/// The y that a gain of this sign asks for.
double best_y(Fixing fixing, bool is_gain) {
  return fixing == Fixing::Joined || (fixing == Fixing::Free && is_gain) ? 1 : 0;
}

}  // namespace

Polytope::Polytope(const Instance& instance, const std::function<bool()>& should_stop)
    : instance_(instance),
      program_(make_linear_program(should_stop)),
      scale_(kMeanGain * instance.edge_count() / std::max(instance.weight(), 1.0)),
      fixings_(instance.edge_count(), Fixing::Free),
      column_of_(instance.edge_count(), kNone),
      y_(instance.edge_count()),
      reduced_(instance.edge_count()) {
  for (Index edge = 0; edge < instance.edge_count(); ++edge) {
    if (instance.edges()[edge].cost == kCannotLink) fixings_[edge] = Fixing::Cut;
  }
}

Cost Polytope::gain_of(Index edge) const {
  const Cost cost = instance_.edges()[edge].cost;
  return cost == kCannotLink ? 0 : cost;
}

void Polytope::fix(Index edge, Fixing fixing) {
  fixings_[edge] = fixing;
  if (column_of_[edge] != kNone) set_range(edge, fixing);
}

void Polytope::set_range(Index edge, Fixing fixing) {
  program_->set_range(column_of_[edge], best_y(fixing, false), best_y(fixing, true));
}

void Polytope::add(std::vector<Inequality> inequalities) {
  std::vector<Index> new_edges;
  std::vector<double> gains;
  for (Inequality& inequality : inequalities) {
    rows_.push_back({inequality});
    for (Term& term : inequality.terms) {
      if (column_of_[term.edge] == kNone) {
        column_of_[term.edge] = columns_++;
        new_edges.push_back(term.edge);
        gains.push_back(scale_ * gain_of(term.edge));
      }
      term.edge = column_of_[term.edge];
    }
  }
  program_->add_columns(gains);
  for (const Index edge : new_edges) set_range(edge, fixings_[edge]);
  program_->add_rows(inequalities);
}

void Polytope::drop_idle_rows() {
  constexpr int kMostIdleSolves = 2;
  const auto is_idle = [](const Row& row) { return row.idle_solves > kMostIdleSolves; };
  std::vector<Index> idle;
  for (Index row = 0; row < std::ssize(rows_); ++row) {
    if (is_idle(rows_[row])) idle.push_back(row);
  }
  program_->remove_rows(idle);
  std::erase_if(rows_, is_idle);
}

void Polytope::run_simplex(Cost enough, int most_iterations) {
  const int iterations = program_->solve(scale_ * (outside_ - enough), most_iterations);
  steps_ += (iterations + 1) * std::ssize(rows_);
}

void Polytope::solve(Cost enough) {
  outside_ = 0;
  for (Index edge = 0; edge < instance_.edge_count(); ++edge) {
    const bool is_in_program = column_of_[edge] != kNone && !rows_.empty();
    y_[edge] = is_in_program ? 0 : best_y(fixings_[edge], gain_of(edge) > 0);
    outside_ += gain_of(edge) * (1 - y_[edge]);
  }
  if (!rows_.empty()) {
    run_simplex(enough, la::kMaxIndex);
    for (Index edge = 0; edge < instance_.edge_count(); ++edge) {
      if (column_of_[edge] == kNone) continue;
      const double value = program_->value(column_of_[edge]);
      y_[edge] = value > 0 ? std::min(value, 1.0) : 0;
    }
  }
  for (Index row = 0; row < std::ssize(rows_); ++row) {
    rows_[row].idle_solves = program_->is_basic(row) ? rows_[row].idle_solves + 1 : 0;
  }
  recompute_bound();
}

// For any μ ≥ 0: objective = Σ c − c·y ≥ Σ c − μ·b − max over the ranges of (c − Mᵀμ)·y.
void Polytope::recompute_bound() {
  bound_ = 0;
  for (Index edge = 0; edge < instance_.edge_count(); ++edge) {
    reduced_[edge] = static_cast<std::int64_t>(kFine * gain_of(edge));
    bound_ += reduced_[edge];
  }
  for (Index row = 0; row < std::ssize(rows_); ++row) {
    const double multiplier = program_->multiplier(row) / scale_;
    if (!(multiplier > 0)) continue;
    const Fine mu = std::llround(kFine * std::min(multiplier, la::kGridTotal));
    const Inequality& inequality = rows_[row].inequality;
    bound_ -= mu * inequality.limit;
    for (const auto [edge, coefficient] : inequality.terms) reduced_[edge] -= mu * coefficient;
  }
  for (Index edge = 0; edge < instance_.edge_count(); ++edge) {
    if (best_y(fixings_[edge], reduced_[edge] > 0) == 1) bound_ -= reduced_[edge];
  }
}

Cost Polytope::bound() const {
  return rounded_up(bound_);
}

Cost Polytope::bound_against(Index edge) const {
  return rounded_up(bound_ + std::max(reduced_[edge], -reduced_[edge]));
}

double Polytope::estimate(Index edge, Fixing fixing, Cost enough) {
  constexpr int kIterations = 40;
  const LinearProgram::Basis basis = program_->basis();
  set_range(edge, fixing);
  run_simplex(enough, kIterations);
  const double objective = outside_ - program_->objective() / scale_;
  set_range(edge, fixings_[edge]);
  program_->restore(basis);
  return objective;
}

}  // namespace lacut::solver::exact
