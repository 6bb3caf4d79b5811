// The readings of a table of two columns, as edges without weights.
#include "io/table/header_names.hpp"
#include "io/text/words.hpp"

namespace lacut::io {

std::vector<Reading> pair_readings(const Sample& sample, const ReadOptions& options) {
  const auto is_pair = [](const Row& row) { return row.size() == 2; };
  if (2 * std::ranges::count_if(sample.rows, is_pair) <= std::ssize(sample.rows) ||
      !is_pair(sample.rows[0]))
    return {};
  const Row& top = sample.rows[0];
  const std::span below = std::span(sample.rows).subspan(1);
  const auto has_numbers = [](const Row& row) { return std::ranges::all_of(row, is_numeric); };

  Reading plain;
  plain.separator = sample.separator;
  plain.is_unweighted = true;
  plain.width = plain.fewest_fields = 2;
  plain.columns = {0, 1, 1};
  plain.has_names = !std::ranges::all_of(sample.rows, has_numbers);
  Reading headed = plain;
  headed.header = top;
  headed.first_data_line = sample.lines[0].index + 1;
  headed.has_names = !std::ranges::all_of(below, has_numbers);
  if (options.header) return {*options.header ? headed : plain};
  const bool has_words_above_numbers =
      !below.empty() && std::ranges::none_of(top, is_numeric) && !headed.has_names;
  if (named_nodes(top) || has_words_above_numbers) return {headed};
  // Such as gene1 and gene2 above names, or the counts of nodes and edges.
  const bool are_twins = top[0].size() > 1 && top[0].ends_with('1') &&
                         top[1] == top[0].substr(0, top[0].size() - 1) + '2' && !is_numeric(top[0]);
  const bool are_counts = sample.is_whole && below.size() > 2 && top[1] == text(below.size());
  if (!are_twins && !are_counts) return {plain};
  headed.evidence = Evidence::Rival;
  headed.claims.has_foreign_header = are_twins;
  return {plain, headed};
}

}  // namespace lacut::io
