// Kᵀ (A K) by two SpGEMMs for each block. A block is a range of clusters, and needs only their
// members' rows of A:
//
//   C(clusters, :) = Kᵀ(clusters, members) (A(members, :) K)
//
// K has one entry in a row, so neither product has more scalar products than those rows have
// entries. A cluster with too many takes several blocks of its own, whose results are added.
#pragma once

#include <deque>

#include "cuda/blocks.hpp"
#include "cuda/multiplier.hpp"

namespace lacut::la::cuda {

/// A place in the list of all nodes by cluster.
struct ClusterCut {
  Index row = 0;  ///< the clusters that lie wholly before it
  Index member = 0;
  Index entry = 0;
  /// If clusters are numbered by their first node, so many entries at the start of A belong to
  /// those before it.
  Index spent_entries = 0;
};

struct ClusterCutter {
  MatrixView a;
  MatrixView transposed;  ///< the pattern of Kᵀ
  Index clusters;
  RowLimit members;

  LACUT_BODY ClusterCut operator()(ClusterCut from) const {
    const Index* first_member = transposed.offsets;
    const Index most_clusters = from.member > first_member[from.row] ? 1 : members.most_rows;
    const auto last = std::min<std::int64_t>(clusters, std::int64_t{from.row} + most_clusters);
    const Index end = members.end_of_block(from.member);
    const Index row = last_within(first_member, from.row, last, end);
    const Index member = row > from.row ? first_member[row] : end;
    const Index next_node =
        first_member[row] < members.rows ? transposed.columns[first_member[row]] : members.rows;
    return {row, member, members.starts[member], a.begin(next_node)};
  }
};

/// The sum of two matrices of one row.
template <class System>
Matrix add_rows(Executor<System>& executor, const Matrix& one, const Matrix& other, Index columns) {
  return from_entries(executor, 1, columns,
                      checked_index(std::int64_t{one.entries()} + other.entries()),
                      [a = one.view(), b = other.view(), in_a = one.entries()] LACUT_BODY(Index e) {
                        return e < in_a ? a.entry(0, e) : b.entry(0, e - in_a);
                      });
}

template <class System>
class Contractor {
 public:
  Contractor(Executor<System>& executor, Multiplier<System>& multiplier, const Partition& k)
      : executor_(executor),
        multiplier_(multiplier),
        k_(k),
        k_operand_(multiplier.operand_of(k)),
        transposed_(transposed_pattern(executor, k)),
        diagonal_(executor.memory(), k.clusters) {}

  Contraction contract(const Matrix& a) && {
    constexpr double kBytesPerEntry = sizeof(Index) + sizeof(double);
    const Index size = multiplier_.sizes().products(kBytesPerEntry * a.entries());
    if (is_one_block(a, size)) return {contract_whole(a), std::move(diagonal_)};

    Index entries = 0;
    for_each_piece(a.view(), size,
                   [&](const ClusterCut&) { entries += waiting_.back().entries(); });
    transposed_ = {};
    Memory& memory = executor_.memory();
    Stack result(executor_, {{memory, k_.clusters + 1}, {memory, entries}, {memory, entries}});
    stack_waiting(result, entries);
    return {std::move(result).finish(), std::move(diagonal_)};
  }

  /// The result overwrites the entries of A that are spent. It never has more than those.
  Contraction consume_and_contract(Matrix a) && {
    const Index size = multiplier_.sizes().products();
    if (is_one_block(a, size)) return {contract_whole(a), std::move(diagonal_)};

    const MatrixView old = a.view();
    Stack result(
        executor_,
        {{executor_.memory(), k_.clusters + 1}, std::move(a.columns), std::move(a.values)});
    for_each_piece(old, size,
                   [&](const ClusterCut& cut) { stack_waiting(result, cut.spent_entries); });
    transposed_ = {};
    a = {};
    return {std::move(result).finish(), std::move(diagonal_)};
  }

  // nvcc takes device lambdas only in public functions.

