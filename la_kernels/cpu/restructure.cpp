// Matrices made of the entries of others.
#include "cpu/executor.hpp"

namespace lacut::la::cpu {

Matrix principal_submatrix(Executor& executor, const Matrix& matrix, const Array<Index>& rows) {
  const MatrixView a = matrix.view();
  const Array<Index> places = places_in(executor, rows, matrix.rows());
  const View<const Index> place = places.view();
  const View<const Index> row = rows.view();
  const Range range = matrix.some_rows(rows.size());
  Matrix result = allocate_rows<double>(executor, range, [=](Index i) {
    Index length = 0;
    for (Index e = a.begin(row[i]), end = a.end(row[i]); e < end; ++e) {
      length += int{place[a.columns[e]] != kNone};
    }
    return length;
  });
  executor.for_each(range, [=, offsets = result.offsets.view(), columns = result.columns.view(),
                            values = result.values.view()](Index i) {
    // An entry that is left out is overwritten by the next, which saves a branch.
    for (Index e = a.begin(row[i]), next = offsets[i], end = offsets[i + 1]; next < end; ++e) {
      const Index column = place[a.columns[e]];
      columns[next] = column;
      values[next] = a.values[e];
      next += int{column != kNone};
    }
  });
  return result;
}

Matrix sorted_entries_from(Executor& executor, const Matrix& matrix, double least) {
  const MatrixView a = matrix.view();
  Matrix result = allocate_rows<double>(executor, matrix.row_range(), [=](Index row) {
    Index length = 0;
    for (Index e = a.begin(row), end = a.end(row); e < end; ++e)
      length += int{a.values[e] >= least};
    return length;
  });
  executor.team().run(Chunking(matrix.row_range()), [&](const Chunk& chunk) {
    for (Index row = chunk.begin; row < chunk.end; ++row) {
      const Index length = result.view().length(row);
      Entry* kept = executor.buffer_of<Entry>(chunk.thread, std::size_t{2} * length);
      for (Index e = a.begin(row), count = 0; count < length; ++e) {
        kept[count] = a.entry(row, e);
        count += int{a.values[e] >= least};
      }
      sort_row(std::span(kept, length), matrix.rows(), kept + length);
      for (Index i = 0; i < length; ++i) {
        result.columns[result.offsets[row] + i] = kept[i].column;
        result.values[result.offsets[row] + i] = kept[i].value;
      }
    }
  });
  return result;
}

void fill_sum(Executor& executor, const Matrix& first, const Matrix& second, Matrix& sum) {
  executor.for_each(sum.row_range(),
                    [a = first.view(), b = second.view(), columns = sum.columns.view(),
                     values = sum.values.view()](Index row) {
                      Index next = a.begin(row) + b.begin(row);
                      for (const MatrixView& part : {a, b}) {
                        for (Index e = part.begin(row), end = part.end(row); e < end; ++e, ++next) {
                          columns[next] = part.columns[e];
                          values[next] = part.values[e];
                        }
                      }
                    });
}

}  // namespace lacut::la::cpu
