// Runs each step twice, on a back end and on the reference, and compares the results exactly.
// No step is cut short, since that would reach the two sides at different points.
#pragma once

#include "lacut/check.hpp"
#include "reference/steps.hpp"
#include "solver/check/table.hpp"
#include "solver/engine.hpp"

namespace lacut::solver {

/// Ends the solve at the first difference.
struct Mismatch : std::runtime_error {
  using std::runtime_error::runtime_error;

  std::vector<Table> tables;  ///< the operands, and both results
};

class CheckedSteps final : public Steps {
 public:
  CheckedSteps(Engine& engine, std::vector<CheckedOperation>& log) : engine_(engine), log_(log) {}

  Matrix assemble(const Edges& edges, const la::Grid& grid) override;
  Partition match(const Matrix& a, const MatchRule& rule) override;
  Partition forest(const Matrix& a, const ForestRule& rule) override;
  la::Contraction contract(const Matrix& a, const Partition& k) override;
  Partition compose(const Partition& first, const Partition& second) override;
  Triangles separate(const Matrix& a, const CycleRule& rule) override;
  Cost pass_messages(Matrix& a, Triangles& triangles, const MessageRule& rule) override;
  Cost repulsion(const Matrix& a) override;
  MoveRound move_nodes(const Matrix& a, MoveState& state, const MoveRule& rule) override;
  Partition connected_parts(const Edges& edges, const Partition& k) override;

 private:
  using Tables = std::vector<Table>;

  /// Starts a row of the log.
  void begin(std::string name, Index nodes, Index entries);
  template <class Step>
  auto on_backend(Step step);
  template <class Step>
  auto on_reference(Step step);
  void require_equal(Tables found, Tables expected, const std::function<Tables()>& operands) const;

  Engine& engine_;
  reference::PlainSteps reference_;
  std::vector<CheckedOperation>& log_;
  int level_ = 0;
};

/// `lacut::check` on any engine.
CheckReport check_engine(std::unique_ptr<Engine> engine, Backend backend, const Graph& graph,
                         const Options& options, const std::filesystem::path& operands_folder);

}  // namespace lacut::solver
