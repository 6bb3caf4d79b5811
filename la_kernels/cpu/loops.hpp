// The host executor's loops over ranges: see lacut/la/algorithms.hpp.
#pragma once

#include <numeric>
#include <vector>

#include "cpu/buckets.hpp"
#include "cpu/concatenate.hpp"
#include "cpu/dispatch.hpp"
#include "cpu/entry_loops.hpp"
#include "cpu/slot_table.hpp"
#include "cpu/sort_row.hpp"
#include "cpu/team.hpp"
#include "cpu/workspace.hpp"
#include "lacut/la/algorithms.hpp"

namespace lacut::la::cpu {

// Inner loops take their functor by value, so that the compiler knows that no store changes it.
class Loops {
 public:
  explicit Loops(int threads)
      : team_(threads),
        workspace_(team_),
        buffers_(chunks_per_wave(team_)),
        slots_(team_.size(), {SlotTable(team_.size())}) {}

  const Team& team() const { return team_; }
  Memory& memory() { return workspace_; }
  /// The table of the thread that runs a chunk. Any kernel may use it.
  SlotTable& slots(const Chunk& chunk) { return slots_[chunk.thread].value; }

  /// The buffer of a thread, or of a place in a wave, with room for so many items.
  template <class T>
  T* buffer_of(int number, std::size_t items) {
    std::vector<std::byte>& buffer = buffers_[number].value;
    if (buffer.size() < sizeof(T) * items) buffer.resize(sizeof(T) * items);
    return reinterpret_cast<T*>(buffer.data());
  }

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

  template <class Body>
  void for_each_vectorised(Range range, const Body& body) {
    team_.run(Chunking(range), [&](const Chunk& chunk) {
      with_widest_vectors([&] { loop(chunk.begin, chunk.end, body); });
    });
  }

  template <class Address, class Body>
  void for_each_scattered(Range range, const Address& address, const Body& body) {
    for_each(range, [=, last = range.count - 1](Index i) {
      prefetch(address(std::min(i + kPrefetchDistance, last)));
      body(i);
    });
  }

  /// In two passes, since a branch on `keep` could not be predicted.
  template <class Keep, class Body>
  void for_each_where(Range range, const Keep& keep, const Body& body) {
    const Array<Index> kept = indices_where(range, keep);
    for_each(kept.size(), [body, index = kept.view()](Index i) { body(index[i]); });
  }

  template <class Term, class Keep>
  SumAndCount sum_where(Range range, const Term& term, const Keep& keep) {
    const Chunking chunking(range);
    std::vector<SumAndCount> partial(chunking.count());
    team_.run(chunking, [&](const Chunk& chunk) {
      with_widest_vectors([&, begin = chunk.begin, end = chunk.end] {
        double sum = 0;
        double count = 0;
#pragma omp simd reduction(+ : sum, count) simdlen(kLanes)
        for (Index i = begin; i < end; ++i) {
          const double value = term(i);
          sum += keep(value) ? value : 0.0;
          count += keep(value) ? 1.0 : 0.0;
        }
        partial[chunk.number] = {sum, count};
      });
    });
    return std::reduce(partial.begin(), partial.end());
  }

  template <class T, class Term, class Combine>
  T reduce(Range range, T zero, const Term& term, Combine combine) {
    return reduce_chunks(range, zero, combine, [&](Index begin, Index end) {
      return fold(begin, end, zero, term, combine);
    });
  }

  template <class T, class Term, class Combine>
  T reduce_vectorised(Range range, T zero, const Term& term, Combine combine) {
    return reduce_chunks(range, zero, combine, [&](Index begin, Index end) {
      T total = zero;
      with_widest_vectors([&] { total = fold(begin, end, zero, term, combine); });
      return total;
    });
  }

  void exclusive_scan(Array<Index>& array) {
    Index* values = array.data();
    const Chunking chunking(array.size());
    std::vector<Index> starts(chunking.count() + 1);
    team_.run(chunking, [&](const Chunk& chunk) {
      starts[chunk.number + 1] = std::reduce(values + chunk.begin, values + chunk.end);
    });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    team_.run(chunking, [&](const Chunk& chunk) {
      Index* begin = values + chunk.begin;
      std::exclusive_scan(begin, values + chunk.end, begin, starts[chunk.number]);
    });
  }

  template <class Length>
  Array<Index> starts_of(Range range, const Length& length) {
    Array<Index> starts(memory(), range.count + 1);
    for_each(range, [length, out = starts.view()](Index i) { out[i] = length(i); });
    starts[range.count] = 0;
    exclusive_scan(starts);
    return starts;
  }

  template <class Keep>
  Array<Index> indices_where(Range range, const Keep& keep) {
    return collect<Index>(range, [keep](Index i) { return keep_if(keep(i), i); });
  }

  template <class T, class Body>
  Array<T> collect(Range range, const Body& body) {
    Array<T> result(memory(), range.count);
    collect_into(result, range,
                 [&](Index begin, Index end, T* out) { return push_all(begin, end, out, body); });
    return result;
  }

