// Finds a file's format from its content, and hands it to that format's reader.
#include "graph/log_odds.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/npy.hpp"
#include "io/text/words.hpp"

namespace lacut {
namespace io {
namespace {

using detail::GraphData;

/// The formats that announce themselves, or else Auto.
Format announced_format(std::string_view first_lines, const Sample& sample, bool is_named_metis) {
  if (looks_like_matrix_market(first_lines)) return Format::MatrixMarket;
  if (sample.multicut_header) return Format::Multicut;
  refuse_foreign_format(first_lines);
  if (looks_like_pajek(sample)) return Format::Pajek;
  if (looks_like_dimacs(sample)) return Format::Dimacs;
  if (is_named_metis) return Format::Metis;
  return Format::Auto;
}

GraphData read_as(Format format, TextReader& reader, const Sample& sample,
                  const ReadOptions& options) {
  if (format == Format::Multicut || format == Format::EdgeList || format == Format::Csv) {
    if (looks_like_counted_edges(sample)) return read_counted_edges(reader, sample, options);
    const std::optional<Layout> of_networkx =
        options.columns.empty() ? networkx_layout(sample) : std::nullopt;
    return read_table(reader, of_networkx ? *of_networkx : find_layout(sample, options), options);
  }
  if (!options.columns.empty()) throw InvalidInput("--columns only applies to tables of edges");
  const CostReader costs(options);
  if (format == Format::MatrixMarket) return read_matrix_market(reader, costs);
  if (format == Format::Metis) return read_metis(reader, costs);
  if (format == Format::Pajek) return read_pajek(reader, costs);
  if (format == Format::Dimacs) return read_dimacs(reader, costs);
  if (format == Format::UpperTriangle) return read_triangle(reader, costs);
  const std::optional<MatrixLayout> matrix = find_matrix(sample, options.format == Format::Matrix);
  if (!matrix) throw InvalidInput("this is no square block of numbers, with or without names");
  return read_matrix(reader, *matrix, options);
}

/// Of a file that is only numbers and names.
Format format_by_shape(std::string_view first_lines, const Sample& sample,
                       const ReadOptions& options) {
  if (looks_like_counted_edges(sample)) return Format::EdgeList;
  if (options.columns.empty() && looks_like_triangle(sample)) return Format::UpperTriangle;
  if (looks_like_metis(first_lines)) return Format::Metis;
  return options.columns.empty() && find_matrix(sample, false) ? Format::Matrix : Format::EdgeList;
}

GraphData read_text(TextReader& reader, const ReadOptions& options, bool is_named_metis) {
  constexpr std::size_t kLongestBlankFile = 1024;
  const std::string_view first_lines = reader.peek();
  if (first_lines.find_first_not_of(" \t\r\n") == std::string_view::npos &&
      first_lines.size() < kLongestBlankFile) {
    throw InvalidInput("the file is empty");
  }
  const Sample sample = take_sample(first_lines, reader.is_at_end());
  Format format = options.format;
  if (format == Format::Auto) format = announced_format(first_lines, sample, is_named_metis);
  if (format == Format::Auto) format = format_by_shape(first_lines, sample, options);
  return read_as(format, reader, sample, options);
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
