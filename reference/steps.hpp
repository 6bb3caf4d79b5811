// The judge of the other back ends: products on Eigen, and every other step serial.
//
// It shares with them only what defines the problem: the rounding, and the order of edges.
#pragma once

#include "solver/interfaces/engine.hpp"

namespace lacut::reference {

std::unique_ptr<solver::InputSteps> serial_input();
std::unique_ptr<solver::PartitionSteps> serial_partitions();
std::unique_ptr<solver::SelectionSteps> serial_selection();
std::unique_ptr<solver::ContractionSteps> serial_contraction();
std::unique_ptr<solver::DualSteps> serial_dual(const solver::Stop& stop);
std::unique_ptr<solver::MoveSteps> serial_moves();
std::unique_ptr<solver::PackingSteps> serial_packing();
std::unique_ptr<solver::SizedSteps> serial_sized();
std::unique_ptr<solver::ImageSteps> serial_image();
std::unique_ptr<solver::DiagonalSteps> serial_diagonals();

class SerialEngine final : public solver::Engine {
 public:
  la::Memory& memory() override { return la::heap(); }
  solver::StepSet& steps() override { return steps_; }

 private:
  solver::StepSet steps_{serial_input(),       serial_partitions(), serial_selection(),
                         serial_contraction(), serial_dual(stop()), serial_moves(),
                         serial_packing(),     serial_sized(),      serial_image(),
                         serial_diagonals()};
};

}  // namespace lacut::reference
