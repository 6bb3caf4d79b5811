#include "io/table/matrix_layout.hpp"

#include <cmath>
#include <functional>
#include <set>

#include "io/text/fields.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

bool is_entry(std::string_view cell) {
  return is_numeric(cell) || is_absent(cell) || cell == "-";
}

/// One way to see the rows from `first` on as a square of numbers.
struct Block {
  const Sample& sample;
  std::size_t first;
  std::size_t order;
  bool has_header;
  std::size_t margin;  ///< 1 if each row starts with its name

  std::span<const Row> rows() const { return std::span(sample.rows).subspan(first); }
  /// The size of the square that the sample shows.
  std::size_t shown() const { return std::min(order, rows().size()); }

  std::optional<double> at(std::size_t row, std::size_t column) const {
    const Row& cells = rows()[row];
    if (margin + column >= cells.size()) return std::nullopt;
    const std::string& cell = cells[margin + column];
    return parse_number(cell, cell.find(',') != std::string::npos ? ',' : '.');
  }

  /// R leaves out the cell above the row names.
  Row column_names() const {
    if (!has_header) return {};
    const Row& header = sample.rows[first - 1];
    return {header.end() - static_cast<std::ptrdiff_t>(order), header.end()};
  }

  /// A few words do not count against a symmetric square. The reader then names them.
  bool holds_numbers() const {
    std::size_t words = 0;
    for (const Row& row : rows()) {
      if (row.size() > margin + order) return false;
      words += std::count_if(row.begin() + static_cast<std::ptrdiff_t>(margin), row.end(),
                             std::not_fn(is_entry));
    }
    return words == 0 || (order > 3 && 2 * words <= order && is_square() && is_symmetric());
  }

  bool is_square() const {
    return sample.is_whole ? rows().size() == order : rows().size() < order;
  }

  /// An empty cell does not count against it, but there must be some full pairs.
  bool is_symmetric() const {
    constexpr double kTolerance = 1e-4;
    bool has_pair = false;
    for (std::size_t i = 0; i < shown(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const std::optional<double> lower = at(i, j);
        const std::optional<double> upper = at(j, i);
        if (!lower || !upper) continue;
        if (std::fabs(*lower - *upper) > kTolerance * std::max(std::fabs(*lower), kTolerance))
          return false;
        has_pair = true;
      }
    }
    return has_pair;
  }

  bool has_even_diagonal() const {
    const auto on_diagonal = [&](std::size_t i) { return text(at(i, i).value_or(std::nan(""))); };
    for (std::size_t i = 1; i < shown(); ++i) {
      if (on_diagonal(i) != on_diagonal(0)) return false;
    }
    return true;
  }

  /// Numbers do not count, since pandas gives any table those.
  bool has_same_names() const {
    const Row names = column_names();
    return margin == 1 && rows().size() > 1 && !std::ranges::all_of(names, is_numeric) &&
           std::ranges::all_of(
               rows(), [&](const Row& row) { return std::ranges::count(names, row[0]) > 0; });
  }

  /// Whether its first two columns could be ids, and its third the cost.
  bool could_be_edges() const {
    // Row names are either an index, or the first node.
    const std::size_t ids = order >= 3 || margin == 0 ? 2 : 1;
    for (std::size_t row = 0; row < rows().size(); ++row) {
      for (std::size_t column = 0; column < ids; ++column) {
        const double id = at(row, column).value_or(-1);
        if (!(id >= 0) || id != std::trunc(id)) return false;
      }
    }
    return true;
  }
};

bool counts_from(const Row& row, std::size_t first, std::size_t start) {
  for (std::size_t column = first; column < row.size(); ++column) {
    if (row[column] != text(start + column - first)) return false;
  }
  return true;
}

bool is_header_of_pandas(const Row& row) {
  return row[0].empty() && row.size() > 2 && counts_from(row, 1, 0);
}

bool can_be_header(const Row& row, std::size_t margin) {
  if (!std::ranges::all_of(row, is_entry) || row[0].empty()) return true;
  return counts_from(row, 0, 0) || (margin == 1 && counts_from(row, 0, 1));
}

