// The sparse matrices that back ends exchange.
#pragma once

#include <algorithm>
#include <array>

#include "lacut/la/array.hpp"

namespace lacut::la {

struct Entry {
  Index row;
  Index column;
  double value;

  LACUT_PORTABLE std::array<Index, 2> sort_key() const { return {row, column}; }
  LACUT_PORTABLE bool operator<(const Entry& other) const {
    return row != other.row ? row < other.row : column < other.column;
  }
};

template <class Value>
struct CsrView {
  const Index* offsets;
  const Index* columns;
  const Value* values;

  LACUT_PORTABLE Index begin(Index row) const { return offsets[row]; }
  LACUT_PORTABLE Index end(Index row) const { return offsets[row + 1]; }
  LACUT_PORTABLE Index length(Index row) const { return end(row) - begin(row); }
  LACUT_PORTABLE Entry entry(Index row, Index e) const { return {row, columns[e], values[e]}; }
};

/// Compressed rows. A row holds no column twice. On a device its columns ascend, as cuSPARSE needs.
/// On the host they come in any order, since sorting would double the cost of a product. So a
/// matrix reaches a device only through `upload` or `copy_to`, which sort what needs it.
template <class Value>
struct Csr {
  Array<Index> offsets;
  Array<Index> columns;
  Array<Value> values;

  Index rows() const { return offsets.size() - 1; }
  Index entries() const { return columns.size(); }
  bool is_on_device() const { return offsets.is_on_device(); }
  Range row_range() const { return {rows(), entries(), offsets.data()}; }
  /// The range of a loop over `count` rows of average length.
  Range some_rows(Index count) const {
    return {count, std::int64_t{entries()} * count / offsets.size()};
  }
  CsrView<Value> view() const { return {offsets.data(), columns.data(), values.data()}; }

  Csr clone() const { return {offsets.clone(), columns.clone(), values.clone()}; }

  Csr copy_to(Memory& memory) const {
    if (!is_on_device()) return upload(memory, offsets, columns, values);
    return {offsets.copy_to(memory), columns.copy_to(memory), values.copy_to(memory)};
  }

  /// From arrays on the host.
  static Csr upload(Memory& memory, std::span<const Index> starts, std::span<const Index> indices,
                    std::span<const Value> numbers) {
    const auto unsorted = [&](Index begin, Index end) {
      return !std::is_sorted(indices.begin() + begin, indices.begin() + end);
    };
    if (memory.is_host() ||
        std::adjacent_find(starts.begin(), starts.end(), unsorted) == starts.end())
      return {{memory, starts}, {memory, indices}, {memory, numbers}};

    std::vector<Index> sorted_indices(indices.begin(), indices.end());
    std::vector<Value> sorted_numbers(numbers.size());
    for (std::size_t row = 1; row < starts.size(); ++row) {
      const auto begin = sorted_indices.begin() + starts[row - 1];
      const auto end = sorted_indices.begin() + starts[row];
      std::sort(begin, end);
      for (Index e = starts[row - 1]; e < starts[row]; ++e)
        sorted_numbers[std::lower_bound(begin, end, indices[e]) - sorted_indices.begin()] =
            numbers[e];
    }
    return {{memory, starts}, {memory, sorted_indices}, {memory, sorted_numbers}};
  }
};

using Matrix = Csr<double>;
using MatrixView = CsrView<double>;

/// The 0/1 matrix K with a single 1 in each row: K(i, labels[i]) = 1.
struct Partition {
  Array<Index> labels;
  Index clusters = 0;

  Index nodes() const { return labels.size(); }
  bool is_on_device() const { return labels.is_on_device(); }
  Partition clone() const { return {labels.clone(), clusters}; }
  Partition copy_to(Memory& memory) const { return {labels.copy_to(memory), clusters}; }
};

/// A square matrix E as a list of entries, which may repeat.
struct Coordinates {
  Index dimension = 0;
  Index count = 0;
  const Index* rows = nullptr;
  const Index* columns = nullptr;
  const double* values = nullptr;
  Index stride = 1;               ///< of both indices, or 2 where they lie in pairs
  const float* floats = nullptr;  ///< in the place of `values`

  LACUT_PORTABLE Entry operator[](Index i) const {
    return {rows[i * stride], columns[i * stride], floats != nullptr ? floats[i] : values[i]};
  }
};

struct Position {
  Index row;
  Index column;

  LACUT_PORTABLE std::array<Index, 2> sort_key() const { return {row, column}; }
  LACUT_PORTABLE bool operator<(const Position& other) const {
    return row != other.row ? row < other.row : column < other.column;
  }
};

/// The two entries of a symmetric matrix at a position, or kNone for both.
struct EntryPair {
  Index upper;
  Index lower;
};

/// The first i in [begin, end) for which is_before(i) fails. It must fail for all later ones too.
template <class IsBefore>
LACUT_BODY Index partition_point(Index begin, Index end, IsBefore is_before) {
  while (begin < end) {
    // Without a sign the sum cannot overflow, and halving it is one instruction.
    const auto middle =
        static_cast<Index>((static_cast<unsigned>(begin) + static_cast<unsigned>(end)) / 2);
    if (is_before(middle)) {
      begin = middle + 1;
    } else {
      end = middle;
    }
  }
  return begin;
}

/// The first entry of a sorted row whose column is at least the given one.
template <class Value>
LACUT_BODY Index seek(CsrView<Value> a, Index row, Index column) {
  return partition_point(a.begin(row), a.end(row), [=](Index e) { return a.columns[e] < column; });
}

LACUT_BODY inline Index find_entry(MatrixView a, Index row, Index column) {
  const Index e = seek(a, row, column);
  return e < a.end(row) && a.columns[e] == column ? e : kNone;
}

/// The row that holds an entry, so that a loop can run over entries however long the rows are.
LACUT_BODY inline Index row_of(const Index* offsets, Index rows, Index entry) {
  return partition_point(1, rows, [=](Index row) { return offsets[row] <= entry; }) - 1;
}

}  // namespace lacut::la
