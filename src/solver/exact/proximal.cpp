// A first-order method for the same programs. It never gets their optimum exactly, but comes close
// on large, degenerate ones long before the simplex method does.
//
// It maximises g·y − |y − ȳ|² / 2t, by ascent on one multiplier at a time with y = clamp(z) and
// z = ȳ + t (g − Mᵀμ), and moves the centre ȳ to y every few sweeps.
#include <cmath>

#include "solver/exact/linear_program.hpp"

namespace lacut::solver::exact {
namespace {

class Proximal final : public LinearProgram {
 public:
  Proximal(const Ascent& ascent, std::function<bool()> should_stop)
      : ascent_(ascent), should_stop_(std::move(should_stop)) {}

  void add_columns(std::span<const double> gains) override {
    for (const double gain : gains) {
      const double centre = gain > 0 ? 1 : 0;
      columns_.push_back({centre + kStep * gain, 0, 1});
      centres_.push_back(centre);
    }
  }

  void set_range(Index column, double least, double most) override {
    columns_[column].least = static_cast<float>(least);
    columns_[column].most = static_cast<float>(most);
  }

  void add_rows(std::span<const Inequality> rows) override {
    for (const Inequality& row : rows) {
      double norm = 0;
      for (const Term& term : row.terms) norm += term.coefficient * term.coefficient;
      rows_.push_back({terms_.size(), row.terms.size(), static_cast<double>(row.limit), 1 / norm});
      terms_.insert(terms_.end(), row.terms.begin(), row.terms.end());
    }
  }

  void remove_rows(std::span<const Index> rows) override {
    std::vector<Row> kept;
    std::vector<Term> kept_terms;
    for (Index row = 0; row < std::ssize(rows_); ++row) {
      const std::span<const Term> terms = terms_of(rows_[row]);
      if (std::ranges::binary_search(rows, row)) continue;
      kept.push_back(rows_[row]);
      kept.back().first = kept_terms.size();
      kept_terms.insert(kept_terms.end(), terms.begin(), terms.end());
    }
    rows_ = std::move(kept);
    terms_ = std::move(kept_terms);
  }

  Solved solve(double cutoff, int most_iterations) override {
    Solved solved;
    for (int centre = 0; centre < std::min(ascent_.centres, most_iterations) && !should_stop_();
         ++centre) {
      move_centres();
      for (int sweep = 0; sweep < ascent_.sweeps_per_centre; ++sweep) {
        for (Row& row : rows_) ascend(row);
      }
      solved.work += ascent_.sweeps_per_centre * std::ssize(terms_);
      if (objective() < cutoff) break;
    }
    return solved;
  }

  /// The dual's: μ·b + max (g − Mᵀμ)·y.
  double objective() const override {
    double total = 0;
    for (const Row& row : rows_) total += row.scaled_multiplier * row.limit;
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      const double reduced = columns_[j].z - centres_[j];
      total += reduced * (reduced > 0 ? columns_[j].most : columns_[j].least);
    }
    return total / kStep;
  }

  double value(Index column) const override { return columns_[column].y(); }
  double multiplier(Index row) const override { return rows_[row].scaled_multiplier / kStep; }
  bool is_basic(Index row) const override { return rows_[row].scaled_multiplier == 0; }

  double probe(Index column, double value, double cutoff) override {
    Proximal copy = *this;
    copy.set_range(column, value, value);
    copy.solve(cutoff, ascent_.centres_in_probe);
    return copy.objective();
  }

 private:
  static constexpr double kStep = 1 / kMeanGain;  // t

  struct Column {
    double z;
    float least;
    float most;

    double y() const { return std::min<double>(std::max<double>(z, least), most); }
  };
  struct Row {
    std::size_t first;
    std::size_t length;
    double limit;
    double inverse_norm;
    double scaled_multiplier = 0;  ///< t μ
  };

  std::span<const Term> terms_of(const Row& row) const {
    return {terms_.data() + row.first, row.length};
  }

  void ascend(Row& row) {
    double violation = -row.limit;
    for (const auto [column, coefficient] : terms_of(row))
      violation += coefficient * columns_[column].y();
    const double change = std::max(violation * row.inverse_norm, -row.scaled_multiplier);
    if (change == 0) return;
    row.scaled_multiplier += change;
    for (const auto [column, coefficient] : terms_of(row))
      columns_[column].z -= coefficient * change;
  }

  void move_centres() {
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      const double y = columns_[j].y();
      columns_[j].z += y - std::exchange(centres_[j], y);
    }
  }

  Ascent ascent_;
  std::function<bool()> should_stop_;
  std::vector<Column> columns_;
  std::vector<double> centres_;
  std::vector<Row> rows_;
  std::vector<Term> terms_;
};

}  // namespace

std::unique_ptr<LinearProgram> make_proximal(const Ascent& ascent,
                                             const std::function<bool()>& should_stop) {
  return std::make_unique<Proximal>(ascent, should_stop);
}

}  // namespace lacut::solver::exact
