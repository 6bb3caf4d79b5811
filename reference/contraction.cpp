// Kᵀ A K, and the part of A that is still open.
#include "reference/eigen.hpp"
#include "reference/steps.hpp"

namespace lacut::reference {
namespace {

class SerialContraction final : public solver::ContractionSteps {
 public:
  la::Contraction contract(const Matrix& a, const Partition& k) override {
    const Sparse A = to_eigen(a);
    const Sparse K = to_eigen(k);
    const Sparse product = K.transpose() * A * K;
    const Eigen::VectorXd diagonal = product.diagonal();
    return {off_diagonal(product), {la::heap(), std::span(diagonal.data(), diagonal.size())}};
  }

  la::Contraction consume_and_contract(Matrix a, const Partition& k) override {
    return contract(a, k);
  }

  Cost smallest(const la::Array<Cost>& diagonal) override {
    return diagonal.empty() ? la::kInfinity : std::ranges::min(diagonal);
  }

  Cost cut_cost(const Matrix& a, const Partition& k) override {
    Cost total = 0;
    for (const auto& [u, v, cost] : edges_of(a)) {
      if (k.labels[u] != k.labels[v] && std::isfinite(cost)) total += cost;
    }
    return total;
  }

  la::Array<Index> open_nodes(const Matrix& a) override {
    std::vector<Index> open;
    for (const std::vector<Edge>& edges : neighbours_of(a)) {
      if (std::ranges::any_of(edges, [](const Edge& edge) { return edge.cost > 0; }))
        open.push_back(edges[0].u);
    }
    return to_array(open);
  }

  Matrix submatrix(const Matrix& a, const la::Array<Index>& nodes) override {
    const Sparse rows = to_eigen(Partition{nodes.clone(), a.rows()});
    return from_eigen(rows * to_eigen(a) * rows.transpose());
  }
};

}  // namespace

std::unique_ptr<solver::ContractionSteps> serial_contraction() {
  return std::make_unique<SerialContraction>();
}

}  // namespace lacut::reference
