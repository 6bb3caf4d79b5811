// Kᵀ A K in one pass over A: row c is the sum of the rows of A K that belong to cluster c.
#include <mutex>

#include "cpu/member_rows.hpp"
#include "cpu/products.hpp"

namespace lacut::la::cpu {
namespace {

void copy_entries(const Index* columns, const double* values, const Piece& piece, Matrix& to) {
  std::copy_n(columns, piece.size, to.columns.data() + piece.target);
  std::copy_n(values, piece.size, to.values.data() + piece.target);
}

/// Room that only takes memory where it is written.
Contraction allocate_product(Memory& memory, const Matrix& a, const Partition& k) {
  return {{Array<Index>(memory, k.clusters + 1), Array<Index>(memory, a.entries()),
           Array<double>(memory, a.entries())},
          Array<double>(memory, k.clusters)};
}

void shrink_to_offsets(Matrix& matrix) {
  matrix.columns.shrink(matrix.offsets[matrix.rows()]);
  matrix.values.shrink(matrix.offsets[matrix.rows()]);
}

}  // namespace

template <class HomeOf>
void FusedProducts::sum_member_rows(const Matrix& a, const Partition& k, const Members& members,
                                    Contraction& result, HomeOf home_of) {
  std::vector<PerThread<MemberRows>> member_rows(executor_.team().size(), {MemberRows(a, k)});
  const std::vector<Index> starts =
      cluster_chunks(executor_.team(), a, k, members.sample, members.giants);
  const SlotTable::Lookup giant = members.giants.places();
  Index* offsets = result.off_diagonal.offsets.data();

  const auto produce = [&](const Chunk& chunk) {
    Accumulator& sums = accumulators_[chunk.number].value;
    MemberRows& rows = member_rows[chunk.thread].value;
    sums.restart(executor_.slots(chunk), k.clusters);
    const Index end = starts[chunk.end];
    rows.list(members, starts[chunk.begin], end);
    for (Index cluster = starts[chunk.begin]; cluster < end; ++cluster) {
      offsets[cluster] = sums.size();
      sums.open_row(cluster);
      rows.add_to(sums, cluster);
      // A giant ends its chunk.
      if (cluster + 1 == end && giant[cluster] != kNone)
        members.giants.add_to(sums, giant[cluster]);
      result.diagonal[cluster] = sums.close_row();
    }
    return sums.size();
  };
  const auto place = [&](const Chunk& chunk, const Piece& piece) {
    const Accumulator& sums = accumulators_[chunk.number].value;
    copy_entries(sums.columns(), sums.values(), piece, home_of(starts[chunk.end], piece));
    const std::span own(offsets + starts[chunk.begin], offsets + starts[chunk.end]);
    for (Index& offset : own) offset += piece.target;
  };
  const Chunking chunks(static_cast<Index>(starts.size()) - 1, 1);
  offsets[k.clusters] = concatenate(executor_.team(), chunks, produce, place);
}

Contraction FusedProducts::contract(const Matrix& a, const Partition& k) {
  Contraction result = allocate_product(executor_.memory(), a, k);
  sum_member_rows(a, k, Members(executor_, a, k), result,
                  [&](Index, const Piece&) -> Matrix& { return result.off_diagonal; });
  shrink_to_offsets(result.off_diagonal);
  return result;
}

// The product overwrites A from its start, which needs no fresh pages. Clusters ascend with their
// first nodes, so the rows before the next cluster's first are free. A piece that does not fit
// there yet waits in a spare matrix.
Contraction FusedProducts::consume_and_contract(Matrix a, const Partition& k) {
  const Members members(executor_, a, k);
  Contraction result = allocate_product(executor_.memory(), a, k);
  Matrix& spare = result.off_diagonal;
  std::vector<Piece> waiting;
  std::mutex waiting_mutex;
  sum_member_rows(a, k, members, result, [&](Index next_cluster, const Piece& piece) -> Matrix& {
    const Index unread = members.first_needed_row(next_cluster);
    if (piece.target + piece.size <= a.offsets[unread]) return a;
    const std::lock_guard lock(waiting_mutex);
    waiting.push_back(piece);
    return spare;
  });
  executor_.team().run(Chunking(static_cast<Index>(waiting.size()), 1), [&](const Chunk& chunk) {
    const Piece& piece = waiting[chunk.number];
    copy_entries(spare.columns.data() + piece.target, spare.values.data() + piece.target, piece, a);
  });
  a.offsets = std::move(spare.offsets);
  shrink_to_offsets(a);
  return {std::move(a), std::move(result.diagonal)};
}

}  // namespace lacut::la::cpu
