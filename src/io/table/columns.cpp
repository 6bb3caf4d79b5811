#include "io/table/columns.hpp"

#include "io/table/cost_column.hpp"
#include "io/text/fields.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

struct NodeColumns {
  std::size_t source;
  std::size_t target;
};

/// Record linkage names both sides of each compared field, as in id_l and id_r. The nodes are the
/// ids.
std::optional<NodeColumns> linked_ids(const Row& header) {
  constexpr std::array<std::array<std::string_view, 2>, 2> kPrefixes{
      {{"l", "r"}, {"left", "right"}}};
  for (const std::string_view stem : {"uniqueid", "recordid", "recid", "tableid", "id"}) {
    for (const auto& [left, right] : kPrefixes) {
      const auto source = find_column(header, {text(stem, left), text(left, stem)});
      const auto target = find_column(header, {text(stem, right), text(right, stem)});
      if (source && target) return NodeColumns{*source, *target};
    }
  }
  for (std::size_t column = 0; column < header.size(); ++column) {
    const std::string name = lower_case(header[column]);
    if (!name.ends_with("id_l")) continue;
    const auto other = std::ranges::find(header, name.substr(0, name.size() - 1) + 'r', lower_case);
    if (other != header.end())
      return NodeColumns{column, static_cast<std::size_t>(other - header.begin())};
  }
  return std::nullopt;
}

std::optional<NodeColumns> named_nodes(const Row& header) {
  const auto source =
      find_column(header, {"source", "from", "src", "u", "node1", "nodea", "id1", "i", "row"});
  const auto target = find_column(header, {"target", "to", "dst", "dest", "destination", "v",
                                           "node2", "nodeb", "id2", "j", "col", "column"});
  return source && target ? NodeColumns{*source, *target} : linked_ids(header);
}

void require_one_data_set(const Row& header, std::span<const Row> rows) {
  const auto left = find_column(header, {"sourcedatasetl"});
  const auto right = find_column(header, {"sourcedatasetr"});
  if (!left || !right) return;
  for (const Row& row : rows) {
    if (std::max(*left, *right) >= row.size() || row[*left] == row[*right]) continue;
    throw InvalidInput(
        "the records come from several data sets, whose ids may be the same: join data set and id "
        "in "
        "one column, or name the columns with --columns if the ids are unique");
  }
}

/// Lower case without spaces and punctuation, so that "Source ID" and "source_id" agree.
std::string simplified(std::string_view name) {
  std::string simple = lower_case(name.substr(0, name.find_first_of("([")));
  std::erase_if(simple,
                [](char c) { return std::string_view(" _-.:#%").find(c) != std::string::npos; });
  return simple;
}

bool can_be_node(std::string_view field) {
  return parse_integer(field) || parse_integer(field, ',') ||
         (!field.empty() && !is_numeric(field));
}

/// Where only the third column has negative numbers, it holds the costs.
bool third_holds_nodes(std::span<const Row> rows) {
  const auto is_signed = [&](std::size_t column) {
    return std::ranges::any_of(
        rows, [=](const Row& row) { return column < row.size() && row[column].starts_with('-'); });
  };
  return (!is_signed(2) || is_signed(1) || is_signed(3)) &&
         std::ranges::all_of(rows,
                             [](const Row& row) { return row.size() > 2 && can_be_node(row[2]); });
}

/// Leading columns that are empty or number the rows.
std::size_t columns_to_skip(const Row& header, std::span<const Row> rows, std::size_t width) {
  std::size_t skipped = 0;
  while (skipped + 3 < width) {
    const bool is_empty = mostly(rows, skipped, [](std::string_view f) { return f.empty(); });
    const bool named_index =
        skipped < header.size() &&
        find_column({header[skipped]}, {"", "unnamed0", "index", "idx", "edge", "no", "nr"});
    const bool counts_rows = skipped == 0 && starts_with_index(rows) && third_holds_nodes(rows);
    if (!is_empty && !named_index && !counts_rows) break;
    ++skipped;
  }
  return skipped;
}

}  // namespace

std::optional<std::size_t> find_column(const Row& header,
                                       std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    for (std::size_t column = 0; column < header.size(); ++column) {
      const std::string simple = simplified(header[column]);
      for (const std::string_view ending : {"", "id", "node", "nodeid", "name"}) {
        if (simple == text(name, ending)) return column;
      }
    }
  }
  return std::nullopt;
}

bool mostly(std::span<const Row> rows, std::size_t column, bool (*holds)(std::string_view)) {
  const auto count = std::ranges::count_if(
      rows, [&](const Row& row) { return column < row.size() && holds(row[column]); });
  return 2 * count > std::ssize(rows);
}

bool is_numeric(std::string_view field) {
  return parse_number(field, '.') || parse_number(field, ',');
}

bool names_the_nodes(const Row& row) {
  return named_nodes(row).has_value();
}

bool starts_with_index(std::span<const Row> rows) {
  constexpr std::size_t kFewestToTell = 3;
  if (rows.size() < kFewestToTell) return false;
  const std::int64_t first = rows[0][0] == "1" ? 1 : 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (parse_integer(rows[i][0]) != first + static_cast<std::int64_t>(i)) return false;
  }
  return true;
}

Columns chosen_columns(const std::vector<std::string>& choice, const Row& header) {
  Columns columns{};
  if (choice.size() != columns.size()) {
    throw InvalidInput("--columns takes three columns: the two nodes and the cost");
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::optional<std::int64_t> number = parse_integer(choice[i]);
    const auto named = std::ranges::find(header, lower_case(choice[i]), lower_case);
    if (number && *number >= 1) {
      columns[i] = static_cast<std::size_t>(*number - 1);
    } else if (!number && named != header.end()) {
      columns[i] = static_cast<std::size_t>(named - header.begin());
    } else {
      throw InvalidInput(text("there is no column ", excerpt(choice[i]),
                              "; give a name from the header, or a number from 1"));
    }
  }
  if (columns[0] == columns[1] || columns[0] == columns[2] || columns[1] == columns[2]) {
    throw InvalidInput("--columns names one column twice");
  }
  return columns;
}

Columns guess_columns(const Row& header, std::span<const Row> rows, bool wants_probabilities) {
  const std::size_t width = std::max(header.size(), rows.empty() ? 0 : rows.front().size());
  const std::optional<std::size_t> named_cost = named_cost_column(header, wants_probabilities);
  std::size_t next = columns_to_skip(header, rows, width);
  const auto take_node_column = [&] {
    if (next == named_cost) ++next;
    return next++;
  };
  const std::optional<NodeColumns> named = named_nodes(header);
  const NodeColumns nodes = named ? *named : NodeColumns{take_node_column(), take_node_column()};
  require_one_data_set(header, rows);

  std::vector<std::size_t> numeric;
  for (std::size_t column = std::max(nodes.source, nodes.target) + 1; column < width; ++column) {
    if (mostly(rows, column, is_numeric)) numeric.push_back(column);
  }
  const std::size_t after_nodes = std::max(nodes.source, nodes.target) + 1;
  const std::size_t guess = named_cost.value_or(numeric.empty() ? after_nodes : numeric.front());
  return {nodes.source, nodes.target,
          wants_probabilities ? guess : tested_cost_column(header, rows, guess, numeric)};
}

}  // namespace lacut::io