  /// The items wait in blocks, one for each wave, which spares a pass to count them.
  template <class T, class List>
  Array<T> collect_all(Range range, Index most, const List& list,
                       const std::function<bool()>& is_due = {}) {
    const Chunking chunking(range);
    std::vector<PerThread<std::vector<T>>> pieces(chunks_per_wave(team_));
    std::vector<Array<T>> blocks;
    std::int64_t total = 0;
    for (Index first = 0; first < chunking.count(); first += std::ssize(pieces)) {
      if (is_due && is_due()) return {};
      const Chunking wave = chunking.part(first, std::ssize(pieces));
      team_.run(wave, [&](const Chunk& chunk) {
        std::vector<T>& piece = pieces[chunk.number].value;
        piece.clear();
        with_widest_vectors([&] {
          for (Index i = chunk.begin; i < chunk.end; ++i)
            list(i, [&piece](const T& item) { piece.push_back(item); });
        });
      });
      blocks.push_back(joined<T>(
          wave.count(), [&](Index number) { return std::span<const T>(pieces[number].value); }));
      total += blocks.back().size();
      if (total > most) throw AllocationFailure(sizeof(T) * total, false);
    }
    return joined<T>(std::ssize(blocks),
                     [&](Index number) { return std::span<const T>(blocks[number]); });
  }

  /// In place: an item is read before its place, or any later one, is written.
  template <class T, class Body>
  void rewrite(Array<T>& array, const Body& body) {
    const auto on_item = [body, item = array.view()](Index i) { return body(item[i]); };
    collect_into(array, array.size(), [&](Index begin, Index end, T* out) {
      return push_all(begin, end, out, on_item);
    });
  }

  template <class T, class Generator>
  Array<T> sort_by_row(Index count, Index bound, const Generator& item) {
    Buckets buckets(team_, count, bound, [=](Index i, auto visit) { visit(item(i).row); });
    Array<T> result(memory(), count);
    buckets.scatter(team_, [=, out = result.data()](Index i, auto place_of) {
      const T value = item(i);
      out[place_of(value.row)] = value;
    });
    team_.run(Chunking(buckets.count(), 1), [&](const Chunk& chunk) {
      const Index size = buckets.end(chunk.number) - buckets.begin(chunk.number);
      if (size == 0) return;
      sort_bucket(buckets, chunk.number, bound, result.data(), buffer_of<T>(chunk.thread, size));
    });
    return result;
  }

 protected:
  template <class Body>
  [[gnu::flatten]] static void loop(Index begin, Index end, const Body body) {
    for (Index i = begin; i < end; ++i) body(i);
  }

  /// An unwanted item is overwritten by the next.
  template <class T>
  static void push(const Maybe<T>& maybe, T* out, Index& count) {
    out[count] = maybe.item;
    count += Index{maybe.is_wanted};
  }

  /// write(begin, end, out) writes at most one item for each i, and returns how many.
  template <class T, class Write>
  void collect_into(Array<T>& result, Range range, const Write& write) {
    const Chunking chunking = chunking_for_waves(team_, range);
    if (chunking.count() <= 1 || team_.size() == 1) {
      result.shrink(write(0, range.count, result.data()));
      return;
    }
    const auto produce = [&](const Chunk& chunk) {
      return write(chunk.begin, chunk.end, buffer_of<T>(chunk.number, chunk.end - chunk.begin));
    };
    const auto place = [&](const Chunk& chunk, const Piece& piece) {
      std::copy_n(buffer_of<T>(chunk.number, 0), piece.size, result.data() + piece.target);
    };
    result.shrink(concatenate(team_, chunking, produce, place));
  }

 private:
  template <class T, class PartAt>
  Array<T> joined(Index parts, const PartAt& part_at) {
    std::vector<Index> starts{0};
    for (Index number = 0; number < parts; ++number)
      starts.push_back(starts.back() + part_at(number).size());
    Array<T> all(memory(), starts.back());
    team_.run(Chunking(parts, 1), [&](const Chunk& chunk) {
      std::ranges::copy(part_at(chunk.number), all.data() + starts[chunk.number]);
    });
    return all;
  }

  template <class T, class Combine, class TotalOf>
  T reduce_chunks(Range range, T zero, Combine combine, const TotalOf& total_of) {
    const Chunking chunking(range);
    if (chunking.count() <= 1) return total_of(0, range.count);
    std::vector<T> partial(chunking.count());
    team_.run(chunking, [&](const Chunk& chunk) {
      partial[chunk.number] = total_of(chunk.begin, chunk.end);
    });
    return std::accumulate(partial.begin(), partial.end(), zero, combine);
  }

  template <class T, class Term, class Combine>
  [[gnu::flatten]] static T fold(Index begin, Index end, T total, const Term term,
                                 Combine combine) {
    for (Index i = begin; i < end; ++i) total = combine(total, term(i));
    return total;
  }

  template <class T, class Body>
  [[gnu::flatten]] static Index push_all(Index begin, Index end, T* out, const Body body) {
    Index count = 0;
    for (Index i = begin; i < end; ++i) push<T>(body(i), out, count);
    return count;
  }

  template <class T>
  static void sort_bucket(const Buckets& buckets, Index bucket, Index bound, T* all, T* spare) {
    T* items = all + buckets.begin(bucket);
    const std::span copy(spare, std::copy(items, all + buckets.end(bucket), spare));
    const Index first_row = buckets.first_row(bucket);
    std::vector<Index> next(buckets.rows_in(bucket));
    for (const T& item : copy) ++next[item.row - first_row];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), 0);
    for (const T& item : copy) items[next[item.row - first_row]++] = item;
    Index begin = 0;
    for (const Index end : next)
      sort_row(std::span(items + std::exchange(begin, end), items + end), bound, spare);
  }

  Team team_;
  Workspace workspace_;
  std::vector<PerThread<std::vector<std::byte>>> buffers_;
  std::vector<PerThread<SlotTable>> slots_;
};

}  // namespace lacut::la::cpu
