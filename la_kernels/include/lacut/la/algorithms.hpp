// Small algorithms over any executor. An executor runs loop bodies in any order, calls each exactly
// once for an item, and provides:
//
//   memory()                              where its arrays live
//   for_each(range, f)                    f(i)
//   for_each_simd(range, f)               the same, for a branch-free f
//   for_each_vectorised(range, f)         the same, for an f with short loops of its own
//   for_each_scattered(range, address, f) the same, where f(i) will read at address(i)
//   for_each_where(range, keep, f)        f(i) for the few i that keep(i) passes
//   reduce(range, zero, f, combine)       combine over f(i)
//   reduce_vectorised(…)                  the same, for an f with short loops of its own
//   sum_where(range, f, keep)             the sum and count of the f(i) that keep() passes
//   starts_of(range, f)                   the prefix sums 0, f(0), f(0) + f(1), … and the total
//   indices_where(range, keep)            the i that keep(i) passes, in ascending order
//   collect<T>(range, f)                  the wanted f(i), which is a Maybe<T>
//   collect_all<T>(range, most, f, due)   all that each f(i, emit) emits, or nothing once due()
//                                         holds. More than `most` are out of memory.
//   rewrite(array, f)                     the wanted f(item), in place of the array
//   sort_by_row<T>(count, bound, f)       the f(i) in ascending order; f may run twice. T has a
//                                         `row`, and a sort_key() of indices below the bound.
//
// Loops over segments and rows are balanced: on a GPU, many threads share a long one.
//
//   for_each_in_segments(starts, items, f)                     f(segment, item)
//   reduce_segments(starts, items, zero, term, combine, f)     f(segment, combine over term(item))
//   select_rows(a, range, f)                                   the wanted rows f(i), as a RowSet
//   filter_rows(rows, zero, term, combine, keep)               those with keep(row, total)
//   count(rows), for_each_row(rows, f)
//   for_each_entry(a or rows, f)                               f(entry)
//   sum_over_entries<T>(a, term)                               Σ term(entry)
//   reduce_rows(a or rows, zero, term, combine, f)             f(row, combine over term(entry))
//
// In these three, `keep`, `term` and `key` are branch-free and may also see entries of other rows.
//
//   collect_entries<T>(a, at_most, keep, f)        the wanted f(entry) of the kept entries
//   reduce_rows_simd(a, zero, term, combine, f)    as reduce_rows
//   max_in_rows(a, key, f)                         f(row, the largest Key in it, or else 0)
//
// `collect`, `collect_all`, `rewrite` and `collect_entries` keep the order, and their f may run
// twice. A RowSet keeps its order on the host alone. Beside each executor stand these functions,
// which restructure a matrix:
//
//   principal_submatrix(executor, a, rows)         A(rows, rows), for ascending rows
//   sorted_entries_from(executor, a, least)        the entries from `least` up, in sorted rows
//   find_entries(executor, a, positions)           an EntryPair for each ascending upper position
//   values_by_mask(executor, a, mask, f)           f(value, whether the mask has that entry too)
//   fill_sum(executor, a, b, sum)                  A + B, into the room from allocate_sum
//   widest_entries(…), list_walks(…)               see walks.hpp
#pragma once

#include <algorithm>
#include <functional>

#include "lacut/la/matrix.hpp"

namespace lacut::la {

/// Its upper half is the bits of a float that is no NaN.
using Key = std::int64_t;

struct Minimum {
  template <class T>
  LACUT_PORTABLE T operator()(const T& a, const T& b) const {
    return b < a ? b : a;
  }
};

struct Maximum {
  template <class T>
  LACUT_PORTABLE T operator()(const T& a, const T& b) const {
    return a < b ? b : a;
  }
};

struct Plus {
  template <class T>
  LACUT_PORTABLE T operator()(const T& a, const T& b) const {
    return a + b;
  }
};

struct SumAndCount {
  double sum = 0;
  double count = 0;

  LACUT_PORTABLE SumAndCount operator+(const SumAndCount& other) const {
    return {sum + other.sum, count + other.count};
  }
};

template <class T, class Executor, class Term>
T sum(Executor& executor, Range range, Term term) {
  return executor.reduce(range, T{}, term, Plus{});
}

/// The array of f(0), f(1), …
template <class T, class Executor, class Function>
Array<T> tabulate(Executor& executor, Range range, Function f) {
  Array<T> result(executor.memory(), range.count);
  executor.for_each(range, [f, out = result.view()] LACUT_BODY(Index i) { out[i] = f(i); });
  return result;
}

template <class T, class Executor>
Array<T> filled(Executor& executor, Index count, T value) {
  return tabulate<T>(executor, count, [=] LACUT_BODY(Index) { return value; });
}

template <class Executor>
Array<Index> sequence(Executor& executor, Index count) {
  return tabulate<Index>(executor, count, [] LACUT_BODY(Index i) { return i; });
}

/// Where each run of equal items of a sorted array starts, and then the array's size.
template <class T, class Executor>
Array<Index> run_starts(Executor& executor, const Array<T>& sorted) {
  const Index count = sorted.size();
  return executor.indices_where(count + 1, [count, item = sorted.view()] LACUT_BODY(Index i) {
    return i == 0 || i == count || item[i - 1] < item[i];
  });
}

/// For each of `count` indices, its place in the list, or kNone.
template <class Executor>
Array<Index> places_in(Executor& executor, const Array<Index>& list, Index count) {
  Array<Index> places = filled(executor, count, kNone);
  executor.for_each(list.size(), [place = places.view(), index = list.view()] LACUT_BODY(Index i) {
    place[index[i]] = i;
  });
  return places;
}

/// Room for A + B where they share no position, so that filling it in cannot fail.
template <class Executor>
Matrix allocate_sum(Executor& executor, const Matrix& first, const Matrix& second) {
  const Index entries = checked_index(std::int64_t{first.entries()} + second.entries());
  const auto start = [a = first.view(), b = second.view()] LACUT_BODY(Index row) {
    return a.begin(row) + b.begin(row);
  };
  return {tabulate<Index>(executor, first.rows() + 1, start),
          Array<Index>(executor.memory(), entries), Array<double>(executor.memory(), entries)};
}

}  // namespace lacut::la
