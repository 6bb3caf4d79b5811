// Edge lists under a line with the numbers of nodes and of edges, as in Gset. Both are checked.
#include "io/formats/formats.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

struct Counts {
  std::int64_t nodes;
  std::int64_t edges;
};

std::optional<Counts> counts_in(const Row& row) {
  if (row.size() != 2 || !parse_count(row[0]) || !parse_count(row[1])) return std::nullopt;
  return Counts{*parse_count(row[0]), *parse_count(row[1])};
}

/// If the ids run from 0 or from 1, those that no edge has are nodes too.
void add_lone_nodes(detail::GraphData& data, std::int64_t nodes) {
  if (!data.names.empty() || data.nodes == 0) return;
  const std::int64_t first = data.id(0) == 0 ? 0 : 1;
  if (data.id(0) < 0 || data.id(data.nodes - 1) >= first + nodes) {
    throw InvalidInput(text("the first line promises ", nodes, " nodes, but the ids run from ",
                            data.id(0), " to ", data.id(data.nodes - 1)));
  }
  for (std::vector<Node>* ends : {&data.u, &data.v}) {
    for (Node& node : *ends) node = static_cast<Node>(data.id(node) - first);
  }
  data.ids = {};
  data.first_id = first;
  data.nodes = static_cast<Node>(nodes);
}

}  // namespace

bool looks_like_counted_edges(const Sample& sample) {
  const std::optional<Counts> counts =
      sample.rows.size() > 1 && !sample.multicut_header ? counts_in(sample.rows[0]) : std::nullopt;
  if (!counts) return false;
  const std::span rows = std::span(sample.rows).subspan(1);
  // The last line may be broken, which the reader then says.
  const auto whole = rows.first(std::max<std::size_t>(rows.size() - 1, 1));
  if (!std::ranges::all_of(whole, [](const Row& row) { return row.size() == 3; })) return false;
  // In a METIS graph with three neighbours at each node, the first one's neighbours list it in
  // turn.
  const auto lists_first_node = [&](const std::string& neighbour) {
    const std::int64_t id = parse_count(neighbour).value_or(0);
    return id > 1 && id <= counts->nodes &&
           (id > std::ssize(rows) || std::ranges::count(rows[id - 1], "1") > 0);
  };
  return !std::ranges::all_of(rows[0], lists_first_node);
}

detail::GraphData read_counted_edges(TextReader& reader, const Sample& sample,
                                     const ReadOptions& options) {
  const Counts counts = counts_in(sample.rows.at(0)).value();
  detail::check_node_count(counts.nodes);
  ReadOptions without_header = options;
  without_header.header = options.columns.empty() ? std::optional(false) : options.header;
  Sample edges = sample;
  edges.lines.erase(edges.lines.begin());
  edges.rows.erase(edges.rows.begin());
  std::vector<Reading> readings = edge_readings(edges, without_header);
  for (Reading& reading : readings)
    reading.first_data_line = std::max(reading.first_data_line, sample.lines[0].index + 1);
  detail::GraphData data = read_table(reader, std::move(readings), options);
  data.read_as = "edges under a line with the numbers of nodes and edges";
  if (std::ssize(data.costs) != counts.edges || data.nodes > counts.nodes) {
    throw InvalidInput(text("the first line promises ", counts.nodes, " nodes and ", counts.edges,
                            " edges, but the file has ", data.costs.size(), " edges between ",
                            data.nodes, " nodes"));
  }
  add_lone_nodes(data, counts.nodes);
  return data;
}

}  // namespace lacut::io
