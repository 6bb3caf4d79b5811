#include "solver/exact/prove.hpp"

#include <numeric>

#include "solver/exact/branch_and_cut.hpp"
#include "solver/exact/subsets.hpp"

namespace lacut::solver {
namespace exact {
namespace {

/// The inequality y_uw + y_wv − y_uv ≤ 1 around the middle node w.
struct Wedge {
  Index u;
  Index w;
  Index v;
};

/// A triangle whose multipliers repel on one side and attract on the others holds such a conflict.
std::vector<Wedge> conflicts_in(const Triangles& triangles) {
  const std::vector<Triangle> corners = triangles.corners.download();
  const std::vector<Cost> costs = triangles.costs.download();
  const std::size_t count = corners.size();
  std::vector<Wedge> wedges;
  for (std::size_t t = 0; t < count; ++t) {
    const auto [i, j, k] = corners[t];
    const Cost ij = costs[t];
    const Cost ik = costs[count + t];
    const Cost jk = costs[2 * count + t];
    if (ij < 0 && ik > 0 && jk > 0) wedges.push_back({i, k, j});
    if (ik < 0 && ij > 0 && jk > 0) wedges.push_back({i, j, k});
    if (jk < 0 && ij > 0 && ik > 0) wedges.push_back({j, i, k});
  }
  return wedges;
}

/// For each part, the inequalities of the wedges that need no chord.
std::vector<std::vector<Inequality>> rows_by_part(const std::vector<Wedge>& wedges,
                                                  const std::vector<Part>& parts, Index nodes) {
  std::vector<Index> part_of(nodes, kNone);
  std::vector<Index> place(nodes);
  for (Index part = 0; part < std::ssize(parts); ++part) {
    for (Index i = 0; const Index node : parts[part].nodes) {
      part_of[node] = part;
      place[node] = i++;
    }
  }
  std::vector<std::vector<Inequality>> rows(parts.size());
  for (const auto [u, w, v] : wedges) {
    const Index part = part_of[w];
    if (part == kNone || part_of[u] != part || part_of[v] != part) continue;
    const Instance& instance = parts[part].instance;
    const Inequality row{{{instance.edge_between(place[u], place[w]), 1},
                          {instance.edge_between(place[w], place[v]), 1},
                          {instance.edge_between(place[u], place[v]), -1}},
                         1};
    const bool has_room = std::ssize(rows[part]) < instance.edge_count() / 2;
    if (has_room && std::ranges::count(row.terms, kNone, &Term::edge) == 0)
      rows[part].push_back(row);
  }
  return rows;
}

class Prover {
 public:
  Prover(Run& run, const ProofSettings& settings) : run_(run), settings_(settings) {}

  Outcome solve(const Instance& whole, const Labels& start, const std::vector<Wedge>& wedges) {
    const std::vector<Part> parts = independent_parts(whole);
    std::vector<std::vector<Inequality>> rows = rows_by_part(wedges, parts, whole.nodes());
    Labels labels(whole.nodes());
    std::iota(labels.begin(), labels.end(), 0);
    const auto first_gap = [&](const Part& part) {
      return part.instance.objective(restricted(start, part.nodes)) - part.instance.repulsion();
    };
    for (const Part& part : parts) gap_elsewhere_ += first_gap(part);
    Cost gap = 0;
    for (std::size_t p = 0; p < parts.size(); ++p) {
      const std::vector<Index>& nodes = parts[p].nodes;
      gap_elsewhere_ -= first_gap(parts[p]);
      const Outcome outcome =
          solve_part(parts[p].instance, restricted(start, nodes), std::move(rows[p]));
      for (std::size_t i = 0; i < nodes.size(); ++i) labels[nodes[i]] = nodes[outcome.labels[i]];
      gap += outcome.objective - outcome.bound;
      gap_elsewhere_ += outcome.objective - outcome.bound;
    }
    gap_elsewhere_ -= gap;
    const Cost objective = whole.objective(labels);
    return {std::move(labels), objective, objective - gap};
  }

 private:
  /// With labels below the number of nodes.
  static Labels restricted(const Labels& labels, const std::vector<Index>& nodes) {
    Labels part(nodes.size());
    std::ranges::transform(nodes, part.begin(), [&](Index node) { return labels[node]; });
    renumber(part);
    return part;
  }

