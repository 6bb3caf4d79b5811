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

std::size_t rows_with_a_number(const Sample& sample) {
  const auto has_number = [](const Row& row) { return std::ranges::any_of(row, is_numeric); };
  return std::ranges::count_if(sample.rows, has_number);
}

/// Whether most lines, up to the last, are edges from a name such as #ash, and no comments.
bool is_list_of_tags(const Sample& sample, const Sample& tagged, const ReadOptions& options) {
  const auto is_tagged_edge = [&](const Row& row) {
    return row.size() == tagged.width && looks_like_comment(row[0]) &&
           !is_numeric(row[0].substr(1)) &&
           (takes_pairs(options) ||
            (row.size() > 2 && std::any_of(row.begin() + 2, row.end(), is_numeric)));
  };
  const std::size_t tags = std::ranges::count_if(tagged.rows, is_tagged_edge);
  return tags > rows_with_a_number(sample) && is_tagged_edge(tagged.rows.back()) &&
         tags + sample.rows.size() >= tagged.rows.size();
}

GraphData read_tags(TextReader& reader, const Sample& sample, const Sample& tagged,
                    const ReadOptions& options) {
  GraphData data = read_table(reader, edge_readings(tagged, options), options);
  if (sample.lines.empty() && options.header != false)
    data.warnings.emplace_back(
        "every line looks like a comment, but is taken as an edge; --header no confirms that");
  return data;
}

GraphData read_comments(TextReader& reader, const Sample& sample, const Sample& tagged,
                        const ReadOptions& options) {
  if (options.header == false) return read_tags(reader, sample, tagged, options);
  const auto could_be_edge = [&](const Row& row) {
    return is_numeric(cell_of(row, 2)) || (options.takes_pairs && row.size() > 1);
  };
  if (std::ranges::any_of(tagged.rows, could_be_edge)) {
    throw InvalidInput(
        "every line looks like a comment; if they are edges between names that start "
        "so, read them with --header no");
  }
  GraphData data = read_table(reader, edge_readings(sample, options), options);
  data.is_guessed = data.costs.empty();
  if (data.is_guessed)
    data.notes.emplace_back("the file holds nothing but comments, so the graph is empty");
  return data;
}

std::string name_of(char separator) {
  if (separator == kBlanks) return "blanks";
  if (separator == '\t') return "tabs";
  return text("the marks '", separator, '\'');
}

GraphData read_as(Format format, TextReader& reader, const Sample& sample,
                  const ReadOptions& options) {
  const bool is_table = format == Format::Auto || format == Format::Multicut ||
                        format == Format::EdgeList || format == Format::Csv;
  if (!is_table && !options.columns.empty())
    throw InvalidInput("--columns only applies to tables of edges");
  if (!is_table && format != Format::Matrix && options.header)
    throw InvalidInput("--header only applies to tables");
  if (!is_table && format != Format::Matrix && options.separator != 0)
    throw InvalidInput("--separator only applies to tables");
  const CostReader costs(options);
  if (format == Format::MatrixMarket) return read_matrix_market(reader, costs);
  if (format == Format::Metis) return read_metis(reader, costs);
  if (format == Format::Pajek) return read_pajek(reader, costs);
  if (format == Format::Dimacs) return read_dimacs(reader, costs);
  if (format == Format::UpperTriangle) return read_triangle(reader, sample, costs);
  // The one row with numbers may be a header of pandas.
  const bool may_hide_edges =
      sample.lines.empty() || (!sample.comments.empty() && rows_with_a_number(sample) <= 1);
  if (is_table && may_hide_edges && !sample.multicut_header) {
    const Sample tagged = take_sample(reader.peek(), reader.is_at_end(), options, true);
    if (is_list_of_tags(sample, tagged, options)) return read_tags(reader, sample, tagged, options);
    if (sample.lines.empty()) return read_comments(reader, sample, tagged, options);
  }
  if (is_table && looks_like_counted_edges(sample))
    return read_counted_edges(reader, sample, options);
  const std::optional<Reading> of_networkx =
      is_table && options.columns.empty() ? networkx_reading(sample) : std::nullopt;
  if (of_networkx) return read_table(reader, {*of_networkx}, options);
  GraphData data = read_table(reader, list_readings(sample, options), options);
  if (sample.rival_separator != 0) {
    data.warnings.push_back(text("the lines are split at ", name_of(sample.separator), ", but ",
                                 name_of(sample.rival_separator),
                                 " split them alike too; --separator chooses"));
  }
  return data;
}

/// Of a file that is only numbers and names. Auto stands for a table.
Format format_by_shape(std::string_view first_lines, const Sample& sample,
                       const ReadOptions& options) {
  if (looks_like_counted_edges(sample) || !options.columns.empty() || options.header ||
      options.separator != 0)
    return Format::Auto;
  if (looks_like_triangle(sample)) return Format::UpperTriangle;
  return looks_like_metis(first_lines) ? Format::Metis : Format::Auto;
}

GraphData read_text(TextReader& reader, const ReadOptions& options, bool is_named_metis) {
  constexpr std::size_t kLongestBlankFile = 1024;
  const std::string_view first_lines = reader.peek();
  if (first_lines.find_first_not_of(" \t\r\n") == std::string_view::npos &&
      first_lines.size() < kLongestBlankFile) {
    throw InvalidInput("the file is empty");
  }
  const Sample sample = take_sample(first_lines, reader.is_at_end(), options);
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
  if (options.separator != 0 && options.separator != '\t' &&
      (std::isprint(static_cast<unsigned char>(options.separator)) == 0 ||
       io::is_digit(options.separator) || options.separator == '"'))
    throw InvalidInput(
        "the separator is a tab, or a printable character that is no digit or quote");
  check_bias(options.bias);
  return io::naming_file(path, [&] {
    io::InputFile file(path);
    const bool may_be_array = options.format == Format::Auto || options.format == Format::Matrix ||
                              options.format == Format::EdgeList;
    if (options.format == Format::Npy || (may_be_array && io::looks_like_npy(file.head())))
      return io::read_npy_graph(file, options).finish();
    io::TextReader reader(file, options.encoding);
    detail::GraphData data = io::read_text(reader, options, io::ending_of(path) == ".metis");
    if (reader.lacks_last_newline()) {
      data.notes.emplace_back("the last line has no line end: check that the file is complete");
    }
    return std::move(data).finish();
  });
}

}  // namespace lacut
