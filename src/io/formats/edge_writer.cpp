// MULTICUT text, edge lists and CSV, on the way out.
#include "io/formats/formats.hpp"
#include "io/text/node_writer.hpp"

namespace lacut::io {

void write_table(OutputFile& file, const detail::GraphData& data, Format format, bool renumber,
                 Notes& notes) {
  const detail::GraphData indices;
  const char separator = format == Format::Csv ? ',' : format == Format::EdgeList ? '\t' : ' ';
  if (format == Format::Multicut) file.write(data.lifted > 0 ? "LIFTED MULTICUT\n" : "MULTICUT\n");
  if (format == Format::EdgeList) file.write("# u\tv\tcost\n");
  if (format == Format::Csv) file.write("u,v,cost\n");
  NodeWriter writer(file, renumber ? indices : data, separator);
  for (std::size_t e = 0; e < data.u.size(); ++e) {
    if (e == data.base_edges()) file.write("LIFTED\n");
    writer.write_row({data.u[e], data.v[e]}, data.costs[e]);
  }
  if (format == Format::Csv && std::ranges::any_of(data.names, starts_like_formula)) {
    notes.emplace_back("names that a spreadsheet would run as formulas get a leading apostrophe");
  }
}

}  // namespace lacut::io
