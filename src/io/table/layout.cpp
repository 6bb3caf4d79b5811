#include "io/table/layout.hpp"

#include <map>

#include "io/table/columns.hpp"
#include "io/text/text_reader.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

constexpr std::size_t kSampledLines = 1000;

struct Line {
  std::size_t index;
  std::string_view content;
};

struct Sample {
  std::vector<Line> lines;  ///< without comments and empty ones
  std::vector<Line> comments;
  std::optional<std::size_t> multicut_header;
  std::size_t end = 0;
};

Sample take_sample(std::string_view rest) {
  Sample sample;
  for (; !rest.empty() && sample.lines.size() < kSampledLines; ++sample.end) {
    const std::string_view line = take_line(rest);
    std::string word = lower_case(trim(line.substr(0, line.find_last_not_of(",;\t\r ") + 1)));
    std::erase(word, '"');
    if (word == "multicut" && !sample.multicut_header) {
      sample.multicut_header = sample.end;
    } else if (!word.empty()) {
      (looks_like_comment(line) ? sample.comments : sample.lines).push_back({sample.end, line});
    }
  }
  return sample;
}

/// The sample, as one separator splits it.
struct Table {
  char separator;
  std::vector<Row> rows;
  std::size_t width = 0;  ///< the commonest among rows that could be edges
  std::size_t fitting = 0;
};

bool could_be_edge(const Row& row) {
  return row.size() >= 3 && std::ranges::any_of(row, is_numeric);
}

Table split_sample(const Sample& sample, char separator) {
  Table table{separator, {}};
  std::map<std::size_t, std::size_t> widths;
  Fields fields;
  for (const Line& line : sample.lines) {
    const bool is_closed = fields.split(line.content, separator);
    table.rows.push_back(is_closed && !fields.empty() ? fields.copy()
                                                      : Row{std::string(line.content)});
    if (!could_be_edge(table.rows.back())) continue;
    ++table.fitting;
    const std::size_t width = fields.size();
    if (++widths[width] > widths[table.width]) table.width = width;
  }
  return table;
}

bool is_integer(std::string_view field) {
  return parse_integer(field).has_value();
}

Table best_table(const Sample& sample) {
  Table best = split_sample(sample, '\t');
  for (const char separator : {';', '|', ',', kBlanks}) {
    Table table = split_sample(sample, separator);
    // Tabs between plain numbers may give way to spaces further down.
    const bool is_looser = best.separator == '\t' && separator == kBlanks && best.width == 3 &&
                           table.rows == best.rows && is_integer(best.rows.back().front());
    // Blanks also split titles and names, so another separator that fits most rows stands.
    const bool is_settled = separator == kBlanks && 2 * best.fitting > best.rows.size() &&
                            (best.separator != '\t' || table.width != best.width);
    if (is_looser || (table.fitting > best.fitting && !is_settled)) best = std::move(table);
  }
  return best;
}

/// pandas names the columns of an array 0, 1, 2, …, after an empty name for its index.
bool is_numbered_header(const Table& table, std::size_t at) {
  const Row& row = table.rows[at];
  const std::size_t first = row[0].empty() ? 1 : 0;
  for (std::size_t column = first; column < row.size(); ++column) {
    if (row[column] != text(column - first)) return false;
  }
  if (at + 1 == table.rows.size() || row.size() < 3) return false;
  const std::string& below = table.rows[at + 1][0];
  return first == 1 ? !below.empty() : below.ends_with(".0");
}

/// Titles and the header come before it. A row of numbers is never a title, nor is anything below a
/// header, so a broken first edge gives an error and is not skipped.
std::size_t first_data_row(const Table& table) {
  for (std::size_t at = 0; at < table.rows.size(); ++at) {
    const Row& row = table.rows[at];
    const bool has_number = std::ranges::any_of(row, is_numeric);
    if (is_numbered_header(table, at) || (names_the_nodes(row) && !has_number)) return at + 1;
    if (row.size() > 1 && is_integer(row[0]) && is_integer(row[1])) return at;
    const bool ends_like_edge =
        row.size() >= 3 && std::any_of(row.begin() + 2, row.end(), is_numeric);
    const bool names_among_numbers =
        !is_numeric(row[0]) && std::ranges::any_of(row, [](auto& f) { return !is_numeric(f); }) &&
        table.separator == kBlanks && row.size() != table.width;
    const bool header_follows = at + 1 < table.rows.size() && names_the_nodes(table.rows[at + 1]) &&
                                std::ranges::none_of(table.rows[at + 1], is_numeric);
    if (ends_like_edge && !names_among_numbers && !header_follows) return at;
  }
  return table.rows.size();
}

