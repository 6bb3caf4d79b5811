// The readings of a table as edges: which columns hold the nodes, and which the cost.
#include "io/table/edge_header.hpp"
#include "io/table/header_names.hpp"
#include "io/text/text_reader.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

bool is_name(std::string_view cell) {
  return !is_numeric(cell);
}

bool can_be_node(std::string_view cell) {
  return parse_integer(cell, mark_in(cell)) || (!cell.empty() && is_name(cell));
}

/// In seconds or milliseconds, from 1990 to 2040.
bool is_unix_time(std::string_view cell) {
  constexpr double kEarliest = 6.3e8;
  constexpr double kLatest = 2.2e9;
  const double value = parse_number(cell, mark_in(cell)).value_or(0);
  return (value >= kEarliest && value <= kLatest) ||
         (value / 1000 >= kEarliest && value / 1000 <= kLatest);
}

class ColumnFinder {
 public:
  ColumnFinder(const Sample& sample, const TableStart& start, const ReadOptions& options,
               std::vector<Reading>& readings)
      : sample_(sample),
        first_row_(start.first_row),
        rows_(std::span(sample.rows).subspan(start.first_row)),
        start_(start.reading),
        header_(start.reading.header),
        width_(std::max(header_.size(), rows_.empty() ? 0 : rows_.front().size())),
        options_(options),
        readings_(readings) {}

  void add_readings() {
    Reading reading = start_;
    if (!options_.columns.empty()) return add(reading, chosen_columns(options_.columns, header_));
    if (reading.is_multicut) return add(reading, {0, 1, 2});
    while (reading.index_columns + 3 < width_ && is_plainly_index(reading.index_columns))
      ++reading.index_columns;
    if (const std::optional<ColumnPair> nodes = named_nodes(header_)) {
      if (reading.evidence == Evidence::Plain) reading.evidence = Evidence::UsualNames;
      return add_costs(reading, *nodes);
    }
    if (reading.index_columns == 0 && may_start_with_index()) return add_with_index(reading);
    add_first_columns(reading);
  }

 private:
  std::ptrdiff_t count(std::size_t column, bool (*holds)(std::string_view)) const {
    return std::ranges::count_if(
        rows_, [&](const Row& row) { return column < row.size() && holds(row[column]); });
  }
  bool all(std::size_t column, bool (*holds)(std::string_view)) const {
    return !rows_.empty() && count(column, holds) == std::ssize(rows_);
  }
  bool mostly(std::size_t column, bool (*holds)(std::string_view)) const {
    return 2 * count(column, holds) > std::ssize(rows_);
  }
  bool is_signed(std::size_t column) const { return count(column, is_negative) > 0; }

  bool is_plainly_index(std::size_t column) const {
    return mostly(column, [](std::string_view cell) { return cell.empty(); }) ||
           meaning_of(header_, column) == Meaning::Index;
  }

  /// Where only the third column has negative numbers, it holds the costs.
  bool may_start_with_index() const {
    const bool has_named_pairs = all(0, is_numeric) && all(1, is_name) && all(2, is_name);
    // Such as gene1 and gene2.
    const bool starts_with_twins =
        header_.size() > 1 && header_[0].size() > 1 && header_[0].size() == header_[1].size() &&
        header_[1].starts_with(header_[0].substr(0, header_[0].size() - 1));
    const bool is_too_short = rows_.size() < 3 && is_signed(3) && !has_named_pairs;
    return width_ > 3 && !starts_with_twins && !is_too_short && all(2, can_be_node) &&
           (!is_signed(2) || is_signed(1) || is_signed(3)) &&
           (has_named_pairs ? has_distinct_first_cells(rows_)
                            : numbers_its_rows(sample_, first_row_));
  }

  void add_with_index(const Reading& start) {
    Reading indexed = start;
    indexed.index_columns = 1;
    indexed.is_guess = true;
    add_first_columns(indexed);
    if (!mostly(2, is_numeric) || is_signed(3) || is_signed(2)) return;
    Reading plain = start;
    if (counts_rows(rows_)) {
      plain.claims.needs_sign = "the first column numbers the rows";
      plain.evidence = std::max(plain.evidence, Evidence::Shape);
    }
    add_first_columns(plain);
  }

  void add_first_columns(const Reading& reading) {
    std::size_t next = reading.index_columns;
    const auto take = [&] {
      if (next == named_cost(header_, options_.probabilities)) ++next;
      return next++;
    };
    add_costs(reading, {take(), take()});
  }