  /// Adds the rows of the result to those that wait, and calls added(the cut after them).
  void for_each_piece(MatrixView a, Index size,
                      const std::function<void(const ClusterCut&)>& added) {
    const Index* member = transposed_.columns.data();
    const Array<Index> starts = executor_.starts_of(
        k_.nodes(), [a, member] LACUT_BODY(Index i) { return a.length(member[i]); });
    const RowLimit limit{starts.data(), k_.nodes(), size, multiplier_.sizes().most_rows()};
    const std::vector<ClusterCut> cuts = plan_cuts<ClusterCut>(
        executor_, k_.clusters, ClusterCutter{a, transposed_.view(), k_.clusters, limit});
    const Rows members{{starts.data(), k_.nodes(), cuts.back().entry}, a, member};

    std::optional<Matrix> unfinished;
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      Matrix piece = contract_block(members, cuts[i - 1], cuts[i]);
      if (unfinished)
        piece = add_rows(executor_, *std::exchange(unfinished, {}), piece, k_.clusters);
      if (cuts[i].row == cuts[i - 1].row) {
        unfinished = std::move(piece);
        continue;
      }
      waiting_.push_back(without_diagonal(piece, cuts[i - 1].row));
      added(cuts[i]);
    }
  }

  Matrix contract_block(Rows members, ClusterCut from, ClusterCut to) {
    const Index rows = std::max(to.row - from.row, 1);
    const Index count = to.member - from.member;
    Matrix gathered = gather_rows(executor_, members, {from.member, from.entry, from.entry},
                                  {to.member, to.entry, to.entry});
    const std::optional<Matrix> ak = times_k(gathered);
    if (!ak)
      return contract_by_sorting(executor_, gathered, k_,
                                 {members.list + from.member, from.row, rows});
    gathered = {};
    const Array<Index> offsets = tabulate<Index>(
        executor_, rows + 1,
        [=, first_member = transposed_.offsets.data() + from.row] LACUT_BODY(Index i) {
          return std::min(std::max(first_member[i] - from.member, 0), count);
        });
    // The members lie in order, so the columns of this block of Kᵀ count up as K's offsets do.
    return sum_rows(rows, offsets.data(), k_operand_.view.offsets, *ak);
  }

  /// Moves the diagonal of these rows of Kᵀ A K to its own array.
  Matrix without_diagonal(const Matrix& piece, Index first) {
    const MatrixView c = piece.view();
    executor_.for_each(piece.rows(), [=, diagonal = diagonal_.view()] LACUT_BODY(Index row) {
      const Index e = find_entry(c, row, first + row);
      diagonal[first + row] = e != kNone ? c.values[e] : 0;
    });
    return entries_where(executor_, piece, [=] LACUT_BODY(Index row, Index e) {
      return c.columns[e] != first + row;
    });
  }

 private:
  bool is_one_block(const Matrix& a, Index size) const {
    return a.entries() <= size &&
           std::max(a.rows(), k_.clusters) <= multiplier_.sizes().most_rows();
  }

  Matrix contract_whole(const Matrix& a) {
    std::optional<Matrix> product = times_k(a);
    product = product ? sum_rows(k_.clusters, transposed_.offsets.data(),
                                 transposed_.columns.data(), *product)
                      : contract_by_sorting(executor_, a, k_, {nullptr, 0, k_.clusters});
    return without_diagonal(*product, 0);
  }

  std::optional<Matrix> times_k(const Matrix& rows) {
    return multiplier_.try_spgemm({rows, k_.nodes()}, k_operand_, rows.entries());
  }

  /// Kᵀ (A K), for some rows of Kᵀ that are given by their pattern.
  Matrix sum_rows(Index rows, const Index* offsets, const Index* columns, const Matrix& ak) {
    const Operand transposed(rows, ak.rows(), ak.rows(),
                             {offsets, columns, k_operand_.view.values});
    return multiplier_.multiply(transposed, {ak, k_.clusters}, ak.entries());
  }

  void stack_waiting(Stack<System>& result, Index room) {
    for (; !waiting_.empty() && waiting_.front().entries() <= room - result.entries();
         waiting_.pop_front())
      result.append(waiting_.front());
  }

  Executor<System>& executor_;
  Multiplier<System>& multiplier_;
  const Partition& k_;
  Operand k_operand_;
  Matrix transposed_;
  Array<double> diagonal_;
  std::deque<Matrix> waiting_;
};

}  // namespace lacut::la::cuda
