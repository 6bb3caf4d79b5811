#include "reference/eigen.hpp"

#include <unordered_map>

namespace lacut::reference {
namespace {

template <class T>
la::Array<T> array_of(const T* values, Eigen::Index size) {
  return {la::heap(), std::span(values, static_cast<std::size_t>(size))};
}

}  // namespace

Sparse make_sparse(Index rows, Index columns, const std::vector<Entry>& entries) {
  Sparse matrix(rows, columns);
  if (!entries.empty()) matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

Sparse to_eigen(const Matrix& a) {
  std::vector<Entry> entries;
  for (const Edge& edge : edges_of(a)) {
    entries.emplace_back(edge.u, edge.v, edge.cost);
    entries.emplace_back(edge.v, edge.u, edge.cost);
  }
  return make_sparse(a.rows(), a.rows(), entries);
}

Sparse sorted_to_eigen(const Matrix& a) {
  return Eigen::Map<const Sparse>(a.rows(), a.rows(), a.entries(), a.offsets.data(),
                                  a.columns.data(), a.values.data());
}

Sparse to_eigen(const Partition& k) {
  std::vector<Entry> ones;
  for (Index node = 0; node < k.nodes(); ++node) {
    if (k.labels[node] != kNone) ones.emplace_back(node, k.labels[node], 1);
  }
  return make_sparse(k.nodes(), k.clusters, ones);
}

Matrix from_eigen(Sparse a) {
  a.makeCompressed();
  return {array_of(a.outerIndexPtr(), a.rows() + 1), array_of(a.innerIndexPtr(), a.nonZeros()),
          array_of(a.valuePtr(), a.nonZeros())};
}

Matrix off_diagonal(Sparse a) {
  a.prune([](Eigen::Index row, Eigen::Index column, double) { return row != column; });
  return from_eigen(a);
}

Matrix from_edges(Index nodes, const std::vector<Edge>& edges) {
  std::vector<Entry> entries;
  entries.reserve(edges.size());
  for (const auto& [u, v, cost] : edges) entries.emplace_back(u, v, cost);
  const Sparse e = make_sparse(nodes, nodes, entries);
  return off_diagonal(e + Sparse(e.transpose()));
}

std::vector<Edge> edges_of(const Matrix& a) {
  std::vector<Edge> edges;
  for (Index u = 0; u < a.rows(); ++u) {
    for (Index e = a.offsets[u]; e < a.offsets[u + 1]; ++e) {
      if (u < a.columns[e]) edges.push_back({u, a.columns[e], a.values[e]});
    }
  }
  return edges;
}

std::vector<std::vector<Edge>> neighbours_of(const Matrix& a) {
  std::vector<std::vector<Edge>> neighbours(a.rows());
  for (const Edge& edge : edges_of(a)) {
    neighbours[edge.u].push_back(edge);
    neighbours[edge.v].push_back({edge.v, edge.u, edge.cost});
  }
  return neighbours;
}

TriangleMap to_map(const solver::Triangles& triangles) {
  TriangleMap map;
  const Index count = triangles.size();
  for (Index t = 0; t < count; ++t) {
    map[triangles.corners[t]] = {triangles.costs[t], triangles.costs[count + t],
                                 triangles.costs[2 * count + t]};
  }
  return map;
}

solver::Triangles from_map(const TriangleMap& triangles) {
  std::vector<solver::Triangle> corners;
  std::vector<Cost> costs(3 * triangles.size());
  for (const auto& [triangle, own] : triangles) {
    for (std::size_t side = 0; side < 3; ++side)
      costs[side * triangles.size() + corners.size()] = own[side];
    corners.push_back(triangle);
  }
  return {to_array(corners), to_array(costs)};
}

Partition partition_by(const std::vector<Index>& keys) {
  std::unordered_map<Index, Index> numbers;
  std::vector<Index> labels;
  labels.reserve(keys.size());
  for (const Index key : keys) {
    labels.push_back(numbers.try_emplace(key, static_cast<Index>(numbers.size())).first->second);
  }
  return {la::Array<Index>(la::heap(), labels), static_cast<Index>(numbers.size())};
}

Partition components_of(Index nodes, const std::vector<Edge>& edges) {
  std::vector<std::vector<Index>> neighbours(nodes);
  for (const Edge& edge : edges) {
    neighbours[edge.u].push_back(edge.v);
    neighbours[edge.v].push_back(edge.u);
  }
  std::vector<Index> reached_from(nodes, kNone);
  for (Index start = 0; start < nodes; ++start) {
    for (std::vector<Index> stack{start}; !stack.empty();) {
      const Index node = stack.back();
      stack.pop_back();
      if (reached_from[node] != kNone) continue;
      reached_from[node] = start;
      stack.insert(stack.end(), neighbours[node].begin(), neighbours[node].end());
    }
  }
  return partition_by(reached_from);
}

}  // namespace lacut::reference
