#include "io/table/layout.hpp"

#include "io/table/columns.hpp"
#include "io/text/text_reader.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

bool is_integer(std::string_view field) {
  return parse_integer(field).has_value();
}

/// pandas names the columns of an array 0, 1, 2, …, after an empty name for its index.
bool is_numbered_header(const Sample& sample, std::size_t at) {
  const Row& row = sample.rows[at];
  const std::size_t first = row[0].empty() ? 1 : 0;
  for (std::size_t column = first; column < row.size(); ++column) {
    if (row[column] != text(column - first)) return false;
  }
  if (at + 1 == sample.rows.size() || row.size() < 3) return false;
  const std::string& below = sample.rows[at + 1][0];
  return first == 1 ? !below.empty() : below.ends_with(".0");
}

/// Titles and the header come before it. A row of numbers is never a title, nor is anything below a
/// header, so a broken first edge gives an error and is not skipped.
std::size_t first_data_row(const Sample& sample) {
  for (std::size_t at = 0; at < sample.rows.size(); ++at) {
    const Row& row = sample.rows[at];
    const bool has_number = std::ranges::any_of(row, is_numeric);
    if (is_numbered_header(sample, at) || (names_the_nodes(row) && !has_number)) return at + 1;
    if (row.size() > 1 && is_integer(row[0]) && is_integer(row[1])) return at;
    const bool ends_like_edge =
        row.size() >= 3 && std::any_of(row.begin() + 2, row.end(), is_numeric);
    const bool names_among_numbers =
        !is_numeric(row[0]) && std::ranges::any_of(row, [](auto& f) { return !is_numeric(f); }) &&
        sample.separator == kBlanks && row.size() != sample.width;
    const bool header_follows = at + 1 < sample.rows.size() &&
                                names_the_nodes(sample.rows[at + 1]) &&
                                std::ranges::none_of(sample.rows[at + 1], is_numeric);
    if (ends_like_edge && !names_among_numbers && !header_follows) return at;
  }
  return sample.rows.size();
}

/// The row above the data, or else a comment there that names the columns, as NumPy and SNAP write.
Row find_header(const Sample& sample, std::size_t first_row) {
  if (first_row > 0 && sample.rows[first_row - 1].size() >= 3) {
    Row above = sample.rows[first_row - 1];
    const bool ends_unnamed = trim(sample.lines[first_row - 1].content).ends_with(sample.separator);
    if (ends_unnamed && above.size() < sample.width) above.resize(sample.width);
    return above;
  }
  Row header;
  Fields fields;
  for (const Line& comment : sample.comments) {
    if (first_row < sample.lines.size() && comment.index > sample.lines[first_row].index) break;
    const bool is_closed = fields.split(trim(comment.content).substr(1), sample.separator);
    if (is_closed && fields.size() == sample.width && names_the_nodes(fields.copy())) {
      header = fields.copy();
    }
  }
  return header;
}

/// Whether "1,234" could as well be a thousand and more.
bool could_be_thousands(std::string_view number) {
  if (number.starts_with('-')) number.remove_prefix(1);
  const std::size_t comma = number.find(',');
  return comma >= 1 && comma <= 3 && number.size() == comma + 4 && number.front() != '0';
}

char find_decimal(std::span<const Row> rows, std::span<const Line> lines, const Layout& layout) {
  const std::size_t column = layout.columns[2];
  std::optional<std::size_t> doubtful;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (column >= rows[at].size()) continue;
    const std::string& cost = rows[at][column];
    if (cost.find('.') != std::string::npos) return '.';
    if (cost.find(',') == std::string::npos) continue;
    if (layout.separator == ';' || !could_be_thousands(cost)) return ',';
    doubtful = doubtful.value_or(at);
  }
  if (doubtful) {
    fail_at_line(static_cast<std::int64_t>(lines[*doubtful].index) + 1,
                 text("the comma in ", excerpt(rows[*doubtful][column]),
                      " is ambiguous: pass --decimal , or remove the thousands separators"));
  }
  return layout.separator == ';' ? ',' : '.';
}

void describe_guess(Layout& layout) {
  std::string note = "nodes and cost are taken from the columns ";
  for (const std::size_t column : layout.columns) {
    append(note, column + 1);
    if (column < layout.header.size()) note += text(" (", excerpt(layout.header[column]), ")");
    note += column == layout.columns.back() ? "; --columns chooses others" : ", ";
  }
  layout.notes.push_back(note);
}

