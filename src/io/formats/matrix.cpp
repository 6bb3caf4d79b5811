// Square matrices of costs, as NumPy, pandas, R and spreadsheets write them. The diagonal is
// ignored.
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "graph/node_ids.hpp"
#include "io/formats/table.hpp"
#include "io/text/decimal_mark.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

using detail::GraphData;

class MatrixTrial final : public Trial {
 public:
  MatrixTrial(Reading& reading, const ReadOptions& options)
      : reading_(reading), costs_(options), decimal_(reading.decimal, reading.separator) {
    detail::check_node_count(static_cast<std::int64_t>(reading.order()));
    data_.nodes = static_cast<Node>(reading.order());
  }

  std::int64_t take(std::string_view block) override {
    const std::int64_t first_line = line_;
    Fields cells;
    while (!block.empty()) {
      const std::string_view line = take_line(block);
      line_ += lines_in(line);
      if (std::cmp_less_equal(line_, reading_.first_data_line) || looks_like_comment(line))
        continue;
      try {
        if (!cells.split(line, reading_.separator))
          throw InvalidInput("a quote is not closed where its field ends");
        if (!cells.empty()) parse_row(cells);
      } catch (const InvalidInput& error) {
        fail_at_line(line_, error.what());
      }
    }
    return line_ - first_line;
  }

  GraphData finish(Findings& /*findings*/) override {
    reading_.decimal = decimal_.settle();
    if (rows_ < data_.nodes)
      throw InvalidInput(
          text("the matrix has ", data_.nodes, " columns, but only ", rows_, " rows"));
    Row names = reading_.header;
    for (std::string& name : names) name = tidy_name(name);
    const std::vector<Node> row_of_column = match_columns(names);
    for (Node& column : data_.v) column = row_of_column[column];
    require_costs(row_of_column);
    if (!row_names_.empty()) names = row_names_;
    if (const auto repeated = names.empty() ? std::nullopt : detail::give_names(data_, names)) {
      throw InvalidInput(
          text("the name ", excerpt(*repeated), " is missing or stands for two nodes"));
    }
    data_.notes.push_back(
        text("this is read as a matrix of ", data_.nodes, " nodes, without its diagonal"));
    entries_to_edges(data_, is_triangle_ ? detail::Symmetry::Declared : detail::Symmetry::Unknown);
    return std::move(data_);
  }

 private:
  struct Gap {
    Node row;
    Node column;
  };

  void parse_row(const Fields& cells) {
    const std::size_t margin = reading_.index_columns;
    const bool may_be_short = reading_.separator != kBlanks || margin > 0;
    if (rows_ == data_.nodes)
      throw InvalidInput(text("the matrix has ", data_.nodes, " columns, but more rows"));
    if (cells.size() > margin + reading_.order() ||
        (cells.size() < margin + reading_.order() && !may_be_short)) {
      throw InvalidInput(
          text("expected ", reading_.order(), " entries but found ", cells.size() - margin));
    }
    if (margin > 0) row_names_.push_back(tidy_name(cells[0]));
    for (Node column = 0; column < data_.nodes; ++column) {
      parse_cell(column, margin + column < cells.size() ? cells[margin + column] : "");
    }
    ++rows_;
  }

  /// Where the columns are in another order than the rows, the diagonal is only known at the end.
  void parse_cell(Node column, std::string_view cell) {
    const bool is_plain = !cell.empty() && is_digit(cell.back());
    if (!is_plain &&
        (is_absent(cell) || cell == "-" || std::isnan(parse_number(cell).value_or(0)))) {
      gaps_.push_back({rows_, column});
      return;
    }
    try {
      if (const double cost = costs_.from_field(cell, decimal_.of(cell, line_)); cost != 0)
        data_.add_edge(rows_, column, cost);
    } catch (const InvalidInput& error) {
      if (column != rows_) throw InvalidInput(text("column ", column + 1, ": ", error.what()));
      gaps_.push_back({rows_, column});
    }
  }

  /// By name if both axes have the same names, and by place if they share none.
  std::vector<Node> match_columns(const Row& names) const {
    std::vector<Node> rows(data_.nodes);
    std::iota(rows.begin(), rows.end(), 0);
    std::unordered_map<std::string, Node> row_named;
    for (Node row = 0; row < std::ssize(row_names_); ++row) row_named[row_names_[row]] = row;
    const auto is_row = [&](const std::string& name) { return row_named.contains(name); };
    const auto shared = std::ranges::count_if(names, is_row);
    if (shared == 0 || names == row_names_) return rows;
    if (shared < data_.nodes) {
      // R rewrites the column names that are no identifiers, and leaves the others in their place.
      for (Node column = 0; column < data_.nodes; ++column) {
        if (!is_row(names[column]) || row_named.at(names[column]) == column) continue;
        throw InvalidInput(text("the column ", excerpt(*std::ranges::find_if_not(names, is_row)),
                                " has no row of that name"));
      }
      return rows;
    }
    for (Node column = 0; column < data_.nodes; ++column) {
      const auto row = row_named.extract(names[column]);
      if (row.empty()) throw InvalidInput(text("two columns are called ", excerpt(names[column])));
      rows[column] = row.mapped();
    }
    return rows;
  }

  /// Only the diagonal may be empty, and one whole triangle.
  void require_costs(const std::vector<Node>& row_of_column) {
    std::erase_if(gaps_, [&](const Gap& gap) { return gap.row == row_of_column[gap.column]; });
    const auto above =
        std::ranges::count_if(gaps_, [](const Gap& gap) { return gap.row < gap.column; });
    is_triangle_ = std::ssize(gaps_) == std::int64_t{data_.nodes} * (data_.nodes - 1) / 2 &&
                   (above == 0 || above == std::ssize(gaps_));
    if (gaps_.empty() || is_triangle_) return;
    const auto place = [](Node index, const Row& names) {
      return names.empty() ? text(index + 1) : excerpt(names[index]);
    };
    throw InvalidInput(text("row ", place(gaps_[0].row, row_names_), ", column ",
                            place(gaps_[0].column, reading_.header),
                            " is empty or NaN, which is no cost"));
  }

  Reading& reading_;
  CostReader costs_;
  DecimalMark decimal_;
  std::int64_t line_ = 0;
  GraphData data_;
  Row row_names_;
  std::vector<Gap> gaps_;
  Node rows_ = 0;
  bool is_triangle_ = false;
};

}  // namespace

std::unique_ptr<Trial> matrix_trial(Reading& reading, const ReadOptions& options) {
  return std::make_unique<MatrixTrial>(reading, options);
}

}  // namespace lacut::io
