// Rows of A K, each reduced as soon as it is formed.
#include "cpu/products.hpp"

namespace lacut::la::cpu {
namespace {

/// In a network, each entry leads to a label anywhere, and that to a size. Fetching those ahead
/// saves a fifth of the time on 10 million edges.
class NetworkPrefetcher {
 public:
  NetworkPrefetcher(const Matrix& a, const Partition& k, const SizeTerm& term)
      : a_(a.view()),
        label_(k.labels.data()),
        sizes_(k.nodes() > kMostNodesInCache ? term.of_cluster : nullptr) {}

  void fetch(const Index* rows, Index place, Index last) const {
    if (sizes_ == nullptr) return;
    for (const Index column : head_of(rows[std::min(place + kLabelsAhead, last)]))
      prefetch(label_ + column);
    for (const Index column : head_of(rows[std::min(place + kSizesAhead, last)]))
      prefetch(sizes_ + label_[column]);
  }

 private:
  static constexpr Index kMostNodesInCache = 1 << 16;
  static constexpr Index kLabelsAhead = 6;
  static constexpr Index kSizesAhead = 2;

  std::span<const Index> head_of(Index row) const {
    return {a_.columns + a_.begin(row),
            static_cast<std::size_t>(std::min(a_.length(row), kPrefetchedEntries))};
  }

  MatrixView a_;
  const Index* label_;
  const Sizes* sizes_;
};

}  // namespace

Array<RowMaximum> FusedProducts::row_maxima(const RowSet& set, const Partition& k,
                                            std::uint32_t seed, const SizeTerm& term,
                                            const Matrix* mask) {
  const Matrix& a = *set.matrix;
  const Array<Index>& rows = set.rows;
  Array<RowMaximum> result(executor_.memory(), rows.size());
  const Index* label = k.labels.data();
  executor_.team().run(Chunking(set.range()), [&](const Chunk& chunk) {
    const SizeTerm local = term;  // which no store can change
    const NetworkPrefetcher network(a, k, term);
    Accumulator& sums = accumulators_[chunk.thread].value;
    for (Index i = chunk.begin; i < chunk.end; ++i) {
      const Index ahead = a.offsets[rows[std::min(i + kPrefetchDistance, chunk.end - 1)]];
      prefetch_span(a.columns.data() + ahead, kPrefetchedEntries);
      prefetch_span(a.values.data() + ahead, kPrefetchedEntries);
      network.fetch(rows.data(), i, chunk.end - 1);
      const Index row = rows[i];
      const Index* columns = a.columns.data() + a.offsets[row];
      sums.restart(executor_.slots(chunk), k.clusters);
      sums.open_row(label[row]);
      sums.add(a.values.data() + a.offsets[row], a.view().length(row),
               [=](Index place) { return label[columns[place]]; });
      RowMaximum maximum;
      if (mask != nullptr) {
        const SlotTable::Lookup slot_of = sums.lookup();
        for (Index e = mask->offsets[row]; e < mask->offsets[row + 1]; ++e) {
          const Index cluster = label[mask->columns[e]];
          const Index slot = slot_of[cluster];
          if (slot != kNone)
            maximum.add({row, cluster, sums.values()[slot]}, label[row], seed + row, local);
        }
      } else {
        maximum.own = sums.close_row();
        for (Index slot = 0; slot < sums.size(); ++slot)
          maximum.add({row, sums.columns()[slot], sums.values()[slot]}, kNone, seed + row, local);
      }
      result[i] = maximum;
    }
  });
  return result;
}

}  // namespace lacut::la::cpu
