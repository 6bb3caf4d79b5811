// The readings of a table as edges: which columns hold the nodes, and which the cost.
#include <set>

#include "io/table/header_names.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

/// Fewer numbers may run, or fit another column, by chance.
constexpr std::size_t kFewestSureRows = 8;

bool is_name(std::string_view cell) {
  return !is_numeric(cell);
}

bool can_be_node(std::string_view cell) {
  return parse_integer(cell, mark_in(cell)) || (!cell.empty() && is_name(cell));
}

bool is_zero(std::string_view cell) {
  return parse_number(cell, mark_in(cell)) == 0.0;
}

class ColumnFinder {
 public:
  ColumnFinder(const Sample& sample, TableStart start, const ReadOptions& options)
      : sample_(sample),
        first_row_(start.first_row),
        rows_(std::span(sample.rows).subspan(start.first_row)),
        reading_(std::move(start.reading)),
        header_(reading_.header),
        width_(std::max(header_.size(), rows_.empty() ? 0 : rows_.front().size())),
        options_(options) {}

  std::vector<Reading> readings() && {
    if (!options_.columns.empty()) return {with(chosen_columns(options_.columns, header_))};
    if (reading_.is_multicut) return {with({0, 1, options_.takes_pairs && width_ == 2 ? 1U : 2U})};
    const std::optional<ColumnPair> named = named_nodes(header_);
    if (named) reading_.evidence = Evidence::UsualNames;
    const ColumnPair nodes = named ? *named : unnamed_nodes();
    reading_.claims.data_sets = sample_.is_bipartite ? nodes : named_data_sets(header_, nodes);
    return with_costs(nodes);
  }

 private:
  std::size_t count(std::size_t column, bool (*holds)(std::string_view)) const {
    return std::ranges::count_if(rows_,
                                 [&](const Row& row) { return holds(cell_of(row, column)); });
  }
  bool all(std::size_t column, bool (*holds)(std::string_view)) const {
    return !rows_.empty() && count(column, holds) == rows_.size();
  }
  bool is_signed(std::size_t column) const { return count(column, is_negative) > 0; }
  bool holds_times(std::size_t column) const {
    return meaning_of(header_, column) == Meaning::Time || all(column, is_time);
  }
  /// Words, of which the first fills at least one row in five.
  bool holds_relations(std::size_t column) const {
    const auto cell = [&](const Row& row) { return cell_of(row, column); };
    return all(column, is_name) &&
           5 * std::ranges::count(rows_, cell(rows_[0]), cell) >= std::ssize(rows_);
  }
  bool ascends(std::size_t column) const {
    const auto id = [&](const Row& row) { return parse_integer(cell_of(row, column)); };
    return rows_.size() > 2 &&
           std::ranges::adjacent_find(rows_, std::greater_equal(), id) == rows_.end();
  }

  /// A lone - is a sign, but a further column of nothing else beside pairs holds no values.
  bool is_unfilled(std::size_t column) const {
    const bool has_signs = column == sample_.sign_column && column > 2;
    return options_.takes_pairs && all(column, has_signs ? is_negative : is_missing);
  }

  /// What a column holds that is neither nodes nor weights, or else nothing.
  const char* other_content(std::size_t column) const {
    const Meaning meaning = meaning_of(header_, column);
    if (is_signed(column)) return nullptr;
    if (holds_times(column)) return "times";
    if (meaning == Meaning::Key ||
        (meaning == Meaning::Index && (column == 0 || !header_[column].empty())))
      return "ids";
    if (rows_.size() < kFewestSureRows) return nullptr;
    if (sample_.is_whole && all(column, is_zero)) return "only zeros";
    return counts_rows(rows_, column) ? "a running number" : nullptr;
  }

