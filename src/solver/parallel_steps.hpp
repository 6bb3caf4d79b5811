// The steps and the bookkeeping over an executor. OpenMP and Thrust each instantiate these once, so
// the code that a GPU runs is the code that the CPU tests.
#pragma once

#include "solver/dual/messages.hpp"
#include "solver/input_sums.hpp"
#include "solver/primal/core.hpp"
#include "solver/primal/forest.hpp"
#include "solver/primal/matching.hpp"
#include "solver/primal/partitions.hpp"
#include "solver/primal/persistency.hpp"
#include "solver/refine/rollback.hpp"

namespace lacut::solver {

template <class Executor>
class ParallelSteps final : public Steps {
 public:
  ParallelSteps(Executor& executor, la::Products& products)
      : executor_(executor), products_(products) {}

  Matrix assemble(const Edges& edges, const la::Grid& grid) override {
    return products_.symmetrize(edges, grid);
  }
  Partition match(const Matrix& a, const MatchRule& rule) override {
    return solver::match(executor_, a, rule);
  }
  Partition forest(const Matrix& a, const ForestRule& rule) override {
    return solver::forest(executor_, a, rule);
  }
  la::Contraction contract(const Matrix& a, const Partition& k) override {
    return products_.contract(a, k);
  }
  la::Contraction consume_and_contract(Matrix a, const Partition& k) override {
    return products_.consume_and_contract(std::move(a), k);
  }
  Partition compose(const Partition& first, const Partition& second) override {
    return solver::compose(executor_, first, second);
  }
  Triangles separate(const Matrix& a, const CycleRule& rule) override {
    return triangulate(executor_, conflicted_cycles(executor_, products_, a, rule), a.rows(),
                       rule.longest);
  }
  Cost pass_messages(Matrix& a, Triangles& triangles, const MessageRule& rule) override {
    return solver::pass_messages(executor_, products_, a, triangles, rule);
  }
  Cost repulsion(const Matrix& a) override { return solver::repulsion(executor_, a); }
  MoveRound move_nodes(const Matrix& a, MoveState& state, const MoveRule& rule) override {
    return solver::move_nodes(executor_, products_, a, state, rule);
  }
  Partition connected_parts(const Edges& edges, const Partition& k) override {
    return solver::connected_parts(executor_, edges, k);
  }

 private:
  Executor& executor_;
  la::Products& products_;
};

template <class Executor>
Cost smallest(Executor& executor, const Array<Cost>& costs) {
  const Cost* cost = costs.data();
  return executor.reduce(
      costs.size(), Cost{la::kInfinity}, [=] LACUT_PORTABLE(Index i) { return cost[i]; },
      la::Minimum{});
}

template <class Executor>
class ParallelBookkeeping final : public Bookkeeping {
 public:
  explicit ParallelBookkeeping(Executor& executor) : executor_(executor) {}

  Survey survey(const Edges& edges) override { return solver::survey(executor_, edges); }
  Magnitudes magnitudes(const Edges& edges, double from, double below) override {
    return solver::magnitudes(executor_, edges, from, below);
  }
  double rounding_loss(const Edges& edges, const la::Grid& grid, double scale) override {
    return solver::rounding_loss(executor_, edges, grid, scale);
  }
  double objective(const Edges& edges, const Partition& k) override {
    return solver::objective(executor_, edges, k);
  }
  Cost rounded_objective(const Edges& edges, const la::Grid& grid, const Partition& k) override {
    return solver::rounded_objective(executor_, edges, grid, k);
  }
  Partition must_link_groups(const Edges& edges) override {
    return solver::must_link_groups(executor_, edges);
  }
  Index broken_constraint(const Edges& edges, const Partition& k) override {
    return solver::broken_constraint(executor_, edges, k);
  }
  Partition singletons(Index nodes) override { return {la::sequence(executor_, nodes), nodes}; }
  Partition renumber(const Partition& k) override { return solver::renumber(executor_, k); }
  Partition coarsen(const Partition& clustering, const Partition& k) override {
    return solver::coarsen(executor_, clustering, k);
  }
  Cost mean_attraction(const Matrix& a) override { return solver::mean_attraction(executor_, a); }
  Cost smallest(const Array<Cost>& values) override { return solver::smallest(executor_, values); }
  Cost cut_cost(const Matrix& a, const Partition& k) override {
    return solver::cut_cost(executor_, a, k);
  }
  Array<Index> open_nodes(const Matrix& a) override { return solver::open_nodes(executor_, a); }
  Matrix submatrix(const Matrix& a, const Array<Index>& nodes) override {
    return solver::submatrix(executor_, a, nodes);
  }
  Partition extend(const Partition& k, const Array<Index>& nodes, Index count) override {
    return solver::extend(executor_, k, nodes, count);
  }
  Partition dominant_edges(const Matrix& a) override {
    return solver::dominant_edges(executor_, a);
  }
  Partition agreement(const Matrix& a, const Partition& first, const Partition& second) override {
    return solver::agreement(executor_, a, first, second);
  }
  MoveState start_moves(Partition clustering) override {
    return solver::start_moves(executor_, std::move(clustering));
  }
  Partition name_by_hubs(const Matrix& a, const Partition& k) override {
    return solver::name_by_hubs(executor_, a, k);
  }
  Cost roll_back_losses(const Matrix& a, const Partition& before, MoveState& state) override {
    return solver::roll_back_losses(executor_, a, before, state);
  }

 private:
  Executor& executor_;
};

}  // namespace lacut::solver
