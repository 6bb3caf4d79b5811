#include "cpu/slot_table.hpp"

#include <bit>

#include "cpu/workspace.hpp"

namespace lacut::la::cpu {

void SlotTable::prepare(Index columns) {
  if (next_ticket_ > static_cast<std::uint32_t>(kMaxIndex)) {
    std::ranges::fill(tickets_, 0);
    next_ticket_ = 1;
  }
  prepared_for_ = matrix_columns_ = columns;
  if (columns > most_unhashed_) {
    hash_for(kFewestColumns);
  } else {
    use_cell_for_each_column();
  }
}

void SlotTable::use_cell_for_each_column() {
  if (std::ssize(tickets_) < matrix_columns_) {
    tickets_ = std::vector<std::uint32_t>();
    resize_on_huge_pages(tickets_, matrix_columns_);
  }
  lookup_.tickets = tickets_.data();
  lookup_.columns = nullptr;
}

void SlotTable::hash_for(Index columns) {
  room_ = columns;
  const auto cells =
      static_cast<std::uint32_t>(checked_index(std::int64_t{columns} * kCellsPerColumn));
  if (tickets_.size() < cells) tickets_.resize(cells);
  if (columns_.size() < cells) columns_.resize(cells);
  lookup_.tickets = tickets_.data();
  lookup_.columns = columns_.data();
  lookup_.shift = std::countl_zero(cells) + 1;
}

void SlotTable::grow() {
  const Index count = size();
  std::vector<Index> by_slot(count + 1);
  for (Index cell = 0; cell < room_ * kCellsPerColumn; ++cell) {
    const std::uint32_t ticket = std::exchange(tickets_[cell], 0);
    const auto slot = static_cast<Index>(ticket - lookup_.first_ticket);
    by_slot[select(ticket >= lookup_.first_ticket, slot, count)] = columns_[cell];
  }
  constexpr Index kGrowth = 4;
  const std::int64_t hashed_words = std::int64_t{2} * kGrowth * room_ * kCellsPerColumn;
  if (hashed_words >= matrix_columns_) {
    use_cell_for_each_column();
  } else {
    hash_for(kGrowth * room_);
  }
  prepared_for_ = kNone;  // the next row starts small again
  next_ticket_ = lookup_.first_ticket;
  insert_some(
      lookup_, 0, count, [&](Index slot) { return by_slot[slot]; }, [](auto...) {}, [](auto...) {});
}

}  // namespace lacut::la::cpu
