// Kᵀ A K in one pass over A: row c is the sum of the rows of A K that belong to cluster c.
#include <mutex>

#include "cpu/member_rows.hpp"
#include "cpu/products.hpp"

namespace lacut::la::cpu {
namespace {

void copy_entries(const Index* columns, const double* values, const Piece& piece, Matrix& to) {
  std::copy_n(columns + piece.source, piece.size, to.columns.data() + piece.target);
  std::copy_n(values + piece.source, piece.size, to.values.data() + piece.target);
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

Members FusedProducts::members_of(const Matrix& a, const Partition& k) {
  const Index giant = find_giant(a, k);
  if (giant == kNone) return transpose(executor_, k, {});
  prepare_accumulators(a, k);
  return transpose(executor_, k, sum_in_parts(executor_.team(), a, k, giant, accumulators_));
}

template <class HomeOf>
void FusedProducts::sum_member_rows(const Matrix& a, const Partition& k, const Members& members,
                                    Contraction& result, HomeOf home_of) {
  prepare_accumulators(a, k);
  std::vector<PerThread<MemberRows>> member_rows(executor_.team().size(), {MemberRows(a, k)});
  Index* offsets = result.off_diagonal.offsets.data();

  const auto produce = [&](const Chunk& chunk, Index start) {
    Accumulator& sums = accumulators_[chunk.thread].value;
    MemberRows& rows = member_rows[chunk.thread].value;
    if (start == 0) sums.restart();
    rows.list(members, chunk);
    for (Index cluster = chunk.begin; cluster < chunk.end; ++cluster) {
      offsets[cluster] = sums.size();
      sums.open_row(cluster);
      rows.add_to(sums, cluster);
      if (cluster == members.giant.cluster) members.giant.add_to(sums);
      result.diagonal[cluster] = sums.close_row();
    }
    return sums.size() - start;
  };
  const auto place = [&](const Chunk& chunk, const Piece& piece) {
    const Accumulator& sums = accumulators_[piece.thread].value;
    copy_entries(sums.columns(), sums.values(), piece, home_of(chunk, piece));
    const Index shift = piece.target - piece.source;
    for (Index& offset : std::span(offsets + chunk.begin, offsets + chunk.end)) offset += shift;
  };
  offsets[k.clusters] =
      concatenate(executor_.team(), Chunking(Range(k.clusters, a.entries())), produce, place);
}

Contraction FusedProducts::contract(const Matrix& a, const Partition& k) {
  Contraction result = allocate_product(executor_.memory(), a, k);
  sum_member_rows(a, k, members_of(a, k), result,
                  [&](const Chunk&, const Piece&) -> Matrix& { return result.off_diagonal; });
  shrink_to_offsets(result.off_diagonal);
  return result;
}

// The product overwrites A from its start, which needs no fresh pages. Clusters ascend with their
// first nodes, so the rows before the next cluster's first are free. A piece that does not fit
// there yet waits in a spare matrix.
Contraction FusedProducts::consume_and_contract(Matrix a, const Partition& k) {
  const Members members = members_of(a, k);
  Contraction result = allocate_product(executor_.memory(), a, k);
  Matrix& spare = result.off_diagonal;
  std::vector<Piece> waiting;
  std::mutex waiting_mutex;
  sum_member_rows(a, k, members, result, [&](const Chunk& chunk, const Piece& piece) -> Matrix& {
    const Index unread = first_needed_row(members, chunk.end);
    if (piece.target + piece.size <= a.offsets[unread]) return a;
    const std::lock_guard lock(waiting_mutex);
    waiting.push_back({piece.thread, piece.target, piece.size, piece.target});
    return spare;
  });
  executor_.team().run(Chunking(static_cast<Index>(waiting.size()), 1), [&](const Chunk& chunk) {
    copy_entries(spare.columns.data(), spare.values.data(), waiting[chunk.number], a);
  });
  for (PerThread<Accumulator>& accumulator : accumulators_) accumulator.value.release();
  a.offsets = std::move(spare.offsets);
  shrink_to_offsets(a);
  return {std::move(a), std::move(result.diagonal)};
}

}  // namespace lacut::la::cpu
