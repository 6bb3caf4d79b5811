// DIMACS graphs: `c` comments, `p KIND nodes edges`, and a line `e u v [cost]` or `a u v cost` for
// each edge. PACE's kind `cep` lists bare pairs, which cost 1 while all others cost -1. Ids run
// from 1.
#include "graph/all_pairs.hpp"
#include "io/formats/formats.hpp"
#include "io/text/records.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

using detail::GraphData;

struct ProblemLine {
  bool is_cluster_editing;
  std::int64_t nodes;
  std::int64_t edges;
};

std::optional<ProblemLine> header_in(const Row& words) {
  if (words.size() != 4 || words[0] != "p" || is_numeric(words[1])) return std::nullopt;
  if (!parse_count(words[2]) || !parse_count(words[3])) return std::nullopt;
  return ProblemLine{words[1] == "cep", *parse_count(words[2]), *parse_count(words[3])};
}

ProblemLine checked_header(const Fields& fields) {
  const std::optional<ProblemLine> header = header_in(fields.copy());
  if (!header) throw InvalidInput("expected the DIMACS header `p KIND nodes edges`");
  detail::check_node_count(header->nodes);
  detail::check_edge_count(header->edges);
  return *header;
}

/// Returns whether the edge has a cost of its own.
bool parse_edge(const Fields& fields, const ProblemLine& header, const CostReader& costs,
                GraphData& data) {
  const std::size_t first = fields[0] == "e" || fields[0] == "a" ? 1 : 0;
  const std::size_t most = first + (header.is_cluster_editing ? 2 : 3);
  if (fields.size() < first + 2 || fields.size() > most) {
    throw InvalidInput(header.is_cluster_editing ? "expected an edge `u v`"
                                                 : "expected an edge `e u v [cost]`");
  }
  const bool has_cost = fields.size() == first + 3;
  data.add_edge(node_from_one(fields[first], header.nodes),
                node_from_one(fields[first + 1], header.nodes),
                has_cost ? costs.from_field(fields[first + 2]) : 1);
  return has_cost;
}

GraphData as_cluster_editing(const GraphData& similar) {
  GraphData data = merged_edges(similar);
  std::ranges::fill(data.costs, 1);
  data.first_id = 1;
  data.absent = {detail::AbsentPairs::Model::Constant, -1};
  if (data.nodes <= detail::kMostNodesToForm) data.formed = std::make_shared<detail::FormedPairs>();
  data.read_as = "a problem of cluster editing";
  const std::int64_t unlisted =
      std::int64_t{data.nodes} * (data.nodes - 1) / 2 - std::ssize(data.u);
  data.notes.push_back(
      text("cluster editing: each edge costs 1 and every other pair -1, so the number of edits is "
           "the objective plus ",
           unlisted));
  return data;
}

}  // namespace

bool looks_like_dimacs(const Sample& sample) {
  const auto first = std::ranges::find_if_not(sample.lines, is_c_comment, &Line::content);
  if (first == sample.lines.end()) return false;
  // Between named nodes, "p q 2 7" may be an edge.
  const Row words = words_of(first->content);
  const auto next = std::find_if_not(first + 1, sample.lines.end(),
                                     [](const Line& line) { return is_c_comment(line.content); });
  const Row below = next != sample.lines.end() ? words_of(next->content) : Row{};
  return header_in(words) && (below.size() < 2 || is_numeric(below[1]));
}

GraphData read_dimacs(TextReader& reader, const CostReader& costs) {
  std::optional<ProblemLine> header;
  GraphData data;
  Fields fields;
  std::size_t with_cost = 0;
  while (const std::optional<std::string_view> line = reader.next_line()) {
    if (is_c_comment(*line) || looks_like_comment(*line) || trim(*line).empty()) continue;
    reader.on_this_line([&] {
      if (!fields.split(*line, kBlanks) || fields.empty()) throw InvalidInput("a stray quote");
      if (!header) {
        header = checked_header(fields);
      } else if (fields[0] != "n") {  // which gives a node a value
        with_cost += parse_edge(fields, *header, costs, data) ? 1 : 0;
        if (with_cost != 0 && with_cost != data.u.size())
          throw InvalidInput("some edges have a cost, and others none");
      }
    });
  }
  if (!header) throw InvalidInput("the DIMACS header is missing");
  if (std::ssize(data.u) != header->edges) {
    fail_at_line(reader.line(), text("the header promises ", header->edges,
                                     " edges, but the file has ", data.u.size()));
  }
  data.nodes = static_cast<Node>(header->nodes);
  data.first_id = 1;
  data.read_as = "a DIMACS graph";
  if (header->is_cluster_editing) return as_cluster_editing(data);
  if (with_cost < data.u.size())
    data.notes.emplace_back("the DIMACS graph has no weights: each edge costs 1");
  return data;
}

}  // namespace lacut::io
