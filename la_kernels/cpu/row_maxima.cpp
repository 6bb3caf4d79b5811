// Rows of A K, each reduced as soon as it is formed.
#include "cpu/products.hpp"

namespace lacut::la::cpu {

Array<RowMaximum> FusedProducts::row_maxima(const RowSet& set, const Partition& k,
                                            std::uint32_t seed, const SizeTerm& term,
                                            const Matrix* mask) {
  const Matrix& a = *set.matrix;
  const Array<Index>& rows = set.rows;
  Array<RowMaximum> result(executor_.memory(), rows.size());
  const Index* label = k.labels.data();
  executor_.team().run(Chunking(set.range()), [&](const Chunk& chunk) {
    const SizeTerm local = term;  // which no store can change
    Accumulator& sums = accumulators_[chunk.thread].value;
    for (Index i = chunk.begin; i < chunk.end; ++i) {
      const Index ahead = a.offsets[rows[std::min(i + kPrefetchDistance, chunk.end - 1)]];
      prefetch_span(a.columns.data() + ahead, kPrefetchedEntries);
      prefetch_span(a.values.data() + ahead, kPrefetchedEntries);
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
