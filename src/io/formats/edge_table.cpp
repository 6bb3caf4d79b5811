// Tables of edges. Threads parse the pieces of each block; a line of three plain numbers takes a
// short path, and every other line the general one.
#include <cmath>

#include "graph/limits.hpp"
#include "io/formats/formats.hpp"
#include "io/table/layout.hpp"
#include "io/text/node_names.hpp"
#include "io/text/node_writer.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

using detail::GraphData;

/// Some lines and their edges. The code ~i stands for names[i].
struct alignas(64) Piece {
  std::string_view content;
  GraphData edges;
  std::vector<std::string> names;
  std::int64_t lines = 0;
  std::vector<std::size_t> lifted_marks;  ///< the edges before each line LIFTED
  std::optional<std::string> error;       ///< in the last of those lines
};

class LineParser {
 public:
  LineParser(const Layout& layout, const ReadOptions& options, Piece& piece)
      : layout_(layout),
        costs_(options),
        piece_(piece),
        is_plain_(layout.columns == std::array<std::size_t, 3>{0, 1, 2} &&
                  layout.fewest_fields == 3 && layout.decimal == '.' && !options.probabilities &&
                  !layout.has_signs && !layout.has_attributes) {}

  void parse_piece() {
    std::string_view rest = piece_.content;
    try {
      while (!rest.empty()) {
        ++piece_.lines;
        if (!is_plain_ || !take_plain_line(rest)) parse_line(take_line(rest));
      }
    } catch (const InvalidInput& error) {
      piece_.error = error.what();
    }
  }

 private:
  /// Digits and one separator. The \n that ends every line stops the scan.
  bool take_plain_id(const char*& at, Node& id) const {
    constexpr std::ptrdiff_t kMostDigits = 9;
    const char* start = at;
    std::uint32_t value = 0;
    for (; is_digit(*at); ++at) value = 10 * value + static_cast<std::uint32_t>(*at - '0');
    const std::ptrdiff_t digits = at - start;
    id = static_cast<Node>(value);
    const bool is_separated =
        *at == layout_.separator || (*at == '\t' && layout_.separator == kBlanks);
    ++at;
    return is_separated && digits > 0 && digits <= kMostDigits && (*start != '0' || digits == 1);
  }

  bool take_plain_line(std::string_view& rest) {
    const char* at = rest.data();
    const char* end = at + rest.size();
    Node u = 0;
    Node v = 0;
    if (!take_plain_id(at, u) || !take_plain_id(at, v)) return false;
    double cost = 0;
    const std::from_chars_result parsed = std::from_chars(at, end, cost);
    if (parsed.ec != std::errc{} || !(std::fabs(cost) <= kLargestCost)) return false;
    at = parsed.ptr + (*parsed.ptr == '\r' ? 1 : 0);
    if (*at != '\n') return false;
    rest = {at + 1, end};
    add_edge(u, v, cost);
    return true;
  }

  void parse_line(std::string_view line) {
    piece_.lines += lines_in(line) - 1;
    if (layout_.numbers_only && is_c_comment(line)) return;
    if (layout_.has_attributes && !looks_like_comment(line))
      line = without_attributes_ = with_plain_weight(line);
    const bool is_closed = fields_.split(line, layout_.separator);
    if (is_closed && fields_.empty()) return;
    if (looks_like_comment(line) && !(is_closed && is_edge_of_tagged_name())) return;
    if (!is_closed) throw InvalidInput("a quote is not closed where its field ends");

    std::size_t count = fields_.size();
    if (count == 1 && lower_case(fields_[0]) == "lifted") {
      piece_.lifted_marks.push_back(piece_.edges.costs.size());
      return;
    }
    if (count > layout_.most_fields && fields_[layout_.most_fields].starts_with('#')) {
      count = layout_.most_fields;
    }
    if (count < layout_.fewest_fields || count > layout_.most_fields) {
      throw InvalidInput(text("expected ", layout_.most_fields, " fields but found ", count, " in ",
                              excerpt(trim(line)), hint_for(count)));
    }
    const std::string_view cost = fields_[layout_.columns[2]];
    if (!layout_.header.empty() && !parse_number(cost) && fields_.copy() == layout_.header) return;
    const Node u = code_of(fields_[layout_.columns[0]]);
    const Node v = code_of(fields_[layout_.columns[1]]);
    const std::optional<int> sign = layout_.has_signs ? parse_sign(cost) : std::nullopt;
    add_edge(u, v, sign ? costs_.from_value(*sign) : costs_.from_field(cost, layout_.decimal));
  }

  /// Among named nodes, "#rust,#cpp,2" is an edge.
  bool is_edge_of_tagged_name() const {
    return layout_.has_names && fields_.size() == layout_.most_fields && fields_[0].size() > 1 &&
           !is_blank(fields_[0][1]) && parse_number(fields_[layout_.columns[2]], layout_.decimal);
  }

  std::string_view hint_for(std::size_t count) const {
    if (count < layout_.fewest_fields) return "";
    return layout_.separator == ',' ? "; decimal commas and names with commas need quotes" : "";
  }

