// offdiag(E + Eᵀ). Entries are scattered straight into the result's arrays, and each bucket of
// rows is then grouped where it lies, so the extra memory is only two bytes an entry.
#include "cpu/products.hpp"

namespace lacut::la::cpu {
namespace {

struct RowEntry {
  Index column;
  double value;
};

/// Groups a bucket by row and sums its repeated positions. Leaves each row's length in `offsets`,
/// and returns how many entries remain.
Index finish_bucket(const Buckets& buckets, Index bucket, const Buckets::LocalRow* local_rows,
                    Matrix& matrix, SlotTable& slots, RowEntry* by_row) {
  const Index begin = buckets.begin(bucket);
  const Index end = buckets.end(bucket);
  Index* columns = matrix.columns.data();
  double* values = matrix.values.data();
  const std::span<Index> next(matrix.offsets.data() + buckets.first_row(bucket),
                              buckets.rows_in(bucket));
  const auto row_of = [=, first = buckets.first_row(bucket)](Index e) {
    return static_cast<Buckets::LocalRow>(local_rows[e] - first);
  };
  std::ranges::fill(next, 0);
  for (Index e = begin; e < end; ++e) ++next[row_of(e)];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), 0);
  for (Index e = begin; e < end; ++e) by_row[next[row_of(e)]++] = {columns[e], values[e]};

  Index out = begin;
  Index row_start = 0;
  for (Index& end_then_length : next) {
    const RowEntry* row = by_row + row_start;
    const auto on_new = [=](Index i, Index column, Index slot) {
      columns[out + slot] = column;
      values[out + slot] = row[i].value;
    };
    slots.clear(matrix.rows());
    slots.insert(
        end_then_length - row_start, [=](Index i) { return row[i].column; }, on_new,
        [=](Index i, Index slot) { values[out + slot] += row[i].value; });
    row_start = std::exchange(end_then_length, slots.size());
    out += end_then_length;
  }
  return out - begin;
}

/// Removes the gaps that summed entries left at the end of each bucket.
template <class T>
void close_gaps(Executor& executor, const Buckets& buckets, const std::vector<Index>& kept,
                const Array<Index>& offsets, Array<T>& array) {
  Array<T> packed(executor.memory(), offsets[offsets.size() - 1]);
  executor.team().run(Chunking(buckets.count(), 1), [&](const Chunk& chunk) {
    std::copy_n(array.data() + buckets.begin(chunk.number), kept[chunk.number],
                packed.data() + offsets[buckets.first_row(chunk.number)]);
  });
  array = std::move(packed);
}

}  // namespace

Matrix symmetrize(Executor& executor, const Coordinates& e, const Grid& grid) {
  const Team& team = executor.team();
  Buckets buckets(team, e.count, e.dimension, [=](Index i, auto visit) {
    const Entry entry = e[i];
    if (entry.row == entry.column) return;
    visit(entry.row);
    visit(entry.column);
  });

  Matrix matrix{Array<Index>(executor.memory(), e.dimension + 1),
                Array<Index>(executor.memory(), buckets.items()),
                Array<double>(executor.memory(), buckets.items())};
  Array<Buckets::LocalRow> local_rows(executor.memory(), buckets.items());
  buckets.scatter(team, [e, grid, local = local_rows.data(), columns = matrix.columns.data(),
                         values = matrix.values.data()](Index i, auto place_of) {
    const Position upper{e[i].row, e[i].column};
    if (upper.row == upper.column) return;
    const double value = grid.round(e[i].value);
    for (const Position position : {upper, Position{upper.column, upper.row}}) {
      const Index place = place_of(position.row);
      local[place] = static_cast<Buckets::LocalRow>(position.row);
      columns[place] = position.column;
      values[place] = value;
    }
  });

  std::vector<Index> kept(buckets.count());
  team.run(Chunking(buckets.count(), 1), [&](const Chunk& chunk) {
    const Index size = buckets.end(chunk.number) - buckets.begin(chunk.number);
    kept[chunk.number] =
        finish_bucket(buckets, chunk.number, local_rows.data(), matrix, executor.slots(chunk),
                      executor.buffer_of<RowEntry>(chunk.thread, size));
  });
  local_rows = {};
  matrix.offsets[e.dimension] = 0;
  executor.exclusive_scan(matrix.offsets);
  if (matrix.offsets[e.dimension] < buckets.items()) {
    close_gaps(executor, buckets, kept, matrix.offsets, matrix.values);
    close_gaps(executor, buckets, kept, matrix.offsets, matrix.columns);
  }
  return matrix;
}

}  // namespace lacut::la::cpu
