// Passes over an image, on the list of its edges.
#include <numeric>
#include <queue>
#include <set>

#include "reference/exact_sum.hpp"
#include "reference/pixels.hpp"
#include "reference/steps.hpp"

namespace lacut::reference {
namespace {

using solver::Image;
using solver::Measure;
using solver::Point;
using Flags = la::Array<std::uint8_t>;

double stored_at(const Image& image, Index place, Index pixel) {
  double value = 0;
  solver::with_stored_type(image.type_of(place), [&](auto typed) {
    value = solver::value_of(static_cast<decltype(typed)>(image.planes[place].values())[pixel]);
  });
  return value;
}

/// Of the edge that starts at the pixel.
double value_at(const Image& image, Index place, Index pixel) {
  const solver::Channel& channel = image.layout.channels[place];
  if (channel.origin != solver::Origin::Map) return stored_at(image, place, pixel);
  float sum = 0;
  for (const Index end : {pixel, pixel + channel.distance})
    sum += static_cast<float>(std::clamp(stored_at(image, place, end), 0.0, 1.0));
  return 1 - sum / 2;
}

bool is_inside(const Image& image, Index pixel) {
  return image.mask.values() == nullptr || static_cast<const bool*>(image.mask.values())[pixel];
}

double measured(const solver::PixelRule& rule, Measure measure, double value) {
  if (!rule.accepts(value)) return la::kInfinity;
  if (measure == Measure::LogOdds)
    return rule.are_logits ? rule.measure<Measure::LogOdds, true>(value)
                           : rule.measure<Measure::LogOdds, false>(value);
  return rule.are_logits ? rule.measure<Measure::Margin, true>(value)
                         : rule.measure<Measure::Margin, false>(value);
}

solver::EdgeArrays to_arrays(Index nodes, const std::vector<Edge>& edges) {
  const auto count = static_cast<Index>(edges.size());
  solver::EdgeArrays arrays{nodes, {la::heap(), count}, {la::heap(), count}, {la::heap(), count}};
  for (Index e = 0; e < count; ++e)
    std::tie(arrays.u[e], arrays.v[e], arrays.costs[e]) =
        std::tie(edges[e].u, edges[e].v, edges[e].cost);
  return arrays;
}

std::vector<int> hops_to_anchors(const solver::Edges& contacts, const Flags& is_anchor) {
  std::vector<std::vector<Index>> neighbours(contacts.dimension);
  for (Index e = 0; e < contacts.count; ++e) {
    neighbours[contacts.rows[e]].push_back(contacts.columns[e]);
    neighbours[contacts.columns[e]].push_back(contacts.rows[e]);
  }
  std::vector<int> hops(contacts.dimension, solver::kDeepest);
  std::queue<Index> reached;
  for (Index v = 0; v < contacts.dimension; ++v) {
    if (is_anchor[v] == 0) continue;
    hops[v] = 0;
    reached.push(v);
  }
  for (; !reached.empty(); reached.pop()) {
    for (const Index w : neighbours[reached.front()]) {
      if (hops[w] <= hops[reached.front()] + 1) continue;
      hops[w] = hops[reached.front()] + 1;
      reached.push(w);
    }
  }
  return hops;
}

class SerialImage final : public solver::ImageSteps {
 public:
  solver::Plane affinities_of(const Image& map, const la::Array<Point>& line) override {
    solver::Plane plane(la::heap(), sizeof(float) * map.layout.pixels());
    for (Index pixel = 0; pixel < map.layout.pixels(); ++pixel) {
      std::vector<Index> passed{pixel};
      for (Point point : line) {
        for (int axis = 0; axis < 3; ++axis)
          point[axis] = (point[axis] + point_of(map.layout, pixel)[axis]) % map.layout.shape[axis];
        passed.push_back(pixel_at(map.layout, point));
      }
      std::vector<float> values;
      values.reserve(passed.size());
      for (const Index v : passed)
        values.push_back(static_cast<float>(std::clamp(stored_at(map, 0, v), 0.0, 1.0)));
      const float boundary =
          line.size() == 1 ? (values[0] + values[1]) / 2 : std::ranges::max(values);
      const bool is_seen = std::ranges::all_of(passed, [&](Index v) { return is_inside(map, v); });
      static_cast<float*>(plane.room())[pixel] = is_seen ? 1 - boundary : NAN;
    }
    return plane;
  }

  solver::ImageSurvey survey(const Image& image) override {
    solver::ImageSurvey found;
    for (Index place = 0; place < image.layout.all().end; ++place) {
      for (const auto& [u, v, cost] : edges_of(image, place)) {
        if (std::isinf(cost)) return {.flaw = std::int64_t{place} * image.layout.pixels() + u};
        ++found.edges;
        found.largest = std::max(found.largest, image.layout.channels[place].rule.largest_cost(
                                                    std::fabs(value_at(image, place, u))));
      }
    }
    return found;
  }

  double objective(const Image& image, const Partition& k) override {
    ExactSum total;
    for (Index place = 0; place < image.layout.all().end; ++place) {
      for (const auto& [u, v, cost] : edges_of(image, place)) {
        if (k.labels[u] != k.labels[v]) total.add(cost);
      }
    }
    return total.value();
  }

