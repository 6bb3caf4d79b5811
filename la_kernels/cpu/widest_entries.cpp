// The widest positive entries of each row.
#include "cpu/executor.hpp"

namespace lacut::la::cpu {
namespace {

using Packed = std::uint64_t;

Packed pack(Width width, Index column) {
  return Packed{width} << 32U | static_cast<std::uint32_t>(column);
}

/// A row of S, to be filled with the entries of a row of A that are positive and have the largest
/// (width, column).
struct WidestRow {
  MatrixView a;
  Index row;
  std::uint32_t seed;
  Index size;
  Index* columns;
  Width* widths;

  Packed key_of(Index e) const { return pack(width_of(a.entry(row, e), seed), a.columns[e]); }

  void store(Index place, Packed key) const {
    columns[place] = static_cast<Index>(static_cast<std::uint32_t>(key));
    widths[place] = static_cast<Width>(key >> 32U);
  }

  /// Where all the positive entries fit. Any other is overwritten by the next.
  void fill_with_all() const {
    for (Index e = a.begin(row), place = 0; place < size; ++e) {
      store(place, key_of(e));
      place += int{a.values[e] > 0};
    }
  }

  /// For a size up to `Slots`. Each key sinks through sorted registers, as the double with the
  /// same bits, whose minimum and maximum need no branch.
  template <Index Slots>
  void fill_in_registers() const {
    std::array<double, Slots> top{};
    for (Index e = a.begin(row), end = a.end(row); e < end; ++e) {
      auto key = std::bit_cast<double>(key_of(e) & -static_cast<Packed>(a.values[e] > 0));
      for (double& slot : top) {
        const double larger = slot > key ? slot : key;
        key = slot < key ? slot : key;
        slot = larger;
      }
    }
    for (Index place = 0; place < Slots && place < size; ++place) {
      store(place, std::bit_cast<Packed>(top[place]));
    }
  }

  /// For any size. Once the row is full, a new entry takes the place of the narrowest.
  void fill_by_replacing() const {
    Index count = 0;
    Index narrowest = 0;
    Packed bar = 0;
    for (Index e = a.begin(row), end = a.end(row); e < end; ++e) {
      if (a.values[e] <= 0 || key_of(e) < bar) continue;
      store(count < size ? count : narrowest, key_of(e));
      if (++count < size) continue;
      bar = ~Packed{0};
      for (Index place = 0; place < size; ++place) {
        const Packed key = pack(widths[place], columns[place]);
        narrowest = select(key < bar, place, narrowest);
        bar = std::min(bar, key);
      }
    }
  }
};

}  // namespace

WidthMatrix widest_entries(Executor& executor, const Matrix& matrix, Index most,
                           std::uint32_t seed) {
  Array<Index> counts(executor.memory(), matrix.rows());
  const View<Index> positive = counts.view();
  executor.reduce_rows_simd(
      matrix, Index{0}, [](const Entry& e) { return int{e.value > 0}; }, Plus{},
      [=](Index row, Index count) { positive[row] = count; });
  const auto size_of = [=](Index row) { return std::min(positive[row], most); };
  WidthMatrix s = allocate_rows<Width>(executor, matrix.rows(), size_of);
  executor.for_each(matrix.row_range(), [=, a = matrix.view(), offsets = s.offsets.view(),
                                         columns = s.columns.data(),
                                         widths = s.values.data()](Index row) {
    constexpr Index kSlots = 6;
    constexpr Index kLongestSunk = 48;  // in a longer row, few entries clear the bar
    const WidestRow kept{a, row, seed, size_of(row), columns + offsets[row], widths + offsets[row]};
    if (positive[row] <= most) {
      kept.fill_with_all();
    } else if (kept.size <= kSlots && a.length(row) <= kLongestSunk) {
      kept.fill_in_registers<kSlots>();
    } else {
      kept.fill_by_replacing();
    }
  });
  return s;
}

}  // namespace lacut::la::cpu
