// What the lines look like if one mark is tried as their separator.
#pragma once

#include <compare>

#include "io/text/split_lines.hpp"

namespace lacut::io {

/// What speaks for a split in which both nodes' names hold another mark, the weightiest first.
struct Support {
  bool has_header = false;
  bool has_index = false;
  bool shares_ids = false;
  bool has_costs = false;
  bool starts_with_nodes = false;

  std::strong_ordering operator<=>(const Support&) const = default;
};

class TrialSplit {
 public:
  TrialSplit(std::span<const Line> lines, char mark) : table(split_lines(lines, mark)) {}

  char mark() const { return table.separator; }
  std::size_t lines_alike() const;
  std::size_t lines_unsplit() const;
  std::span<const Row> below_titles() const;

  /// Whether it splits nearly all lines below the titles. A broken one gives an error later.
  bool fits() const;
  /// In any column, since under a header the costs may also come first.
  bool has_numbers() const;
  /// Behind the first cell, as in a matrix or between numbered nodes.
  bool has_only_numbers() const;
  bool has_costs() const { return has_costs_before(mark()); }
  bool share_ids(std::size_t one_column, std::size_t other_column) const;

  /// Whether the rows reach a cost before the other mark occurs, except as a decimal mark.
  bool has_costs_before(char other) const;
  /// As blanks do in `u | v`.
  bool pads(char other) const;
  /// Nothing, unless two of the first columns hold names that the other mark would cut alike.
  std::optional<Support> names_around(char other) const;

  SplitLines table;

 private:
  bool has_header_without(char other) const;
  bool has_index() const;
};

}  // namespace lacut::io
