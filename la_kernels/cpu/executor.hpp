// The executor of lacut/la/algorithms.hpp on host threads.
#pragma once

#include <numeric>
#include <vector>

#include "cpu/buckets.hpp"
#include "cpu/dispatch.hpp"
#include "cpu/team.hpp"
#include "cpu/workspace.hpp"
#include "lacut/la/algorithms.hpp"

namespace lacut::la::cpu {

// Loops take their functor by value, so that the compiler knows that no store changes it.
class Executor {
 public:
  explicit Executor(int threads) : team_(threads), workspace_(team_) {}

  const Team& team() const { return team_; }
  Memory& memory() { return workspace_; }

  template <class Body>
  void for_each(Range range, const Body& body) {
    team_.run(Chunking(range), [&](const Chunk& chunk) { loop(chunk.begin, chunk.end, body); });
  }

  template <class Body>
  void for_each_simd(Range range, const Body& body) {
    team_.run(Chunking(range), [&](const Chunk& chunk) {
      with_widest_vectors([=, begin = chunk.begin, end = chunk.end] {
        const Body local = body;
#pragma omp simd
        for (Index i = begin; i < end; ++i) local(i);
      });
    });
  }

  template <class Term>
  double sum_simd(Range range, const Term& term) {
    const Chunking chunking(range);
    std::vector<double> partial(chunking.count());
    team_.run(chunking, [&](const Chunk& chunk) {
      with_widest_vectors([&, begin = chunk.begin, end = chunk.end] {
        double total = 0;
#pragma omp simd reduction(+ : total)
        for (Index i = begin; i < end; ++i) total += term(i);
        partial[chunk.number] = total;
      });
    });
    return std::reduce(partial.begin(), partial.end());
  }

  template <class T, class Term, class Combine>
  T reduce(Range range, T zero, const Term& term, Combine combine) {
    const Chunking chunking(range);
    if (chunking.count() <= 1) return fold(0, range.count, zero, term, combine);
    std::vector<T> partial(chunking.count());
    team_.run(chunking, [&](const Chunk& chunk) {
      partial[chunk.number] = fold(chunk.begin, chunk.end, zero, term, combine);
    });
    return std::accumulate(partial.begin(), partial.end(), zero, combine);
  }

  Index exclusive_scan(Array<Index>& array) {
    Index* values = array.data();
    OutputCursor cursor;
    team_.run(Chunking(array.size()), [&](const Chunk& chunk) {
      Index* begin = values + chunk.begin;
      Index* end = values + chunk.end;
      const Index start = cursor.claim(chunk, [=] { return std::reduce(begin, end); });
      std::exclusive_scan(begin, end, begin, start);
    });
    return cursor.total();
  }

  template <class T, class Body>
  Array<T> collect(Range range, Index at_most, const Body& body) {
    Array<T> result(memory(), at_most);
    const Chunking chunking(range);
    if (chunking.count() <= 1 || team_.size() == 1) {
      result.shrink(push_all<T>(0, range.count, {result.data(), at_most}, body));
      return result;
    }
    std::vector<Array<T>> buffers(team_.size());
    OutputCursor cursor;
    team_.run(chunking, [&](const Chunk& chunk) {
      Array<T>& buffer = buffers[chunk.thread];
      Index count = 0;
      const Index start = cursor.claim(chunk, [&] {
        if (buffer.empty()) buffer = Array<T>(heap(), chunk.end - chunk.begin);
        while (true) {
          count = push_all<T>(chunk.begin, chunk.end, {buffer.data(), buffer.size()}, body);
          if (count <= buffer.size()) return count;
          buffer = Array<T>(heap(), count + std::min(count, at_most - count));
        }
      });
      std::copy_n(buffer.data(), count, result.data() + start);
    });
    result.shrink(cursor.total());
    return result;
  }

  template <class T, class Generator>
  Array<T> sort_by_row(Index count, Index rows, const Generator& item) {
    Buckets buckets(team_, count, rows, [=](Index i, auto visit) { visit(item(i).row); });
    Array<T> result(memory(), count);
    buckets.scatter(team_, [=, out = result.data()](Index i, auto place_of) {
      const T value = item(i);
      out[place_of(value.row)] = value;
    });
    std::vector<PerThread<std::vector<T>>> copies(team_.size());
    team_.run(Chunking(buckets.count(), 1), [&](const Chunk& chunk) {
      sort_bucket(buckets, chunk.number, result.data(), copies[chunk.thread].value);
    });
    return result;
  }

 private:
  template <class Body>
  [[gnu::flatten]] static void loop(Index begin, Index end, const Body body) {
    for (Index i = begin; i < end; ++i) body(i);
  }

  template <class T, class Term, class Combine>
  [[gnu::flatten]] static T fold(Index begin, Index end, T total, const Term term,
                                 Combine combine) {
    for (Index i = begin; i < end; ++i) total = combine(total, term(i));
    return total;
  }

  template <class T, class Body>
  [[gnu::flatten]] static Index push_all(Index begin, Index end, Sink<T> sink, const Body body) {
    for (Index i = begin; i < end; ++i) body(i, sink);
    return sink.count;
  }

  template <class T>
  static void sort_bucket(const Buckets& buckets, Index bucket, T* all, std::vector<T>& copy) {
    T* items = all + buckets.begin(bucket);
    copy.assign(items, all + buckets.end(bucket));
    const Index first_row = buckets.first_row(bucket);
    std::vector<Index> next(buckets.rows_in(bucket));
    for (const T& item : copy) ++next[item.row - first_row];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), 0);
    for (const T& item : copy) items[next[item.row - first_row]++] = item;
    Index begin = 0;
    for (const Index end : next) sort_row(items + std::exchange(begin, end), items + end);
  }

  Team team_;
  Workspace workspace_;
};

}  // namespace lacut::la::cpu
