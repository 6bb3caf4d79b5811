// Finds a file's format from its content, and hands it to that format's reader.
#include "graph/log_odds.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/npy.hpp"
#include "io/text/words.hpp"

namespace lacut {
namespace io {
namespace {

detail::GraphData read_text(TextReader& reader, const ReadOptions& options, bool is_named_metis) {
  const std::string_view first_lines = reader.peek();
  if (first_lines.find_first_not_of(" \t\r\n") == std::string_view::npos &&
      first_lines.size() < 1024) {
    throw InvalidInput("the file is empty");
  }
  Format format = options.format;
  if (format == Format::Auto && looks_like_matrix_market(first_lines))
    format = Format::MatrixMarket;
  if (format == Format::Auto && (is_named_metis || looks_like_metis(first_lines))) {
    format = Format::Metis;
  }
  if (format != Format::MatrixMarket && format != Format::Metis) return read_table(reader, options);
  if (!options.columns.empty()) throw InvalidInput("--columns only applies to tables of edges");
  const CostReader costs(options);
  return format == Format::Metis ? read_metis(reader, costs) : read_matrix_market(reader, costs);
}

}  // namespace

std::string ending_of(const std::filesystem::path& path) {
  const std::string ending = lower_case(path.extension().string());
  return ending == ".gz" ? lower_case(path.stem().extension().string()) : ending;
}

}  // namespace io

Graph read_graph(const std::filesystem::path& path, const ReadOptions& options) {
  if (options.decimal != 0 && options.decimal != '.' && options.decimal != ',') {
    throw InvalidInput("the decimal mark is '.' or ','");
  }
  check_bias(options.bias);
  return io::naming_file(path, [&] {
    io::InputFile file(path);
    if (options.format == Format::Npy ||
        (options.format == Format::Auto && io::looks_like_npy(file.head()))) {
      return io::read_npy_edges(file, options).finish();
    }
    io::TextReader reader(file, options.encoding);
    detail::GraphData data = io::read_text(reader, options, io::ending_of(path) == ".metis");
    if (reader.lacks_last_newline()) {
      data.notes.emplace_back("the last line has no line end: check that the file is complete");
    }
    return std::move(data).finish();
  });
}

}  // namespace lacut
