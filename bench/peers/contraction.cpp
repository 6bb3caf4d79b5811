// Greedy contraction with a flat hash map for each node. The smaller map goes into the larger, and
// only edges whose cost changes are queued again, so large clusters do not slow it down.
#include <tsl/robin_map.h>

#include <algorithm>
#include <cmath>
#include <queue>

#include "peers.hpp"

namespace lacut::peers {
namespace {

constexpr double kFixedApart = -std::numeric_limits<double>::infinity();

struct Candidate {
  double priority;
  Node u;
  Node v;

  bool operator<(const Candidate& other) const { return priority < other.priority; }
};

/// Node ids are regular, and the map only looks at a hash's low bits.
struct Scatter {
  std::size_t operator()(Node node) const { return node * 0x9E3779B97F4A7C15ULL >> 32U; }
};

class Greedy {
 public:
  Greedy(const Graph& graph, Rule rule)
      : rule_(rule), sets_(graph.nodes()), sizes_(graph.nodes(), 1), costs_(graph.nodes()) {
    std::vector<Node> degrees(graph.nodes());
    for (const Node node : graph.u()) ++degrees[node];
    for (const Node node : graph.v()) ++degrees[node];
    for (Node node = 0; node < graph.nodes(); ++node) costs_[node].reserve(degrees[node]);
    for (std::size_t e = 0; e < graph.costs().size(); ++e) {
      const Node u = graph.u()[e];
      const Node v = graph.v()[e];
      costs_[u][v] = costs_[v][u] = graph.costs()[e];
      const double first = priority(u, v, graph.costs()[e]);
      if (first > 0) initial_.push_back({first, u, v});
    }
    std::sort(initial_.begin(), initial_.end());
  }

  std::vector<Node> run() {
    while (!initial_.empty() || !changed_.empty()) consider(take_best());
    std::vector<Node> labels(sizes_.size());
    for (Node node = 0; node < std::ssize(labels); ++node) labels[node] = sets_.find(node);
    return labels;
  }

 private:
  double priority(Node u, Node v, double cost) const {
    if (rule_ == Rule::Fixation) return cost == kFixedApart ? 0 : std::fabs(cost);
    return rule_ == Rule::Balanced ? cost / (sizes_[u] + sizes_[v]) : cost;
  }

  Candidate take_best() {
    const bool is_initial =
        changed_.empty() || (!initial_.empty() && changed_.top() < initial_.back());
    const Candidate best = is_initial ? initial_.back() : changed_.top();
    is_initial ? initial_.pop_back() : changed_.pop();
    return best;
  }

  void enqueue(Node u, Node v, double cost) {
    const double now = priority(u, v, cost);
    if (now > 0) changed_.push({now, u, v});
  }

  void consider(const Candidate& candidate) {
    const Node u = sets_.find(candidate.u);
    const Node v = sets_.find(candidate.v);
    if (u == v) return;
    const double cost = costs_[u].at(v);
    if (priority(u, v, cost) != candidate.priority) {
      if (rule_ == Rule::Balanced) enqueue(u, v, cost);  // its clusters have grown since
    } else if (cost < 0) {
      costs_[u][v] = costs_[v][u] = kFixedApart;
    } else {
      costs_[u].size() < costs_[v].size() ? merge(u, v) : merge(v, u);
    }
  }

  void merge(Node small, Node large) {
    sets_.attach(small, large);
    sizes_[large] += sizes_[small];
    costs_[large].erase(small);
    for (const auto& [other, cost] : std::exchange(costs_[small], {})) {
      if (other == large) continue;
      const auto [entry, is_new] = costs_[large].try_emplace(other, 0);
      const double total = entry.value() += cost;
      costs_[other].erase(small);
      costs_[other][large] = total;
      if (!is_new) enqueue(large, other, total);
    }
  }

  Rule rule_;
  Sets sets_;
  std::vector<Node> sizes_;
  std::vector<tsl::robin_map<Node, double, Scatter>> costs_;
  std::vector<Candidate> initial_;  ///< sorted once, which is cheaper than a heap
  std::priority_queue<Candidate> changed_;
};

}  // namespace

std::vector<Node> contract_greedily(const Graph& graph, Rule rule) {
  return Greedy(graph, rule).run();
}

}  // namespace lacut::peers