  /// The shares of each column's ids that the other has too. They are 0 if more than one row in so
  /// many would be a self-loop, as between the classes of two nodes.
  std::ranges::minmax_result<double> overlap(ColumnPair pair,
                                             std::size_t rows_per_loop = 50) const {
    std::array<std::set<std::string_view>, 2> ids;
    std::size_t loops = 0;
    for (const Row& row : rows_) {
      for (const std::size_t end : {0, 1}) ids[end].insert(cell_of(row, pair[end]));
      loops += int{cell_of(row, pair[0]) == cell_of(row, pair[1])};
    }
    if (rows_.empty() || rows_per_loop * loops > rows_.size()) return {0, 0};
    const double both = std::ranges::count_if(ids[0], [&](auto id) { return ids[1].contains(id); });
    return {both / std::max(ids[0].size(), ids[1].size()),
            both / std::min(ids[0].size(), ids[1].size())};
  }

  /// Twins by name, or else the first two columns after any index.
  ColumnPair unnamed_nodes() {
    const std::optional<std::size_t> cost = named_cost(header_, options_.probabilities);
    const std::size_t needed = options_.takes_pairs && !cost ? 2 : 3;
    std::size_t& start = reading_.index_columns;
    const auto is_index = [&](std::size_t at) { return meaning_of(header_, at) == Meaning::Index; };
    while (start + 3 < width_ && (is_index(start) || 2 * count(start, is_missing) > rows_.size()) &&
           (!all(start + 3, is_name) || start + 4 < width_ || has_distinct_first_cells(rows_)))
      ++start;
    const bool is_unnamed = is_index(0) && (header_[0].empty() || header_[0] == "Unnamed: 0");
    if (start == 0 && needed < width_ && is_unnamed && !is_index(1)) ++start;
    const auto two_from = [&](std::size_t column) {
      const auto past_cost = [&](std::size_t at) { return at == cost && width_ > 2 ? at + 1 : at; };
      return ColumnPair{past_cost(column), past_cost(past_cost(column) + 1)};
    };
    const std::optional<ColumnPair> twins = twin_names(header_);
    const ColumnPair first = twins.value_or(two_from(start));
    if (twins || start > 0 || !may_start_with_index())
      return width_ > needed ? unless_others_overlap(first) : first;
    if (meaning_of(header_, 0) == Meaning::Unknown)
      doubt(first, "the first column may number the rows");
    return two_from(++start);
  }

  /// Two others that share far more ids raise a doubt, and win if a column gives a reason.
  ColumnPair unless_others_overlap(ColumnPair first) {
    constexpr double kMuch = 0.25;
    const ColumnPair other = most_overlapping(first);
    const double shared = other != first ? overlap(other).min : 0;
    const auto [kept, left] = other[0] == first[0] ? first : ColumnPair{first[1], first[0]};
    const bool has_keys =
        all(0, is_name) ? has_distinct_first_cells(rows_) : numbers_its_rows(sample_, first_row_);
    const bool runs =
        !ascends(kept) && (ascends(left) || (left == 0 && has_keys && !all(kept, is_name)));
    const bool has_names = all(other[1], is_name);
    const bool is_unlike = holds_times(left) || (holds_relations(left) && !all(kept, is_name));

    // Whole weights overlap with ids too, and the top of a sorted list shows few of its nodes.
    const bool is_telling = sample_.is_whole || all(left, is_name) || (left == 0 && !ascends(kept));
    const bool is_suspect = is_unlike || has_names || (all(left, is_zero) && !ascends(kept));
    const double usual = is_suspect ? overlap(first, 4).min : overlap(first, 4).max;
    const bool is_more = kMuch * shared > usual && (is_suspect || (is_telling && shared >= kMuch));
    if (!is_more && !(runs && shared > 0)) return first;

    const bool is_named = meaning_of(header_, left) != Meaning::Unknown;
    const bool has_reason = is_unlike || (runs && is_named && rows_.size() >= kFewestSureRows);
    const bool has_rows = rows_.size() >= 2 * kFewestSureRows && (runs || width_ > 3);
    const double loopless = overlap(other, rows_.size() + 1).min;
    const bool is_likely = (has_reason && loopless >= kMuch) || (has_rows && loopless >= 2 * kMuch);
    const auto parent = [](const Row& row) { return parse_integer(cell_of(row, 1)); };
    const auto is_child = [&](const Row& row) { return parent(row) < parse_integer(row[0]); };
    const bool is_tree = usual > 2 * kMuch && std::ranges::all_of(rows_, is_child) &&
                         !std::ranges::is_sorted(rows_, {}, parent);
    const bool is_sure = has_names || (is_likely && !is_tree);
    doubt(is_sure ? first : other, "other columns than the first two share ids, as nodes do");
    if (is_sure) reading_.index_columns = other[0];
    return is_sure ? other : first;
  }

