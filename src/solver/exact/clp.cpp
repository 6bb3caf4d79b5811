// LinearProgram on COIN-OR Clp, which minimises, so gains and multipliers change their sign here.
#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>

#include "lacut/error.hpp"
#include "solver/exact/linear_program.hpp"

namespace lacut::solver::exact {
namespace {

class StopHandler final : public ClpEventHandler {
 public:
  explicit StopHandler(std::function<bool()> should_stop) : should_stop_(std::move(should_stop)) {}

  int event(Event which) override {
    constexpr int kGoOn = -1;
    constexpr int kStop = 0;
    return which == endOfIteration && should_stop_() ? kStop : kGoOn;
  }
  ClpEventHandler* clone() const override { return new StopHandler(*this); }

 private:
  std::function<bool()> should_stop_;
};

class Clp final : public LinearProgram {
 public:
  explicit Clp(const std::function<bool()>& should_stop) {
    constexpr int kAlwaysPerturb = 50;  // these programs are highly degenerate
    const StopHandler handler(should_stop);
    model_.setLogLevel(0);
    model_.passInEventHandler(&handler);
    model_.scaling(0);
    model_.setPerturbation(kAlwaysPerturb);
  }

  void add_columns(std::span<const double> gains) override {
    if (gains.empty()) return;
    std::vector<double> costs(gains.size());
    std::ranges::transform(gains, costs.begin(), std::negate{});
    const std::vector<double> least(gains.size(), 0);
    const std::vector<double> most(gains.size(), 1);
    const std::vector<CoinBigIndex> starts(gains.size() + 1, 0);
    const int first = model_.numberColumns();
    model_.addColumns(static_cast<int>(gains.size()), least.data(), most.data(), costs.data(),
                      starts.data(), nullptr, nullptr);
    if (!model_.statusExists()) model_.createStatus();
    for (int column = first; const double gain : gains) {
      model_.primalColumnSolution()[column] = gain > 0 ? 1 : 0;
      model_.setColumnStatus(column++,
                             gain > 0 ? ClpSimplex::atUpperBound : ClpSimplex::atLowerBound);
    }
  }

  void set_range(Index column, double least, double most) override {
    model_.setColumnBounds(column, least, most);
  }

  void add_rows(std::span<const Inequality> rows) override {
    if (rows.empty()) return;
    const std::vector<double> least(rows.size(), -COIN_DBL_MAX);
    std::vector<double> most;
    std::vector<CoinBigIndex> starts{0};
    std::vector<int> columns;
    std::vector<double> coefficients;
    for (const Inequality& row : rows) {
      for (const auto [column, coefficient] : row.terms) {
        columns.push_back(column);
        coefficients.push_back(coefficient);
      }
      most.push_back(row.limit);
      starts.push_back(static_cast<CoinBigIndex>(columns.size()));
    }
    const int first = model_.numberRows();
    model_.addRows(static_cast<int>(rows.size()), least.data(), most.data(), starts.data(),
                   columns.data(), coefficients.data());
    for (int row = first; row < model_.numberRows(); ++row)
      model_.setRowStatus(row, ClpSimplex::basic);
  }

  void remove_rows(std::span<const Index> rows) override {
    if (!rows.empty()) model_.deleteRows(static_cast<int>(rows.size()), rows.data());
  }

  Solved solve(double cutoff, int most_iterations) override {
    model_.setDualObjectiveLimit(-cutoff);
    model_.setMaximumIterations(most_iterations);
    try {
      model_.dual();
    } catch (const CoinError& error) {
      throw Error("the LP solver failed: " + error.message());
    }
    return {model_.isProvenOptimal(),
            std::int64_t{model_.numberIterations() + 1} * model_.numberRows()};
  }

  double objective() const override { return -model_.objectiveValue(); }
  double value(Index column) const override { return model_.getColSolution()[column]; }
  double multiplier(Index row) const override { return -model_.getRowPrice()[row]; }
  bool is_basic(Index row) const override { return model_.getRowStatus(row) == ClpSimplex::basic; }

  double probe(Index column, double value, double cutoff) override {
    constexpr int kIterations = 40;  // enough to rank the candidates for branching
    const unsigned char* status = model_.statusArray();
    const std::vector<unsigned char> basis(status,
                                           status + model_.numberRows() + model_.numberColumns());
    set_range(column, value, value);
    solve(cutoff, kIterations);
    set_range(column, 0, 1);
    std::ranges::copy(basis, model_.statusArray());
    return objective();
  }

 private:
  ClpSimplex model_;
};

}  // namespace

const char* require_simplex() {
  return "COIN-OR Clp " CLP_VERSION;
}

std::unique_ptr<LinearProgram> make_simplex(const std::function<bool()>& should_stop) {
  return std::make_unique<Clp>(should_stop);
}

}  // namespace lacut::solver::exact
