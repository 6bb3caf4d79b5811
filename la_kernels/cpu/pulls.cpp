// Rows of A K, each reduced to its two largest concerns as soon as it is formed.
#include "cpu/products.hpp"

namespace lacut::la::cpu {

Array<Pull> FusedProducts::pulls(const Matrix& a, const Partition& k, const Array<Index>& rows,
                                 std::uint32_t seed) {
  Array<Pull> result(executor_.memory(), rows.size());
  prepare_accumulators(a, k);
  executor_.team().run(Chunking(a.some_rows(rows.size())), [&](const Chunk& chunk) {
    Accumulator& sums = accumulators_[chunk.thread].value;
    for (Index i = chunk.begin; i < chunk.end; ++i) {
      prefetch_row(a.view(), a.offsets[rows[std::min(i + kPrefetchDistance, chunk.end - 1)]]);
      const Index row = rows[i];
      sums.restart();
      sums.open_row(k.labels[row]);
      sums.add(a.view(), a.offsets[row], a.offsets[row + 1], k.labels.data());
      Pull pull{.own = sums.close_row()};
      for (Index slot = 0; slot < sums.size(); ++slot) {
        pull.offer(sums.columns()[slot], sums.values()[slot], seed + row);
      }
      result[i] = pull;
    }
  });
  return result;
}

}  // namespace lacut::la::cpu
