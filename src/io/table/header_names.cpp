#include "io/table/header_names.hpp"

#include "io/text/words.hpp"

namespace lacut::io {
namespace {

using Names = std::initializer_list<std::string_view>;

/// Lower case without spaces and punctuation, so that "Source ID" and "source_id" agree.
std::string simplified(std::string_view name) {
  std::string simple = lower_case(name.substr(0, name.find_first_of("([")));
  std::erase_if(simple,
                [](char c) { return std::string_view(" _-.:#%").find(c) != std::string::npos; });
  return simple;
}

/// The first column that has one of the names, tried in order. "source" also finds "Source ID".
std::optional<std::size_t> find_column(const Row& header, Names names) {
  Row simple;
  for (const std::string& name : header) simple.push_back(simplified(name));
  for (const std::string_view name : names) {
    for (std::size_t column = 0; column < header.size(); ++column) {
      if (!simple[column].starts_with(name)) continue;
      const Names endings{"", "id", "node", "nodeid", "name"};
      if (std::ranges::count(endings, simple[column].substr(name.size())) > 0) return column;
    }
  }
  return std::nullopt;
}

/// Record linkage names both sides of each field, as in id_l and id_r.
std::optional<ColumnPair> find_sides(const Row& header, Names stems, bool takes_any_marks = false) {
  constexpr std::array<std::array<std::string_view, 2>, 5> kSides{
      {{"l", "r"}, {"left", "right"}, {"1", "2"}, {"a", "b"}, {"x", "y"}}};
  for (const std::string_view stem : stems) {
    for (const auto& [left, right] : std::span(kSides).first(takes_any_marks ? kSides.size() : 2)) {
      const auto source = find_column(header, {text(stem, left), text(left, stem)});
      const auto target = find_column(header, {text(stem, right), text(right, stem)});
      if (source && target) return ColumnPair{*source, *target};
    }
  }
  return std::nullopt;
}

std::optional<ColumnPair> data_set_columns(const Row& header) {
  return find_sides(
      header,
      {"sourcedataset", "recorddataset", "dataset", "datasource", "source", "table", "file"}, true);
}

std::optional<ColumnPair> linked_ids(const Row& header) {
  const Names stems{"uniqueid", "recordid", "recid", "tableid", "id"};
  if (const auto ids = find_sides(header, stems, data_set_columns(header).has_value())) return ids;
  for (std::size_t column = 0; column < header.size(); ++column) {
    const std::string name = lower_case(header[column]);
    if (!name.ends_with("id_l")) continue;
    const auto other = std::ranges::find(header, name.substr(0, name.size() - 1) + 'r', lower_case);
    if (other != header.end())
      return ColumnPair{column, static_cast<std::size_t>(other - header.begin())};
  }
  return std::nullopt;
}

bool is_place(const std::string& choice) {
  return parse_integer(choice).value_or(0) >= 1;
}

}  // namespace

std::optional<ColumnPair> named_nodes(const Row& header) {
  const auto source = find_column(
      header, {"source", "from", "src", "u", "node1", "nodea", "id1", "i", "row", "ego", "sender"});
  const auto target =
      find_column(header, {"target", "to", "dst", "dest", "destination", "v", "node2", "nodeb",
                           "id2", "j", "col", "column", "alter", "recipient"});
  if (source && target) return ColumnPair{*source, *target};
  if (const std::optional<ColumnPair> ids = linked_ids(header)) return ids;
  // Further to the right, these are rather features of an edge.
  const auto left = find_column(header, {"left", "level0"});
  const auto right = find_column(header, {"right", "level1"});
  if (left && right && *left < 2) return ColumnPair{*left, *right};
  return std::nullopt;
}

std::optional<std::size_t> named_cost(const Row& header, bool wants_probabilities) {
  const auto probability = find_column(header, {"matchprobability"});
  if (wants_probabilities && probability) return probability;
  return find_column(header, {"cost", "costs", "weight", "weights", "matchweight", "sign", "rating",
                              "score", "combinedscore", "value", "probability", "affinity",
                              "similarity", "cor", "corr", "correlation", "w", "c", "p"});
}

std::optional<ColumnPair> twin_names(const Row& header) {
  for (const auto [u, v] : {ColumnPair{0, 1}, ColumnPair{1, 2}, ColumnPair{0, 2}}) {
    const std::string first = lower_case(cell_of(header, u));
    if (first.size() < 2 || (first.back() != '1' && first.back() != 'a')) continue;
    const char mark = first.back() == '1' ? '2' : 'b';
    if (lower_case(cell_of(header, v)) == first.substr(0, first.size() - 1) + mark)
      return ColumnPair{u, v};
  }
  return std::nullopt;
}

std::optional<ColumnPair> named_data_sets(const Row& header, ColumnPair nodes) {
  if (std::ranges::max(nodes) >= header.size()) return std::nullopt;
  const auto names_table = [&](std::size_t column) {
    return simplified(header[column]).find("table") != std::string::npos;
  };
  if (std::ranges::all_of(nodes, names_table)) return nodes;
  const std::optional<ColumnPair> sets = data_set_columns(header);
  return sets != nodes ? sets : std::nullopt;
}

Meaning meaning_of(const Row& header, std::size_t column) {
  if (column >= header.size()) return Meaning::Unknown;
  const std::string lower = lower_case(header[column]);
  const auto is_any = [&](Names names) { return find_column({lower}, names).has_value(); };
  if (is_any({"id", "key", "osmid"}) || lower.ends_with("_id") || lower.ends_with(" id") ||
      header[column].ends_with("Id") || header[column].ends_with("ID"))
    return Meaning::Key;
  if (is_any({"", "unnamed0", "index", "idx", "edge", "no", "nr"}) && !is_any({"node"}))
    return Meaning::Index;
  if (is_any({"cost", "costs"})) return Meaning::Cost;
  if (is_any({"time", "timestamp", "ts", "date", "datetime", "epoch", "year", "createdat"}))
    return Meaning::Time;
  if (is_any({"pvalue", "pval", "pvalues", "pvals", "padj", "padjusted", "qvalue", "qval", "fdr"}))
    return Meaning::PValue;
  if (is_any({"p"})) return Meaning::ProbabilityOrPValue;
  if (is_any({"x", "y", "z", "lat", "latitude", "lon", "long", "longitude"}))
    return Meaning::Position;
  return Meaning::Unknown;
}

Columns chosen_columns(const std::vector<std::string>& choice, const Row& header) {
  Columns columns{};
  if (choice.size() != 2 && choice.size() != 3)
    throw InvalidInput("--columns takes the two nodes, and any cost");
  for (std::size_t i = 0; i < choice.size(); ++i) {
    const auto named = std::ranges::find(header, lower_case(choice[i]), lower_case);
    if (!is_place(choice[i]) && named == header.end())
      throw InvalidInput(text("there is no column ", excerpt(choice[i]),
                              "; give a name from the header, or a number from 1"));
    columns[i] =
        is_place(choice[i]) ? parse_integer(choice[i]).value_or(1) - 1 : named - header.begin();
    if (std::count(columns.begin(), columns.begin() + i, columns[i]) > 0)
      throw InvalidInput("--columns names one column twice");
  }
  if (choice.size() == 2) columns[2] = columns[1];
  return columns;
}

bool has_chosen_names(const std::vector<std::string>& choice, const Row& row) {
  return !std::ranges::all_of(choice, is_place) &&
         std::ranges::all_of(choice, [&](const std::string& name) {
           return is_place(name) || std::ranges::count(row, lower_case(name), lower_case) > 0;
         });
}

}  // namespace lacut::io
