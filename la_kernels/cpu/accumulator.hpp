// The sparse accumulator of Gustavson's row-wise product, for products with a partition K.
#pragma once

#include <vector>

#include "cpu/slot_table.hpp"

namespace lacut::la::cpu {

/// Sums rows of A K into a run of (column, value) pairs, one output row after another.
class Accumulator {
 public:
  /// Drops the stored rows, for a product by a K of so many columns.
  void restart(SlotTable& slots, Index columns) {
    slots_ = &slots;
    column_count_ = columns;
    size_ = 0;
  }

  /// Starts a row, of which `own` is the column that `close_row` takes out.
  void open_row(Index own) {
    slots_->clear(column_count_);
    reserve(1);
    values_[size_ + slots_->insert(own)] = 0;
  }

  SlotTable::Lookup lookup() const { return slots_->lookup(); }

  /// Adds terms[i] to the column column_of(i), for each i below `count`.
  template <class ColumnOf>
  void add(const double* terms, Index count, ColumnOf column_of) {
    reserve(count);
    Index* columns = columns_.data() + size_;
    double* values = values_.data() + size_;
    const auto on_new = [=](Index i, Index column, Index slot) {
      columns[slot] = column;
      values[slot] = terms[i];
    };
    slots_->insert(count, column_of, on_new,
                   [=](Index i, Index slot) { values[slot] += terms[i]; });
  }

  /// Ends the row, and returns the value of its own column.
  double close_row() {
    const Index first = size_;
    size_ += slots_->size() - 1;
    const double own = values_[first];
    columns_[first] = columns_[size_];
    values_[first] = values_[size_];
    return own;
  }

  /// Of the closed rows.
  Index size() const { return size_; }
  const Index* columns() const { return columns_.data(); }
  const double* values() const { return values_.data(); }

 private:
  void reserve(Index more) {
    const std::size_t needed = static_cast<std::size_t>(size_) + slots_->size() + more;
    if (needed <= values_.size()) return;
    constexpr std::size_t kSlack = 1024;  // the vectors double their room, but touch only this
    columns_.resize(needed + kSlack);
    values_.resize(needed + kSlack);
  }

  SlotTable* slots_ = nullptr;
  Index column_count_ = 0;
  std::vector<Index> columns_;
  std::vector<double> values_;
  Index size_ = 0;
};

}  // namespace lacut::la::cpu
