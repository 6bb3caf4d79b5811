#include "solver/image/segment.hpp"

#include "graph/graph_data.hpp"

namespace lacut::solver {
namespace {

void append(detail::GraphData& graph, const EdgeArrays& edges) {
  std::ranges::copy(edges.u.download(), std::back_inserter(graph.u));
  std::ranges::copy(edges.v.download(), std::back_inserter(graph.v));
  std::ranges::copy(edges.costs.download(), std::back_inserter(graph.costs));
}

/// The nodes are the pixels, or else the superpixels.
class Segmenter {
 public:
  Segmenter(Run& run, const Image& image, SegmentRule rule)
      : run_(run),
        image_(image),
        rule_(std::move(rule)),
        seeds_(run, image, rule_.seeds.pixels.empty() ? k_ : nodes_of_pixels(), rule_.seeds) {}

  Solution on_pixels(const ImageSurvey& survey) {
    const EdgeArrays none{image_.layout.pixels()};
    const EdgeArrays& constraints = rule_.seeds.pixels.empty() ? none : seeds_.constraints();
    const Problem problem{.edges = constraints.view(),
                          .node_name = name_of,
                          .pixels = Pixels{image_, survey, constraints}};
    return solved(problem, [&](const Partition& k) { return run_.image().objective(image_, k); });
  }

  Solution on_superpixels() {
    const Layout& layout = image_.layout;
    detail::GraphData graph;
    graph.nodes = nodes_of_pixels().clusters;
    append(graph, seeds_.constraints());
    add_regions(graph, rule_.takes_means ? layout.touching() : layout.base());
    const std::size_t base_edges = graph.costs.size();
    if (layout.is_lifted()) add_regions(graph, {layout.base().end, layout.all().end});
    const LoadedEdges edges(run_.memory(), graph);
    const Problem problem{edges.view(), name_of,
                          static_cast<Index>(graph.costs.size() - base_edges)};
    return solved(problem,
                  [&](const Partition& k) { return run_.input().objective(problem.edges, k); });
  }

 private:
  static std::string name_of(Index node) { return std::to_string(node); }

  /// Single pixels take their memory only when they are needed, which without seeds is after the
  /// solve.
  const Partition& nodes_of_pixels() {
    if (rule_.superpixels) k_ = *std::exchange(rule_.superpixels, std::nullopt);
    if (k_.nodes() == 0) k_ = run_.partitions().singletons(image_.layout.pixels());
    return k_;
  }

  void add_regions(detail::GraphData& graph, Channels channels) {
    const RegionGraph regions = run_.timed(Phase::Contract, [&] {
      return run_.image().region_graph(image_, k_, channels,
                                       rule_.takes_means ? Measure::Margin : Measure::LogOdds);
    });
    std::size_t e = graph.costs.size();
    append(graph, regions.sums);
    if (!rule_.takes_means) return;
    for (const double count : regions.counts.download()) graph.costs[e++] /= count;
  }

  Solution solved(const Problem& problem,
                  const std::function<double(const Partition&)>& objective_of) {
    const Stage only{run_.options().mode, [&] { return problem; }};
    Solution solution = solve(run_, {&only, 1});
    solution.descents.clear();
    return run_.timed(Phase::Finish, [&] {
      Result& result = solution.result;
      Partition& clustering = solution.clustering;
      const double before = result.status == Status::Optimal ? objective_of(clustering) : 0;
      seeds_.part(clustering);
      if (rule_.min_size > 1) absorb_small_segments(clustering, result.status);
      if (rule_.wants_objective) result.objective = objective_of(clustering);
      if (result.status == Status::Optimal && result.objective > before)
        result.status = Status::Finished;
      result.lower_bound = std::min(result.lower_bound, result.objective);
      nodes_of_pixels();
      clustering = run_.image().label_image(image_, std::move(k_), clustering);
      result.clusters = clustering.clusters - 1;
      return std::move(solution);
    });
  }

  void absorb_small_segments(Partition& clustering, Status status) {
    ImageSteps& steps = run_.image();
    const Partition& k = nodes_of_pixels();
    const Array<std::uint8_t> stays =
        steps.anchors(image_, k, clustering, seeds_.constraints().u, rule_.min_size);
    // A solve that ran out of time before any segment was large would only be flooded into one,
    // and that takes longer than a whole solve.
    if (status == Status::TimeLimit && std::ranges::count(stays.download(), 1) == 0) return;
    run_.should_stop();  // for a caller whose poll throws
    EdgeArrays contacts = steps.contacts(image_, k, stays, {image_.layout.touching()});
    run_.should_stop();
    clustering = run_.partitions().compose(steps.watershed(std::move(contacts), stays), clustering);
  }

  Run& run_;
  const Image& image_;
  SegmentRule rule_;
  Partition k_;
  Seeds seeds_;
};

}  // namespace

Solution segment(Run& run, const Image& image, const ImageSurvey& survey, SegmentRule rule) {
  const bool has_superpixels = rule.superpixels.has_value();
  Segmenter segmenter(run, image, std::move(rule));
  return has_superpixels ? segmenter.on_superpixels() : segmenter.on_pixels(survey);
}

}  // namespace lacut::solver
