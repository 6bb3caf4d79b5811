// Products and renumberings of partitions.
#include <map>
#include <numeric>

#include "reference/eigen.hpp"
#include "reference/steps.hpp"

namespace lacut::reference {
namespace {

std::vector<Index> all_nodes(Index count) {
  std::vector<Index> nodes(count);
  std::iota(nodes.begin(), nodes.end(), 0);
  return nodes;
}

class SerialPartitions final : public solver::PartitionSteps {
 public:
  Partition singletons(Index nodes) override { return {to_array(all_nodes(nodes)), nodes}; }

  Partition one_cluster(Index nodes) override { return {to_array(std::vector<Index>(nodes)), 1}; }

  Partition compose(const Partition& first, const Partition& second) override {
    const Sparse product = to_eigen(first) * to_eigen(second);
    return {from_eigen(product).columns, second.clusters};
  }

  Partition renumber(const Partition& k) override { return partition_by(k.labels.download()); }

  Partition coarsen(const Partition& clustering, const Partition& k) override {
    std::vector<Index> labels(k.clusters);
    for (Index v = k.nodes() - 1; v >= 0; --v) labels[k.labels[v]] = clustering.labels[v];
    return {to_array(labels), clustering.clusters};
  }

  Partition extend(const la::Array<Index>& nodes, Index count, const Partition& k) override {
    std::vector<Index> keys = all_nodes(count);
    for (Index i = 0; i < nodes.size(); ++i) keys[nodes[i]] = ~k.labels[i];
    return partition_by(keys);
  }

  Partition name_by_hubs(const Matrix& a, const Partition& k) override {
    const std::vector<std::vector<Edge>> neighbours = neighbours_of(a);
    std::map<Index, Index> hubs;
    for (Index v = 0; v < k.nodes(); ++v) {
      Index& hub = hubs.try_emplace(k.labels[v], v).first->second;
      if (neighbours[v].size() > neighbours[hub].size()) hub = v;
    }
    Partition named{k.labels.clone(), k.nodes()};
    for (Index& label : named.labels) label = hubs[label];
    return named;
  }

  Partition agreement(const Matrix& a, const Partition& first, const Partition& second) override {
    std::vector<Edge> edges = edges_of(a);
    std::erase_if(edges, [&](const Edge& e) {
      return first.labels[e.u] != first.labels[e.v] || second.labels[e.u] != second.labels[e.v];
    });
    return components_of(a.rows(), edges);
  }
};

}  // namespace

std::unique_ptr<solver::PartitionSteps> serial_partitions() {
  return std::make_unique<SerialPartitions>();
}

}  // namespace lacut::reference