/// With titles skipped, the ways to cut the sample into names and numbers, the plainest first.
std::vector<Block> blocks_in(const Sample& sample) {
  const std::size_t width = std::ranges::max(sample.rows, {}, &Row::size).size();
  const auto is_title = [&](const Row& row) {
    return row.size() == 1 || (sample.separator == kBlanks && row.size() + 1 < width);
  };
  const auto top = static_cast<std::size_t>(std::ranges::find_if_not(sample.rows, is_title) -
                                            sample.rows.begin());
  std::vector<Block> blocks;
  for (const bool has_header : {false, true}) {
    if (!has_header && top < sample.rows.size() && is_header_of_pandas(sample.rows[top])) continue;
    for (const std::size_t margin : {0, 1}) {
      const Block block{sample, top + (has_header ? 1 : 0), width - margin, has_header, margin};
      if (block.order < 2 || block.first >= sample.rows.size()) continue;
      if (has_header &&
          (sample.rows[top].size() < block.order || !can_be_header(sample.rows[top], margin)))
        continue;
      if (block.holds_numbers()) blocks.push_back(block);
    }
  }
  return blocks;
}

/// Throws if both readings are plausible.
bool is_matrix(const Block& block) {
  constexpr std::size_t kWidestPlainEdge = 5;
  if (block.has_same_names()) return true;
  if (!block.could_be_edges())
    return block.order > 3 || block.is_symmetric() || block.has_even_diagonal();
  // Three edges are often symmetric by chance, or have a diagonal of one value, but seldom both.
  if (block.order <= 3) return block.is_symmetric() && block.has_even_diagonal();
  if (block.is_symmetric()) return true;
  if (!block.has_even_diagonal() && block.order <= kWidestPlainEdge) return false;
  throw InvalidInput(text("this could be a matrix of ", block.order,
                          " nodes that is not symmetric, or edges with further columns; choose "
                          "with --format matrix or --columns"));
}

/// Whether most of the rows below the header begin, or else end, with a name from it, each with its
/// own. No list of edges has its columns named after its nodes.
bool has_rows_named_by(const Row& header, std::span<const Row> rows) {
  std::set<std::string_view> names;
  for (const std::string& cell : header) {
    if (!is_entry(cell)) names.insert(cell);
  }
  const auto is_name = [&](const std::string& cell) { return names.contains(cell); };
  std::set<std::string_view> named;
  for (const Row& row : rows) {
    if (std::ranges::count_if(row, is_name) != 1) continue;
    if (is_name(row.front())) named.insert(row.front());
    if (is_name(row.back())) named.insert(row.back());
  }
  return named.size() >= 3 && 2 * named.size() > rows.size();
}

void refuse_damaged_matrix(const Sample& sample) {
  constexpr std::size_t kMostHeaderRows = 4;
  for (std::size_t top = 0; top < std::min(kMostHeaderRows, sample.rows.size()); ++top) {
    if (!has_rows_named_by(sample.rows[top], std::span(sample.rows).subspan(top + 1))) continue;
    throw InvalidInput(
        text("line ", sample.lines[top].index + 1,
             " names the rows below it, as in a matrix, but they are no square of numbers with the "
             "names "
             "in front: remove any other rows and columns, or read edges with --columns"));
  }
}

MatrixLayout layout_of(const Block& block) {
  const auto has_comma = [&](const Row& row) {
    return std::any_of(row.begin() + static_cast<std::ptrdiff_t>(block.margin), row.end(),
                       [](const std::string& cell) { return cell.find(',') != std::string::npos; });
  };
  return {block.sample.separator,
          std::ranges::any_of(block.rows(), has_comma) ? ',' : '.',
          block.sample.lines[block.first].index,
          block.order,
          block.column_names(),
          block.margin == 1};
}

}  // namespace

std::optional<MatrixLayout> find_matrix(const Sample& sample, bool is_declared) {
  if (sample.rows.empty() || (!is_declared && sample.multicut_header)) return std::nullopt;
  const std::vector<Block> blocks = blocks_in(sample);
  for (const Block& block : blocks) {
    if (!is_declared && block.has_header && names_the_nodes(sample.rows[block.first - 1]) &&
        !block.has_same_names())
      return std::nullopt;
    // Before the file's end, only the numbers tell a header or names from a row or column of them.
    const bool is_settled = sample.is_whole || block.is_symmetric() || block.has_same_names();
    if (block.is_square() && is_settled && (is_declared || is_matrix(block)))
      return layout_of(block);
  }
  // The reader tells what is wrong with one that is not square.
  for (const Block& block : blocks) {
    const bool has_lost_rows =
        block.rows().size() < block.order && block.shown() > 3 && block.is_symmetric();
    const bool is_large = !sample.is_whole && block.is_square();
    if (is_declared || has_lost_rows || block.has_same_names() || (is_large && is_matrix(block)))
      return layout_of(block);
  }
  refuse_damaged_matrix(sample);
  return std::nullopt;
}

}  // namespace lacut::io
