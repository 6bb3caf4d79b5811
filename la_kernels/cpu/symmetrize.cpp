// offdiag(E + Eᵀ). Entries are scattered straight into the result's arrays, and each bucket of
// rows is then grouped where it lies, so the extra memory is only two bytes an entry.
#include "cpu/products.hpp"

namespace lacut::la::cpu {
namespace {

struct RowEntry {
  Index column;
  double value;
};

struct Scratch {
  std::vector<RowEntry> by_row;
  Array<Index> last_place;  ///< for each column, where this thread last wrote it
};

/// Groups a bucket by row and sums its repeated positions. Leaves each row's length in `offsets`,
/// and returns how many entries remain.
Index finish_bucket(const Buckets& buckets, Index bucket, const Buckets::LocalRow* local_rows,
                    Matrix& matrix, Scratch& scratch) {
  const Index begin = buckets.begin(bucket);
  const Index end = buckets.end(bucket);
  Index* columns = matrix.columns.data();
  double* values = matrix.values.data();
  const std::span<Index> next(matrix.offsets.data() + buckets.first_row(bucket),
                              buckets.rows_in(bucket));
  std::ranges::fill(next, 0);
  for (Index e = begin; e < end; ++e) ++next[local_rows[e]];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), 0);
  std::vector<RowEntry>& by_row = scratch.by_row;
  if (std::ssize(by_row) < end - begin) by_row.resize(end - begin);
  for (Index e = begin; e < end; ++e) by_row[next[local_rows[e]]++] = {columns[e], values[e]};

  Index out = begin;
  Index* last_place = scratch.last_place.data();
  const RowEntry* entry = by_row.data();
  for (Index& end_then_length : next) {
    const Index row_start = out;
    for (const RowEntry* row_end = by_row.data() + end_then_length; entry != row_end; ++entry) {
      Index& place = last_place[entry->column];
      // row_start ≤ place < out, in one comparison
      if (static_cast<unsigned>(place - row_start) < static_cast<unsigned>(out - row_start)) {
        values[place] += entry->value;
      } else {
        columns[out] = entry->column;
        values[out] = entry->value;
        place = out++;
      }
    }
    end_then_length = out - row_start;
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
    if (e.rows[i] == e.columns[i]) return;
    visit(e.rows[i]);
    visit(e.columns[i]);
  });

  Matrix matrix{Array<Index>(executor.memory(), e.dimension + 1),
                Array<Index>(executor.memory(), buckets.items()),
                Array<double>(executor.memory(), buckets.items())};
  Array<Buckets::LocalRow> local_rows(executor.memory(), buckets.items());
  buckets.scatter(team, [e, grid, mask = buckets.local_row_mask(), local = local_rows.data(),
                         columns = matrix.columns.data(),
                         values = matrix.values.data()](Index i, auto place_of) {
    const Position upper{e.rows[i], e.columns[i]};
    if (upper.row == upper.column) return;
    const double value = grid.round(e.values[i]);
    for (const Position position : {upper, Position{upper.column, upper.row}}) {
      const Index place = place_of(position.row);
      local[place] = static_cast<Buckets::LocalRow>(position.row & mask);
      columns[place] = position.column;
      values[place] = value;
    }
  });

  std::vector<Index> kept(buckets.count());
  std::vector<PerThread<Scratch>> buffers(team.size());
  for (PerThread<Scratch>& buffer : buffers) {
    buffer.value.last_place = filled(executor, e.dimension, kNone);
  }
  team.run(Chunking(buckets.count(), 1), [&](const Chunk& chunk) {
    kept[chunk.number] = finish_bucket(buckets, chunk.number, local_rows.data(), matrix,
                                       buffers[chunk.thread].value);
  });
  local_rows = {};
  buffers.clear();
  matrix.offsets[e.dimension] = 0;
  executor.exclusive_scan(matrix.offsets);
  if (matrix.offsets[e.dimension] < buckets.items()) {
    close_gaps(executor, buckets, kept, matrix.offsets, matrix.values);
    close_gaps(executor, buckets, kept, matrix.offsets, matrix.columns);
  }
  return matrix;
}

}  // namespace lacut::la::cpu
