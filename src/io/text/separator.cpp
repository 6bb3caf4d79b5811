// Each mark is tried. One drops out if another's split shows it to be a part of the cells, and of
// those that stand the firmest is taken.
#include "io/text/separator.hpp"

#include "io/text/fields.hpp"
#include "io/text/trial_split.hpp"

namespace lacut::io {
namespace {

/// Whether the tabs only stand in the place of spaces.
bool are_blanks(const TrialSplit& tabs, const TrialSplit& blanks) {
  // Lines without a tab at the top are titles, unless they could be edges.
  const std::span<const Row> rows = blanks.table.rows;
  std::size_t count = tabs.below_titles().size();
  const auto is_edge = [&](const Row& row) {
    return row.size() == blanks.table.width && is_numeric(cell_of(row, 2));
  };
  while (count < rows.size() && std::ranges::all_of(rows.last(count + 1).first(2), is_edge))
    ++count;
  const std::span body = rows.last(count);
  if (std::ranges::equal(tabs.below_titles(), body)) return false;
  if (!blanks.has_costs()) return false;
  // Blanks would hide the empty cells of a matrix.
  if (tabs.has_only_numbers() && blanks.table.width > 3 && tabs.table.width > blanks.table.width)
    return false;
  const std::size_t alike = std::ranges::count(body, blanks.table.width, &Row::size);
  if (alike == body.size() && alike > tabs.lines_alike()) return true;
  if (alike < tabs.lines_alike() || tabs.names_around(kBlanks)) return false;
  return alike > tabs.lines_alike() || !tabs.has_costs() || blanks.share_ids(0, 1);
}

/// Between plain numbers, tabs may give way to spaces further down.
bool may_give_way(const TrialSplit& tabs, const TrialSplit& blanks) {
  const std::span body = tabs.below_titles();
  const auto is_wide = [](const Row& row) { return row.size() > 3; };
  return std::ranges::equal(body, std::span(blanks.table.rows).last(body.size())) &&
         std::ranges::none_of(body, is_wide) && parse_integer(body.back()[0]);
}

/// Whether the other's split shows a candidate's mark to be a part of the cells.
bool is_explained(const TrialSplit& candidate, const TrialSplit& other) {
  if (candidate.mark() == '\t') return other.mark() == kBlanks && are_blanks(candidate, other);
  if (candidate.mark() == kBlanks && other.mark() == '\t') return !are_blanks(other, candidate);
  if (candidate.pads(other.mark())) return true;
  if (candidate.has_only_numbers() != other.has_only_numbers()) return other.has_only_numbers();
  // Titles have blanks, so a line without any is a header that speaks against them.
  if (other.mark() == kBlanks && other.lines_unsplit() > candidate.lines_unsplit()) return false;
  if (candidate.mark() == kBlanks && candidate.lines_unsplit() > other.lines_unsplit()) return true;
  const std::optional<Support> theirs = other.names_around(candidate.mark());
  const std::optional<Support> own = candidate.names_around(other.mark());
  if (theirs || own) return theirs > own;
  return other.has_costs_before(candidate.mark()) && !candidate.has_costs_before(other.mark());
}

/// The weightiest first. Of equal ones, the earlier mark is taken.
struct Rank {
  bool stands_as_needed = false;  ///< with costs, unless pairs will do
  bool stands = false;
  bool stands_firm = false;  ///< blanks, and bars without costs, are often parts of names
  bool has_costs = false;
  bool has_numbers = false;
  bool stands_without_blanks = false;
  std::size_t lines_alike = 0;

  std::strong_ordering operator<=>(const Rank&) const = default;
};

Rank rank_of(const TrialSplit& candidate, std::span<const TrialSplit> all, bool takes_pairs) {
  const auto explains = [&](const TrialSplit& other) {
    return &other != &candidate && other.fits() && is_explained(candidate, other);
  };
  const bool stands = candidate.fits() && std::ranges::none_of(all, explains);
  return {
      stands && (takes_pairs || candidate.has_numbers()),
      stands,
      stands && candidate.mark() != kBlanks && (candidate.mark() != '|' || candidate.has_costs()),
      candidate.has_costs(),
      candidate.has_numbers(),
      stands && candidate.mark() != kBlanks,
      candidate.lines_alike()};
}

/// Whether the tabs and the blanks give other nodes, and the names speak for neither.
bool leave_nodes_open(const TrialSplit& tabs, const TrialSplit& blanks) {
  const bool is_matrix = tabs.has_only_numbers() && tabs.table.width > 4;
  return !is_matrix && blanks.has_costs() &&
         cell_of(tabs.table.rows.back(), 1) != cell_of(blanks.table.rows.back(), 1) &&
         !tabs.names_around(kBlanks) && !blanks.share_ids(0, 1);
}

/// Whether no header, and nothing in the cells, tells against the other split.
bool is_rival(const TrialSplit& best, const TrialSplit& other, const Rank& of_other) {
  if (other.lines_alike() < best.lines_alike() || other.table.rows == best.table.rows) return false;
  if (best.mark() == '\t') return other.mark() == kBlanks && leave_nodes_open(best, other);
  if (best.mark() == kBlanks && other.mark() == '\t') return leave_nodes_open(other, best);
  if (best.has_only_numbers()) return false;
  const std::optional<Support> own = best.names_around(other.mark());
  const std::optional<Support> theirs = other.names_around(best.mark());
  if (own && theirs) return theirs > Support{} && (theirs->shares_ids || !own->shares_ids);
  if (other.has_costs() == best.has_costs() || best.mark() == '|') return of_other.stands_firm;
  return of_other.stands && other.has_costs();
}

}  // namespace

SplitLines split_alike(std::span<const Line> lines, char separator, bool takes_pairs) {
  if (separator != 0 || lines.empty()) return split_lines(lines, separator != 0 ? separator : '\t');
  std::vector<TrialSplit> all;
  for (const char mark : {'\t', ';', ',', '|', kBlanks}) {
    TrialSplit candidate(lines, mark);
    if (candidate.lines_alike() > 0 || mark == kBlanks) all.push_back(std::move(candidate));
  }
  std::vector<Rank> ranks;
  ranks.reserve(all.size());
  for (const TrialSplit& candidate : all) ranks.push_back(rank_of(candidate, all, takes_pairs));
  TrialSplit& best = all[std::ranges::max_element(ranks) - ranks.begin()];
  if (best.mark() == '\t' && may_give_way(best, all.back())) return std::move(all.back().table);
  for (std::size_t i = 0; i < all.size(); ++i) {
    const bool is_usable = all[i].fits() && (takes_pairs || all[i].has_numbers());
    if (is_usable && is_rival(best, all[i], ranks[i])) best.table.rival_separator = all[i].mark();
  }
  return std::move(best.table);
}

}  // namespace lacut::io
