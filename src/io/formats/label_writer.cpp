// Writes a clustering, by its nodes or by its cut edges.
#include "io/formats/formats.hpp"
#include "io/formats/npy.hpp"
#include "io/text/node_writer.hpp"

namespace lacut {

void write_labels(const std::filesystem::path& path, const Graph& graph,
                  std::span<const Node> labels) {
  detail::check_label_count(graph, labels);
  const std::string ending = io::ending_of(path);
  io::OutputFile file(path);
  if (ending == ".npy") {
    file.write(io::npy_header("i4", text(labels.size(), ',')), io::bytes_of(labels));
  } else {
    if (ending == ".csv") file.write("node,cluster\n");
    io::NodeWriter writer(file, detail::GraphData::of(graph), ending == ".csv" ? ',' : ' ');
    for (Node node = 0; node < graph.nodes(); ++node) writer.write_row({node}, labels[node]);
  }
  file.commit();
}

void write_cut_edges(const std::filesystem::path& path, const Graph& graph,
                     std::span<const Node> labels) {
  detail::check_label_count(graph, labels);
  const detail::GraphData& data = detail::shown_edges(graph);
  const std::string ending = io::ending_of(path);
  const bool is_array = ending == ".npy";
  io::OutputFile file(path);
  if (is_array) file.write(io::npy_header("b1", text(data.u.size(), ',')));
  if (ending == ".csv") file.write("u,v,cut\n");
  io::NodeWriter writer(file, data, ending == ".csv" ? ',' : ' ');
  for (std::size_t e = 0; e < data.u.size(); ++e) {
    const int cut = labels[data.u[e]] != labels[data.v[e]] ? 1 : 0;
    if (is_array) {
      file.write(static_cast<char>(cut));
    } else {
      writer.write_row({data.u[e], data.v[e]}, cut);
    }
  }
  file.commit();
}

}  // namespace lacut
