// The cells of a table's first rows, seen as a square matrix.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "io/table/sample.hpp"

namespace lacut::io {

/// Three rows are often symmetric by chance, or have a diagonal of one value, but seldom both.
inline constexpr std::size_t kLargestByChance = 3;

inline bool is_entry(std::string_view cell) {
  return is_numeric(cell) || is_missing(cell);
}

inline std::size_t widest_row(const Sample& sample) {
  return sample.rows.empty() ? 0 : std::ranges::max_element(sample.rows, {}, &Row::size)->size();
}

/// Some rows, seen as a square of numbers after a margin.
struct Square {
  static constexpr double kTolerance = 1e-4;  ///< of symmetry: a file may hold few digits

  std::span<const Row> rows;
  std::size_t margin;
  std::size_t order;

  /// The size of the square that the rows show.
  std::size_t shown() const { return std::min(order, rows.size()); }

  std::string_view cell(std::size_t row, std::size_t column) const {
    return cell_of(rows[row], margin + column);
  }
  std::optional<double> at(std::size_t row, std::size_t column) const {
    const std::optional<double> value = parse_number(cell(row, column), mark_in(cell(row, column)));
    return value && !std::isnan(*value) ? value : std::nullopt;
  }

  template <class Holds>
  bool all_pairs(Holds holds) const {
    for (std::size_t i = 0; i < shown(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (!holds(at(i, j), at(j, i))) return false;
      }
    }
    return true;
  }

  /// An empty cell does not count against it, but there must be some full pairs.
  bool is_symmetric() const {
    const auto agree = [](auto lower, auto upper) {
      return !lower || !upper || *lower == *upper ||
             std::fabs(*lower - *upper) <= kTolerance * std::max(std::fabs(*lower), kTolerance);
    };
    return all_pairs(agree) && !all_pairs([](auto lower, auto upper) { return !lower || !upper; });
  }

  bool has_even_diagonal() const {
    for (std::size_t i = 1; i < shown(); ++i) {
      if (at(i, i) != at(0, 0)) return false;
    }
    return true;
  }

  /// Symmetric, or only one triangle is filled.
  bool is_undirected() const {
    if (is_symmetric()) return true;
    if (shown() <= kLargestByChance && !(has_even_diagonal() && at(0, 0).value_or(0) == 0))
      return false;
    return all_pairs([](auto lower, auto) { return lower.value_or(0) == 0; }) ||
           all_pairs([](auto, auto upper) { return upper.value_or(0) == 0; });
  }

  /// A few words do not count against a symmetric square. The reader then names them.
  bool holds_numbers() const {
    std::size_t words = 0;
    for (const Row& row : rows) {
      if (row.size() > margin + order || row.size() < margin) return false;
      words += std::count_if(row.begin() + static_cast<std::ptrdiff_t>(margin), row.end(),
                             std::not_fn(is_entry));
    }
    return words == 0 || (shown() > kLargestByChance && 2 * words <= order && is_symmetric());
  }

  bool all_in(std::size_t column, bool (*holds)(std::string_view)) const {
    return std::ranges::all_of(rows,
                               [&](auto& row) { return holds(cell_of(row, margin + column)); });
  }

  /// How many rows would be self-loops or repeats, if the first two columns were nodes.
  std::size_t idle_edges() const {
    std::set<std::array<std::string_view, 2>> pairs;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (cell(row, 0) != cell(row, 1)) pairs.insert({cell(row, 0), cell(row, 1)});
    }
    return rows.size() - pairs.size();
  }
};

}  // namespace lacut::io
