#include "graph/all_pairs.hpp"

#include <numeric>
#include <unordered_map>

#include "graph/limits.hpp"
#include "graph/message.hpp"
#include "lacut/la/precise_sum.hpp"

namespace lacut {
namespace detail {
namespace {

using Model = AbsentPairs::Model;
using la::PreciseSum;

/// Σ sᵤ sᵥ over the pairs u < v.
double sum_over_pairs(const std::vector<double>& sizes) {
  PreciseSum before;
  PreciseSum sum;
  for (const double size : sizes) {
    sum += before.value() * size;
    before += size;
  }
  return sum.value();
}

Graph with_absent_pairs(const Graph& graph, AbsentPairs absent) {
  if (graph.lifted_edges() > 0)
    throw InvalidInput("lifted edges cannot be combined with a cost for absent pairs");
  GraphData data = GraphData::of(graph);
  data.absent = std::move(absent);
  data.formed = nullptr;
  return std::move(data).finish();
}

/// Products of three such numbers, summed over all pairs, stay finite.
void require_size(std::string_view name, double value) {
  constexpr double kLargest = 1e60;
  if (!(value >= 0 && value <= kLargest))
    throw InvalidInput(text(name, " must lie between 0 and 1e60, but is ", value));
}

}  // namespace

AllPairs::AllPairs(const GraphData& data, int threads) : model_(data.absent.value().model) {
  const AbsentPairs& absent = data.absent.value();
  const auto is_constraint = [](double cost) { return std::isinf(cost); };
  if (std::ranges::none_of(data.costs, is_constraint)) {
    listed_ = merged_edges(data, threads);
  } else {
    GraphData finite = data;
    std::ranges::replace_if(finite.costs, is_constraint, 0);
    listed_ = merged_edges(finite, threads);
  }
  listed_pairs_ = listed_.costs.size();

  if (model_ == Model::Modularity) {
    add_null_models(data);
  } else {
    const bool has_sizes = !absent.node_sizes.empty();
    terms_.push_back({std::fabs(absent.value), 1,
                      has_sizes ? absent.node_sizes : std::vector<double>(data.nodes, 1)});
  }
  if (model_ == Model::Constant) {
    for (double& cost : listed_.costs) cost -= absent.value;
  }
  for (std::size_t e = 0; e < data.costs.size(); ++e) {
    if (is_constraint(data.costs[e])) listed_.add_edge(data.u[e], data.v[e], data.costs[e]);
  }
}

void AllPairs::add_null_models(const GraphData& data) {
  std::array degrees{std::vector<double>(data.nodes), std::vector<double>(data.nodes)};
  const auto add = [&](Node u, Node v, double weight) {
    std::vector<double>& of_sign = degrees[weight < 0 ? 1 : 0];
    of_sign[u] += std::fabs(weight);
    of_sign[v] += std::fabs(weight);
  };
  for (std::size_t e = 0; e < listed_pairs_; ++e) add(listed_.u[e], listed_.v[e], listed_.costs[e]);
  std::vector<std::pair<double, Node>> loops;
  for (std::size_t e = 0; e < data.costs.size(); ++e) {
    if (data.u[e] == data.v[e] && std::isfinite(data.costs[e]))
      loops.emplace_back(data.costs[e], data.u[e]);
  }
  std::ranges::sort(loops);  // so that the order of the input does not show
  for (const auto& [weight, node] : loops) {
    add(node, node, weight);
    twice_loops_ += 2 * weight;
  }
  for (const int sign : {1, -1}) {
    std::vector<double>& sizes = degrees[sign < 0 ? 1 : 0];
    const double sum = std::accumulate(sizes.begin(), sizes.end(), 0.0);
    require_size("the sum of the weights", sum);
    twice_weights_ += sum;
    if (sum > 0 || sign > 0)
      terms_.push_back({sign * data.absent.value().value, sum > 0 ? sum : 1, std::move(sizes)});
  }
}

double AllPairs::cost_of(Node u, Node v, double listed_cost, double multiplier) const {
  double cost = listed_cost * multiplier;
  for (const NullTerm& term : terms_)
    cost -= term.factor * term.sizes[u] * term.sizes[v] * (multiplier / term.divisor);
  return cost;
}

double AllPairs::objective(std::span<const Node> labels) const {
  PreciseSum cut;
  for (std::size_t e = 0; e < listed_pairs_; ++e)
    cut += labels[listed_.u[e]] != labels[listed_.v[e]] ? listed_.costs[e] : 0;
  const bool are_indices =
      std::ranges::all_of(labels, [&](Node label) { return label >= 0 && label < listed_.nodes; });
  std::unordered_map<Node, Node> numbers;
  for (const NullTerm& term : terms_) {
    std::vector<double> of_cluster(labels.size());
    for (std::size_t node = 0; node < labels.size(); ++node) {
      const Node cluster = are_indices
                               ? labels[node]
                               : numbers.try_emplace(labels[node], numbers.size()).first->second;
      of_cluster[cluster] += term.sizes[node];
    }
    cut += -term.factor * sum_over_pairs(of_cluster) / term.divisor;
  }
  return cut.value();
}

double AllPairs::objective_of_singletons() const {
  std::vector<Node> labels(listed_.nodes);
  std::iota(labels.begin(), labels.end(), 0);
  return objective(labels);
}

double AllPairs::trivial_bound() const {
  // Σ min(0, c) = Σ c − Σ max(0, c), and a term that attracts is counted in full.
  const NullTerm& repelling = terms_.front();
  PreciseSum sum{-repelling.factor * sum_over_pairs(repelling.sizes) / repelling.divisor};
  for (std::size_t e = 0; e < listed_pairs_; ++e) {
    const double repulsion =
        repelling.gamma() * repelling.sizes[listed_.u[e]] * repelling.sizes[listed_.v[e]];
    sum += repulsion + std::min(0.0, cost_of(listed_.u[e], listed_.v[e], listed_.costs[e]));
  }
  return sum.value();
}

double AllPairs::total() const {
  PreciseSum sum;
  for (std::size_t e = 0; e < listed_pairs_; ++e) sum += std::fabs(listed_.costs[e]);
  for (const NullTerm& term : terms_) sum += std::fabs(term.gamma()) * sum_over_pairs(term.sizes);
  return sum.value();
}

std::optional<double> AllPairs::quality(double objective) const {
  if (model_ == Model::Constant) return std::nullopt;
  const double inside = objective_of_singletons() - objective;
  if (model_ == Model::Cpm) return inside;
  PreciseSum diagonal{twice_loops_};
  for (Node node = 0; node < listed_.nodes; ++node) diagonal += cost_of(node, node, 0);
  return twice_weights_ > 0 ? (2 * inside + diagonal.value()) / twice_weights_ : 0;
}

double AllPairs::common_divisor() const {
  double product = 1;
  for (const NullTerm& term : terms_) product *= term.divisor;
  return product;
}

GraphData AllPairs::formed(double multiplier) const {
  if (listed_.nodes > kMostNodesToForm) {
    throw InvalidInput(text("this needs every pair of nodes as an edge, which is limited to ",
                            kMostNodesToForm, " nodes, and there are ", listed_.nodes,
                            "; the modes fast, balanced and best have no such limit"));
  }
  GraphData all;
  all.nodes = listed_.nodes;
  all.reserve(static_cast<std::size_t>(std::int64_t{all.nodes} * (all.nodes - 1) / 2));
  std::size_t next = 0;
  for (Node u = 0; u < all.nodes; ++u) {
    for (Node v = u + 1; v < all.nodes; ++v) {
      const bool is_listed = next < listed_pairs_ && listed_.u[next] == u && listed_.v[next] == v;
      all.add_edge(u, v, cost_of(u, v, is_listed ? listed_.costs[next++] : 0, multiplier));
    }
  }
  for (; next < listed_.costs.size(); ++next)
    all.add_edge(listed_.u[next], listed_.v[next], listed_.costs[next]);
  return all;
}

Graph with_explicit_edges(const Graph& graph) {
  const GraphData& data = GraphData::of(graph);
  if (!data.absent) return graph;
  const auto form = [&] {
    GraphData all = AllPairs(data, 0).formed(1);
    all.name_nodes_like(data);
    all.notes = data.notes;
    all.read_as = data.read_as;
    return std::move(all).finish();
  };
  if (!data.formed) return form();
  std::call_once(data.formed->once, [&] { data.formed->graph = form(); });
  return data.formed->graph.value();
}

}  // namespace detail

Graph Graph::with_absent_cost(double cost) const {
  if (!(cost <= 0 && cost >= -kLargestCost / kMostEdges / kMostEdges))
    throw InvalidInput(text("the absent cost must be a finite number of at most 0, but is ", cost));
  return detail::with_absent_pairs(*this, {detail::Model::Constant, cost});
}

Graph Graph::with_cpm(double resolution, std::span<const double> node_sizes) const {
  detail::require_size("the resolution", resolution);
  if (!node_sizes.empty() && std::ssize(node_sizes) != nodes())
    throw InvalidInput(
        text("there are ", node_sizes.size(), " node sizes for ", nodes(), " nodes"));
  for (const double size : node_sizes) detail::require_size("a node's size", size);
  return detail::with_absent_pairs(
      *this, {detail::Model::Cpm, resolution, {node_sizes.begin(), node_sizes.end()}});
}

Graph Graph::with_modularity(double resolution) const {
  detail::require_size("the resolution", resolution);
  return detail::with_absent_pairs(*this, {detail::Model::Modularity, resolution});
}

}  // namespace lacut
