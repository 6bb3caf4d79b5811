#include "io/table/cost_column.hpp"

#include <cmath>

#include "io/text/fields.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

class Column {
 public:
  Column(const Row& header, std::span<const Row> rows, std::size_t place)
      : place_(place), name_(place < header.size() ? header[place] : "") {
    for (const Row& row : rows) {
      if (place >= row.size()) continue;
      const std::optional<double> value =
          parse_number(row[place], row[place].find(',') != std::string::npos ? ',' : '.');
      if (value) values_.push_back(*value);
    }
  }

  std::size_t place() const { return place_; }
  std::string description() const {
    return name_.empty() ? text(place_ + 1) : text(place_ + 1, " (", excerpt(name_), ')');
  }
  bool is_named(std::initializer_list<std::string_view> names) const {
    return !name_.empty() && find_column({name_}, names);
  }

  bool is_signed() const {
    return std::ranges::any_of(values_, [](double value) { return value < 0; });
  }
  bool is_named_as_cost() const { return named_cost_column({name_}, false).has_value(); }

  bool holds_times() const {
    if (is_named({"time", "timestamp", "ts", "date", "datetime", "epoch", "year", "createdat"}))
      return true;
    return !values_.empty() && !is_named_as_cost() && std::ranges::all_of(values_, is_unix_time);
  }

  bool holds_p_values() const {
    return is_named(
        {"pvalue", "pval", "pvalues", "pvals", "padj", "padjusted", "qvalue", "qval", "fdr"});
  }

  /// Whether its signs say nothing about the edges.
  bool is_position() const {
    return is_named({"x", "y", "z", "lat", "latitude", "lon", "long", "longitude"});
  }

 private:
  /// In seconds or milliseconds, from 1990 to 2040.
  static bool is_unix_time(double value) {
    constexpr double kEarliest = 6.3e8;
    constexpr double kLatest = 2.2e9;
    return (value >= kEarliest && value <= kLatest) ||
           (value / 1000 >= kEarliest && value / 1000 <= kLatest);
  }

  std::size_t place_;
  std::string name_;
  std::vector<double> values_;
};

[[noreturn]] void refuse_between(const Column& one, const Column& other) {
  const bool has_signs_apart = other.is_named({"sign", "signs"});
  throw InvalidInput(text("the cost could be column ", one.description(), " or column ",
                          other.description(), "; choose with --columns",
                          has_signs_apart ? ", or multiply the two into one" : ""));
}

}  // namespace

std::optional<std::size_t> named_cost_column(const Row& header, bool wants_probabilities) {
  const auto probability = find_column(header, {"matchprobability"});
  if (wants_probabilities && probability) return probability;
  return find_column(header, {"cost", "costs", "weight", "weights", "matchweight", "sign", "rating",
                              "score", "value", "probability", "affinity", "similarity", "cor",
                              "corr", "correlation", "w", "c", "p"});
}

std::size_t tested_cost_column(const Row& header, std::span<const Row> rows, std::size_t guess,
                               std::span<const std::size_t> numeric) {
  const Column guessed(header, rows, guess);
  if (guessed.is_signed() || guessed.is_named({"cost", "costs"})) return guess;
  std::vector<Column> signed_others;
  for (const std::size_t place : numeric) {
    Column other(header, rows, place);
    if (other.is_signed() && !other.is_position()) signed_others.push_back(std::move(other));
  }
  const bool is_no_cost = guessed.holds_times() || guessed.holds_p_values();
  if (signed_others.empty()) {
    if (!is_no_cost) return guess;
    throw InvalidInput(text("column ", guessed.description(), " seems to hold ",
                            guessed.holds_times() ? "times" : "p-values",
                            " and not costs; name the cost's column with --columns"));
  }
  if (!is_no_cost && !guessed.is_named({"p"})) refuse_between(guessed, signed_others[0]);
  if (signed_others.size() > 1) refuse_between(signed_others[0], signed_others[1]);
  return signed_others[0].place();
}

}  // namespace lacut::io
