// `solve` for edges that lie on a device, where the labels are to be too.
#include "api/device_arrays.hpp"
#include "api/linked_nodes.hpp"
#include "api/session.hpp"

namespace lacut {
namespace {

Result solve_in_place(const DeviceEdges& edges, Node* labels, api::Session&& session) {
  solver::Solution solution = session.solve(
      {{edges.nodes, static_cast<la::Index>(edges.count), edges.u, edges.v, edges.costs},
       [](la::Index node) { return std::to_string(node); }});
  session.deliver(solution.clustering.labels, labels, true);
  return std::move(solution.result);
}

/// Gives the same labels as the same edges on the host do.
Result solve_through_host(const DeviceEdges& edges, Node* labels, const Options& options) {
  const auto download = [&]<class T>(const T* array) {
    std::vector<T> copy(edges.count);
    api::copy_from_device(std::as_writable_bytes(std::span(copy)), array, options.device);
    return copy;
  };
  Result result = solve(
      Graph(download(edges.u), download(edges.v), download(edges.costs), edges.nodes), options);
  const std::vector<Node> found = std::exchange(result.labels, {});
  api::copy_to_device(labels, std::as_bytes(std::span(found)), options.device);
  return result;
}

Result solve_after(std::optional<void*> stream, const DeviceEdges& edges, Node* labels,
                   const Options& options) {
  detail::check_node_count(edges.nodes);
  detail::check_edge_count(edges.count);
  if (options.backend != Backend::Auto && options.backend != Backend::Cuda)
    throw InvalidInput("arrays on the device need the back end cuda or auto");
  api::await_arrays(options.device, stream,
                    {{"u", edges.u, edges.count > 0},
                     {"v", edges.v, edges.count > 0},
                     {"costs", edges.costs, edges.count > 0},
                     {"labels", labels, edges.nodes > 0 && options.mode != Mode::D}});
  // A certificate is checked on the host, and keeps its graph there.
  if (options.certificate || api::is_mostly_isolated(edges.nodes, edges.count))
    return api::with_public_errors([&] { return solve_through_host(edges, labels, options); });

  return api::on_device_or_cpu(
      options, edges.count, [&](Options chosen, const api::BackendChoice& choice) {
        if (choice.backend == Backend::Cuda)
          return solve_in_place(edges, labels, api::Session(chosen, choice));
        chosen.backend = Backend::Cpu;
        Result result = solve_through_host(edges, labels, chosen);
        if (!choice.note.empty()) result.notes.insert(result.notes.begin(), choice.note);
        return result;
      });
}

}  // namespace

Result solve(const DeviceEdges& edges, Node* labels, const Options& options) {
  return solve_after(std::nullopt, edges, labels, options);
}

Result solve(const DeviceEdges& edges, Node* labels, const Options& options, void* stream) {
  return solve_after(stream, edges, labels, options);
}

}  // namespace lacut
