// The executor of lacut/la/algorithms.hpp on host threads. It adds the loops over segments and
// rows, each of which one thread takes whole.
#pragma once

#include "cpu/loops.hpp"
#include "lacut/la/products.hpp"

namespace lacut::la::cpu {

/// Some rows of a matrix.
struct RowSet {
  const Matrix* matrix;
  Array<Index> rows;
  /// Of their entries, if the rows are few. A few rows may all be hubs, while many are average.
  Array<Index> starts{};

  Range range() const {
    return starts.empty() ? matrix->some_rows(rows.size())
                          : Range(rows.size(), starts[rows.size()], starts.data());
  }
};

class Executor : public Loops {
 public:
  using RowSet = cpu::RowSet;
  using Products = la::Products<RowSet>;
  using Loops::Loops;

  template <class Body>
  void for_each_in_segments(const Array<Index>& starts, Range items, const Body& body) {
    for_each(Range(starts.size() - 1, items.work, starts.data()),
             [body, start = starts.view()](Index segment) {
               for (Index i = start[segment], end = start[segment + 1]; i < end; ++i)
                 body(segment, i);
             });
  }

  template <class T, class Term, class Combine, class Body>
  void reduce_segments(const Array<Index>& starts, Range items, T zero, const Term& term,
                       Combine combine, const Body& body) {
    for_each_vectorised(Range(starts.size() - 1, items.work, starts.data()),
                        [=, start = starts.view()](Index segment) {
                          T total = zero;
                          for (Index i = start[segment]; i < start[segment + 1]; ++i) {
                            total = combine(total, term(i));
                          }
                          body(segment, total);
                        });
  }

  template <class Body>
  RowSet select_rows(const Matrix& a, Range range, const Body& body) {
    constexpr Index kFewRows = 4096;
    constexpr Index kFewestEntriesToShare = 1 << 16;
    RowSet set{&a, collect<Index>(range, body)};
    if (set.rows.size() <= kFewRows && a.entries() >= kFewestEntriesToShare) {
      set.starts = starts_of(set.rows.size(), [view = a.view(), row = set.rows.view()](Index i) {
        return view.length(row[i]);
      });
    }
    return set;
  }

  template <class T, class Term, class Combine, class Keep>
  RowSet filter_rows(const RowSet& set, T zero, const Term& term, Combine combine,
                     const Keep& keep) {
    return select_rows(*set.matrix, set.range(),
                       [=, a = set.matrix->view(), row = set.rows.view()](Index i) {
                         const T total = fold_entries(a, row[i], zero, term, combine);
                         return keep_if(keep(row[i], total), row[i]);
                       });
  }

  static Index count(const RowSet& set) { return set.rows.size(); }

  template <class Body>
  void for_each_row(const RowSet& set, const Body& body) {
    constexpr std::int64_t kWorkOfRow = 8;  // its data lie scattered
    for_each(Range(set.rows.size(), kWorkOfRow * set.rows.size()),
             [body, row = set.rows.view()](Index i) { body(row[i]); });
  }

  template <class Rows, class Body>
  void for_each_entry(const Rows& rows, const Body& body) {
    visit_rows(rows, [body](MatrixView a, Index row) {
      for (Index e = a.begin(row), end = a.end(row); e < end; ++e) body(a.entry(row, e));
    });
  }

  template <class T, class Term>
  T sum_over_entries(const Matrix& matrix, const Term& term) {
    return sum<T>(*this, matrix.row_range(), [term, a = matrix.view()](Index row) {
      return fold_entries(a, row, T{}, term, Plus{});
    });
  }

  template <class Rows, class T, class Term, class Combine, class Body>
  void reduce_rows(const Rows& rows, T zero, const Term& term, Combine combine, const Body& body) {
    visit_rows(rows, [=](MatrixView a, Index row) {
      body(row, fold_entries(a, row, zero, term, combine));
    });
  }

  template <class T, class Keep, class Body>
  Array<T> collect_entries(const Matrix& a, Index at_most, const Keep& keep, const Body& body) {
    Array<T> result(memory(), at_most);
    collect_into(result, a.entries(), [&](Index begin, Index end, T* out) {
      Index count = 0;
      with_widest_vectors([&] { count = push_entries(a, begin, end, out, keep, body); });
      return count;
    });
    return result;
  }

