// The left factor of Kᵀ (A K): which rows of A each cluster sums, with their columns mapped by K.
#pragma once

#include <cstring>
#include <vector>

#include "cpu/accumulator.hpp"
#include "cpu/executor.hpp"
#include "cpu/giant_row.hpp"

namespace lacut::la::cpu {

/// Kᵀ as a linked list of nodes for each cluster, which takes one pass to build.
struct Members {
  Array<Index> first;
  Array<Index> next;
  GiantRow giant;  ///< stands for its cluster, whose list is empty
};

inline Members transpose(Executor& executor, const Partition& k, GiantRow giant) {
  const Index unlisted = giant.cluster;
  Members members{filled(executor, k.clusters, kNone), Array<Index>(executor.memory(), k.nodes()),
                  std::move(giant)};
  executor.for_each(k.nodes(), [unlisted, last = k.nodes() - 1, label = k.labels.data(),
                                first = members.first.data(), next = members.next.data()](Index i) {
    const Index node = last - i;  // so that the lists mostly ascend
    if (label[node] == unlisted) return;
    next[node] = __atomic_exchange_n(&first[label[node]], node, __ATOMIC_RELAXED);
  });
  return members;
}

/// The first row that the clusters from `cluster` on still need, if they ascend with their first
/// nodes. Threads may have linked a cluster's nodes in any order.
inline Index first_needed_row(const Members& members, Index cluster) {
  if (cluster == members.giant.cluster) ++cluster;
  Index first = members.next.size();
  if (cluster == members.first.size()) return first;
  for (Index node = members.first[cluster]; node != kNone; node = members.next[node]) {
    first = std::min(first, node);
  }
  return first;
}

/// Feeds an accumulator with the rows of A K, cluster by cluster. All that it reads lies scattered,
/// so the rows are listed and their columns mapped ahead, where many loads can be under way at
/// once.
class MemberRows {
 public:
  MemberRows(const Matrix& a, const Partition& k)
      : a_(a.view()), entries_(a.entries()), label_(k.labels.data()) {}

  void list(const Members& members, const Chunk& clusters) {
    rows_.clear();
    for (Index cluster = clusters.begin; cluster < clusters.end; ++cluster) {
      for (Index node = members.first[cluster]; node != kNone; node = members.next[node]) {
        rows_.push_back({cluster, a_.begin(node), a_.length(node)});
      }
    }
    rows_.resize(rows_.size() + kPrefetchDistance, {kNone, 0, 0});
    next_ = batch_end_ = rows_.data();
  }

  /// The listed clusters must come in turn.
  void add_to(Accumulator& sums, Index cluster) {
    for (; next_->cluster == cluster; ++next_) {
      if (next_ == batch_end_) map_batch();
      prefetch_span(a_.values + next_[kPrefetchDistance].begin, kPrefetchedEntries);
      sums.add(a_.values + next_->begin, next_->length, [&sums, columns = next_columns_](Index i) {
        sums.prefetch_slot(columns[i + kPrefetchedEntries]);
        return columns[i];
      });
      next_columns_ += next_->length;
    }
  }

 private:
  static constexpr Index kBatchEntries = 4096;
  static constexpr Index kStride = 16;

  struct Row {
    Index cluster;
    Index begin;
    Index length;
  };

  void map_batch() {
    Index count = 0;
    const Row* row = next_;
    for (; row->cluster != kNone && count < kBatchEntries; ++row) {
      prefetch_span(a_.columns + row[kPrefetchDistance].begin, kPrefetchedEntries);
      const std::size_t needed = std::size_t{kPrefetchedEntries} + count + row->length;
      if (columns_.size() < needed) columns_.resize(needed + kBatchEntries);
      copy_columns(*row, columns_.data() + count);
      count += row->length;
    }
    batch_end_ = row;
    next_columns_ = columns_.data();
    const Index* label = label_;
#pragma GCC unroll 4
    for (Index& column : std::span(columns_).first(count)) column = label[column];
  }

  /// In whole strides where A is long enough, since the next row overwrites the excess.
  void copy_columns(Row row, Index* out) const {
    const Index* in = a_.columns + row.begin;
    if (row.length <= kStride && row.begin <= entries_ - kStride) {
      std::memcpy(out, in, kStride * sizeof(Index));
    } else {
      std::copy_n(in, row.length, out);
    }
  }

  MatrixView a_;
  Index entries_;
  const Index* label_;
  std::vector<Row> rows_;
  std::vector<Index> columns_;
  const Row* next_ = nullptr;
  const Row* batch_end_ = nullptr;
  const Index* next_columns_ = nullptr;
};

}  // namespace lacut::la::cpu
