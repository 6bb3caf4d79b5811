// CP-Lib's problems of clique partitioning: the number of nodes, and then the upper triangle of the
// costs, row by row, with any line breaks. A diagonal is ignored. Nodes get ids from 1.
#include <numeric>

#include "graph/limits.hpp"
#include "io/formats/formats.hpp"
#include "io/text/records.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

/// A count, and the lines of numbers below it.
struct CountedLines {
  std::int64_t nodes = 0;
  std::vector<std::int64_t> lengths{};
  bool start_with_pairs = true;  ///< of two different ids

  bool begin_with(std::int64_t first, std::int64_t second) const {
    return lengths.size() > 1 && lengths[0] == first && lengths[1] == second;
  }
  std::int64_t numbers() const { return std::reduce(lengths.begin(), lengths.end()); }
  std::int64_t pairs() const { return nodes * (nodes - 1) / 2; }
};

std::optional<CountedLines> counted_lines(const Sample& sample) {
  if (sample.lines.size() < 2 || sample.multicut_header) return std::nullopt;
  const Row first = words_of(sample.lines[0].content);
  CountedLines lines{first.size() == 1 ? parse_count(first[0]).value_or(0) : 0};
  if (lines.nodes < 2 || lines.nodes > kMostNodes) return std::nullopt;
  for (const Line& line : std::span(sample.lines).subspan(1)) {
    const Row row = words_of(line.content);
    if (!std::ranges::all_of(row, [](auto& word) { return parse_number(word).has_value(); }))
      return std::nullopt;
    lines.lengths.push_back(std::ssize(row));
    lines.start_with_pairs &=
        row.size() >= 3 && parse_count(row[0]) && parse_count(row[1]) && row[0] != row[1];
  }
  return lines;
}

bool has_diagonal(const CountedLines& lines, bool is_whole) {
  return is_whole ? lines.numbers() == lines.pairs() + lines.nodes
                  : lines.begin_with(lines.nodes, lines.nodes - 1);
}

}  // namespace

bool looks_like_triangle(const Sample& sample) {
  constexpr std::size_t kFewestSureEdges = 4;
  constexpr std::int64_t kWidestEdge = 5;
  const std::optional<CountedLines> lines = counted_lines(sample);
  if (!lines) return false;
  const std::int64_t nodes = lines->nodes;
  const std::vector<std::int64_t>& lengths = lines->lengths;
  if (lines->begin_with(nodes - 1, nodes - 2)) return true;
  if (lines->begin_with(nodes, nodes - 1) && has_diagonal(*lines, sample.is_whole)) return true;
  const bool is_table = std::ranges::count(lengths, lengths[0]) == std::ssize(lengths);
  const bool could_be_edges = is_table && lines->start_with_pairs;
  if (could_be_edges && lengths.size() >= kFewestSureEdges) return false;
  if (!sample.is_whole) return lengths[0] != nodes && (lengths[0] == 1 || lengths[0] > kWidestEdge);
  if (lines->numbers() != lines->pairs()) return false;
  const Row first = words_of(sample.lines[1].content);
  if (!is_table || (lengths[0] != 3 && (!could_be_edges || lengths.size() == 1))) return true;
  if (!parse_count(first[0]) || !parse_count(first[1])) return true;
  if (std::ssize(lengths) == nodes) return false;
  throw InvalidInput(
      "this could be a list of edges under a count, or the upper triangle of a matrix; choose with "
      "--format edges or --format triangle");
}

detail::GraphData read_triangle(TextReader& reader, const Sample& sample, const CostReader& costs) {
  const std::optional<CountedLines> lines = counted_lines(sample);
  if (lines && lines->begin_with(1, 2) && lines->lengths.size() > 2 && lines->lengths[2] == 3)
    throw InvalidInput("the rows grow as in a lower triangle, but only an upper one is read");
  const Node first_column = lines && has_diagonal(*lines, sample.is_whole) ? 0 : 1;
  Fields fields;
  next_fields(reader, fields);
  detail::GraphData data;
  data.first_id = 1;
  reader.on_this_line([&] {
    if (fields.size() != 1) throw InvalidInput("expected the number of nodes");
    const std::int64_t nodes = whole_number(fields[0]);
    detail::check_node_count(nodes);
    detail::check_edge_count(nodes * (nodes - 1) / 2);
    data.nodes = static_cast<Node>(nodes);
  });
  Node row = 0;
  Node column = first_column;
  const auto take = [&](std::string_view field) {
    if (column >= data.nodes)
      throw InvalidInput(
          text("there are more numbers than the triangle of ", data.nodes, " nodes has"));
    const double cost = row != column ? costs.from_field(field) : 0;
    if (cost != 0) data.add_edge(row, column, cost);
    if (row == column) data.ignore_diagonal(parse_number(field).value_or(0));
    if (++column == data.nodes) column = ++row + first_column;
  };
  while (next_fields(reader, fields)) {
    reader.on_this_line([&] {
      for (std::size_t i = 0; i < fields.size(); ++i) take(fields[i]);
    });
  }
  if (column < data.nodes) {
    fail_at_line(reader.line(), text("the triangle of ", data.nodes, " nodes ends before row ",
                                     row + 1, ", column ", column + 1));
  }
  data.read_as = first_column == 0 ? "an upper triangle with its diagonal" : "an upper triangle";
  return data;
}

}  // namespace lacut::io