/// The row above the data, or else a comment there that names the columns, as NumPy and SNAP write.
Row find_header(const Sample& sample, const Table& table, std::size_t first_row) {
  if (first_row > 0 && table.rows[first_row - 1].size() >= 3) {
    Row above = table.rows[first_row - 1];
    const bool ends_unnamed = trim(sample.lines[first_row - 1].content).ends_with(table.separator);
    if (ends_unnamed && above.size() < table.width) above.resize(table.width);
    return above;
  }
  Row header;
  Fields fields;
  for (const Line& comment : sample.comments) {
    if (first_row < sample.lines.size() && comment.index > sample.lines[first_row].index) break;
    const bool is_closed = fields.split(trim(comment.content).substr(1), table.separator);
    if (is_closed && fields.size() == table.width && names_the_nodes(fields.copy())) {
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

void choose_columns(Layout& layout, const Table& table, std::span<const Row> rows,
                    const ReadOptions& options) {
  // R leaves the column of row names without a header.
  if (layout.header.size() + 1 == table.width && starts_with_index(rows)) {
    layout.header.insert(layout.header.begin(), "");
  }
  const bool has_header =
      !layout.header.empty() && (layout.separator != kBlanks || names_the_nodes(layout.header) ||
                                 layout.header.size() == table.width);
  if (!has_header) layout.header.clear();
  layout.columns = options.columns.empty() ? guess_columns(layout.header, rows)
                                           : chosen_columns(options.columns, layout.header);
  const std::size_t needed = std::ranges::max(layout.columns) + 1;
  layout.most_fields = std::max(needed, has_header ? layout.header.size() : table.width);
  // Between blanks an empty field cannot be seen, and would shift the others.
  layout.fewest_fields = has_header && layout.separator != kBlanks ? needed : layout.most_fields;
  if (options.columns.empty() && (layout.most_fields > 3 || layout.columns != Columns{0, 1, 2})) {
    describe_guess(layout);
  }
}

void note_skipped_rows(Layout& layout, const Sample& sample, std::size_t first_row) {
  for (std::size_t at = 0; at < first_row; ++at) {
    const bool is_header = at + 1 == first_row && !layout.header.empty();
    if (is_header && names_the_nodes(layout.header)) continue;
    layout.notes.push_back(
        text("line ", sample.lines[at].index + 1, " is taken as a ",
             is_header ? "header: " : "title: ", excerpt(trim(sample.lines[at].content))));
  }
}

}  // namespace

Layout find_layout(std::string_view first_lines, const ReadOptions& options) {
  const Sample sample = take_sample(first_lines);
  Table table = best_table(sample);
  if (table.fitting == 0 && !sample.lines.empty()) {
    const std::string_view last = sample.lines.back().content;
    const std::size_t mark = last.find_first_of("\t;|,");
    table = split_sample(sample, mark != std::string_view::npos ? last[mark] : kBlanks);
  }

  Layout layout;
  layout.separator = table.separator;
  layout.numbers_only = sample.multicut_header || options.format == Format::Multicut;
  std::size_t first_row = first_data_row(table);
  if (sample.multicut_header) {
    const auto below =
        std::ranges::upper_bound(sample.lines, *sample.multicut_header, {}, &Line::index);
    first_row = std::min<std::size_t>(first_row, below - sample.lines.begin());
    layout.first_data_line = *sample.multicut_header + 1;
  }
  const std::span<const Row> rows = std::span(table.rows).subspan(first_row);
  const std::span<const Line> lines = std::span(sample.lines).subspan(first_row);
  if (first_row > 0) {
    layout.first_data_line =
        std::max(layout.first_data_line, sample.lines[first_row - 1].index + 1);
  }
  // Edges above a stray MULTICUT line are still edges.
  if (!lines.empty()) layout.first_data_line = std::min(layout.first_data_line, lines[0].index);

  if (!layout.numbers_only) layout.header = find_header(sample, table, first_row);
  if (rows.empty() && !sample.multicut_header && !names_the_nodes(layout.header) &&
      !sample.lines.empty()) {
    fail_at_line(
        static_cast<std::int64_t>(sample.lines[0].index) + 1,
        text("expected edges as `node node cost`, but found ", excerpt(sample.lines[0].content)));
  }
  if (!layout.numbers_only || !options.columns.empty())
    choose_columns(layout, table, rows, options);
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
