#include "graph/all_pairs.hpp"

#include <numeric>
#include <unordered_map>

#include "cpu/loops.hpp"
#include "graph/limits.hpp"
#include "graph/message.hpp"

namespace lacut {
namespace detail {
namespace {

using Model = AbsentPairs::Model;
using la::PreciseSum;

struct CountedSum {
  PreciseSum sum{};
  double count = 0;

  CountedSum operator+(const CountedSum& other) const {
    return {sum + other.sum, count + other.count};
  }
};

/// The same clusters, numbered below the number of nodes: the labels themselves, or else `room`.
std::span<const Node> as_indices(std::span<const Node> labels, std::vector<Node>& room) {
  if (std::ranges::all_of(labels,
                          [&](Node label) { return label >= 0 && label < std::ssize(labels); }))
    return labels;
  std::unordered_map<Node, Node> numbers;
  for (const Node label : labels)
    room.push_back(numbers.try_emplace(label, numbers.size()).first->second);
  return room;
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

AllPairs::AllPairs(const GraphData& data, int threads)
    : model_(data.absent.value().model), threads_(threads) {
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
  if (model_ != Model::Constant &&
      std::ranges::none_of(data.costs, [](double cost) { return cost < 0; }))
    given_ = &data;

  if (model_ == Model::Modularity) {
    add_null_models(data);
  } else {
    const bool has_sizes = !absent.node_sizes.empty();
    terms_.push_back({std::fabs(absent.value), 1,
                      has_sizes ? absent.node_sizes : std::vector<double>(data.nodes, 1)});
  }
  la::cpu::Loops loops(threads);
  const auto count = static_cast<Node>(listed_pairs_);
  auto all =
      la::sum<PreciseSum>(loops, count, [&](Node e) { return PreciseSum{listed_.costs[e]}; });
  total_ = la::sum<double>(loops, count, [&](Node e) { return std::fabs(listed_.costs[e]); });
  for (const NullTerm& term : terms_) {
    const double sum = term.on_all_pairs();
    all += -term.factor * (sum - replaced_pairs(static_cast<double>(listed_pairs_))) / term.divisor;
    total_ += std::fabs(term.gamma()) * sum;
  }
  objective_of_singletons_ = all.value();
  for (std::size_t e = 0; e < data.costs.size(); ++e) {
    if (is_constraint(data.costs[e])) listed_.add_edge(data.u[e], data.v[e], data.costs[e]);
  }
}

void AllPairs::keep_only_edges() {
  if (given_ == nullptr) return;
  const Node nodes = listed_.nodes;
  listed_ = {};
  listed_.nodes = nodes;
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
    twice_weights_ += sum;
    if (sum == 0 && sign < 0) continue;
    // Sizes that sum to about 1 keep their products within range at any scale of the weights.
    constexpr int kLargestShift = 1000;
    const int shift = sum > 0 ? std::min(-std::ilogb(sum), kLargestShift) : 0;
    for (double& size : sizes) size = std::ldexp(size, shift);
    terms_.push_back({sign * data.absent.value().value, sum > 0 ? std::ldexp(sum, 2 * shift) : 1,
                      std::move(sizes)});
    if (sum > 0) common_divisor_ *= sum;
  }
  constexpr double kLargestExactTotal = 0x1p44;
  const auto is_whole = [](double weight) { return weight == std::trunc(weight); };
  if (!std::ranges::all_of(data.costs, is_whole) ||
      !(common_divisor_ * twice_weights_ < kLargestExactTotal))
    common_divisor_ = 1;
}

double AllPairs::cost_of_absent(Node u, Node v, double multiplier) const {
  double cost = 0;
  for (const NullTerm& term : terms_)
    cost -= term.factor * term.sizes[u] * term.sizes[v] * (multiplier / term.divisor);
  return cost;
}

double AllPairs::cost_of_listed(std::size_t e, double multiplier) const {
  const double own = listed_.costs[e] * multiplier;
  return model_ == Model::Constant ? own
                                   : own + cost_of_absent(listed_.u[e], listed_.v[e], multiplier);
}

PreciseSum AllPairs::sum_of_costs(std::span<const Node> labels, bool inside) const {
  la::cpu::Loops loops(threads_);
  const GraphData& all = edges();
  auto [sum, count] = la::sum<CountedSum>(loops, static_cast<Node>(all.costs.size()), [&](Node e) {
    const bool counts = la::all_of((labels[all.u[e]] == labels[all.v[e]]) == inside,
                                   all.u[e] != all.v[e], std::isfinite(all.costs[e]));
    return CountedSum{{la::select(counts, all.costs[e], 0.0)}, la::select(counts, 1.0, 0.0)};
  });
  std::vector<Node> room;
  const std::span<const Node> indices = as_indices(labels, room);
  const double replaced = replaced_pairs(count);
  for (const NullTerm& term : terms_)
    sum += -term.factor * ((inside ? term.inside(indices) : term.between(indices)) - replaced) /
           term.divisor;
  return sum;
}

double AllPairs::objective(std::span<const Node> labels) const {
  return sum_of_costs(labels, false).value();
}

PreciseSum AllPairs::gain(std::span<const Node> labels) const {
  return sum_of_costs(labels, true);
}

// Under modularity no pair costs more than the weights do together, so nothing drowns.
double AllPairs::gain(std::span<const Node> labels, double objective) const {
  return model_ == Model::Modularity ? objective_of_singletons_ - objective : gain(labels).value();
}

std::optional<double> AllPairs::quality(double gain) const {
  if (model_ == Model::Constant) return std::nullopt;
  if (model_ == Model::Cpm) return gain;
  PreciseSum diagonal{twice_loops_};
  for (Node node = 0; node < listed_.nodes; ++node) diagonal += cost_of_absent(node, node);
  return twice_weights_ > 0 ? (2 * gain + diagonal.value()) / twice_weights_ : 0;
}

void AllPairs::require_formable() const {
  if (listed_.nodes <= kMostNodesToForm) return;
  throw InvalidInput(text("this needs every pair of nodes as an edge, which is limited to ",
                          kMostNodesToForm, " nodes, and there are ", listed_.nodes,
                          "; the modes fast, balanced and best have no such limit"));
}

std::optional<GraphData> AllPairs::formed(double multiplier,
                                          const std::function<bool()>& is_due) const {
  constexpr Node kRowsBetweenPolls = 256;
  require_formable();
  GraphData all;
  all.nodes = listed_.nodes;
  all.reserve(static_cast<std::size_t>(std::int64_t{all.nodes} * (all.nodes - 1) / 2) +
              listed_.costs.size() - listed_pairs_);
  std::size_t next = 0;
  for (Node u = 0; u < all.nodes; ++u) {
    if (u % kRowsBetweenPolls == 0 && is_due()) return std::nullopt;
    for (Node v = u + 1; v < all.nodes; ++v) {
      const bool is_listed = next < listed_pairs_ && listed_.u[next] == u && listed_.v[next] == v;
      all.add_edge(
          u, v, is_listed ? cost_of_listed(next++, multiplier) : cost_of_absent(u, v, multiplier));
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
    GraphData all = AllPairs(data, 0).formed(1, [] { return false; }).value();
    all.name_nodes_like(data);
    all.notes = data.notes;
    all.warnings = data.warnings;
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
