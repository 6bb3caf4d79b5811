#include "lacut/blocks.hpp"

#include "api/check/table.hpp"
#include "api/linked_nodes.hpp"
#include "api/session.hpp"
#include "graph/graph_data.hpp"
#include "graph/limits.hpp"
#include "graph/message.hpp"
#include "solver/dual/sweeps.hpp"

namespace lacut {
namespace {

using api::Session;

Graph graph_of(const la::Matrix& matrix, double scale) {
  detail::GraphData data;
  data.nodes = matrix.rows();
  for (const auto& [u, v, cost] : api::sorted_entries(matrix)) {
    if (u >= v) continue;
    if (std::isnan(cost)) {
      throw InvalidInput(text("a must-link and a cannot-link edge both join ", u, " and ", v));
    }
    data.add_edge(u, v, cost / scale);
  }
  return std::move(data).finish();
}

solver::Edges plain_edges(Session& session, const Graph& graph) {
  if (graph.lifted_edges() > 0)
    throw InvalidInput("of the blocks, only `hierarchy` takes lifted edges");
  return session.load(graph).edges;
}

la::Matrix unrounded_matrix(Session& session, const Graph& graph) {
  return session.run().input().assemble(plain_edges(session, graph), la::Grid::identity());
}

la::Partition partition_of(la::Memory& memory, std::span<const Node> labels) {
  Node last = -1;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    if (labels[node] < 0 || labels[node] >= kMostNodes) {
      throw InvalidInput(text("labels[", node, "] is ", labels[node], ", which is no cluster"));
    }
    last = std::max(last, labels[node]);
  }
  return {{memory, labels}, last + 1};
}

solver::Triangles triangles_of(la::Memory& memory, std::span<const Triangle> triangles,
                               Node nodes) {
  std::vector<solver::Triangle> corners;
  for (const auto& [u, v, w] : triangles) {
    const solver::Triangle t = solver::make_triangle(u, v, w);
    if (t.row < 0 || t.last >= nodes || t.row == t.middle || t.middle == t.last) {
      throw InvalidInput(text("triangles[", corners.size(), "] is not three different nodes"));
    }
    corners.push_back(t);
  }
  return {{memory, corners}, {memory, std::vector<double>(3 * corners.size())}};
}

/// A in whole numbers, with one scale for all costs, so that results can be scaled back.
struct RoundedMatrix {
  RoundedMatrix(Session& session, const Graph& graph, std::string_view block)
      : edges(plain_edges(session, graph)),
        scaling(solver::Scaling::of_all_costs(session.run().input(), edges,
                                              checked_survey(session, block))),
        a(session.run().input().assemble(edges, scaling.grid())) {}

  solver::Survey checked_survey(Session& session, std::string_view block) const {
    const solver::Survey survey = session.run().input().survey(edges);
    if (survey.must_links > 0)
      throw InvalidInput(text(block, " takes no must-link edges: contract them first"));
    return survey;
  }

  solver::Edges edges;
  solver::Scaling scaling;
  la::Matrix a;
};

}  // namespace

Contraction contract(const Graph& graph, std::span<const Node> labels, const Options& options) {
  detail::check_label_count(graph, labels);
  return api::in_session(graph, options, [&](Session& session) {
    const la::Contraction product = session.run().contraction().contract(
        unrounded_matrix(session, graph), partition_of(session.run().memory(), labels));
    Contraction contraction{graph_of(product.off_diagonal, 1), product.diagonal.download()};
    for (double& inside : contraction.inside) inside /= 2;
    return contraction;
  });
}

std::vector<Triangle> conflicted_cycles(const Graph& graph, const Options& options) {
  return conflicted_cycles(graph, Cycles::Widest, options);
}

std::vector<Triangle> conflicted_cycles(const Graph& graph, Cycles cycles, const Options& options) {
  return api::in_session(graph, options, [&](Session& session) {
    const la::Matrix a = unrounded_matrix(session, graph);
    solver::CycleRule rule =
        solver::cycle_rule(session.run(), a, options.tuning.cycle_length, solver::Searched::Input);
    rule.shortest = solver::kShortestCycle;
    rule.most_per_edge = cycles == Cycles::All ? la::kMaxIndex : 1;
    std::vector<Triangle> triangles;
    for (const auto& [i, j, k] : session.run().dual().separate(a, rule, {}).corners.download()) {
      triangles.push_back({i, j, k});
    }
    return triangles;
  });
}

