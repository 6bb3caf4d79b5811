// METIS graphs: a header `nodes edges [format [weights per node]]`, then a line of neighbours for
// each node. Nodes keep their ids from 1.
#include <cmath>
#include <tuple>

#include "io/formats/formats.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

using detail::GraphData;

struct MetisHeader {
  std::int64_t nodes = 0;
  std::int64_t edges = 0;
  std::size_t node_fields = 0;  ///< a node's size and weights, which a multicut does not use
  bool has_costs = false;

  std::size_t fields_per_edge() const { return has_costs ? 2 : 1; }
  bool fits(const Fields& line) const {
    return line.size() >= node_fields && (line.size() - node_fields) % fields_per_edge() == 0;
  }
  std::optional<Node> node_of(std::string_view field) const {
    const std::optional<std::int64_t> id = parse_integer(field);
    if (!id || *id < 1 || *id > nodes) return std::nullopt;
    return static_cast<Node>(*id - 1);
  }
};

std::optional<MetisHeader> parse_header(const Fields& fields) {
  if (fields.size() < 2 || fields.size() > 4) return std::nullopt;
  std::array<std::int64_t, 4> numbers{0, 0, 0, 1};
  for (std::size_t i = 0; i < fields.size(); ++i) {
    numbers[i] = parse_integer(fields[i]).value_or(-1);
    if (numbers[i] < 0 || !std::ranges::all_of(fields[i], is_digit)) return std::nullopt;
  }
  // The format's three digits say whether there are node sizes, node weights and edge weights.
  const std::int64_t sizes = numbers[2] / 100;
  const std::int64_t weights = numbers[2] / 10 % 10;
  const std::int64_t costs = numbers[2] % 10;
  if (std::max({sizes, weights, costs}) > 1 || numbers[3] > std::numeric_limits<Node>::max()) {
    return std::nullopt;
  }
  return MetisHeader{numbers[0], numbers[1], static_cast<std::size_t>(sizes + weights * numbers[3]),
                     costs == 1};
}

struct Arc {
  Node low;
  Node high;
  double cost;
  std::int64_t line;

  auto key() const { return std::tuple(low, high, cost); }
};

struct Arcs {
  std::vector<Arc> upward;
  std::vector<Arc> downward;
};

void parse_neighbours(const Fields& fields, const MetisHeader& header, const CostReader& costs,
                      Node node, std::int64_t line, Arcs& arcs) {
  if (!header.fits(fields)) throw InvalidInput("a neighbour lacks its cost, or a node its weight");
  for (std::size_t i = header.node_fields; i < fields.size(); i += header.fields_per_edge()) {
    const std::optional<Node> other = header.node_of(fields[i]);
    if (!other || *other == node) {
      throw InvalidInput(text("the neighbour ", excerpt(fields[i]),
                              " is not one of the other nodes from 1 to ", header.nodes));
    }
    const double cost = header.has_costs ? costs.from_field(fields[i + 1]) : 1;
    (node < *other ? arcs.upward : arcs.downward)
        .push_back({std::min(node, *other), std::max(node, *other), cost, line});
  }
}

/// Both ends list each edge, with the same cost.
void check_mirrored(Arcs arcs) {
  std::ranges::sort(arcs.upward, {}, &Arc::key);
  std::ranges::sort(arcs.downward, {}, &Arc::key);
  const auto [up, down] =
      std::ranges::mismatch(arcs.upward, arcs.downward, {}, &Arc::key, &Arc::key);
  const bool has_up = up != arcs.upward.end();
  const bool has_down = down != arcs.downward.end();
  if (!has_up && !has_down) return;
  const Arc& arc = has_up && (!has_down || up->key() < down->key()) ? *up : *down;
  fail_at_line(arc.line, text("the edge between ", arc.low + 1, " and ", arc.high + 1,
                              " with cost ", arc.cost, " is not listed alike at its other end"));
}

}  // namespace

