// CP-Lib's problems of clique partitioning: the number of nodes, and then the strict upper triangle
// of the costs, row by row, with any line breaks. Nodes get ids from 1.
#include <numeric>

#include "graph/limits.hpp"
#include "io/formats/formats.hpp"
#include "io/text/records.hpp"
#include "io/text/words.hpp"

namespace lacut::io {

bool looks_like_triangle(const Sample& sample) {
  if (sample.lines.size() < 2 || sample.multicut_header) return false;
  const Row first = words_of(sample.lines[0].content);
  const std::int64_t nodes = first.size() == 1 ? parse_count(first[0]).value_or(0) : 0;
  if (nodes < 2 || nodes > kMostNodes) return false;
  std::vector<std::int64_t> lengths;
  for (const Line& line : std::span(sample.lines).subspan(1)) {
    const Row row = words_of(line.content);
    if (!std::ranges::all_of(
            row, [](const std::string& word) { return parse_number(word).has_value(); }))
      return false;
    lengths.push_back(std::ssize(row));
  }
  if (lengths.size() > 1 && lengths[0] == nodes - 1 && lengths[1] == nodes - 2) return true;
  constexpr std::int64_t kWidestEdge = 5;
  if (!sample.is_whole) return lengths[0] != nodes && (lengths[0] == 1 || lengths[0] > kWidestEdge);
  if (std::reduce(lengths.begin(), lengths.end()) != nodes * (nodes - 1) / 2) return false;
  if (std::ranges::count(lengths, 3) < std::ssize(lengths)) return true;
  const Row edge = words_of(sample.lines[1].content);
  if (!parse_count(edge[0]) || !parse_count(edge[1])) return true;
  if (std::ssize(lengths) == nodes) return false;
  throw InvalidInput(
      "this could be a list of edges under a count, or the upper triangle of a matrix; choose with "
      "--format edges or --format triangle");
}

detail::GraphData read_triangle(TextReader& reader, const CostReader& costs) {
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
  Node column = 1;
  const auto take = [&](std::string_view field) {
    if (column >= data.nodes)
      throw InvalidInput(
          text("there are more numbers than the triangle of ", data.nodes, " nodes has"));
    if (const double cost = costs.from_field(field); cost != 0) data.add_edge(row, column, cost);
    if (++column == data.nodes) column = ++row + 1;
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
  return data;
}

}  // namespace lacut::io
