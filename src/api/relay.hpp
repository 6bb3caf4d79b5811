// Steps that stand between two back ends. A `Policy` decides what to do with each call:
//
//   policy.call(name, first, second, operation, arguments…)
#pragma once

#include "solver/interfaces/engine.hpp"

namespace lacut::api {

using la::Array;
using la::Index;
using la::Matrix;
using la::Partition;
using solver::Cost;
using solver::Edges;

template <class Policy, class Subject>
class Relay : public Subject {
 public:
  Relay(Policy& policy, Subject& first, Subject& second)
      : policy_(policy), first_(first), second_(second) {}

 protected:
  template <class Operation, class... Arguments>
  auto relay(const char* name, Operation operation, Arguments&&... arguments) {
    return policy_.call(name, first_, second_, operation, std::forward<Arguments>(arguments)...);
  }

 private:
  Policy& policy_;
  Subject& first_;
  Subject& second_;
};

template <class Policy, class S = solver::InputSteps>
struct RelayedInput final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;

  solver::Survey survey(const Edges& edges) override {
    return this->relay("survey", &S::survey, edges);
  }
  solver::Magnitudes magnitudes(const Edges& edges, double from, double below) override {
    return this->relay("magnitudes", &S::magnitudes, edges, from, below);
  }
  double rounding_loss(const Edges& edges, const la::Grid& grid) override {
    return this->relay("rounding loss", &S::rounding_loss, edges, grid);
  }
  double objective(const Edges& edges, const Partition& k) override {
    return this->relay("objective", &S::objective, edges, k);
  }
  double objective_change(const Edges& edges, const Partition& from, const Partition& to) override {
    return this->relay("objective change", &S::objective_change, edges, from, to);
  }
  Cost rounded_objective(const Edges& edges, const la::Grid& grid, const Partition& k) override {
    return this->relay("rounded objective", &S::rounded_objective, edges, grid, k);
  }
  Partition must_link_groups(const Edges& edges, double constraints_from) override {
    return this->relay("must link groups", &S::must_link_groups, edges, constraints_from);
  }
  Index broken_constraint(const Edges& edges, double constraints_from,
                          const Partition& k) override {
    return this->relay("broken constraint", &S::broken_constraint, edges, constraints_from, k);
  }
  Matrix assemble(const Edges& edges, const la::Grid& grid) override {
    return this->relay("assemble", &S::assemble, edges, grid);
  }
  Matrix assemble_contracted(const Edges& edges, const la::Grid& grid,
                             const Partition& k) override {
    return this->relay("assemble contracted", &S::assemble_contracted, edges, grid, k);
  }
  Partition connected_parts(const Edges& edges, const Partition& k) override {
    return this->relay("labels", &S::connected_parts, edges, k);
  }
};

template <class Policy, class S = solver::PartitionSteps>
struct RelayedPartition final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;

  Partition singletons(Index nodes) override {
    return this->relay("singletons", &S::singletons, nodes);
  }
  Partition compose(const Partition& first, const Partition& second) override {
    return this->relay("compose", &S::compose, first, second);
  }
  Partition renumber(const Partition& k) override {
    return this->relay("renumber", &S::renumber, k);
  }
  Partition coarsen(const Partition& clustering, const Partition& k) override {
    return this->relay("coarsen", &S::coarsen, clustering, k);
  }
  Partition extend(const Array<Index>& nodes, Index count, const Partition& k) override {
    return this->relay("extend", &S::extend, nodes, count, k);
  }
  Partition name_by_hubs(const Matrix& a, const Partition& k) override {
    return this->relay("name by hubs", &S::name_by_hubs, a, k);
  }
  Partition agreement(const Matrix& a, const Partition& first, const Partition& second) override {
    return this->relay("agreement", &S::agreement, a, first, second);
  }
};

template <class Policy, class S = solver::SelectionSteps>
struct RelayedSelection final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;

  Partition match(const Matrix& a, const solver::MatchRule& rule) override {
    return this->relay("matching", &S::match, a, rule);
  }
  Partition join_strongest(const Matrix& a, const Partition& within,
                           const solver::Ranking& ranking) override {
    return this->relay("join strongest", &S::join_strongest, a, within, ranking);
  }
  Partition forest(const Matrix& a, const solver::Ranking& ranking) override {
    return this->relay("forest", &S::forest, a, ranking);
  }
  Partition dominant_edges(const Matrix& a) override {
    return this->relay("dominant edges", &S::dominant_edges, a);
  }
  Matrix mask_attraction(const Matrix& a, const Matrix& pattern) override {
    return this->relay("mask", &S::mask_attraction, a, pattern);
  }
  Cost mean_attraction(const Matrix& a) override {
    return this->relay("mean attraction", &S::mean_attraction, a);
  }
};

template <class Policy, class S = solver::ContractionSteps>
struct RelayedContraction final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;

  la::Contraction contract(const Matrix& a, const Partition& k) override {
    return this->relay("contraction", &S::contract, a, k);
  }
  la::Contraction consume_and_contract(Matrix a, const Partition& k) override {
    return this->relay("contraction", &S::consume_and_contract, std::move(a), k);
  }
  Cost smallest(const Array<Cost>& diagonal) override {
    return this->relay("smallest", &S::smallest, diagonal);
  }
  Cost cut_cost(const Matrix& a, const Partition& k) override {
    return this->relay("cut cost", &S::cut_cost, a, k);
  }
  Array<Index> open_nodes(const Matrix& a) override {
    return this->relay("open nodes", &S::open_nodes, a);
  }
  Matrix submatrix(const Matrix& a, const Array<Index>& nodes) override {
    return this->relay("submatrix", &S::submatrix, a, nodes);
  }
};

