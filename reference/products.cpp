// The steps that are products.
#include "reference/eigen.hpp"
#include "reference/steps.hpp"

namespace lacut::reference {
namespace {

Matrix off_diagonal(Sparse a) {
  a.prune([](Eigen::Index row, Eigen::Index column, double) { return row != column; });
  return from_eigen(a);
}

}  // namespace

Matrix PlainSteps::assemble(const solver::Edges& edges, const la::Grid& grid) {
  std::vector<Entry> entries;
  entries.reserve(edges.count);
  for (Index i = 0; i < edges.count; ++i) {
    entries.emplace_back(edges.rows[i], edges.columns[i], grid.round(edges.values[i]));
  }
  const Sparse e = make_sparse(edges.dimension, edges.dimension, entries);
  return off_diagonal(e + Sparse(e.transpose()));
}

la::Contraction PlainSteps::contract(const Matrix& a, const Partition& k) {
  const Sparse A = to_eigen(a);
  const Sparse K = to_eigen(k);
  const Sparse product = K.transpose() * A * K;
  const Eigen::VectorXd diagonal = product.diagonal();
  return {off_diagonal(product), {la::heap(), std::span(diagonal.data(), diagonal.size())}};
}

Partition PlainSteps::compose(const Partition& first, const Partition& second) {
  const Sparse product = to_eigen(first) * to_eigen(second);
  return {from_eigen(product).columns, second.clusters};
}

}  // namespace lacut::reference