  /// Where only the third column has negative numbers, it holds the costs.
  bool may_start_with_index() const {
    const bool has_named_pairs = all(0, is_numeric) && all(1, is_name) && all(2, is_name);
    const bool is_too_short = rows_.size() < 3 && is_signed(3) && !has_named_pairs;
    const bool has_room = width_ > 3 || (has_named_pairs && counts_rows(rows_));
    return has_room && !is_too_short && all(2, can_be_node) && all(1, is_name) == all(2, is_name) &&
           (!is_signed(2) || is_signed(1) || is_signed(3)) &&
           (has_named_pairs ? has_distinct_first_cells(rows_)
                            : numbers_its_rows(sample_, first_row_));
  }

  ColumnPair most_overlapping(ColumnPair first) const {
    constexpr std::size_t kMostCompared = 12;
    std::vector<std::size_t> fit;
    std::vector<ColumnPair> pairs{first};
    for (std::size_t v = reading_.index_columns; v < std::min(width_, kMostCompared); ++v) {
      if (!all(v, can_be_node) || is_signed(v) || v == named_cost(header_)) continue;
      for (const std::size_t u : fit) pairs.push_back({u, v});
      if (v > 0 || !counts_rows(rows_)) fit.push_back(v);
    }
    return std::ranges::max(pairs, {},
                            [&](auto two) { return two == first ? 0 : overlap(two).min; });
  }

  void doubt(ColumnPair other, const char* cause) {
    const auto [u, v] = other;
    const std::size_t cost = !options_.takes_pairs || count(v + 1, is_numeric) > 0 ? v + 1 : v;
    reading_.doubts.push_back({cause, {choice_of(header_, {u, v, cost})}});
  }

  /// The column with a cost's name, or else the first after the nodes that is like weights.
  std::vector<Reading> with_costs(ColumnPair nodes) {
    const auto [u, v] = nodes;
    std::vector<std::size_t> weights;
    std::vector<std::size_t> unfit;  // other numbers, those after the nodes first
    for (std::size_t step = 1; step < width_; ++step) {
      const std::size_t column = (std::max(u, v) + step) % width_;
      const std::size_t numbers = count(column, is_numeric);
      const bool is_place = meaning_of(header_, column) == Meaning::Position &&
                            meaning_of(header_, u) != Meaning::Position;
      if (column == u || column == v || column < reading_.index_columns || is_place ||
          numbers == 0 || is_unfilled(column) ||
          2 * (numbers + count(column, is_absent)) < rows_.size())
        continue;
      const bool is_fit = column > std::max(u, v) && other_content(column) == nullptr;
      (is_fit ? weights : unfit).push_back(column);
    }
    const std::optional<std::size_t> named = named_cost(header_, options_.probabilities);
    if (named && named != u && named != v && !is_unfilled(*named))
      return unless_signed({u, v, *named}, weights);
    if (weights.empty()) return without_weights(nodes, unfit);
    std::ranges::stable_sort(weights, {}, [&](std::size_t column) {
      return 2 * count(column, is_zero) > rows_.size() && !is_signed(column);
    });
    const std::size_t cost = weights.front();
    Objection by_place{text("column ", describe_column(header_, cost),
                            " is taken as the cost for its place alone")};
    for (const std::size_t other : weights) {
      if (other != cost && is_signed(other) == is_signed(cost))
        by_place.choices.push_back(choice_of(header_, {u, v, other}));
    }
    if (!by_place.choices.empty()) reading_.doubts.push_back(by_place);
    return unless_signed({u, v, cost}, weights);
  }

