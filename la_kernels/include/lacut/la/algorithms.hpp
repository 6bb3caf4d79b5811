// Small algorithms over any executor. An executor provides:
//
//   memory()                          where its arrays live
//   for_each(range, f)                f(i), in any order
//   for_each_simd(range, f)           the same, for a branch-free f that is worth vectorising
//   reduce(range, zero, f, combine)   combine over f(i), which is called exactly once
//   sum_where(range, f, keep)         the sum and count of the f(i) that keep() passes
//   exclusive_scan(array)             prefix sums in place; returns the total
//   collect<T>(range, at_most, f)     what f(i, sink) pushes, in the order of i; f may run twice
//   rewrite(array, f)                 in place: f(item, sink) pushes one item or none
//   sort_by_row<T>(count, rows, f)    the items f(i) in ascending order; T leads with `row`
//
// and over a matrix, where `keep` and `term` are branch-free and may see entries of other rows:
//
//   collect_entries<T>(a, at_most, keep, f)   what f(entry, sink) pushes for the kept entries
//   fold_rows(a, zero, term, combine, f)      f(row, combine over term(entry), in any order)
#pragma once

#include <functional>

#include "lacut/la/matrix.hpp"

namespace lacut::la {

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
  T* out = result.data();
  executor.for_each(range, [=] LACUT_PORTABLE(Index i) { out[i] = f(i); });
  return result;
}

/// For each row, finish(row, combine over the term(entry) of that row).
template <class Result, class Executor, class T, class Term, class Combine, class Finish>
Array<Result> tabulate_rows(Executor& executor, const Matrix& a, T zero, Term term, Combine combine,
                            Finish finish) {
  Array<Result> result(executor.memory(), a.rows());
  Result* out = result.data();
  executor.fold_rows(a, zero, term, combine,
                     [=] LACUT_PORTABLE(Index row, T total) { out[row] = finish(row, total); });
  return result;
}

template <class T, class Executor>
Array<T> filled(Executor& executor, Index count, T value) {
  return tabulate<T>(executor, count, [=] LACUT_PORTABLE(Index) { return value; });
}

template <class Executor>
Array<Index> sequence(Executor& executor, Index count) {
  return tabulate<Index>(executor, count, [] LACUT_PORTABLE(Index i) { return i; });
}

/// The ascending i for which keep(i) holds.
template <class Executor, class Predicate>
Array<Index> indices_where(Executor& executor, Range range, Predicate keep) {
  return executor.template collect<Index>(
      range, range.count,
      [=] LACUT_PORTABLE(Index i, Sink<Index> & sink) { sink.push_if(keep(i), i); });
}

/// A matrix whose rows have the given lengths, with its entries still to be written.
template <class Value, class Executor, class Length>
Csr<Value> allocate_rows(Executor& executor, Range rows, Length length) {
  const Index count = rows.count;
  Csr<Value> matrix;
  matrix.offsets =
      tabulate<Index>(executor, Range(count + 1, rows.work - count),
                      [=] LACUT_PORTABLE(Index row) { return row < count ? length(row) : 0; });
  const Index entries = executor.exclusive_scan(matrix.offsets);
  matrix.columns = Array<Index>(executor.memory(), entries);
  matrix.values = Array<Value>(executor.memory(), entries);
  return matrix;
}

}  // namespace lacut::la
