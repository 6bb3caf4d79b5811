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

template <class Result, class Subject, class... Parameters>
std::tuple<Result, Parameters...> signature_of(Result (Subject::*)(Parameters...));

/// The result of a step at the place 0, and then its parameters.
template <auto Step, std::size_t Place>
using TypeIn = std::tuple_element_t<Place, decltype(signature_of(Step))>;

// LACUT_RELAY_n overrides a step of n parameters in the interface S. Only a macro can repeat its
// name.
#define LACUT_TAKE(step, place) TypeIn<&S::step, place> argument##place
#define LACUT_PASS(place) std::forward<decltype(argument##place)>(argument##place)
#define LACUT_RELAY_1(step, name)                          \
  TypeIn<&S::step, 0> step(LACUT_TAKE(step, 1)) override { \
    return this->relay(name, &S::step, LACUT_PASS(1));     \
  }
#define LACUT_RELAY_2(step, name)                                               \
  TypeIn<&S::step, 0> step(LACUT_TAKE(step, 1), LACUT_TAKE(step, 2)) override { \
    return this->relay(name, &S::step, LACUT_PASS(1), LACUT_PASS(2));           \
  }
#define LACUT_RELAY_3(step, name)                                                         \
  TypeIn<&S::step, 0> step(LACUT_TAKE(step, 1), LACUT_TAKE(step, 2), LACUT_TAKE(step, 3)) \
      override {                                                                          \
    return this->relay(name, &S::step, LACUT_PASS(1), LACUT_PASS(2), LACUT_PASS(3));      \
  }
#define LACUT_RELAY_4(step, name)                                                         \
  TypeIn<&S::step, 0> step(LACUT_TAKE(step, 1), LACUT_TAKE(step, 2), LACUT_TAKE(step, 3), \
                           LACUT_TAKE(step, 4)) override {                                \
    return this->relay(name, &S::step, LACUT_PASS(1), LACUT_PASS(2), LACUT_PASS(3),       \
                       LACUT_PASS(4));                                                    \
  }
#define LACUT_RELAY_5(step, name)                                                                  \
  TypeIn<&S::step, 0> step(LACUT_TAKE(step, 1), LACUT_TAKE(step, 2), LACUT_TAKE(step, 3),          \
                           LACUT_TAKE(step, 4), LACUT_TAKE(step, 5)) override {                    \
    return this->relay(name, &S::step, LACUT_PASS(1), LACUT_PASS(2), LACUT_PASS(3), LACUT_PASS(4), \
                       LACUT_PASS(5));                                                             \
  }

template <class Policy, class S = solver::InputSteps>
struct RelayedInput final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;
  LACUT_RELAY_1(survey, "survey")
  LACUT_RELAY_3(magnitudes, "magnitudes")
  LACUT_RELAY_2(rounding_loss, "rounding loss")
  LACUT_RELAY_2(objective, "objective")
  LACUT_RELAY_3(objective_change, "objective change")
  LACUT_RELAY_3(rounded_objective, "rounded objective")
  LACUT_RELAY_2(must_link_groups, "must link groups")
  LACUT_RELAY_3(broken_constraint, "broken constraint")
  LACUT_RELAY_2(assemble, "assemble")
  LACUT_RELAY_3(assemble_contracted, "assemble contracted")
  LACUT_RELAY_2(connected_parts, "labels")
};

template <class Policy, class S = solver::PartitionSteps>
struct RelayedPartition final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;
  LACUT_RELAY_1(singletons, "singletons")
  LACUT_RELAY_1(one_cluster, "one cluster")
  LACUT_RELAY_2(compose, "compose")
  LACUT_RELAY_1(renumber, "renumber")
  LACUT_RELAY_2(coarsen, "coarsen")
  LACUT_RELAY_3(extend, "extend")
  LACUT_RELAY_2(name_by_hubs, "name by hubs")
  LACUT_RELAY_3(agreement, "agreement")
};

