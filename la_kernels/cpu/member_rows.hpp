// The left factor of Kᵀ (A K): which rows of A each cluster sums, with their columns mapped by K.
#pragma once

#include <cstring>
#include <vector>

#include "cpu/accumulator.hpp"
#include "cpu/executor.hpp"
#include "cpu/giant_rows.hpp"

namespace lacut::la::cpu {

/// Kᵀ as a linked list of nodes for each cluster, which takes one pass to build.
struct Members {
  Members(Executor& executor, const Matrix& a, const Partition& k)
      : sample(sample_clusters(executor.team(), a, k)),
        giants(executor, a, k, sample),
        first(filled(executor, k.clusters, kNone)),
        next(executor.memory(), k.nodes()) {
    executor.for_each(k.nodes(), [giant = giants.places(), has_giants = !giants.clusters().empty(),
                                  last = k.nodes() - 1, label = k.labels.data(),
                                  head = first.data(), link = next.data()](Index i) {
      const Index node = last - i;  // so that the lists mostly ascend
      if (has_giants && giant[label[node]] != kNone) return;
      link[node] = __atomic_exchange_n(&head[label[node]], node, __ATOMIC_RELAXED);
    });
  }

  /// The first row that the clusters from `cluster` on still need, if they ascend with their first
  /// nodes. Threads may have linked a cluster's nodes in any order.
  Index first_needed_row(Index cluster) const {
    while (cluster < first.size() && first[cluster] == kNone) ++cluster;
    Index row = next.size();
    if (cluster == first.size()) return row;
    for (Index node = first[cluster]; node != kNone; node = next[node]) row = std::min(row, node);
    return row;
  }

  std::vector<Index> sample;
  GiantRows giants;  ///< stand for their clusters, whose lists are empty
  Array<Index> first;
  Array<Index> next;
};

/// Feeds an accumulator with the rows of A K, cluster by cluster. All that it reads lies scattered,
/// so the rows are listed and their columns mapped ahead, where many loads can be under way at
/// once.
class MemberRows {
 public:
  MemberRows(const Matrix& a, const Partition& k)
      : a_(a.view()), entries_(a.entries()), label_(k.labels.data()) {}

  void list(const Members& members, Index begin, Index end) {
    rows_.clear();
    for (Index cluster = begin; cluster < end; ++cluster) {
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
      sums.add(a_.values + next_->begin, next_->length,
               [slots = sums.lookup(), columns = next_columns_](Index i) {
                 slots.prefetch_cell(columns[i + kPrefetchedEntries]);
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