void choose_columns(Layout& layout, const Sample& sample, std::span<const Row> rows,
                    const ReadOptions& options) {
  // R leaves the column of row names without a header.
  if (layout.header.size() + 1 == sample.width && starts_with_index(rows)) {
    layout.header.insert(layout.header.begin(), "");
  }
  const bool has_header =
      !layout.header.empty() && (layout.separator != kBlanks || names_the_nodes(layout.header) ||
                                 layout.header.size() == sample.width);
  if (!has_header) layout.header.clear();
  layout.columns = options.columns.empty()
                       ? guess_columns(layout.header, rows, options.probabilities)
                       : chosen_columns(options.columns, layout.header);
  const std::size_t needed = std::ranges::max(layout.columns) + 1;
  layout.most_fields = std::max(needed, has_header ? layout.header.size() : sample.width);
  // Between blanks an empty field cannot be seen, and would shift the others.
  layout.fewest_fields = has_header && layout.separator != kBlanks ? needed : layout.most_fields;
  if (options.columns.empty() && (layout.most_fields > 3 || layout.columns != Columns{0, 1, 2})) {
    describe_guess(layout);
  }
}

/// Above the first number, "ash,elm,NA" is an edge that lacks its cost, and no header.
void refuse_edge_as_title(const Layout& layout, const Row& row, const Line& line) {
  const auto [u, v, cost] = layout.columns;
  if (row.size() <= std::max({u, v, cost}) || row[u].empty() || row[v].empty() || row[cost].empty())
    return;
  if (is_absent(row[cost]) || parse_sign(row[cost])) {
    fail_at_line(static_cast<std::int64_t>(line.index) + 1,
                 text("the cost ", excerpt(row[cost]), " is not a number"));
  }
}

void note_skipped_rows(Layout& layout, const Sample& sample, std::size_t first_row) {
  for (std::size_t at = 0; at < first_row; ++at) {
    refuse_edge_as_title(layout, sample.rows[at], sample.lines[at]);
    const bool is_header = at + 1 == first_row && !layout.header.empty();
    if (is_header && names_the_nodes(layout.header)) continue;
    layout.notes.push_back(
        text("line ", sample.lines[at].index + 1, " is taken as a ",
             is_header ? "header: " : "title: ", excerpt(trim(sample.lines[at].content))));
  }
}

}  // namespace

Layout find_layout(const Sample& sample, const ReadOptions& options) {
  Layout layout;
  layout.separator = sample.separator;
  layout.numbers_only = sample.multicut_header || options.format == Format::Multicut;
  std::size_t first_row = first_data_row(sample);
  if (sample.multicut_header) {
    const auto below =
        std::ranges::upper_bound(sample.lines, *sample.multicut_header, {}, &Line::index);
    first_row = std::min<std::size_t>(first_row, below - sample.lines.begin());
    layout.first_data_line = *sample.multicut_header + 1;
  }
  const std::span<const Row> rows = std::span(sample.rows).subspan(first_row);
  const std::span<const Line> lines = std::span(sample.lines).subspan(first_row);
  if (first_row > 0) {
    layout.first_data_line =
        std::max(layout.first_data_line,
                 sample.lines[first_row - 1].index +
                     static_cast<std::size_t>(lines_in(sample.lines[first_row - 1].content)));
  }
  // Edges above a stray MULTICUT line are still edges.
  if (!lines.empty()) layout.first_data_line = std::min(layout.first_data_line, lines[0].index);

  if (!layout.numbers_only) layout.header = find_header(sample, first_row);
  if (rows.empty() && !sample.multicut_header && !names_the_nodes(layout.header) &&
      !sample.lines.empty()) {
    fail_at_line(
        static_cast<std::int64_t>(sample.lines[0].index) + 1,
        text("expected edges as `node node cost`, but found ", excerpt(sample.lines[0].content)));
  }
  if (!layout.numbers_only || !options.columns.empty())
    choose_columns(layout, sample, rows, options);
  layout.has_signs = sample.sign_column == layout.columns[2];
  note_skipped_rows(layout, sample, first_row);
  layout.decimal = options.decimal != 0 ? options.decimal : find_decimal(rows, lines, layout);
  layout.has_names = !layout.numbers_only && std::ranges::any_of(rows, [&](const Row& row) {
    const auto is_name = [&](std::size_t column) {
      return column < row.size() && !is_numeric(row[column]);
    };
    return is_name(layout.columns[0]) || is_name(layout.columns[1]);
  });
  return layout;
}

}  // namespace lacut::io