  Node code_of(std::string_view field) {
    if (field.empty()) throw InvalidInput("a node is missing");
    const bool is_digits = std::ranges::all_of(field, is_digit);
    const bool is_padded = is_digits && field.size() > 1 && field.front() == '0';
    const bool is_name = layout_.has_names && !is_digits && !field.ends_with(".0");
    const std::optional<std::int64_t> id = parse_integer(field, layout_.decimal);
    if (id && !is_name && (!is_padded || layout_.numbers_only)) {
      if (*id >= 0 && *id <= la::kMaxIndex) return static_cast<Node>(*id);
      return code_of_name(text(*id));
    }
    if (!is_digits && !is_name && (layout_.numbers_only || parse_number(field, layout_.decimal))) {
      throw InvalidInput(text("the node ", excerpt(field), " is not a whole number below 2^53",
                              layout_.numbers_only ? "" : "; see --columns"));
    }
    if (field.find('\0') != std::string_view::npos)
      throw InvalidInput("the line holds a zero byte");
    return code_of_name(std::string(field));
  }

  Node code_of_name(std::string name) {
    piece_.names.push_back(std::move(name));
    return ~static_cast<Node>(piece_.names.size() - 1);
  }

  void add_edge(Node u, Node v, double cost) {
    piece_.edges.u.push_back(u);
    piece_.edges.v.push_back(v);
    piece_.edges.costs.push_back(cost);
  }

  const Layout& layout_;
  CostReader costs_;
  Piece& piece_;
  bool is_plain_;
  Fields fields_;
  std::string without_attributes_;
};

void deal_out(std::string_view block, std::vector<Piece>& pieces) {
  const std::size_t share = block.size() / pieces.size();
  for (Piece& piece : pieces) {
    const std::size_t end = &piece == &pieces.back() ? block.npos : block.find('\n', share);
    piece.content = block.substr(0, end == block.npos ? end : end + 1);
    block.remove_prefix(piece.content.size());
    piece.edges.u.clear();
    piece.edges.v.clear();
    piece.edges.costs.clear();
    piece.names.clear();
    piece.lifted_marks.clear();
    piece.lines = 0;
  }
}

void intern_names(Piece& piece, NodeNames& ids) {
  if (piece.names.empty()) return;
  for (std::vector<Node>* ends : {&piece.edges.u, &piece.edges.v}) {
    for (Node& code : *ends) code = code >= 0 ? code : ids.code_of(piece.names[~code]);
  }
}

constexpr la::Index kColumns = 3;

void append_column(la::Index column, const std::vector<Piece>& pieces, GraphData& data) {
  const auto append_all = [&](auto GraphData::*member) {
    for (const Piece& piece : pieces) {
      const auto& values = piece.edges.*member;
      (data.*member).insert((data.*member).end(), values.begin(), values.end());
    }
  };
  if (column == 0) {
    append_all(&GraphData::costs);
  } else {
    append_all(column == 1 ? &GraphData::u : &GraphData::v);
  }
}

}  // namespace

GraphData read_table(TextReader& reader, const Layout& layout, const ReadOptions& options) {
  while (reader.line() < static_cast<std::int64_t>(layout.first_data_line) && reader.next_line()) {
  }

  constexpr int kPiecesPerThread = 4;
  const la::cpu::Team team(options.threads);
  std::vector<Piece> pieces(static_cast<std::size_t>(kPiecesPerThread) * team.size());
  std::vector<Piece> parsed(pieces.size());
  GraphData data;
  NodeNames ids;
  std::size_t edges = 0;
  std::optional<std::size_t> base_edges;
  for (bool is_over = false; !is_over; pieces.swap(parsed)) {
    const std::string_view block = reader.peek();
    is_over = block.empty();
    deal_out(block, pieces);
    // The block before is appended meanwhile, since touching fresh memory is as slow as parsing.
    team.run(la::cpu::Chunking(kColumns + static_cast<la::Index>(pieces.size()), 1),
             [&](const la::cpu::Chunk& chunk) {
               if (chunk.number < kColumns) {
                 append_column(chunk.number, parsed, data);
               } else {
                 LineParser(layout, options, pieces[chunk.number - kColumns]).parse_piece();
               }
             });
    const bool is_first = edges == 0 && !is_over;
    for (Piece& piece : pieces) {
      reader.consume(piece.content.size(), piece.lines);
      if (piece.error) fail_at_line(reader.line(), *piece.error);
      intern_names(piece, ids);
      for (const std::size_t mark : piece.lifted_marks) {
        if (std::exchange(base_edges, edges + mark))
          throw InvalidInput("there are two lines LIFTED");
      }
      edges += piece.edges.costs.size();
    }
    detail::check_edge_count(static_cast<std::int64_t>(edges));
    data.reserve(is_first ? edges * (reader.known_size() / block.size() + 1) : edges);
  }

  data.lifted = edges - base_edges.value_or(edges);
  data.notes = layout.notes;
  ids.number_nodes(team, data);
  if (!data.names.empty() && !layout.has_names) {
    data.notes.emplace_back("some node ids are not plain numbers, so all are taken as names");
  }
  return data;
}

void write_table(OutputFile& file, const GraphData& data, Format format, bool renumber,
                 Notes& notes) {
  const GraphData indices;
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
