// Finding inequalities that a solution of the relaxation violates.
#pragma once

#include "solver/exact/inequality.hpp"
#include "solver/exact/instance.hpp"

namespace lacut::solver::exact {

/// Smaller violations are not worth a row.
inline constexpr double kLeastViolation = 1e-4;

/// A solution, with the graph of its edges that have y > 0.
class Support {
 public:
  Support(Run& run, const Instance& problem, std::span<const double> solution);

  std::span<const Arc> arcs_at(Index node) const { return arcs_.at(node); }

  const Instance& instance;
  std::span<const double> y;
  const Separating& separating;
  const CliqueSearch& cliques;
  const la::cpu::Team& team;
  Seed seed;
  std::function<bool()> should_stop;

 private:
  Adjacency arcs_;
};

/// The edges of a node's strongest neighbours in the support, to it and to each other.
class Neighbourhood {
 public:
  Neighbourhood(const Support& support, Index centre);

  Index size() const { return static_cast<Index>(spokes_.size()); }
  /// In falling order of y.
  const Arc& spoke(Index i) const { return spokes_[i]; }
  /// kNone if the two are not adjacent.
  Index rim(Index i, Index j) const { return rims_[i * size() + j]; }

 private:
  std::vector<Arc> spokes_;
  std::vector<Index> rims_;
};

using Inequalities = std::vector<Inequality>;

/// y_uw + y_wv − y_uv ≤ 1: the most violated one for each edge uv.
void find_triangles(const Support& support, Inequalities& found);
/// Σ_path y − y_uv ≤ |path| − 1. If a whole y is no clustering, this finds one.
void find_cycles(const Support& support, Inequalities& found);
/// Σ_spokes y − Σ_rim y ≤ (k − 1) / 2, for a closed walk of odd length k around the centre.
void find_odd_wheels(const Support& support, const Neighbourhood& around, Inequalities& found);
/// y(S, T) − y(S) − y(T) ≤ |S| within a clique, where S holds the centre. With |S| = 1 it is a
/// star.
void find_two_partitions(const Support& support, const Neighbourhood& around, Inequalities& found);

/// Cycles, and where those are few, wheels and 2-partitions too. Of these, the deepest.
Inequalities separate(const Support& support);

}  // namespace lacut::solver::exact