  std::vector<Reading> without_weights(ColumnPair nodes, const std::vector<std::size_t>& unfit) {
    const Columns pairs{nodes[0], nodes[1], nodes[1]};
    const std::size_t next = std::ranges::max(nodes) + 1;
    if (unfit.empty() || (!options_.takes_pairs && unfit[0] < next))
      return {with(options_.takes_pairs ? pairs : Columns{nodes[0], nodes[1], next})};
    const Columns weighted{nodes[0], nodes[1], unfit[0]};
    const char* content = other_content(unfit[0]);
    const Objection why = no_costs(unfit[0], content != nullptr ? content : "other numbers",
                                   choice_of(header_, options_.takes_pairs ? weighted : pairs));
    const bool is_named = content != nullptr && meaning_of(header_, unfit[0]) != Meaning::Unknown;
    if (!is_named) reading_.doubts.push_back(why);
    if (!options_.takes_pairs && (is_named || all(unfit[0], is_time)))
      reading_.claims.needs_sign = why;
    return {with(options_.takes_pairs ? pairs : weighted)};
  }

  Objection no_costs(std::size_t column, const char* content, const Choice& other = {}) const {
    const std::string name = describe_column(header_, column);
    return {text("column ", name, " seems to hold ", content, " and not costs"), {other}};
  }

  /// If the cost has no negative number, another column that has one could be the cost as well. It
  /// is, in the place of p-values.
  std::vector<Reading> unless_signed(Columns columns, std::vector<std::size_t> others) {
    const Meaning meaning = meaning_of(header_, columns[2]);
    if (options_.probabilities || meaning == Meaning::Cost || is_signed(columns[2]))
      return {with(columns)};
    std::erase(others, columns[2]);
    reading_.claims.unsigned_columns = others;
    if (meaning == Meaning::PValue) reading_.claims.needs_sign = no_costs(columns[2], "p-values");
    std::vector readings{with(columns)};
    if (meaning != Meaning::PValue && meaning != Meaning::ProbabilityOrPValue) return readings;
    reading_.claims.needs_sign = no_costs(columns[2], "p-values");
    reading_.is_guess = true;
    reading_.doubts.clear();
    for (const std::size_t cost : others) {
      std::erase(reading_.claims.unsigned_columns = others, cost);
      readings.push_back(with({columns[0], columns[1], cost}));
    }
    return readings;
  }

  Reading with(const Columns& columns) const {
    Reading reading = reading_;
    reading.columns = columns;
    const std::size_t needed = std::ranges::max(columns) + 1;
    const bool is_chosen = !options_.columns.empty();
    if (!reading.is_multicut || is_chosen || reading.is_unweighted())
      reading.width = std::max(needed, header_.empty() ? sample_.width : header_.size());
    // Between blanks an empty field cannot be seen, and would shift the others.
    reading.fewest_fields =
        !header_.empty() && reading.separator != kBlanks ? needed : reading.width;
    reading.has_signs = sample_.sign_column == columns[2];
    reading.has_names =
        !reading.is_multicut && count(columns[0], is_name) + count(columns[1], is_name) > 0;
    const std::size_t used = reading.is_unweighted() ? 2 : 3;
    if (!is_chosen && (reading.width > used || columns[0] != 0 || columns[1] != 1)) {
      reading.notes.push_back(
          text("this is read as ", describe(reading), "; --columns chooses others"));
      const bool has_usual_cost = named_cost(header_, options_.probabilities) == columns[2];
      const bool is_usual = named_nodes(header_) && (used == 2 || has_usual_cost);
      reading.is_guess |= !is_usual && reading.order() > 3;
    }
    if (!sample_.known_first_row) account_for_top(sample_, first_row_, options_, reading);
    return reading;
  }

  const Sample& sample_;
  std::size_t first_row_;
  std::span<const Row> rows_;
  Reading reading_;
  const Row& header_;
  std::size_t width_;
  const ReadOptions& options_;
};

}  // namespace

std::vector<Reading> edge_readings(const Sample& sample, const ReadOptions& options) {
  return ColumnFinder(sample, table_start(sample, options), options).readings();
}

}  // namespace lacut::io
