// A table is read by elimination. All readings that its start allows are listed, each is tried on
// the whole table, and of those that stand the one with the best evidence is taken.
#pragma once

#include <array>

#include "io/table/sample.hpp"
#include "lacut/error.hpp"

namespace lacut::io {

/// Of the two nodes and the cost. Pairs without a weight have the second again.
using Columns = std::array<std::size_t, 3>;
using ColumnPair = std::array<std::size_t, 2>;

inline constexpr const char* kPairsHint =
    "; for pairs without a cost, see --objective or --columns";

/// A way to overrule the guess. An empty one stands for naming any columns.
struct Choice {
  std::string reading{};
  std::vector<std::size_t> columns{};
  std::optional<bool> header{};
  bool is_matrix = false;
};

/// Why a table is refused, or its reading in doubt. Each interface words the choices in its way.
struct Objection {
  std::string cause{};  ///< empty if there is none
  std::vector<Choice> choices{};

  std::string with_flags() const;
};

struct Refusal : InvalidInput {
  explicit Refusal(const Objection& why) : InvalidInput(why.with_flags()), objection(why) {}

  Objection objection;
};

/// In ascending order.
enum class Evidence {
  Plain,
  Rival,  ///< too likely to be passed over, and too doubtful to be taken
  Shape,
  // From here on, a fault in the table is an error, and no reason to read it in another way.
  UsualNames,
  Symmetry,
  SameNames
};

/// What a reading assumes of the rows beyond the start.
struct Claims {
  /// Columns that must have no negative number, or else they could be the cost.
  std::vector<std::size_t> unsigned_columns{};
  /// Unless this is empty, the cost must have one, and this is the objection if it has none.
  Objection needs_sign{};
  /// If there are any, no id may occur in two data sets. A node's set is named in these columns,
  /// or else it is the node's own column.
  std::optional<ColumnPair> data_sets{};
  bool starts_with_edge = false;  ///< by a guess, which the whole graph may put in doubt
};

struct Reading {
  bool is_matrix = false;
  char separator = kBlanks;
  char decimal = 0;                 ///< 0 until a fraction has shown it
  std::size_t first_data_line = 0;  ///< counted from 0
  Row header;
  std::size_t index_columns = 0;  ///< in a matrix, 1 if each row starts with its name
  std::size_t width = 3;

  Columns columns{0, 1, 2};
  std::size_t fewest_fields = 3;
  bool is_multicut = false;  ///< which has no named nodes
  bool has_names = false;
  bool has_signs = false;       ///< the costs are + and -
  bool has_attributes = false;  ///< each row ends in a dictionary, which holds its cost

  Evidence evidence = Evidence::Plain;
  Claims claims;
  bool is_guess = false;  ///< beyond the usual names or three plain columns
  std::vector<std::string> notes;
  std::vector<Objection> doubts;  ///< which become warnings

  bool is_unweighted() const { return columns[2] == columns[1]; }
  std::size_t order() const { return width - index_columns; }
};

/// What the whole table showed under one reading.
struct Findings {
  Objection fault;  ///< a row that could not be read
  std::vector<std::size_t> signed_columns{};
  bool has_id_in_two_sets = false;
};

struct TableStart {
  std::size_t first_row;  ///< of the edges, among the sample's
  Reading reading;        ///< with its header and first line, but no columns yet
};

TableStart table_start(const Sample& sample, const ReadOptions& options);
/// Notes the lines that a reading skips. Throws InvalidInput if one is a broken edge, or all are.
void account_for_top(const Sample& sample, std::size_t first_row, const ReadOptions& options,
                     Reading& reading);

/// Never empty. Throws InvalidInput if the start allows no reading.
std::vector<Reading> list_readings(const Sample& sample, const ReadOptions& options);
std::vector<Reading> edge_readings(const Sample& sample, const ReadOptions& options);
std::vector<Reading> matrix_readings(const Sample& sample, const ReadOptions& options);
/// Both throw InvalidInput if they find one.
void refuse_embedded_matrix(const Sample& sample);
void refuse_stacked_matrices(const Sample& sample);

/// Why the reading does not stand, or else nothing.
Objection objection_to(const Reading& reading, const Findings& findings);

/// The place of the reading to take, given the objection to each and whether all those that stand
/// give the same graph. Throws InvalidInput if there is none.
std::size_t choose_reading(const std::vector<Reading>& readings,
                           const std::vector<Objection>& objections, bool all_agree);

/// Such as "edges in the columns row, column, r, under a header".
std::string describe(const Reading& reading);
Choice choice_of(const Row& header, const Columns& columns);
/// Such as 3 ("weight").
std::string describe_column(const Row& header, std::size_t column);

}  // namespace lacut::io