  template <class T, class Term, class Combine, class Body>
  void reduce_rows_simd(const Matrix& a, T zero, const Term& term, Combine combine,
                        const Body& body) {
    for_each_vectorised(a.row_range(), [=, view = a.view(), entries = a.entries()](Index row) {
      body(row, fold_row(view, entries, row, zero, term, combine));
    });
  }

  /// Keys order as the doubles with the same bits do, and only those have a vector maximum.
  template <class KeyOf, class Body>
  void max_in_rows(const Matrix& a, const KeyOf& key, const Body& body) {
    reduce_rows_simd(
        a, 0.0, [key](const Entry& e) { return std::bit_cast<double>(key(e)); }, Maximum{},
        [body](Index row, double largest) { body(row, std::bit_cast<Key>(largest)); });
  }

 private:
  template <class Visit>
  void visit_rows(const Matrix& matrix, const Visit& visit) {
    for_each(matrix.row_range(), [visit, a = matrix.view()](Index row) { visit(a, row); });
  }

  template <class Visit>
  void visit_rows(const RowSet& set, const Visit& visit) {
    for_each(set.range(),
             [visit, a = set.matrix->view(), row = set.rows.view()](Index i) { visit(a, row[i]); });
  }

  template <class T, class Term, class Combine>
  static T fold_entries(MatrixView a, Index row, T total, const Term& term, Combine combine) {
    for (Index e = a.begin(row), end = a.end(row); e < end; ++e) {
      total = combine(total, term(a.entry(row, e)));
    }
    return total;
  }

  template <class T, class Keep, class Body>
  static Index push_entries(const Matrix& a, Index begin, Index end, T* out, const Keep keep,
                            const Body body) {
    EntryBatch batch(a.view(), a.rows(), begin);
    Index count = 0;
    for (Index size = 0; begin < end; begin += size) {
      size = std::min(EntryBatch::kSize, end - begin);
      batch.for_each_where(begin, size, keep,
                           [&](const Entry& entry) { push<T>(body(entry), out, count); });
    }
    return count;
  }
};

/// A matrix whose rows have the given lengths, with its entries still to be written.
template <class Value, class Length>
Csr<Value> allocate_rows(Executor& executor, Range rows, Length length) {
  Array<Index> offsets = executor.starts_of(rows, length);
  const Index entries = offsets[rows.count];
  return {std::move(offsets), {executor.memory(), entries}, {executor.memory(), entries}};
}

template <class Value>
Array<double> values_by_mask(Executor& executor, const Matrix& matrix, const Matrix& mask,
                             const Value& value) {
  Array<double> result(executor.memory(), matrix.entries());
  executor.team().run(Chunking(matrix.row_range()), [&](const Chunk& chunk) {
    const MatrixView a = matrix.view();
    const MatrixView m = mask.view();
    SlotTable& mask_row = executor.slots(chunk);
    double* out = result.data();
    for (Index row = chunk.begin; row < chunk.end; ++row) {
      mask_row.clear(matrix.rows());
      for (Index e = m.begin(row), end = m.end(row); e < end; ++e) mask_row.insert(m.columns[e]);
      const SlotTable::Lookup slot_of = mask_row.lookup();
      for (Index e = a.begin(row), end = a.end(row); e < end; ++e) {
        out[e] = value(a.values[e], slot_of[a.columns[e]] != kNone);
      }
    }
  });
  return result;
}

// See lacut/la/algorithms.hpp and lacut/la/walks.hpp.
Matrix principal_submatrix(Executor& executor, const Matrix& matrix, const Array<Index>& rows);
Matrix sorted_entries_from(Executor& executor, const Matrix& matrix, double least);
Array<EntryPair> find_entries(Executor& executor, const Matrix& matrix,
                              const Array<Position>& positions);
void fill_sum(Executor& executor, const Matrix& first, const Matrix& second, Matrix& sum);
WidthMatrix widest_entries(Executor& executor, const Matrix& matrix, Index most,
                           std::uint32_t seed);
Array<Walk> list_walks(Executor& executor, const WidthMatrix& s, const Array<MaskEntry>& mask,
                       const WalkSlots& slots, HopRange hops);

}  // namespace lacut::la::cpu
