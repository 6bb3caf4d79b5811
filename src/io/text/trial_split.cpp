#include "io/text/trial_split.hpp"

#include <set>

#include "io/text/fields.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

bool is_unsplit(const Row& row) {
  return row.size() < 2;
}

/// "1," and "1,Q2" could be read as numbers, but are rather two cells.
bool is_one_number(std::string_view cell) {
  const std::size_t comma = cell.find(',');
  return is_numeric(cell) &&
         (comma == cell.npos || (comma + 1 < cell.size() && is_digit(cell[comma + 1])));
}

/// The first place of the mark from `start` on, or else the cell's size.
std::size_t find_mark(std::string_view cell, char mark, std::size_t start = 0) {
  return std::min(mark == kBlanks ? cell.find_first_of(" \t", start) : cell.find(mark, start),
                  cell.size());
}

bool holds_mark(std::string_view cell, char mark) {
  return find_mark(cell, mark) < cell.size();
}

/// "Site 12" has the make "wn" between blanks, for a word and a number. A name that starts or ends
/// with the mark has none.
std::string make_of(std::string_view name, char mark) {
  std::string make;
  for (std::size_t start = 0; start <= name.size();) {
    const std::size_t end = find_mark(name, mark, start);
    if (end == start) return "";
    make += is_numeric(trim(name.substr(start, end - start))) ? 'n' : 'w';
    start = end + 1;
  }
  return make;
}

/// No titles stand there, and no header below one.
std::span<const Row> lower_half(const SplitLines& table) {
  const std::size_t size = table.rows.size();
  return std::span(table.rows).subspan(size == 3 ? 2 : size / 2);
}

bool in_most_rows(const SplitLines& table, auto holds) {
  return 2 * std::ranges::count_if(lower_half(table), holds) > std::ssize(lower_half(table));
}

}  // namespace

std::size_t TrialSplit::lines_alike() const {
  return std::ranges::count(table.rows, table.width, &Row::size);
}

std::size_t TrialSplit::lines_unsplit() const {
  return std::ranges::count_if(table.rows, is_unsplit);
}

std::span<const Row> TrialSplit::below_titles() const {
  return {std::ranges::find_if_not(table.rows, is_unsplit), table.rows.end()};
}

bool TrialSplit::fits() const {
  constexpr std::size_t kLinesPerBrokenOne = 8;
  const std::span body = below_titles();
  return (has_numbers() || 2 * lines_alike() >= table.rows.size()) &&
         kLinesPerBrokenOne * std::ranges::count_if(body, is_unsplit) <= body.size();
}

bool TrialSplit::has_numbers() const {
  return in_most_rows(
      table, [](const Row& row) { return row.size() > 2 && std::ranges::any_of(row, is_numeric); });
}

bool TrialSplit::has_only_numbers() const {
  const auto is_entry = [](const std::string& cell) {
    return is_one_number(cell) || is_absent(cell);
  };
  return in_most_rows(table, [&](const Row& row) {
    return row.size() > 2 && std::all_of(row.begin() + 1, row.end(), is_entry);
  });
}

bool TrialSplit::share_ids(std::size_t one_column, std::size_t other_column) const {
  std::array<std::set<std::string_view>, 2> ids;
  for (const Row& row : below_titles()) {
    ids[0].insert(cell_of(row, one_column));
    ids[1].insert(cell_of(row, other_column));
  }
  const auto is_shared = [&](std::string_view id) { return ids[1].contains(id); };
  const std::size_t shared = std::ranges::count_if(ids[0], is_shared);
  return 2 * shared >= std::max(ids[0].size(), ids[1].size());
}

bool TrialSplit::has_costs_before(char other) const {
  return in_most_rows(table, [&](const Row& row) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      const bool is_number = is_one_number(row[column]);
      if (is_number && column >= 2) return true;
      if (!is_number && other != mark() && holds_mark(row[column], other)) break;
    }
    return false;
  });
}

bool TrialSplit::pads(char other) const {
  return in_most_rows(table, [&](const Row& row) { return cell_of(row, 1) == std::string{other}; });
}

std::optional<Support> TrialSplit::names_around(char other) const {
  constexpr std::size_t kFewestToShare = 8;  // fewer share ids by chance
  using Pair = std::array<std::size_t, 2>;
  for (const Pair nodes : {Pair{0, 1}, Pair{1, 2}, Pair{0, 2}}) {
    const auto are_alike = [&](const Row& row) {
      const std::string make = make_of(cell_of(row, nodes[0]), other);
      return make.size() > 1 && make == make_of(cell_of(row, nodes[1]), other);
    };
    if (!in_most_rows(table, are_alike)) continue;
    return Support{
        .has_header = has_header_without(other),
        .has_index = nodes[0] == 1 && has_index(),
        .shares_ids = table.rows.size() >= kFewestToShare && share_ids(nodes[0], nodes[1]),
        .has_costs = has_costs(),
        .starts_with_nodes = nodes[1] == 1};
  }
  return std::nullopt;
}

bool TrialSplit::has_header_without(char other) const {
  if (mark() == kBlanks) return false;  // such words are as likely to be a title
  const auto is_word = [&](const std::string& cell) {
    return !is_numeric(cell) && !holds_mark(cell, other);
  };
  return std::ranges::any_of(table.rows, [&](const Row& row) {
    return row.size() >= table.width && std::ranges::all_of(row, is_word);
  });
}

bool TrialSplit::has_index() const {
  const auto number = [](const Row& row) { return parse_count(row[0]); };
  const auto is_numbered = [&](const Row& row) { return number(row).has_value(); };
  const std::span<const Row> rows{std::ranges::find_if(table.rows, is_numbered), table.rows.end()};
  if (rows.empty()) return false;
  std::int64_t next = number(rows[0]) == 1 ? 1 : 0;
  return std::ranges::all_of(rows, [&](const Row& row) { return number(row) == next++; });
}

}  // namespace lacut::io
