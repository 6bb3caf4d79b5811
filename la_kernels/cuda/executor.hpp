// The executor of lacut/la/algorithms.hpp on a device. It adds the loops over rows, as segments.
#pragma once

#include "cuda/segments.hpp"
#include "lacut/la/products.hpp"

namespace lacut::la::cuda {

/// Some rows of a matrix, with their entries numbered through.
struct RowSet {
  const Matrix* matrix;
  Array<Index> rows;
  Array<Index> starts;
  Counter counter;
};

/// The rows of a matrix or of a RowSet, as segments of entries.
struct Rows {
  Segments segments;
  MatrixView a;
  const Index* list = nullptr;

  LACUT_BODY Index row(Index segment) const { return list != nullptr ? list[segment] : segment; }
  LACUT_BODY Entry entry(Index segment, Index item) const {
    if (list == nullptr) return a.entry(segment, item);
    return a.entry(list[segment], a.begin(list[segment]) + (item - segments.starts[segment]));
  }
};

template <class Value>
Segments segments_of(const Csr<Value>& matrix) {
  return {matrix.offsets.data(), matrix.rows(), matrix.entries()};
}

inline Rows rows_of(const Matrix& matrix) {
  return {segments_of(matrix), matrix.view()};
}

inline Rows rows_of(const RowSet& set) {
  return {{set.starts.data(), set.rows.size(), set.matrix->entries(), set.counter.view().word},
          set.matrix->view(),
          set.rows.data()};
}

/// Adds rows to a RowSet.
struct RowAppender {
  MatrixView a;
  CounterView counter;
  View<Index> rows;
  View<Index> starts;

  explicit RowAppender(RowSet& set)
      : a(set.matrix->view()),
        counter(set.counter.view()),
        rows(set.rows.view()),
        starts(set.starts.view()) {}

  LACUT_BODY void operator()(Index row) const {
    const Count before = counter.append(a.length(row));
    if (before.items == 0) starts[0] = 0;
    rows[before.items] = row;
    starts[before.items + 1] = before.size + a.length(row);
  }
};

template <class System>
class Executor : public Loops<System> {
 public:
  using RowSet = cuda::RowSet;
  using Products = la::Products<RowSet>;
  using Loops<System>::Loops;

  template <class Body>
  void for_each_in_segments(const Array<Index>& starts, Range items, const Body& body) {
    for_each_item(*this, {starts.data(), starts.size() - 1, items.count}, body);
  }

  template <class T, class Term, class Combine, class Body>
  void reduce_segments(const Array<Index>& starts, Range items, T zero, const Term& term,
                       Combine combine, const Body& body) {
    reduce_items(
        *this, {starts.data(), starts.size() - 1, items.count}, zero,
        [term] LACUT_BODY(Index, Index item) { return term(item); }, combine, body);
  }

  template <class Body>
  RowSet select_rows(const Matrix& a, Range range, const Body& body) {
    RowSet set = empty_set(a, range.count);
    this->for_each(range, [body, append = RowAppender(set)] LACUT_BODY(Index i) {
      const Maybe<Index> row = body(i);
      if (row.is_wanted) append(row.item);
    });
    return set;
  }

  template <class T, class Term, class Combine, class Keep>
  RowSet filter_rows(const RowSet& set, T zero, const Term& term, Combine combine,
                     const Keep& keep) {
    RowSet kept = empty_set(*set.matrix, set.rows.size());
    reduce_rows(set, zero, term, combine,
                [keep, append = RowAppender(kept)] LACUT_BODY(Index row, T total) {
                  if (keep(row, total)) append(row);
                });
    return kept;
  }

  static Index count(RowSet& set) {
    if (!set.rows.empty()) set.rows.shrink(set.counter.read().items);
    return set.rows.size();
  }

  template <class Body>
  void for_each_row(const RowSet& set, const Body& body) {
    const Rows rows = rows_of(set);
    this->for_each(set.rows.size(), [body, rows] LACUT_BODY(Index i) {
      if (i < rows.segments.count()) body(rows.list[i]);
    });
  }

  template <class Source, class Body>
  void for_each_entry(const Source& source, const Body& body) {
    const Rows rows = rows_of(source);
    for_each_item(*this, rows.segments, [body, rows] LACUT_BODY(Index segment, Index item) {
      body(rows.entry(segment, item));
    });
  }

  template <class T, class Term>
  T sum_over_entries(const Matrix& a, const Term& term) {
    const Rows rows = rows_of(a);  // nvcc 12.0 crashes on this as an init-capture
    return sum<T>(*this, {tiles_of(a.entries()), a.entries()}, [term, rows] LACUT_BODY(Index tile) {
      T total{};
      rows.segments.for_each_part(tile, [&](Index row, Index begin, Index end) {
        for (Index e = begin; e < end; ++e) total = total + term(rows.a.entry(row, e));
      });
      return total;
    });
  }

  template <class Source, class T, class Term, class Combine, class Body>
  void reduce_rows(const Source& source, T zero, const Term& term, Combine combine,
                   const Body& body) {
    const Rows rows = rows_of(source);
    reduce_items(
        *this, rows.segments, zero,
        [term, rows] LACUT_BODY(Index segment, Index item) {
          return term(rows.entry(segment, item));
        },
        combine,
        [body, rows] LACUT_BODY(Index segment, T total) { body(rows.row(segment), total); });
  }

  /// The entries e of each row for which keep(row, e) holds.
  template <class Value, class Keep>
  Choice choose_entries(const Csr<Value>& a, const Keep& keep) {
    const Segments rows = segments_of(a);
    return this->choose(a.entries(), [keep, rows] LACUT_BODY(Index tile) {
      std::uint32_t bits = 0;
      rows.for_each_part(tile, [&](Index row, Index begin, Index end) {
        for (Index e = begin; e < end; ++e) bits |= std::uint32_t{keep(row, e)} << (e % kTile);
      });
      return bits;
    });
  }

  template <class T, class Keep, class Body>
  Array<T> collect_entries(const Matrix& matrix, Index at_most, const Keep& keep,
                           const Body& body) {
    if (at_most == 0) return {};
    const MatrixView a = matrix.view();
    const Choice choice = choose_entries(matrix, [keep, body, a] LACUT_BODY(Index row, Index e) {
      return keep(a.entry(row, e)) && body(a.entry(row, e)).is_wanted;
    });
    Array<T> items(this->memory(), choice.before.read_last());
    if (items.empty()) return items;
    for_each_item(
        *this, segments_of(matrix),
        [body, a, place = choice.view(), out = items.view()] LACUT_BODY(Index row, Index e) {
          if (place.holds(e)) out[place[e]] = body(a.entry(row, e)).item;
        });
    return items;
  }

  template <class T, class Term, class Combine, class Body>
  void reduce_rows_simd(const Matrix& a, T zero, const Term& term, Combine combine,
                        const Body& body) {
    reduce_rows(a, zero, term, combine, body);
  }

  template <class KeyOf, class Body>
  void max_in_rows(const Matrix& a, const KeyOf& key, const Body& body) {
    reduce_rows(a, Key{0}, key, Maximum{}, body);
  }

 private:
  RowSet empty_set(const Matrix& a, Index room) {
    return {&a, {this->memory(), room}, {this->memory(), room + 1}, this->next_counter()};
  }
};

}  // namespace lacut::la::cuda
