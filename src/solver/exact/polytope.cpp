#include "solver/exact/polytope.hpp"

#include <cmath>

namespace lacut::solver::exact {
namespace {

constexpr int kFineBits = 16;  // multipliers are rounded to so many bits below a unit
constexpr double kFine = 1 << kFineBits;
constexpr double kLargestMultiplier = 0x1p52;  // as large as all costs together can be

Cost rounded_up(__int128_t fine) {
  return static_cast<Cost>(-(-fine >> kFineBits));
}

std::uint64_t fingerprint(const Inequality& inequality) {
  const std::span<const std::byte> bytes = std::as_bytes(std::span(inequality.terms));
  return std::hash<std::string_view>{}({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

/// The y that a gain of this sign asks for.
double best_y(Fixing fixing, bool is_gain) {
  return fixing == Fixing::Joined || (fixing == Fixing::Free && is_gain) ? 1 : 0;
}

}  // namespace

Polytope::Polytope(const Instance& instance, std::unique_ptr<LinearProgram> program)
    : instance_(instance),
      program_(std::move(program)),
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

bool Polytope::add(std::vector<Inequality> inequalities) {
  std::erase_if(inequalities,
                [&](const Inequality& row) { return !known_.insert(fingerprint(row)).second; });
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
  return !inequalities.empty();
}

void Polytope::hand_over(std::unique_ptr<LinearProgram> program) {
  std::vector<Inequality> binding;
  for (Row& row : std::exchange(rows_, {})) {
    if (row.idle_solves == 0) binding.push_back(std::move(row.inequality));
  }
  program_ = std::move(program);
  known_.clear();
  std::ranges::fill(column_of_, kNone);
  columns_ = 0;
  add(std::move(binding));
}

void Polytope::drop_idle_rows() {
  constexpr int kMostIdleSolves = 2;  // a row that is dropped sooner mostly comes back
  const auto is_idle = [](const Row& row) { return row.idle_solves > kMostIdleSolves; };
  std::vector<Index> idle;
  for (Index row = 0; row < std::ssize(rows_); ++row) {
    if (!is_idle(rows_[row])) continue;
    idle.push_back(row);
    known_.erase(fingerprint(rows_[row].inequality));
  }
  program_->remove_rows(idle);
  std::erase_if(rows_, is_idle);
}

bool Polytope::solve(Cost enough) {
  Solved solved{.is_optimal = true};
  outside_ = 0;
  for (Index edge = 0; edge < instance_.edge_count(); ++edge) {
    const bool is_in_program = column_of_[edge] != kNone && !rows_.empty();
    y_[edge] = is_in_program ? 0 : best_y(fixings_[edge], gain_of(edge) > 0);
    outside_ += gain_of(edge) * (1 - y_[edge]);
  }
  if (!rows_.empty()) {
    solved = program_->solve(cutoff_for(enough), la::kMaxIndex);
    work_ += solved.work;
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
  return solved.is_optimal;
}

// For any μ ≥ 0: objective = Σ c − c·y ≥ Σ c − μ·b − max over the ranges of (c − Mᵀμ)·y.
void Polytope::recompute_bound() {
  bound_ = 0;
  for (Index edge = 0; edge < instance_.edge_count(); ++edge) {
    reduced_[edge] = static_cast<Fine>(kFine * gain_of(edge));
    bound_ += reduced_[edge];
  }
  for (Index row = 0; row < std::ssize(rows_); ++row) {
    const double multiplier = program_->multiplier(row) / scale_;
    if (!(multiplier > 0)) continue;
    const auto mu = static_cast<Fine>(std::round(kFine * std::min(multiplier, kLargestMultiplier)));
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
  return outside_ -
         program_->probe(column_of_[edge], best_y(fixing, false), cutoff_for(enough)) / scale_;
}

}  // namespace lacut::solver::exact