bool looks_like_metis(std::string_view first_lines) {
  constexpr int kSampledLines = 100;
  Fields fields;
  std::optional<MetisHeader> header;
  std::size_t header_width = 0;
  int sampled = 0;
  int like_the_header = 0;  // in an edge list, all lines have one length
  int misfits = 0;
  while (!first_lines.empty() && sampled < kSampledLines) {
    const std::string_view line = take_line(first_lines);
    if (looks_like_comment(line)) continue;
    if (!fields.split(line, kBlanks)) return false;
    if (fields.empty()) continue;
    if (!header) {
      header = parse_header(fields);
      header_width = fields.size();
      if (!header || header->nodes == 0) return false;
      continue;
    }
    ++sampled;
    like_the_header += fields.size() == header_width ? 1 : 0;
    bool fits = header->fits(fields);
    for (std::size_t i = header->node_fields; i < fields.size(); i += header->fields_per_edge()) {
      fits = fits && header->node_of(fields[i]);
    }
    misfits += fits ? 0 : 1;
  }
  const bool differs =
      header_width == 2 ? like_the_header < sampled : 2 * like_the_header < sampled;
  return header && sampled >= 2 && differs && 2 * misfits < sampled;
}

GraphData read_metis(TextReader& reader, const CostReader& costs) {
  Fields fields;
  std::optional<MetisHeader> header;
  Arcs arcs;
  GraphData data;
  while (const std::optional<std::string_view> line = reader.next_line()) {
    if (looks_like_comment(*line)) continue;
    reader.on_this_line([&] {
      if (!fields.split(*line, kBlanks)) throw InvalidInput("a stray quote");
      if (header && data.nodes < header->nodes) {
        parse_neighbours(fields, *header, costs, data.nodes++, reader.line(), arcs);
      } else if (header && !fields.empty()) {
        throw InvalidInput(text("the METIS header promises only ", header->nodes, " nodes"));
      } else if (!fields.empty()) {
        header = parse_header(fields);
        if (!header) throw InvalidInput("expected the METIS header `nodes edges [format]`");
        detail::check_node_count(header->nodes);
        detail::check_edge_count(header->edges);
      }
    });
  }
  if (!header) throw InvalidInput("the METIS header is missing");
  // Editors drop the empty line of a last node without edges; the edge count still shows any loss.
  if (data.nodes + 1 < header->nodes || std::ssize(arcs.upward) != header->edges) {
    fail_at_line(reader.line(),
                 text("the METIS header promises ", header->nodes, " nodes and ", header->edges,
                      " edges, but the file has ", data.nodes, " and ", arcs.upward.size()));
  }
  data.nodes = static_cast<Node>(header->nodes);
  data.first_id = 1;
  data.read_as = "a METIS graph";
  for (const Arc& arc : arcs.upward) data.add_edge(arc.low, arc.high, arc.cost);
  check_mirrored(std::move(arcs));
  if (!header->has_costs)
    data.notes.emplace_back("the METIS graph has no weights: each edge costs 1");
  return data;
}

void write_metis(OutputFile& file, const GraphData& merged, Notes& notes) {
  std::vector<std::string> lines(merged.nodes);
  const auto list = [&](Node node, Node neighbour, double cost) {
    lines[node] += text(lines[node].empty() ? "" : " ", neighbour + 1, ' ', cost);
  };
  for (std::size_t e = 0; e < merged.u.size(); ++e) {
    list(merged.u[e], merged.v[e], merged.costs[e]);
    list(merged.v[e], merged.u[e], merged.costs[e]);
  }
  file.write(merged.nodes, ' ', merged.u.size(), " 1\n");
  for (const std::string& line : lines) file.write(line, '\n');
  if (!std::ranges::all_of(merged.costs, [](double c) { return c > 0 && std::fmod(c, 1) == 0; })) {
    notes.emplace_back("costs are written exactly; METIS itself only reads positive integers");
  }
}

}  // namespace lacut::io
