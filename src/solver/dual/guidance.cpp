#include "solver/dual/guidance.hpp"

namespace lacut::solver {

void Guidance::measure_exits(const Residual& graph) {
  constexpr std::uint8_t kFar = 255;
  hops_to_exit_.assign(graph.nodes(), kFar);
  std::vector<Index> queue;
  for (Index u = 0; u < graph.nodes(); ++u) {
    const auto leaves = [&](const Residual::Arc& arc) {
      return clusters_[arc.head] != clusters_[u];
    };
    if (std::ranges::none_of(graph.arcs_at(u), leaves)) continue;
    hops_to_exit_[u] = 0;
    queue.push_back(u);
  }
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const int hops = hops_to_exit_[queue[next]] + 1;
    for (const Residual::Arc& arc : graph.arcs_at(queue[next])) {
      if (hops >= hops_to_exit_[arc.head]) continue;
      hops_to_exit_[arc.head] = static_cast<std::uint8_t>(hops);
      queue.push_back(arc.head);
    }
  }
}

}  // namespace lacut::solver
