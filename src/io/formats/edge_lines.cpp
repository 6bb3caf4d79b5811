// A line of three plain numbers takes a short path, and every other line the general one.
#include "io/formats/edge_lines.hpp"

#include <cmath>

#include "graph/limits.hpp"
#include "io/formats/formats.hpp"
#include "io/text/read_double.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

class LineParser {
 public:
  LineParser(const Reading& reading, const ReadOptions& options, Piece& piece)
      : reading_(reading),
        costs_(options),
        piece_(piece),
        takes_pairs_(options.takes_pairs),
        is_plain_(reading.columns == std::array<std::size_t, 3>{0, 1, 2} &&
                  reading.fewest_fields == 3 && reading.decimal != ',' &&
                  !reading.claims.data_sets && !options.probabilities && !reading.has_signs &&
                  !reading.has_attributes) {}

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
        *at == reading_.separator || (*at == '\t' && reading_.separator == kBlanks);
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
    const std::from_chars_result parsed = read_double(at, end, cost);
    if (parsed.ec != std::errc{} || !(std::fabs(cost) <= kLargestCost)) return false;
    const std::string_view number(at, parsed.ptr);
    at = parsed.ptr + (*parsed.ptr == '\r' ? 1 : 0);
    if (*at != '\n') return false;
    if (!piece_.decimal.has_seen_point()) piece_.decimal.of(number, piece_.lines);
    rest = {at + 1, end};
    add_edge(u, v, cost);
    return true;
  }

  void parse_line(std::string_view line) {
    piece_.lines += lines_in(line) - 1;
    if (reading_.is_multicut && is_c_comment(line)) return;
    if (reading_.has_attributes && !looks_like_comment(line))
      line = without_attributes_ = with_plain_weight(line, takes_pairs_);
    const bool is_closed = fields_.split(line, reading_.separator);
    if (is_closed && fields_.empty()) return;
    if (looks_like_comment(line) && !(is_closed && is_edge_of_tagged_name())) return;
    if (!is_closed) throw InvalidInput("a quote is not closed where its field ends");

    std::size_t count = fields_.size();
    if (count == 1 && lower_case(fields_[0]) == "lifted") {
      piece_.lifted_marks.push_back(piece_.edges.costs.size());
      return;
    }
    if (count > reading_.width && fields_[reading_.width].starts_with('#')) {
      count = reading_.width;
    }
    if (count < reading_.fewest_fields && lacks_only_empty_cells(line)) {
      if (count <= std::ranges::max(reading_.columns))
        throw InvalidInput(count <= reading_.columns[2] && !reading_.is_unweighted()
                               ? "the cost is empty"
                               : "a node is missing");
      count = reading_.fewest_fields;
    }
    if (count < reading_.fewest_fields || count > reading_.width) {
      throw InvalidInput(text("expected ", reading_.width, " fields but found ", count, " in ",
                              excerpt(trim(line)), hint_for(count)));
    }
    const std::string_view cost = fields_[reading_.columns[2]];
    if (!reading_.header.empty() && !parse_number(cost) && fields_.copy() == reading_.header)
      return;
    const Node u = code_of(fields_[reading_.columns[0]]);
    const Node v = code_of(fields_[reading_.columns[1]]);
    test_claims();
    if (reading_.is_unweighted()) return add_edge(u, v, 1);
    const std::optional<int> sign = reading_.has_signs ? parse_sign(cost) : std::nullopt;
    add_edge(u, v,
             sign ? costs_.from_value(*sign)
                  : costs_.from_field(cost, piece_.decimal.of(cost, piece_.lines)));
  }

  bool lacks_only_empty_cells(std::string_view line) const {
    return reading_.separator != kBlanks &&
           std::cmp_greater_equal(std::ranges::count(line, reading_.separator) + 1,
                                  reading_.fewest_fields);
  }

  std::string_view cell(std::size_t column) const {
    return column < fields_.size() ? fields_[column] : "";
  }

  void test_claims() {
    for (const std::size_t column : reading_.claims.unsigned_columns) {
      if (is_negative(cell(column)) && std::ranges::count(piece_.signed_columns, column) == 0)
        piece_.signed_columns.push_back(column);
    }
    if (!reading_.claims.data_sets) return;
    for (const std::size_t end : {0, 1}) {
      const std::size_t column = (*reading_.claims.data_sets)[end];
      piece_.data_sets.push_back(
          column == reading_.columns[end] ? end : std::hash<std::string_view>{}(cell(column)));
    }
  }

  /// Among named nodes, "#rust,#cpp,2" is an edge.
  bool is_edge_of_tagged_name() const {
    return reading_.has_names && fields_.size() == reading_.width && fields_[0].size() > 1 &&
           !is_blank(fields_[0][1]) &&
           (reading_.is_unweighted() || is_numeric(fields_[reading_.columns[2]]));
  }

  std::string_view hint_for(std::size_t count) const {
    if (count < reading_.fewest_fields)
      return count == 2 && piece_.edges.costs.empty() ? kPairsHint : "";
    return reading_.separator == ',' ? "; decimal commas and names with commas need quotes" : "";
  }

  Node code_of(std::string_view field) {
    if (field.empty()) throw InvalidInput("a node is missing");
    const bool is_digits = std::ranges::all_of(field, is_digit);
    const bool is_padded = is_digits && field.size() > 1 && field.front() == '0';
    const bool is_name = reading_.has_names && !is_digits && !field.ends_with(".0");
    const char decimal = is_digits ? '.' : mark_in(field);
    const std::optional<std::int64_t> id = parse_integer(field, decimal);
    if (id && !is_name && decimal == ',' && !field.ends_with(",0"))
      piece_.decimal.of(field, piece_.lines);  // 1,000 could be a thousand
    if (id && !is_name && (!is_padded || reading_.is_multicut)) {
      if (*id >= 0 && *id <= la::kMaxIndex) return static_cast<Node>(*id);
      return code_of_name(text(*id));
    }
    if (!is_digits && !is_name && (reading_.is_multicut || parse_number(field, decimal))) {
      throw InvalidInput(text("the node ", excerpt(field), " is not a whole number below 2^53",
                              reading_.is_multicut ? "" : "; see --columns"));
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

  const Reading& reading_;
  CostReader costs_;
  Piece& piece_;
  bool takes_pairs_;
  bool is_plain_;
  Fields fields_;
  std::string without_attributes_;
};

}  // namespace

void parse_piece(const Reading& reading, const ReadOptions& options, Piece& piece) {
  LineParser(reading, options, piece).parse_piece();
}

}  // namespace lacut::io
