// What the driver is given.
#pragma once

#include <string>

#include "graph/all_pairs.hpp"
#include "graph/evidence.hpp"
#include "solver/interfaces/image_steps.hpp"

namespace lacut::solver {

/// Relates a Problem to the one on all pairs for which it stands:
/// the objective there ≥ offset + the objective here / multiplier.
struct StandIn {
  const detail::AllPairs* pairs;
  Edges listed;  ///< in the engine's memory
  /// Adds to a certificate which pairs the Problem holds.
  std::function<void(detail::Evidence&)> describe;
  double offset = 0;
  double multiplier = 1;
  /// Whether the two sides are equal for a clustering that is optimal here.
  std::function<bool(std::span<const Node> labels)> is_exact_at = [](auto) { return true; };
};

/// The edges of an image. Those of its Problem are then the constraints alone.
struct Pixels {
  const Image& image;
  const ImageSurvey& survey;
  const EdgeArrays& constraints;  ///< each node that has one stands in `u`
};

/// The objective is the cost of the cut edges, and the penalty of the null model.
struct Problem {
  Edges edges;  ///< in the engine's memory
  std::function<std::string(Index)> node_name;
  Index lifted = 0;  ///< so many of the last edges pay, but connect nothing
  std::span<const detail::NullTerm> null_model{};
  double known_bound = -la::kInfinity;
  std::optional<StandIn> stands_in{};
  std::optional<Pixels> pixels{};

  bool is_lifted() const { return pixels ? pixels->image.layout.is_lifted() : lifted > 0; }
  Edges base_edges() const {
    Edges base = edges;
    base.count -= lifted;
    return base;
  }
};

/// Edges of the host, uploaded unless the engine works there. They must outlive it.
class LoadedEdges {
 public:
  LoadedEdges(la::Memory& memory, const detail::GraphData& data)
      : LoadedEdges(memory, data, data.costs) {}
  LoadedEdges(la::Memory& memory, const detail::GraphData& data, std::span<const double> costs)
      : LoadedEdges(memory, {data.nodes, static_cast<Index>(costs.size()), data.u.data(),
                             data.v.data(), costs.data()}) {}
  LoadedEdges(la::Memory& memory, const Edges& edges) : edges_(edges) {
    if (memory.is_host()) return;
    const auto upload = [&]<class T>(const T*& values, Index count, Array<T>& copy) {
      copy = {memory, std::span(values, count)};
      values = copy.data();
    };
    upload(edges_.rows, edges.count * edges.stride, u_);
    if (edges.stride == 1) {
      upload(edges_.columns, edges.count, v_);
    } else if (edges.count > 0) {
      edges_.columns = edges_.rows + 1;
    }
    edges.floats != nullptr ? upload(edges_.floats, edges.count, floats_)
                            : upload(edges_.values, edges.count, costs_);
  }

  const Edges& view() const { return edges_; }

 private:
  Edges edges_;
  Array<Index> u_;
  Array<Index> v_;
  Array<Cost> costs_;
  Array<float> floats_;
};

}  // namespace lacut::solver
