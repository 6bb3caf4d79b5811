// The loop bodies into which the executor wraps a caller's functors.
#pragma once

#include "lacut/la/algorithms.hpp"

namespace lacut::la::cuda {

template <class T, class Body>
struct CountItems {
  Body body;
  Index sources;

  LACUT_PORTABLE Index operator()(Index i) const {
    Sink<T> counter;
    if (i < sources) body(i, counter);
    return counter.count;
  }
};

template <class T, class Body>
struct WriteItems {
  Body body;
  const Index* start;
  T* items;

  LACUT_PORTABLE void operator()(Index i) const {
    Sink<T> sink{items + start[i], start[i + 1] - start[i]};
    if (sink.capacity > 0) body(i, sink);
  }
};

template <class T, class Body>
struct OnItems {
  Body body;
  const T* items;

  LACUT_PORTABLE void operator()(Index i, Sink<T>& sink) const { body(items[i], sink); }
};

template <class T, class Keep, class Body>
struct OnEntries {
  Keep keep;
  Body body;
  MatrixView a;
  Index rows;

  LACUT_PORTABLE void operator()(Index e, Sink<T>& sink) const {
    const Entry entry = a.entry(row_of(a.offsets, rows, e), e);
    if (keep(entry)) body(entry, sink);
  }
};

template <class T, class Term, class Combine, class Body>
struct FoldRow {
  Term term;
  Combine combine;
  Body body;
  MatrixView a;
  T zero;

  LACUT_PORTABLE void operator()(Index row) const {
    T total = zero;
    for (Index e = a.begin(row); e < a.end(row); ++e) total = combine(total, term(a.entry(row, e)));
    body(row, total);
  }
};

template <class Term, class Keep>
struct CountKept {
  Term term;
  Keep keep;

  LACUT_PORTABLE SumAndCount operator()(Index i) const {
    const double value = term(i);
    return keep(value) ? SumAndCount{value, 1} : SumAndCount{};
  }
};

}  // namespace lacut::la::cuda
