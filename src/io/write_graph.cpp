// Graphs to files, with a note on whatever a format cannot hold.
#include "graph/all_pairs.hpp"
#include "io/formats/formats.hpp"
#include "io/text/node_writer.hpp"

namespace lacut {
namespace io {
namespace {

using detail::GraphData;

Format format_by_name(const std::filesystem::path& path) {
  const std::string ending = ending_of(path);
  if (ending == ".csv") return Format::Csv;
  if (ending == ".tsv" || ending == ".edges") return Format::EdgeList;
  if (ending == ".mtx" || ending == ".mm") return Format::MatrixMarket;
  if (ending == ".graph" || ending == ".metis") return Format::Metis;
  if (ending == ".npy") return Format::Npy;
  if (ending == ".txt" || ending == ".multicut" || ending.empty()) return Format::Multicut;
  throw InvalidInput(
      text("the ending ", excerpt(ending), " names no format; choose one with --to"));
}

/// The id from which a format must number the nodes anew, if it cannot keep theirs.
std::optional<int> renumbering_start(const GraphData& data, Format format) {
  if (format == Format::Csv || format == Format::EdgeList || data.nodes == 0) return std::nullopt;
  const bool has_names = !data.names.empty();
  if (format == Format::Multicut)
    return has_names || data.id(0) < 0 ? std::optional(0) : std::nullopt;
  const int start = format == Format::Npy ? 0 : 1;
  const bool keeps = !has_names && data.ids.empty() && data.first_id == start;
  return keeps ? std::nullopt : std::optional(start);
}

void note_lost_nodes(const GraphData& data, Format format, Notes& notes) {
  std::vector<bool> has_edge(data.nodes);
  for (std::size_t e = 0; e < data.u.size(); ++e) has_edge[data.u[e]] = has_edge[data.v[e]] = true;
  // An array's ids are indices, so only the nodes after the last one in an edge are lost.
  const auto lost = format == Format::Npy
                        ? std::find(has_edge.rbegin(), has_edge.rend(), true) - has_edge.rbegin()
                        : std::count(has_edge.begin(), has_edge.end(), false);
  if (lost > 0) notes.push_back(text(lost, " nodes without edges are left out"));
}

GraphData merge_with_notes(const GraphData& data, Notes& notes) {
  GraphData merged = merged_edges(data);
  std::size_t loops = 0;
  for (std::size_t e = 0; e < data.u.size(); ++e) loops += data.u[e] == data.v[e] ? 1 : 0;
  const std::size_t summed = data.u.size() - loops - merged.u.size();
  if (loops > 0) notes.push_back(text(loops, " self-loops are left out"));
  if (summed > 0) notes.push_back(text(summed, " parallel or reverse edges are summed"));
  return merged;
}

}  // namespace
}  // namespace io

std::vector<std::string> write_graph(const std::filesystem::path& path, const Graph& graph,
                                     Format format) {
  if (detail::GraphData::of(graph).absent)
    return write_graph(path, detail::with_explicit_edges(graph), format);
  const detail::GraphData& data = detail::GraphData::of(graph);
  if (format == Format::Auto) format = io::format_by_name(path);
  if (format > Format::Npy)
    throw InvalidInput("this format is only read; write multicut, edges, csv, mtx, metis or npy");
  if (data.lifted > 0 && format != Format::Multicut) {
    throw InvalidInput(
        "the graph has lifted edges, which only the format multicut tells from the others");
  }
  const std::optional<int> start = io::renumbering_start(data, format);
  if (start && path == "-") {
    throw InvalidInput("this format renumbers the nodes, so it needs a file name for their map");
  }

  io::Notes notes;
  io::OutputFile file(path);
  if (format == Format::MatrixMarket) {
    io::write_matrix_market(file, io::merge_with_notes(data, notes));
  } else if (format == Format::Metis) {
    io::write_metis(file, io::merge_with_notes(data, notes), notes);
  } else {
    io::note_lost_nodes(data, format, notes);
    if (format == Format::Npy) {
      io::write_npy_edges(file, data);
    } else {
      io::write_table(file, data, format, start.has_value(), notes);
    }
  }

  if (start) {
    const std::filesystem::path map_path = std::filesystem::path(path) += ".ids.csv";
    io::OutputFile map(map_path);
    map.write("node,id\n");
    io::NodeWriter writer(map, data, ',');
    for (Node node = 0; node < data.nodes; ++node) writer.write_row({node}, node + *start);
    map.commit();
    notes.push_back(
        text("nodes are renumbered from ", *start, "; ", map_path.string(), " has the map"));
  }
  file.commit();
  return notes;
}

}  // namespace lacut
