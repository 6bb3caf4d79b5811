// The sparse accumulator of Gustavson's row-wise product, for products with a partition K.
#pragma once

#include <algorithm>
#include <vector>

#include "cpu/prefetch.hpp"
#include "lacut/la/matrix.hpp"

namespace lacut::la::cpu {

/// Sums rows of A K into a run of (column, value) slots, one output row after another.
///
/// Slots are counted on from row to row and from product to product. A column is in the current row
/// if its slot lies past the row's start, so nothing has to be cleared.
class Accumulator {
 public:
  /// For a product by a K of `columns` columns that takes no more than `most_slots` slots.
  void prepare(Memory& memory, Index columns, std::int64_t most_slots) {
    if (slot_of_.size() < columns) {
      slot_of_ = Array<std::uint32_t>(memory, columns);
      is_stale_ = true;
    }
    is_stale_ = is_stale_ || end_ + most_slots > std::numeric_limits<std::uint32_t>::max();
  }

  /// Frees what `prepare` took.
  void release() { slot_of_ = {}; }

  /// Drops the stored rows. The thread that uses the accumulator calls this first.
  void restart() {
    if (std::exchange(is_stale_, false)) {
      std::ranges::fill(slot_of_, 0);
      end_ = 1;
    }
    base_ = end_;
  }

  /// Starts a row, of which `own` is the column that `close_row` takes out.
  void open_row(Index own) {
    reserve(1);
    row_start_ = end_;
    values_[end_ - base_] = 0;
    slot_of_[own] = end_++;
  }

  void prefetch_slot(Index column) const { prefetch(slot_of_.data() + column); }

  /// Adds terms[i] to the column column_of(i), for each i below `count`.
  template <class ColumnOf>
  void add(const double* terms, Index count, ColumnOf column_of) {
    reserve(count);
    std::uint32_t* slot_of = slot_of_.data();
    Index* columns = columns_.data();
    double* values = values_.data();
    const std::uint32_t base = base_;
    const std::uint32_t row_start = row_start_;
    std::uint32_t next = end_;
    for (Index i = 0; i < count; ++i) {
      const Index column = column_of(i);
      const std::uint32_t slot = slot_of[column];
      if (slot >= row_start) {
        values[slot - base] += terms[i];
      } else {
        columns[next - base] = column;
        values[next - base] = terms[i];
        slot_of[column] = next++;
      }
    }
    end_ = next;
  }

  /// Ends the row, and returns the value of its own column.
  double close_row() {
    const std::uint32_t first = row_start_ - base_;
    const std::uint32_t last = end_ - base_ - 1;
    const double own = values_[first];
    columns_[first] = columns_[last];
    values_[first] = values_[last];
    ++base_;  // the stored run is one shorter, while the count of slots goes on
    return own;
  }

  Index size() const { return static_cast<Index>(end_ - base_); }
  const Index* columns() const { return columns_.data(); }
  const double* values() const { return values_.data(); }

 private:
  void reserve(Index more) {
    const std::size_t needed = static_cast<std::size_t>(size()) + more;
    if (needed <= values_.size()) return;
    constexpr std::size_t kSlack = 4096;  // the vectors double their room, but touch only this
    columns_.resize(needed + kSlack);
    values_.resize(needed + kSlack);
  }

  Array<std::uint32_t> slot_of_;
  bool is_stale_ = true;
  std::vector<Index> columns_;
  std::vector<double> values_;
  std::uint32_t base_ = 1;  ///< the slot that is stored first
  std::uint32_t row_start_ = 1;
  std::uint32_t end_ = 1;
};

}  // namespace lacut::la::cpu
