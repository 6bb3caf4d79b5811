#include "verify/stated_costs.hpp"

#include <bit>

#include "verify/refusal.hpp"

namespace lacut::verification {
namespace {

using Model = detail::AbsentPairs::Model;

/// A sum that carries its rounding errors along.
class CarefulSum {
 public:
  void add(double term) {
    const double sum = sum_ + term;
    const double error =
        std::fabs(sum_) >= std::fabs(term) ? (sum_ - sum) + term : (term - sum) + sum_;
    errors_ += error;
    sizes_of_errors_ += std::fabs(error);
    sum_ = sum;
  }
  double value() const { return sum_ + errors_; }
  /// The value is off by no more.
  double doubt() const { return 2 * sizes_of_errors_; }

 private:
  double sum_ = 0;
  double errors_ = 0;
  double sizes_of_errors_ = 0;
};

std::vector<double> values_of(const std::vector<CarefulSum>& sums) {
  std::vector<double> values(sums.size());
  std::ranges::transform(sums, values.begin(), &CarefulSum::value);
  return values;
}

double total_of(std::span<const double> values) {
  CarefulSum total;
  for (const double value : values) total.add(std::isfinite(value) ? std::fabs(value) : 0);
  return total.value();
}

}  // namespace

StatedCosts::StatedCosts(const detail::GraphData& graph, const Evidence& evidence) : graph_(graph) {
  if (evidence.factor.value != 1 && !(graph.absent && graph.absent->model == Model::Modularity))
    refuse(evidence.factor, "only the costs of modularity take a factor");
  if (!graph.absent) {
    const std::string cause = "the pairs that are not listed have no cost in this graph";
    if (evidence.has_all_pairs.value) refuse(evidence.has_all_pairs, cause);
    if (!evidence.formed_pairs.value.empty()) refuse(evidence.formed_pairs, cause);
    return;
  }
  edges_.nodes = graph.nodes;
  list_pairs(evidence.factor.value);
  if (!is_constant()) measure_doubt(evidence.factor.value);
  if (!std::isfinite(doubt_)) refuse(evidence.scale, "the costs of all pairs overflow");
  evidence.has_all_pairs.value ? form_all_pairs(evidence) : form_pairs(evidence.formed_pairs);
  pairs_ = edges_.costs.size();
  for (std::size_t e = 0; e < graph.costs.size(); ++e) {
    if (std::isinf(graph.costs[e])) edges_.add_edge(graph.u[e], graph.v[e], graph.costs[e]);
  }
}

void StatedCosts::list_pairs(double factor) {
  const DistinctPairs listed =
      distinct_pairs(graph_.nodes, graph_.costs.size(), [&](std::size_t e) {
        return Pair{graph_.u[e], graph_.v[e]};
      });
  std::vector<CarefulSum> sums(listed.pairs.size());
  for (std::size_t e = 0; e < graph_.costs.size(); ++e) {
    if (listed.of_item[e] != kNoPair && std::isfinite(graph_.costs[e]))
      sums[listed.of_item[e]].add(graph_.costs[e]);
  }
  for (std::size_t e = 0; e < sums.size(); ++e)
    edges_.add_edge(listed.pairs[e][0], listed.pairs[e][1], sums[e].value());
  const detail::AbsentPairs& absent = graph_.absent.value();
  if (absent.model == Model::Constant) {
    for (const CarefulSum& sum : sums) doubt_ += sum.doubt();
    return;
  }
  if (absent.model == Model::Modularity) {
    add_null_models(factor);
  } else {
    terms_.push_back({absent.value, absent.node_sizes});
    terms_.back().sizes.resize(graph_.nodes, 1);
  }
  for (std::size_t e = 0; e < sums.size(); ++e)
    edges_.costs[e] = edges_.costs[e] * factor + of_absent(edges_.u[e], edges_.v[e]);
}

void StatedCosts::add_null_models(double factor) {
  for (const double sign : {1, -1}) {
    std::vector<CarefulSum> sums(graph_.nodes);
    const auto add = [&](Node u, Node v, double weight) {
      for (const Node end : {u, v}) sums[end].add(std::max(sign * weight, 0.0));
    };
    for (std::size_t e = 0; e < edges_.costs.size(); ++e)
      add(edges_.u[e], edges_.v[e], edges_.costs[e]);
    for (std::size_t e = 0; e < graph_.costs.size(); ++e) {
      if (graph_.u[e] == graph_.v[e] && std::isfinite(graph_.costs[e]))
        add(graph_.u[e], graph_.u[e], graph_.costs[e]);
    }
    std::vector<double> degrees = values_of(sums);
    const double total = total_of(degrees);
    const double resolution = graph_.absent.value().value;
    terms_.push_back({total > 0 ? sign * resolution * (factor / total) : 0, std::move(degrees)});
  }
}

// Each cost comes from a dozen operations, and is used in at most two sums. A weight that is off
// also moves the null models of modularity, by at most four times as much.
void StatedCosts::measure_doubt(double factor) {
  constexpr double kShareInDoubt = 0x1p-47;
  const detail::AbsentPairs& absent = graph_.absent.value();
  const double leverage = absent.model == Model::Modularity ? 1 + 4 * absent.value : 1;
  double all = total_of(graph_.costs) * factor * leverage;
  for (const Term& term : terms_) {
    double before = 0;
    for (const double size : term.sizes) {
      all += 2 * std::fabs(term.weight) * before * size;
      before += size;
    }
    const double count = before + graph_.nodes;
    doubt_ += std::numeric_limits<double>::denorm_min() * count * count;  // for underflows
  }
  doubt_ += kShareInDoubt * all;
}

void StatedCosts::form_all_pairs(const Evidence& evidence) {
  constexpr Node kMostNodesWithAllPairs = 20'000;
  if (graph_.nodes > kMostNodesWithAllPairs)
    refuse(evidence.has_all_pairs, text("all pairs are formed up to ", kMostNodesWithAllPairs,
                                        " nodes, and there are ", graph_.nodes));
  const std::size_t listed = edges_.costs.size();
  std::vector<Node> listed_with(graph_.nodes, -1);
  std::size_t e = 0;
  for (Node u = 0; u < graph_.nodes; ++u) {
    for (; e < listed && edges_.u[e] == u; ++e) listed_with[edges_.v[e]] = u;
    for (Node v = u + 1; v < graph_.nodes; ++v) {
      if (listed_with[v] != u) edges_.add_edge(u, v, of_absent(u, v));
    }
  }
}

void StatedCosts::form_pairs(const Evidence::Pairs& formed) {
  const std::size_t listed = edges_.costs.size();
  for (const auto [u, v] : formed.value) edges_.add_edge(u, v, of_absent(u, v));
  if (formed.value.empty()) return;
  const DistinctPairs all = distinct_pairs(graph_.nodes, edges_.costs.size(), [&](std::size_t e) {
    return Pair{edges_.u[e], edges_.v[e]};
  });
  std::vector<bool> is_taken(all.pairs.size());
  for (std::size_t e = 0; e < edges_.costs.size(); ++e) {
    if (all.of_item[e] == kNoPair || is_taken[all.of_item[e]])
      refuse_item(formed, e - listed, "this is no new pair of two nodes");
    is_taken[all.of_item[e]] = true;
  }
}

bool StatedCosts::has_others() const {
  return graph_.absent &&
         std::cmp_less(pairs_, std::int64_t{graph_.nodes} * (graph_.nodes - 1) / 2);
}

bool StatedCosts::are_whole() const {
  const auto is_whole = [](double cost) { return cost == std::trunc(cost); };
  const bool are_others_whole = !has_others() || (is_constant() && is_whole(of_absent(0, 1)));
  return doubt_ < 1 && are_others_whole && std::ranges::all_of(edges().costs, is_whole);
}

double StatedCosts::of_absent(Node u, Node v) const {
  if (is_constant()) return graph_.absent.value().value;
  double cost = 0;
  for (const Term& term : terms_) cost += term.of(u, v);
  return cost;
}

void StatedCosts::add_others(std::span<const Node> group, Part part, LongSum& sum) const {
  if (!has_others()) return;
  if (is_constant()) return add_constant(group, sum);
  for (const Term& term : std::span(terms_).first(part == Part::All ? terms_.size() : 1)) {
    term.add_between(group, sum);
    for (std::size_t e = 0; e < pairs_; ++e) {
      if (group[edges_.u[e]] != group[edges_.v[e]]) sum.add(-term.of(edges_.u[e], edges_.v[e]));
    }
  }
}

void StatedCosts::Term::add_between(std::span<const Node> group, LongSum& sum) const {
  std::vector<CarefulSum> of_group(sizes.size());
  for (std::size_t node = 0; node < sizes.size(); ++node) of_group[group[node]].add(sizes[node]);
  CarefulSum before;
  for (const CarefulSum& size : of_group) {
    sum.add(-weight * before.value() * size.value());
    before.add(size.value());
  }
}

void StatedCosts::add_constant(std::span<const Node> group, LongSum& sum) const {
  std::vector<Node> members(graph_.nodes);
  std::uint64_t between = 0;
  for (Node node = 0; node < graph_.nodes; ++node) between += node - members[group[node]]++;
  for (std::size_t e = 0; e < pairs_; ++e) between -= int{group[edges_.u[e]] != group[edges_.v[e]]};
  for (; between != 0; between &= between - 1)
    sum.add(std::ldexp(graph_.absent.value().value, std::countr_zero(between)));
}

}  // namespace lacut::verification
