// The sparse matrices that back ends exchange.
#pragma once

#include "lacut/la/array.hpp"

namespace lacut::la {

struct Entry {
  Index row;
  Index column;
  double value;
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

/// Compressed rows. A row holds no column twice, but its entries come in any order: sorting would
/// double the cost of a product, and no result may depend on it.
template <class Value>
struct Csr {
  Array<Index> offsets;
  Array<Index> columns;
  Array<Value> values;

  Index rows() const { return offsets.size() - 1; }
  Index entries() const { return columns.size(); }
  Range row_range() const { return {rows(), entries()}; }
  /// The range of a loop over `count` rows of average length.
  Range some_rows(Index count) const {
    return {count, std::int64_t{entries()} * count / offsets.size()};
  }
  CsrView<Value> view() const { return {offsets.data(), columns.data(), values.data()}; }

  Csr clone() const { return {offsets.clone(), columns.clone(), values.clone()}; }
  Csr copy_to(Memory& memory) const {
    return {offsets.copy_to(memory), columns.copy_to(memory), values.copy_to(memory)};
  }
};

using Matrix = Csr<double>;
using MatrixView = CsrView<double>;

/// The 0/1 matrix K with a single 1 in each row: K(i, labels[i]) = 1.
struct Partition {
  Array<Index> labels;
  Index clusters = 0;

  Index nodes() const { return labels.size(); }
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
};

struct Position {
  Index row;
  Index column;
};

/// The first place in [begin, end) of a sorted array whose value is at least `wanted`.
LACUT_PORTABLE inline Index lower_bound(const Index* sorted, Index begin, Index end, Index wanted) {
  while (begin < end) {
    const Index middle = begin + (end - begin) / 2;
    if (sorted[middle] < wanted) {
      begin = middle + 1;
    } else {
      end = middle;
    }
  }
  return begin;
}

/// The row that holds an entry, so that a loop can run over entries however long the rows are.
LACUT_PORTABLE inline Index row_of(const Index* offsets, Index rows, Index entry) {
  return lower_bound(offsets, 0, rows, entry + 1) - 1;
}

}  // namespace lacut::la
