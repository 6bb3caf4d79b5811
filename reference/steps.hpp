// The judge of the other back ends: products on Eigen, and every other step plain and serial.
//
// It shares with them only what defines the problem: the rounding, and the order of edges.
#pragma once

#include "solver/interfaces/engine.hpp"

namespace lacut::reference {

std::unique_ptr<solver::InputSteps> plain_input();
std::unique_ptr<solver::PartitionSteps> plain_partitions();
std::unique_ptr<solver::SelectionSteps> plain_selection();
std::unique_ptr<solver::ContractionSteps> plain_contraction();
std::unique_ptr<solver::DualSteps> plain_dual(const solver::Stop& stop);
std::unique_ptr<solver::MoveSteps> plain_moves();
std::unique_ptr<solver::PackingSteps> plain_packing();
std::unique_ptr<solver::SizedSteps> plain_sized();

class PlainEngine final : public solver::Engine {
 public:
  la::Memory& memory() override { return la::heap(); }
  solver::Steps& steps() override { return steps_; }

 private:
  solver::Steps steps_{plain_input(),       plain_partitions(), plain_selection(),
                       plain_contraction(), plain_dual(stop()), plain_moves(),
                       plain_packing(),     plain_sized()};
};

}  // namespace lacut::reference