Graph conflicted_walks(const Graph& graph, int hops, const Options& options) {
  if (hops + 1 < solver::kShortestCycle || hops >= solver::kLongestCycle) {
    throw InvalidInput(text("hops must lie between 2 and 4, but is ", hops));
  }
  return api::in_session(graph, options, [&](Session& session) {
    const solver::CycleRule rule{.seed = session.run().next_seed(),
                                 .longest = hops + 1,
                                 .neighbours = options.tuning.neighbours.value_or(0)};
    return graph_of(session.run().dual().count_conflicts(unrounded_matrix(session, graph), rule),
                    1);
  });
}

std::vector<Node> matching(const Graph& graph, const Options& options) {
  return api::in_session(graph, options, [&](Session& session) {
    const RoundedMatrix rounded(session, graph, "the matching");
    const solver::MatchRule rule{{session.run().next_seed()},
                                 options.tuning.matching_floor,
                                 options.tuning.handshake_rounds};
    return session.run().selection().match(rounded.a, rule).labels.download();
  });
}

std::vector<Node> conflict_free_forest(const Graph& graph, const Options& options) {
  return api::in_session(graph, options, [&](Session& session) {
    const RoundedMatrix rounded(session, graph, "the forest");
    return session.run()
        .selection()
        .forest(rounded.a, {session.run().next_seed()})
        .labels.download();
  });
}

Reparametrisation pass_messages(const Graph& graph, std::span<const Triangle> triangles,
                                const Options& options) {
  return api::in_session(graph, options, [&](Session& session) {
    solver::Run& run = session.run();
    auto [edges, scaling, a] = RoundedMatrix(session, graph, "message passing");
    const la::Partition singletons = run.partitions().singletons(graph.nodes());
    const double beside_cannot_links =
        run.input().rounded_objective(edges, scaling.grid(), singletons) -
        run.contraction().cut_cost(a, singletons);
    solver::Triangles duals = triangles_of(run.memory(), triangles, graph.nodes());
    const double in_triangles = run.dual().pass_messages(a, duals, {options.tuning.iterations});
    return Reparametrisation{
        graph_of(a, scaling.grid().scale),
        scaling.user_bound(beside_cannot_links + in_triangles + run.dual().repulsion(a))};
  });
}

std::vector<std::vector<Node>> hierarchy(const Graph& graph, const Options& options) {
  if (!solver::is_papers(options.mode) || options.mode == Mode::D) {
    throw InvalidInput("the modes with a hierarchy are P, PD and PD+");
  }
  if (api::is_mostly_isolated(graph.nodes(), std::ssize(graph.costs()))) {
    return api::with_public_errors([&] {
      const api::LinkedNodes part(graph);
      std::vector<std::vector<Node>> clusterings = hierarchy(part.graph(), options);
      for (std::vector<Node>& labels : clusterings) labels = part.labels_of_all(labels);
      return clusterings;
    });
  }
  return api::in_session(graph, options, [&](Session& session) {
    const solver::Problem problem = session.load(graph);
    const solver::Solution solution = session.solve(problem);
    std::vector<std::vector<Node>> clusterings;
    for (const solver::Hierarchy& levels : solution.stages) {
      // The first level of a later stage only repeats the end of the one before.
      const std::size_t first = &levels == solution.stages.data() ? 1 : 2;
      for (std::size_t count = first; count <= levels.size(); ++count) {
        if (!levels[count - 1].is_contraction()) continue;
        const la::Partition k =
            solver::flatten(session.run(), std::span(levels).first(count), graph.nodes());
        clusterings.push_back(
            session.run().input().connected_parts(problem.edges, k).labels.download());
      }
    }
    return clusterings;
  });
}

}  // namespace lacut