  /// The column with a cost's name, or else the first of numbers after the nodes. If that has no
  /// negative number, another one that has could be the cost as well.
  void add_costs(Reading reading, ColumnPair nodes) {
    reading.claims.data_sets = named_data_sets(header_, nodes);
    std::vector<std::size_t> others;
    const std::size_t after_nodes = std::ranges::max(nodes) + 1;
    for (std::size_t column = after_nodes; column < width_; ++column) {
      if (mostly(column, is_numeric)) others.push_back(column);
    }
    const std::optional<std::size_t> named = named_cost(header_, options_.probabilities);
    const std::size_t guess = named.value_or(others.empty() ? after_nodes : others.front());
    const Meaning meaning =
        !named && all(guess, is_unix_time) ? Meaning::Time : meaning_of(header_, guess);
    if (options_.probabilities || meaning == Meaning::Cost || is_signed(guess))
      return add(reading, {nodes[0], nodes[1], guess});

    std::erase_if(others, [&](std::size_t column) {
      return column == guess || meaning_of(header_, column) == Meaning::Position;
    });
    reading.claims.unsigned_columns = others;
    const bool is_no_cost = meaning == Meaning::Time || meaning == Meaning::PValue;
    const std::string objection =
        text("column ", describe_column(header_, guess), " seems to hold ",
             meaning == Meaning::Time ? "times" : "p-values",
             " and not costs; name the cost's column with --columns");
    if (is_no_cost) reading.claims.needs_sign = objection;
    const bool yields = is_no_cost || meaning == Meaning::ProbabilityOrPValue;
    const auto first_signed = std::ranges::find_if(others, [&](auto c) { return is_signed(c); });
    if (!yields || first_signed == others.end()) add(reading, {nodes[0], nodes[1], guess});
    if (!yields) return;
    reading.claims.needs_sign = objection;
    reading.is_guess = true;
    for (const std::size_t cost : others) {
      if (first_signed != others.end() && cost != *first_signed) continue;
      reading.claims.unsigned_columns = others;
      std::erase(reading.claims.unsigned_columns, cost);
      add(reading, {nodes[0], nodes[1], cost});
    }
  }

  void add(Reading reading, const Columns& columns) {
    reading.columns = columns;
    const std::size_t needed = std::ranges::max(columns) + 1;
    const bool is_chosen = !options_.columns.empty();
    if (!reading.is_multicut || is_chosen)
      reading.width = std::max(needed, header_.empty() ? sample_.width : header_.size());
    // Between blanks an empty field cannot be seen, and would shift the others.
    reading.fewest_fields =
        !header_.empty() && reading.separator != kBlanks ? needed : reading.width;
    reading.has_signs = sample_.sign_column == columns[2];
    reading.has_names =
        !reading.is_multicut && count(columns[0], is_name) + count(columns[1], is_name) > 0;
    if (!is_chosen && (reading.width > 3 || columns != Columns{0, 1, 2})) {
      reading.notes.push_back(
          text("nodes and cost are taken from the columns ", describe_column(header_, columns[0]),
               ", ", describe_column(header_, columns[1]), ", ",
               describe_column(header_, columns[2]), "; --columns chooses others"));
      const bool is_usual =
          named_nodes(header_) && named_cost(header_, options_.probabilities) == columns[2];
      reading.is_guess |= !is_usual && reading.order() > 3;
    }
    if (!sample_.known_first_row) note_skipped_rows(reading);
    readings_.push_back(std::move(reading));
  }

  void note_skipped_rows(Reading& reading) const {
    for (std::size_t at = 0; at < first_row_; ++at) {
      const Line& line = sample_.lines[at];
      const bool is_header = at + 1 == first_row_ && !header_.empty();
      if (is_header && options_.header == true) continue;
      refuse_edge_as_title(reading.columns, sample_.rows[at], line);
      if (is_header && named_nodes(header_)) continue;
      reading.is_guess |= !is_header;
      reading.notes.push_back(
          text("line ", line.index + 1, " is taken as a ",
               is_header ? "header: " : "title: ", excerpt(trim(line.content))));
    }
  }

  /// Above the first number, "ash,elm,NA" is an edge that lacks its cost, and no header.
  static void refuse_edge_as_title(const Columns& columns, const Row& row, const Line& line) {
    const auto is_filled = [&](std::size_t at) { return at < row.size() && !row[at].empty(); };
    if (!std::ranges::all_of(columns, is_filled)) return;
    const std::string& cost = row[columns[2]];
    if (is_absent(cost) || parse_sign(cost))
      fail_at_line(static_cast<std::int64_t>(line.index) + 1,
                   text("the cost ", excerpt(cost), " is not a number"));
  }

  const Sample& sample_;
  std::size_t first_row_;
  std::span<const Row> rows_;
  const Reading& start_;
  const Row& header_;
  std::size_t width_;
  const ReadOptions& options_;
  std::vector<Reading>& readings_;
};

}  // namespace

std::vector<Reading> edge_readings(const Sample& sample, const ReadOptions& options) {
  std::vector<Reading> readings;
  for (const TableStart& start : table_starts(sample, options)) {
    const Row& header = start.reading.header;
    const bool has_no_edges =
        start.first_row == sample.rows.size() && !sample.lines.empty() && !sample.known_first_row;
    if (has_no_edges && !sample.multicut_header && !named_nodes(header) &&
        !has_chosen_names(options.columns, header)) {
      fail_at_line(
          static_cast<std::int64_t>(sample.lines[0].index) + 1,
          text("expected edges as `node node cost`, but found ", excerpt(sample.lines[0].content)));
    }
    ColumnFinder(sample, start, options, readings).add_readings();
  }
  return readings;
}

}  // namespace lacut::io
