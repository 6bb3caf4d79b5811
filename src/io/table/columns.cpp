#include "io/table/columns.hpp"

#include "io/text/fields.hpp"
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

std::optional<std::size_t> find_column(const Row& header, Names names) {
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

std::optional<std::size_t> source_column(const Row& header) {
  return find_column(header, {"source", "from", "src", "u", "node1", "nodea", "id1", "i", "row"});
}

std::optional<std::size_t> target_column(const Row& header) {
  return find_column(header, {"target", "to", "dst", "dest", "destination", "v", "node2", "nodeb",
                              "id2", "j", "col", "column"});
}

std::optional<std::size_t> cost_column(const Row& header) {
  return find_column(header, {"cost", "costs", "weight", "weights", "sign", "rating", "score",
                              "value", "probability", "affinity", "similarity", "w", "c", "p"});
}

bool mostly(std::span<const Row> rows, std::size_t column, bool (*holds)(std::string_view)) {
  const auto count = std::ranges::count_if(
      rows, [&](const Row& row) { return column < row.size() && holds(row[column]); });
  return 2 * count > std::ssize(rows);
}

bool can_be_node(std::string_view field) {
  return parse_integer(field) || parse_integer(field, ',') ||
         (!field.empty() && !is_numeric(field));
}

/// Leading columns that are empty or number the rows.
std::size_t columns_to_skip(const Row& header, std::span<const Row> rows, std::size_t width) {
  std::size_t skipped = 0;
  while (skipped + 3 < width) {
    const bool is_empty = mostly(rows, skipped, [](std::string_view f) { return f.empty(); });
    const bool named_index =
        skipped < header.size() &&
        find_column({header[skipped]}, {"", "unnamed0", "index", "idx", "edge", "no", "nr"});
    const bool counts_rows =
        skipped == 0 && starts_with_index(rows) && std::ranges::all_of(rows, [](const Row& row) {
          return row.size() > 2 && can_be_node(row[2]);
        });
    if (!is_empty && !named_index && !counts_rows) break;
    ++skipped;
  }
  return skipped;
}

}  // namespace

bool is_numeric(std::string_view field) {
  return parse_number(field, '.') || parse_number(field, ',');
}

bool names_the_nodes(const Row& row) {
  return source_column(row) && target_column(row);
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

Columns guess_columns(const Row& header, std::span<const Row> rows) {
  const std::size_t width = std::max(header.size(), rows.empty() ? 0 : rows.front().size());
  const std::optional<std::size_t> named_cost = cost_column(header);
  std::size_t next = columns_to_skip(header, rows, width);
  const auto take_node_column = [&] {
    if (next == named_cost) ++next;
    return next++;
  };
  Columns columns{};
  if (names_the_nodes(header)) {
    columns = {source_column(header).value_or(0), target_column(header).value_or(1), 0};
    next = std::max(columns[0], columns[1]) + 1;
  } else {
    columns = {take_node_column(), take_node_column(), 0};
  }
  columns[2] = named_cost.value_or(next);
  for (std::size_t column = next; column < width && !named_cost; ++column) {
    if (mostly(rows, column, is_numeric)) return {columns[0], columns[1], column};
  }
  return columns;
}

}  // namespace lacut::io