  bool suits_subsets(const Instance& part) const {
    const Precision& precision = settings_.precision;
    return part.nodes() <= branching_.most_nodes_for_subsets && precision.tolerance == 0 &&
           part.weight() > branching_.most_units_for_simplex * precision.unit * part.edge_count();
  }

  Outcome solve_part(const Instance& part, Labels start, std::vector<Inequality> rows) {
    // A restart loses the inequalities, which only pays if the largest piece is much smaller.
    constexpr double kShareWorthRestarting = 0.7;
    const Cost objective = part.objective(start);
    if (objective == part.repulsion() || run_.should_stop())
      return {std::move(start), objective, part.repulsion()};
    if (suits_subsets(part)) {
      Labels labels = optimum_by_subsets(part);
      const Cost optimum = part.objective(labels);
      gain_ += objective - optimum;
      return {std::move(labels), optimum, optimum};
    }
    auto search = std::make_unique<BranchAndCut>(run_, part, std::move(start), settings_);
    std::optional<Run::Pulse> pulse;
    pulse.emplace(run_, branching_.seconds_between_reports, [&] {
      const Cost now = search->outcome().objective;
      settings_.report(gain_ + objective - now, gap_elsewhere_ + now - search->bound_so_far());
    });
    const auto outcome = [&] {
      pulse.reset();
      gain_ += objective - search->outcome().objective;
      return search->outcome();
    };
    search->solve_root(std::move(rows));
    if (search->is_closed() || run_.should_stop()) return outcome();

    const std::vector<Fixing> decided = search->decided_edges();
    Labels k = part.components([&](Index edge) { return decided[edge] == Fixing::Joined; });
    const Instance rest = reduced(part, decided, k);
    const std::vector<Part> pieces = independent_parts(rest);
    if (!pieces.empty() && pieces.back().instance.nodes() > kShareWorthRestarting * part.nodes()) {
      search->branch();
      return outcome();
    }
    const Outcome root = outcome();
    search.reset();
    return solve_reduced(part, root, rest, k);
  }

  /// Kᵀ A K, in which the edges that must be cut cannot link.
  static Instance reduced(const Instance& part, const std::vector<Fixing>& decided, Labels& k) {
    std::vector<Edge> edges;
    for (Index e = 0; const auto& [u, v, cost] : part.edges()) {
      edges.push_back({k[u], k[v], decided[e++] == Fixing::Cut ? kCannotLink : cost});
    }
    return {renumber(k), std::move(edges)};
  }

  /// The rest holds the root's clustering and every better one, at objectives that differ from the
  /// part's by a constant.
  Outcome solve_reduced(const Instance& part, const Outcome& root, const Instance& rest,
                        const Labels& k) {
    Labels start(rest.nodes());
    for (Index node = 0; node < part.nodes(); ++node) start[k[node]] = root.labels[node];
    const Outcome coarse = solve(rest, start, {});
    Labels labels(part.nodes());
    for (Index node = 0; node < part.nodes(); ++node) labels[node] = coarse.labels[k[node]];
    const Cost objective = part.objective(labels);
    const Cost bound = objective - (coarse.objective - coarse.bound);
    return {std::move(labels), objective, std::max(bound, root.bound)};
  }

  Run& run_;
  const Branching& branching_ = run_.parameters().proof.branching;
  const ProofSettings& settings_;
  // For reports: what the finished searches have gained, and the gaps beside the one at hand.
  Cost gain_ = 0;
  Cost gap_elsewhere_ = 0;
};

}  // namespace
}  // namespace exact

Proof prove(Run& run, const Matrix& a, const Partition& start, const Triangles& triangles,
            const ProofSettings& settings) {
  run.reach(Milestone::Proof);
  run.note_host_work("branch and cut");
  return run.timed(Phase::Prove, [&] {
    exact::Outcome outcome = exact::Prover(run, settings)
                                 .solve(exact::Instance::of(*HostMatrix(a)),
                                        start.labels.download(), exact::conflicts_in(triangles));
    return Proof{partition_of(memory_of(run, a), std::move(outcome.labels)),
                 outcome.objective - outcome.bound};
  });
}

}  // namespace lacut::solver
