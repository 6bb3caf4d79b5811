// Numbers the distinct columns of one row after another, from 0 in the order of their arrival.
//
// A cell for each column is fastest, but many threads with one each would outgrow the graph. So
// beyond a limit it is a hash table, which follows the length of the row.
#pragma once

#include <algorithm>
#include <vector>

#include "cpu/prefetch.hpp"
#include "lacut/la/hash.hpp"

namespace lacut::la::cpu {

class SlotTable {
 public:
  /// Valid until the next insertion. Inner loops keep it in registers.
  ///
  /// Tickets are counted on from row to row. A cell belongs to the current row if its ticket lies
  /// past the row's first, so nothing has to be cleared.
  struct Lookup {
    std::uint32_t* tickets;
    Index* columns;  ///< of the cells; null if they are not hashed
    std::uint32_t shift;
    std::uint32_t first_ticket;

    /// The cell that holds the column, or else the free one where it belongs.
    std::uint32_t cell_of(Index column) const {
      if (columns == nullptr) return column;
      std::uint32_t cell = static_cast<std::uint32_t>(column) * kGoldenRatio >> shift;
      while (all_of(columns[cell] != column, tickets[cell] >= first_ticket)) [[unlikely]] {
          cell = (cell + 1) & (~0U >> shift);
        }
      return cell;
    }

    /// The column's slot, or kNone.
    Index operator[](Index column) const {
      return static_cast<Index>(std::max(tickets[cell_of(column)], first_ticket - 1) -
                                first_ticket);
    }

    void prefetch_cell(Index column) const {
      if (columns == nullptr) prefetch(tickets + column);
    }
  };

  /// A table that is always small.
  SlotTable() = default;
  /// One for each of so many threads.
  explicit SlotTable(int threads) {
    most_unhashed_ = threads <= kMostThreadsUnhashed ? kMaxIndex : kCellsAlwaysAllowed / threads;
  }

  /// Starts a row of a matrix with so many columns.
  void clear(Index columns) {
    if (columns != prepared_for_ || next_ticket_ > static_cast<std::uint32_t>(kMaxIndex)) {
      prepare(columns);
    }
    lookup_.first_ticket = next_ticket_;
  }

  Index size() const { return static_cast<Index>(next_ticket_ - lookup_.first_ticket); }
  Lookup lookup() const { return lookup_; }

  /// For each i below `count`, calls on_new(i, column, slot) if column_of(i) is new to the row, and
  /// otherwise on_known(i, slot).
  template <class ColumnOf, class OnNew, class OnKnown>
  void insert(Index count, ColumnOf column_of, OnNew on_new, OnKnown on_known) {
    if (lookup_.columns == nullptr) {
      insert_some({lookup_.tickets, nullptr, 0, lookup_.first_ticket}, 0, count, column_of, on_new,
                  on_known);
      return;
    }
    for (Index begin = 0; begin < count; begin += kFewestColumns) {
      const Index end = begin + std::min(count - begin, kFewestColumns);
      if (lookup_.columns != nullptr && size() + (end - begin) > room_) grow();
      insert_some(lookup_, begin, end, column_of, on_new, on_known);
    }
  }

  /// The column's slot, which is size() − 1 if it is new.
  Index insert(Index column) {
    Index found = 0;
    insert(
        1, [=](Index) { return column; }, [&](Index, Index, Index slot) { found = slot; },
        [&](Index, Index slot) { found = slot; });
    return found;
  }

 private:
  /// The cells of so many threads take about as much as the offsets and labels of a few levels.
  static constexpr int kMostThreadsUnhashed = 4;
  /// For a larger team together.
  static constexpr Index kCellsAlwaysAllowed = 1 << 24;
  /// A collision is a mispredicted branch, so a hashed table is kept mostly empty.
  static constexpr Index kCellsPerColumn = 8;
  /// The cells for so many take half of a first-level cache.
  static constexpr Index kFewestColumns = 256;

  template <class ColumnOf, class OnNew, class OnKnown>
  [[gnu::always_inline]] void insert_some(const Lookup lookup, Index begin, Index end,
                                          ColumnOf column_of, OnNew on_new, OnKnown on_known) {
    std::uint32_t next = next_ticket_;
    for (Index i = begin; i < end; ++i) {
      const Index column = column_of(i);
      const std::uint32_t cell = lookup.cell_of(column);
      const std::uint32_t ticket = lookup.tickets[cell];
      if (ticket >= lookup.first_ticket) {
        on_known(i, static_cast<Index>(ticket - lookup.first_ticket));
      } else {
        on_new(i, column, static_cast<Index>(next - lookup.first_ticket));
        if (lookup.columns != nullptr) lookup.columns[cell] = column;
        lookup.tickets[cell] = next++;
      }
    }
    next_ticket_ = next;
  }

  void prepare(Index columns);
  void use_cell_for_each_column();
  void hash_for(Index columns);
  void grow();

  Index most_unhashed_ = 1 << 15;  ///< columns; their cells fit a second-level cache
  std::vector<std::uint32_t> tickets_;
  std::vector<Index> columns_;
  Lookup lookup_{};
  std::uint32_t next_ticket_ = 1;
  Index matrix_columns_ = 0;
  Index prepared_for_ = kNone;
  Index room_ = 0;  ///< for so many hashed columns
};

}  // namespace lacut::la::cpu
