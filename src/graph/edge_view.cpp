#include "graph/edge_view.hpp"

#include "graph/graph_data.hpp"
#include "graph/message.hpp"

namespace lacut {

la::Coordinates detail::ViewedEdges::of(const EdgeView& view) {
  la::Coordinates edges{view.nodes_, static_cast<la::Index>(view.size()), view.u_, view.v_};
  edges.stride = view.stride_;
  if (const auto* floats = std::get_if<std::span<const float>>(&view.costs_)) {
    edges.floats = floats->data();
  } else {
    edges.values = std::get<std::span<const double>>(view.costs_).data();
  }
  return edges;
}

EdgeView::EdgeView(const Node* u, const Node* v, Node stride, Costs costs,
                   std::optional<std::int64_t> nodes)
    : u_(u), v_(v), stride_(stride), costs_(costs) {
  detail::check_edge_count(static_cast<std::int64_t>(size()));
  nodes_ = detail::checked_node_count(detail::ViewedEdges::of(*this), nodes);
}

EdgeView EdgeView::of_columns(std::span<const Node> u, std::span<const Node> v, Costs costs,
                              std::optional<std::int64_t> nodes) {
  detail::check_lengths(u.size(), v.size(), std::visit([](auto all) { return all.size(); }, costs));
  return {u.data(), v.data(), 1, costs, nodes};
}

EdgeView EdgeView::of_pairs(std::span<const Node> ends, Costs costs,
                            std::optional<std::int64_t> nodes) {
  const std::size_t count = std::visit([](auto all) { return all.size(); }, costs);
  if (ends.size() != 2 * count)
    throw InvalidInput(
        text(count, " costs need ", 2 * count, " ends, but there are ", ends.size()));
  return {ends.data(), ends.data() + (ends.empty() ? 0 : 1), 2, costs, nodes};
}

Graph EdgeView::graph() const {
  const la::Coordinates edges = detail::ViewedEdges::of(*this);
  detail::GraphData data;
  data.nodes = nodes_;
  data.reserve(size());
  for (la::Index e = 0; e < edges.count; ++e)
    data.add_edge(edges[e].row, edges[e].column, edges[e].value);
  return std::move(data).finish();
}

}  // namespace lacut
