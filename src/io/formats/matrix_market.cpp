// Matrix Market files, in coordinate and in array form. Nodes keep their ids from 1.
#include <cmath>

#include "io/formats/formats.hpp"
#include "io/text/records.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

using detail::GraphData;

struct MarketHeader {
  bool is_array = false;
  bool is_pattern = false;
  bool is_symmetric = false;
  std::int64_t order = 0;
  std::int64_t entries = 0;
};

MarketHeader parse_banner(const Fields& words) {
  if (words.size() != 5 || lower_case(words[1]) != "matrix") {
    throw InvalidInput("expected `%%MatrixMarket matrix FORMAT FIELD SYMMETRY`");
  }
  const std::string format = lower_case(words[2]);
  const std::string field = lower_case(words[3]);
  const std::string symmetry = lower_case(words[4]);
  const auto require = [](const std::string& word, std::initializer_list<std::string_view> known) {
    if (std::ranges::find(known, word) != known.end()) return;
    throw InvalidInput(text("a matrix that is ", excerpt(word), " holds no costs of a graph"));
  };
  require(format, {"coordinate", "array"});
  require(field, {"real", "double", "integer", "unsigned-integer", "pattern"});
  require(symmetry, {"general", "symmetric"});
  if (format == "array" && field == "pattern") throw InvalidInput("an array cannot be a pattern");
  return {format == "array", field == "pattern", symmetry == "symmetric"};
}

void parse_sizes(const Fields& fields, MarketHeader& header) {
  if (fields.size() != (header.is_array ? 2 : 3)) {
    throw InvalidInput(
        text("expected the sizes `rows columns", header.is_array ? "`" : " entries`"));
  }
  header.order = whole_number(fields[0]);
  if (header.order != whole_number(fields[1])) {
    throw InvalidInput(text("the matrix is rectangular (", fields[0], " by ", fields[1],
                            "), but a graph needs a square one"));
  }
  detail::check_node_count(header.order);
  const std::int64_t n = header.order;
  const std::int64_t in_array = header.is_symmetric ? n * (n + 1) / 2 : n * n;
  header.entries = header.is_array ? in_array : whole_number(fields[2]);
  detail::check_edge_count(header.entries);
}

class EntryParser {
 public:
  EntryParser(const MarketHeader& header, const CostReader& costs, GraphData& data)
      : header_(header), costs_(costs), data_(data) {}

  void parse(const Fields& fields) {
    if (++count_ > header_.entries) {
      throw InvalidInput(text("the header promises only ", header_.entries, " entries"));
    }
    const std::size_t expected = header_.is_array ? 1 : header_.is_pattern ? 2 : 3;
    if (fields.size() != expected) {
      throw InvalidInput(text("expected ", expected, " fields but found ", fields.size()));
    }
    if (!header_.is_array) {
      row_ = node_from_one(fields[0], header_.order);
      column_ = node_from_one(fields[1], header_.order);
    }
    const std::string_view value = fields[expected - 1];
    const bool is_ignored = row_ == column_ && std::isnan(parse_number(value).value_or(0));
    const double cost = header_.is_pattern ? 1 : is_ignored ? 0 : costs_.from_field(value);
    if (!header_.is_array) return data_.add_edge(row_, column_, cost);
    // Arrays run down the columns, a symmetric one from the diagonal on.
    if (cost != 0) data_.add_edge(row_, column_, cost);
    if (++row_ == header_.order) {
      ++column_;
      row_ = header_.is_symmetric ? column_ : 0;
    }
  }

  std::int64_t count() const { return count_; }

 private:
  const MarketHeader& header_;
  const CostReader& costs_;
  GraphData& data_;
  std::int64_t count_ = 0;
  Node row_ = 0;
  Node column_ = 0;
};

}  // namespace

bool looks_like_matrix_market(std::string_view first_lines) {
  constexpr std::string_view kWord = "matrixmarket";
  const std::size_t start = first_lines.find_first_not_of("% \t\r\n");
  return start != std::string_view::npos && start > 0 &&
         lower_case(first_lines.substr(start, kWord.size())) == kWord;
}

GraphData read_matrix_market(TextReader& reader, const CostReader& costs) {
  Fields fields;
  next_fields(reader, fields, false);
  MarketHeader header = reader.on_this_line([&] { return parse_banner(fields); });
  if (!next_fields(reader, fields, true)) fail_at_line(reader.line(), "the sizes are missing");
  reader.on_this_line([&] { parse_sizes(fields, header); });

  GraphData data;
  data.nodes = static_cast<Node>(header.order);
  data.first_id = 1;
  data.read_as = "a Matrix Market matrix";
  EntryParser parser(header, costs, data);
  while (next_fields(reader, fields, true)) reader.on_this_line([&] { parser.parse(fields); });
  if (parser.count() < header.entries) {
    fail_at_line(reader.line(), text("the file ends after ", parser.count(), " of the ",
                                     header.entries, " entries that its header promises"));
  }
  if (header.is_pattern) data.notes.emplace_back("the matrix is a pattern: each entry costs 1");
  entries_to_edges(data,
                   header.is_symmetric ? detail::Symmetry::Declared : detail::Symmetry::Unknown);
  return data;
}

void write_matrix_market(OutputFile& file, const GraphData& merged) {
  file.write("%%MatrixMarket matrix coordinate real symmetric\n");
  file.write(merged.nodes, ' ', merged.nodes, ' ', merged.u.size(), '\n');
  for (std::size_t e = 0; e < merged.u.size(); ++e) {
    file.write(merged.v[e] + 1, ' ', merged.u[e] + 1, ' ', merged.costs[e], '\n');
  }
}

}  // namespace lacut::io