  solver::RegionGraph region_graph(const Image& image, const Partition& k,
                                   solver::Channels channels, Measure measure) override {
    std::map<std::pair<Index, Index>, std::vector<double>> between;
    for (Index place = channels.begin; place < channels.end; ++place) {
      for (const auto& [u, v, value] : edges_of(image, place, measure)) {
        const std::pair<Index, Index> ends = std::minmax(k.labels[u], k.labels[v]);
        if (ends.first != kNone && ends.first != ends.second) between[ends].push_back(value);
      }
    }
    std::vector<Edge> sums;
    std::vector<double> counts;
    for (const auto& [ends, values] : between) {
      ExactSum sum;
      for (const double value : values) sum.add(value);
      sums.push_back({ends.first, ends.second, sum.value()});
      counts.push_back(static_cast<double>(values.size()));
    }
    return {to_arrays(k.clusters, sums), to_array(counts)};
  }

  solver::EdgeArrays contacts(const Image& image, const Partition& k, const Flags& is_anchor,
                              const solver::ContactRule& rule) override {
    std::vector<Edge> edges;
    for (Index place = rule.channels.begin; place < rule.channels.end; ++place)
      std::ranges::copy(edges_of(image, place), std::back_inserter(edges));
    std::ranges::stable_sort(edges, {}, [&](const Edge& e) {
      return e.u - point_of(image.layout, e.u)[2] % solver::kRunLength;
    });
    for (Edge& edge : edges) edge = {k.labels[edge.u], k.labels[edge.v], edge.cost};
    std::erase_if(edges, [&](const Edge& e) {
      const bool leaves =
          rule.within.nodes() > 0 && rule.within.labels[e.u] != rule.within.labels[e.v];
      return e.u == e.v || (is_anchor[e.u] != 0 && is_anchor[e.v] != 0) || leaves;
    });
    return to_arrays(k.clusters, edges);
  }

  Flags anchors(const Image& image, const Partition& k, const Partition& clustering,
                const la::Array<Index>& seeds, std::int64_t pixels) override {
    std::vector<std::int64_t> sizes(clustering.clusters);
    for (Index v = 0; v < k.nodes(); ++v)
      sizes[clustering.labels[k.labels[v]]] += is_inside(image, v) ? 1 : 0;
    for (const Index seed : seeds) sizes[clustering.labels[seed]] = pixels;
    std::vector<std::uint8_t> flags;
    for (const Index cluster : clustering.labels) flags.push_back(sizes[cluster] >= pixels ? 1 : 0);
    return to_array(flags);
  }

  /// Kruskal's algorithm.
  Partition watershed(solver::EdgeArrays contacts, const Flags& is_anchor) override {
    const std::vector<int> hops = hops_to_anchors(contacts.view(), is_anchor);
    std::map<std::uint64_t, Index, std::greater<>> by_rank;
    for (Index e = 0; e < contacts.u.size(); ++e)
      by_rank[solver::contact_rank(contacts.costs[e], hops[contacts.u[e]] + hops[contacts.v[e]],
                                   e)] = e;
    std::vector<Index> above(contacts.nodes);
    std::iota(above.begin(), above.end(), 0);
    const auto root_of = [&](Index v) {
      while (above[v] != v) v = above[v] = above[above[v]];
      return v;
    };
    const auto precedence = [&](Index root) { return std::pair(is_anchor[root] == 0, root); };
    for (const auto& [rank, e] : by_rank) {
      std::array roots{root_of(contacts.u[e]), root_of(contacts.v[e])};
      std::ranges::sort(roots, {}, precedence);
      if (is_anchor[roots[1]] == 0) above[roots[1]] = roots[0];
    }
    for (Index v = 0; v < contacts.nodes; ++v) above[v] = root_of(v);
    return {to_array(above), contacts.nodes};
  }

  Partition label_image(const Image& image, Partition k, const Partition& clustering) override {
    std::map<Index, Index> numbers;
    for (Index v = 0; v < k.nodes(); ++v) {
      if (is_inside(image, v)) numbers[clustering.labels[k.labels[v]]];
    }
    Index next = 1;
    for (auto& [cluster, number] : numbers) number = next++;
    std::vector<Index> labels(k.nodes());
    for (Index v = 0; v < k.nodes(); ++v)
      labels[v] = is_inside(image, v) ? numbers[clustering.labels[k.labels[v]]] : 0;
    return {to_array(labels), next};
  }
};

}  // namespace

Point point_of(const solver::Layout& layout, Index pixel) {
  const auto [depth, height, width] = layout.shape;
  return {pixel / width / height, pixel / width % height, pixel % width};
}

Index pixel_at(const solver::Layout& layout, Point point) {
  return (point[0] * layout.shape[1] + point[1]) * layout.shape[2] + point[2];
}

std::vector<Edge> edges_of(const Image& image, Index place, Measure measure) {
  const solver::Channel& channel = image.layout.channels[place];
  const auto [dz, dy, dx] = channel.offset;
  std::vector<Edge> edges;
  for (Index z = channel.first[0]; z < channel.end[0]; z += channel.stride[0]) {
    for (Index y = channel.first[1]; y < channel.end[1]; y += channel.stride[1]) {
      for (Index x = channel.first[2]; x < channel.end[2]; x += channel.stride[2]) {
        const Index u = pixel_at(image.layout, {z, y, x});
        const Index v = pixel_at(image.layout, {z + dz, y + dy, x + dx});
        const double value = value_at(image, place, u);
        if (is_inside(image, u) && is_inside(image, v) &&
            !(std::isnan(value) && channel.rule.nan_is_no_edge))
          edges.push_back({u, v, measured(channel.rule, measure, value)});
      }
    }
  }
  return edges;
}

std::unique_ptr<solver::ImageSteps> serial_image() {
  return std::make_unique<SerialImage>();
}

}  // namespace lacut::reference
