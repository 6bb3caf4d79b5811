#include "solver/constraints.hpp"

#include "lacut/error.hpp"
#include "solver/host/labels.hpp"

namespace lacut::solver {
namespace {

template <class T>
T fetch(Run& run, const T* address) {
  T value{};
  run.memory().copy(&value, address, sizeof(T), la::Transfer::Download);
  return value;
}

bool must_link(Run& run, const Edges& edges, Index edge) {
  return edges.floats != nullptr ? fetch(run, edges.floats + edge) > 0
                                 : fetch(run, edges.values + edge) > 0;
}

}  // namespace

std::string ends_of(Run& run, const Problem& problem, Index edge) {
  const Index place = edge * problem.edges.stride;
  return problem.node_name(fetch(run, problem.edges.rows + place)) + " and " +
         problem.node_name(fetch(run, problem.edges.columns + place));
}

Partition must_link_groups(Run& run, const Problem& problem, double constraints_from) {
  Partition groups = run.input().must_link_groups(problem.base_edges(), constraints_from);
  const Index edge = run.input().broken_constraint(problem.edges, constraints_from, groups);
  if (edge != kNone && must_link(run, problem.edges, edge)) {
    throw InvalidInput("the lifted edge between nodes " + ends_of(run, problem, edge) +
                       " must link (inf), which only a base edge can promise");
  }
  if (edge != kNone) {
    throw InvalidInput("the constraints contradict each other: must-link edges (inf) join nodes " +
                       ends_of(run, problem, edge) + ", which have a cannot-link edge (-inf)");
  }
  return groups;
}

Partition initial_clustering(Run& run, const Problem& problem) {
  const std::span<const Node> labels = run.options().initial_labels;
  Partition clustering = partition_of(run.memory(), {labels.begin(), labels.end()});
  if (problem.lifted > 0)
    clustering = run.input().connected_parts(problem.base_edges(), clustering);
  const Index edge = run.input().broken_constraint(problem.edges, la::kInfinity, clustering);
  if (edge != kNone) {
    throw InvalidInput(std::string("the initial labels break the ") +
                       (must_link(run, problem.edges, edge) ? "must-link" : "cannot-link") +
                       " edge between nodes " + ends_of(run, problem, edge));
  }
  return clustering;
}

}  // namespace lacut::solver
