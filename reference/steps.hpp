// The judge of the other back ends: products on Eigen, and every other step plain and serial.
//
// It shares with them only what defines the problem: the rounding, and the order of edges.
#pragma once

#include "solver/steps.hpp"

namespace lacut::reference {

/// Works on host memory.
class PlainSteps : public solver::Steps {
 public:
  la::Matrix assemble(const solver::Edges& edges, const la::Grid& grid) override;
  la::Partition match(const la::Matrix& a, const solver::MatchRule& rule) override;
  la::Partition forest(const la::Matrix& a, const solver::ForestRule& rule) override;
  la::Contraction contract(const la::Matrix& a, const la::Partition& k) override;
  la::Partition compose(const la::Partition& first, const la::Partition& second) override;
  solver::Triangles separate(const la::Matrix& a, const solver::CycleRule& rule) override;
  solver::Cost pass_messages(la::Matrix& a, solver::Triangles& triangles,
                             const solver::MessageRule& rule) override;
  solver::Cost repulsion(const la::Matrix& a) override;
  solver::MoveRound move_nodes(const la::Matrix& a, solver::MoveState& state,
                               const solver::MoveRule& rule) override;
  la::Partition connected_parts(const solver::Edges& edges, const la::Partition& k) override;
};

}  // namespace lacut::reference