template <class Policy, class S = solver::SelectionSteps>
struct RelayedSelection final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;
  LACUT_RELAY_2(match, "matching")
  LACUT_RELAY_3(join_strongest, "join strongest")
  LACUT_RELAY_2(forest, "forest")
  LACUT_RELAY_1(dominant_edges, "dominant edges")
  LACUT_RELAY_2(mask_attraction, "mask")
  LACUT_RELAY_1(mean_attraction, "mean attraction")
};

template <class Policy, class S = solver::ContractionSteps>
struct RelayedContraction final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;
  LACUT_RELAY_2(contract, "contraction")
  LACUT_RELAY_2(consume_and_contract, "contraction")
  LACUT_RELAY_1(smallest, "smallest")
  LACUT_RELAY_2(cut_cost, "cut cost")
  LACUT_RELAY_1(open_nodes, "open nodes")
  LACUT_RELAY_2(submatrix, "submatrix")
};

template <class Policy, class S = solver::DualSteps>
struct RelayedDual final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;
  LACUT_RELAY_2(affordable_neighbours, "thinning")
  LACUT_RELAY_2(count_conflicts, "count conflicts")
  LACUT_RELAY_3(separate, "triangles")
  LACUT_RELAY_3(pass_messages, "messages")
  LACUT_RELAY_2(scale_multipliers, "scale multipliers")
  LACUT_RELAY_4(bound_by_components, "rounded bound")
  LACUT_RELAY_1(repulsion, "bound")
};

template <class Policy, class S = solver::MoveSteps>
struct RelayedMove final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;
  LACUT_RELAY_1(start_moves, "start moves")
  LACUT_RELAY_3(move_nodes, "moves")
  LACUT_RELAY_4(move_connected_nodes, "connected moves")
  LACUT_RELAY_3(roll_back_losses, "rollback")
};

template <class Policy, class S = solver::PackingSteps>
struct RelayedPacking final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;
  LACUT_RELAY_3(residual_of, "residual")
  LACUT_RELAY_1(prune, "prune")
  LACUT_RELAY_2(next_batch, "batch")
  LACUT_RELAY_3(find_paths, "paths")
  LACUT_RELAY_4(pack_paths, "packing")
  LACUT_RELAY_2(merge_triangles, "merge triangles")
};

template <class Policy, class S = solver::SizedSteps>
struct RelayedSized final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;
  LACUT_RELAY_2(contract_sizes, "contract sizes")
  LACUT_RELAY_2(penalty, "penalty")
  LACUT_RELAY_3(start_sized_moves, "start sized moves")
  LACUT_RELAY_3(move_sized_nodes, "sized moves")
  LACUT_RELAY_5(gather, "gather")
};

template <class Policy, class S = solver::ImageSteps>
struct RelayedImage final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;
  LACUT_RELAY_2(affinities_of, "boundary affinities")
  LACUT_RELAY_1(survey, "image survey")
  LACUT_RELAY_2(objective, "image objective")
  LACUT_RELAY_4(region_graph, "region graph")
  LACUT_RELAY_4(contacts, "contacts")
  LACUT_RELAY_5(anchors, "anchors")
  LACUT_RELAY_2(watershed, "watershed")
  LACUT_RELAY_3(label_image, "label image")
};

template <class Policy, class S = solver::DiagonalSteps>
struct RelayedDiagonals final : Relay<Policy, S> {
  using Relay<Policy, S>::Relay;
  LACUT_RELAY_3(diagonals_of, "diagonals")
  LACUT_RELAY_2(assemble, "assemble diagonals")
  LACUT_RELAY_2(cells, "cells")
  LACUT_RELAY_4(contract, "contract diagonals")
  LACUT_RELAY_2(on_pixels, "on pixels")
  LACUT_RELAY_2(start_pixel_moves, "start pixel moves")
  LACUT_RELAY_2(move_pixels, "pixel moves")
  LACUT_RELAY_2(cut_cost, "pixel cut cost")
  LACUT_RELAY_3(connected_parts, "pixel labels")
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
      std::make_unique<RelayedSized<Policy>>(policy, *first.sized, *second.sized),
      std::make_unique<RelayedImage<Policy>>(policy, *first.image, *second.image),
      std::make_unique<RelayedDiagonals<Policy>>(policy, *first.diagonals, *second.diagonals)};
}

}  // namespace lacut::api
