#include "io/text/separator.hpp"

#include <map>
#include <tuple>

#include "io/text/fields.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

/// A lone - also marks a missing number, so signs only count in a column that has no numbers.
void read_signs(SplitLines& table) {
  std::map<std::size_t, std::size_t> signs;
  for (const Row& row : table.rows) {
    for (std::size_t column = 2; column < row.size(); ++column)
      signs[column] += parse_sign(row[column]) ? 1 : 0;
  }
  for (const auto& [column, count] : signs) {
    const auto has_number = [at = column](const Row& row) {
      return at < row.size() && is_numeric(row[at]);
    };
    if (2 * count < table.rows.size() || std::ranges::any_of(table.rows, has_number)) continue;
    table.sign_column = column;
    for (Row& row : table.rows) {
      if (column < row.size() && parse_sign(row[column]))
        row[column] = text(*parse_sign(row[column]));
    }
    return;
  }
}

SplitLines split_lines(std::span<const Line> lines, char separator) {
  SplitLines table{separator};
  Fields fields;
  for (const Line& line : lines) {
    const bool is_closed = fields.split(line.content, separator);
    table.rows.push_back(is_closed && !fields.empty() ? fields.copy()
                                                      : Row{std::string(line.content)});
  }
  read_signs(table);
  std::map<std::size_t, std::size_t> widths;
  for (const Row& row : table.rows) {
    const bool fits = row.size() >= 3 && std::ranges::any_of(row, is_numeric);
    table.rows_with_numbers += int{fits};
    // A few rows with a cost outweigh their titles, but a title does not outweigh many pairs.
    if (row.size() > 1 && (widths[row.size()] += fits ? 3 : 1) > widths[table.width])
      table.width = row.size();
  }
  return table;
}

bool has_costs(const SplitLines& table) {
  return 2 * table.rows_with_numbers > table.rows.size();
}

std::size_t rows_alike(const SplitLines& table) {
  return std::ranges::count(table.rows, table.width, &Row::size);
}

/// One from the middle of those that could be `u v cost`, if they are about as many as `rivals`.
std::optional<Row> typical_edge(const SplitLines& table, std::size_t rivals) {
  std::vector<const Row*> edges;
  for (const Row& row : table.rows) {
    if (is_numeric(cell_of(row, 2))) edges.push_back(&row);
  }
  if (edges.empty() || 2 * edges.size() < rivals) return std::nullopt;
  return *edges[edges.size() / 2];
}

enum class Outcome { Won, Open, Lost };

/// A separator loses to blanks or bars that give `u v cost`, if it is then a decimal mark, a blank
/// itself, or a part of both nodes' names.
Outcome against(const SplitLines& weak, const SplitLines& other, bool takes_pairs) {
  const std::optional<Row> edge = typical_edge(weak, rows_alike(other));
  if (!edge) return Outcome::Won;
  const Row& words = *edge;
  const auto lost_if = [](bool is_lost) { return is_lost ? Outcome::Lost : Outcome::Won; };
  const bool is_wide = std::ranges::max(other.rows, {}, &Row::size).size() > 3;
  // Tabs between plain numbers may give way to spaces further down.
  if (other.rows == weak.rows) return lost_if(!is_wide && parse_integer(words[0]));
  const auto is_cut = [&](const std::string& word) {
    const std::size_t at = word.find(other.separator);
    return at != word.npos && !(is_numeric(word) && is_digit(word[at + 1]));
  };
  if (is_cut(words[0]) != is_cut(words[1])) return Outcome::Won;
  const bool splits_fewer = rows_alike(weak) < rows_alike(other);
  const bool is_like = !splits_fewer && words.size() <= other.width + 1;
  const bool are_blanks = other.separator == '\t' && weak.separator == kBlanks;
  if (has_costs(other)) {
    // Blanks would hide the empty cells of a wide table.
    const bool may_have_gaps = are_blanks && is_wide && rows_alike(weak) < weak.rows.size();
    return lost_if(is_like && !may_have_gaps && std::ranges::none_of(words, is_cut));
  }
  if (!takes_pairs) return Outcome::Lost;
  if (are_blanks) return lost_if(is_like || (is_numeric(words[0]) && is_numeric(words[1])));
  // "0,Site 1,Site 2" is as good a numbered pair as "x,1 x,2 3" is an edge.
  const auto is_fraction = [](const Row& row) {
    return is_numeric(cell_of(row, 2)) && !parse_count(row[2]);
  };
  if (!is_cut(words[0]) || std::ranges::any_of(weak.rows, is_fraction)) return Outcome::Lost;
  return splits_fewer ? Outcome::Won : Outcome::Open;
}

/// Whether it splits the lines below the titles. A broken line gives an error later.
bool splits_all(const SplitLines& table) {
  constexpr std::ptrdiff_t kLinesPerBrokenOne = 8;
  const auto is_whole = [](const Row& row) { return row.size() < 2; };
  const auto body = std::ranges::find_if_not(table.rows, is_whole);
  const std::ptrdiff_t broken = std::count_if(body, table.rows.end(), is_whole);
  return (has_costs(table) || 2 * rows_alike(table) > table.rows.size()) &&
         kLinesPerBrokenOne * broken <= table.rows.end() - body;
}

struct Candidate {
  SplitLines table;
  /// Blanks and bars also stand inside names, so they are only firm in the place of tabs.
  bool is_firm = false;

  auto rank() const {
    const bool has_bars = table.separator == '|' && has_costs(table);
    return std::tuple(is_firm && splits_all(table), has_costs(table), has_bars,
                      rows_alike(table) + table.rows_with_numbers,
                      is_firm && is_blank(table.separator));
  }
};

}  // namespace

SplitLines split_alike(std::span<const Line> lines, char separator, bool takes_pairs) {
  if (separator != 0 || lines.empty()) return split_lines(lines, separator != 0 ? separator : '\t');
  std::vector<Candidate> all{{split_lines(lines, '|')}, {split_lines(lines, kBlanks)}};
  for (const char firm : {';', ',', '\t'}) {
    Candidate candidate{split_lines(lines, firm), true};
    if (candidate.table.width == 0) continue;
    for (Candidate& weak : std::span(all).first(2)) {
      const Outcome outcome = against(weak.table, candidate.table, takes_pairs);
      if (outcome == Outcome::Open) candidate.table.rival_separator = weak.table.separator;
      if (outcome != Outcome::Lost || !candidate.is_firm) continue;
      candidate.is_firm = false;
      weak.is_firm |= firm == '\t' && splits_all(candidate.table);
    }
    if (candidate.is_firm) all.push_back(std::move(candidate));
  }
  std::ranges::stable_sort(all, std::greater(), &Candidate::rank);
  if (all[1].rank() == all[0].rank() && all[1].table.rows != all[0].table.rows)
    all[0].table.rival_separator = all[1].table.separator;
  return std::move(all[0].table);
}

}  // namespace lacut::io