template <class Policy, class S = solver::DualSteps>
struct RelayedDual final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;

  Index affordable_neighbours(const Matrix& a, double work) override {
    return this->relay("thinning", &S::affordable_neighbours, a, work);
  }
  Matrix count_conflicts(const Matrix& a, const solver::CycleRule& rule) override {
    return this->relay("count conflicts", &S::count_conflicts, a, rule);
  }
  solver::Triangles separate(const Matrix& a, const solver::CycleRule& rule,
                             const solver::Triangles& kept) override {
    return this->relay("triangles", &S::separate, a, rule, kept);
  }
  Cost pass_messages(Matrix& a, solver::Triangles& triangles,
                     const solver::MessageRule& rule) override {
    return this->relay("messages", &S::pass_messages, a, triangles, rule);
  }
  solver::Triangles scale_multipliers(const solver::Triangles& triangles, double share) override {
    return this->relay("scale multipliers", &S::scale_multipliers, triangles, share);
  }
  Cost bound_by_components(const Matrix& a, const Matrix& reparametrised,
                           const solver::Triangles& triangles, Cost unit) override {
    return this->relay("rounded bound", &S::bound_by_components, a, reparametrised, triangles,
                       unit);
  }
  Cost repulsion(const Matrix& a) override { return this->relay("bound", &S::repulsion, a); }
};

template <class Policy, class S = solver::MoveSteps>
struct RelayedMove final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;

  solver::MoveState start_moves(Partition clustering) override {
    return this->relay("start moves", &S::start_moves, std::move(clustering));
  }
  solver::MoveRound move_nodes(const Matrix& a, solver::MoveState& state,
                               const solver::MoveRule& rule) override {
    return this->relay("moves", &S::move_nodes, a, state, rule);
  }
  solver::MoveRound move_connected_nodes(const Matrix& a, const Matrix& base,
                                         solver::MoveState& state,
                                         const solver::MoveRule& rule) override {
    return this->relay("connected moves", &S::move_connected_nodes, a, base, state, rule);
  }
  Partition roll_back_losses(const Matrix& a, const Partition& before, Partition after) override {
    return this->relay("rollback", &S::roll_back_losses, a, before, std::move(after));
  }
};

template <class Policy, class S = solver::PackingSteps>
struct RelayedPacking final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;
  using Residual = solver::Residual;

  Residual residual_of(const Matrix& a, const Partition& clustering, Cost least) override {
    return this->relay("residual", &S::residual_of, a, clustering, least);
  }
  Index prune(Residual& residual) override { return this->relay("prune", &S::prune, residual); }
  Array<Index> next_batch(const Residual& residual, const solver::BatchRule& rule) override {
    return this->relay("batch", &S::next_batch, residual, rule);
  }
  la::Paths find_paths(const Residual& residual, const Array<Index>& batch,
                       const solver::BatchRule& rule) override {
    return this->relay("paths", &S::find_paths, residual, batch, rule);
  }
  solver::Packed pack_paths(Residual& residual, const Array<Index>& batch, const la::Paths& paths,
                            const solver::BatchRule& rule) override {
    return this->relay("packing", &S::pack_paths, residual, batch, paths, rule);
  }
  solver::Triangles merge_triangles(const Residual& residual,
                                    const solver::Triangles& kept) override {
    return this->relay("merge triangles", &S::merge_triangles, residual, kept);
  }
};

template <class Policy, class S = solver::SizedSteps>
struct RelayedSized final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;
  using NullModel = solver::NullModel;

  NullModel contract_sizes(const NullModel& model, const Partition& k) override {
    return this->relay("contract sizes", &S::contract_sizes, model, k);
  }
  Cost penalty(const NullModel& model, const Partition& k) override {
    return this->relay("penalty", &S::penalty, model, k);
  }
  solver::SizedMoves start_sized_moves(const Matrix& a, const NullModel& model,
                                       Partition k) override {
    return this->relay("start sized moves", &S::start_sized_moves, a, model, std::move(k));
  }
  solver::MoveRound move_sized_nodes(const Matrix& a, solver::SizedMoves& state,
                                     const solver::Turn& turn) override {
    return this->relay("sized moves", &S::move_sized_nodes, a, state, turn);
  }
  Partition gather(const Matrix& a, const NullModel& model, const Partition& clustering,
                   solver::Seed seed, int rounds) override {
    return this->relay("gather", &S::gather, a, model, clustering, seed, rounds);
  }
};

template <class Policy>
solver::StepSet relayed_steps(Policy& policy, solver::StepSet& first, solver::StepSet& second) {
  return {
      std::make_unique<RelayedInput<Policy>>(policy, *first.input, *second.input),
      std::make_unique<RelayedPartition<Policy>>(policy, *first.partitions, *second.partitions),
      std::make_unique<RelayedSelection<Policy>>(policy, *first.selection, *second.selection),
      std::make_unique<RelayedContraction<Policy>>(policy, *first.contraction, *second.contraction),
      std::make_unique<RelayedDual<Policy>>(policy, *first.dual, *second.dual),
      std::make_unique<RelayedMove<Policy>>(policy, *first.moves, *second.moves),
      std::make_unique<RelayedPacking<Policy>>(policy, *first.packing, *second.packing),
      std::make_unique<RelayedSized<Policy>>(policy, *first.sized, *second.sized)};
}

}  // namespace lacut::api
