// A back end, as the solver sees it. The loops are written once against these steps.
// solver/steps implements them over any executor, and the reference does so again, plainly.
#pragma once

#include <memory>

#include "cpu/clock.hpp"
#include "solver/interfaces/contraction.hpp"
#include "solver/interfaces/dual.hpp"
#include "solver/interfaces/image_steps.hpp"
#include "solver/interfaces/input.hpp"
#include "solver/interfaces/moves.hpp"
#include "solver/interfaces/packing.hpp"
#include "solver/interfaces/partitions.hpp"
#include "solver/interfaces/selection.hpp"
#include "solver/interfaces/sized.hpp"

namespace lacut::solver {

struct StepSet {
  std::unique_ptr<InputSteps> input;
  std::unique_ptr<PartitionSteps> partitions;
  std::unique_ptr<SelectionSteps> selection;
  std::unique_ptr<ContractionSteps> contraction;
  std::unique_ptr<DualSteps> dual;
  std::unique_ptr<MoveSteps> moves;
  std::unique_ptr<PackingSteps> packing;
  std::unique_ptr<SizedSteps> sized;
  std::unique_ptr<ImageSteps> image;
  std::unique_ptr<DiagonalSteps> diagonals;
};

class Engine {
 public:
  virtual ~Engine() = default;

  virtual la::Memory& memory() = 0;
  virtual StepSet& steps() = 0;
  virtual void set_stop(const Stop& stop) { stop_ = stop; }

  // What a lacut::Matrix needs beside the steps. By default these pass through the host.

  /// The upper triangle of A.
  virtual EdgeArrays edges_of(const Matrix& a) {
    const Matrix host = a.copy_to(la::heap());
    std::vector<Index> u;
    std::vector<Index> v;
    std::vector<Cost> costs;
    for (Index row = 0; row < host.rows(); ++row) {
      for (Index e = host.offsets[row]; e < host.offsets[row + 1]; ++e) {
        if (host.columns[e] < row) continue;
        u.push_back(row);
        v.push_back(host.columns[e]);
        costs.push_back(host.values[e]);
      }
    }
    return {a.rows(), {memory(), u}, {memory(), v}, {memory(), costs}};
  }

  virtual void divide(Array<Cost>& values, double divisor) {
    std::vector<Cost> host = values.download();
    for (Cost& value : host) value /= divisor;
    values = {memory(), host};
  }

  /// While the result lives, this thread may use the engine and free its arrays. A device is
  /// current meanwhile, and the caller's own again afterwards.
  [[nodiscard]] virtual std::shared_ptr<void> enter() { return nullptr; }
  /// What the user should hear of since the last call.
  virtual std::vector<std::string> take_notes() { return {}; }
  /// Waits until all queued work is done.
  virtual void synchronize() {}

  /// Hears of work that the solver does itself, on the host, whatever the back end.
  virtual void note_host_work(const char* /*name*/) {}

  /// Phases do not nest. A phase's seconds are added to `total`, at the latest by `book_phases`.
  virtual void begin_phase(const char* name, double& total) {
    la::cpu::enter_phase(name);
    phase_total_ = &total;
    phase_start_ = la::cpu::now();
  }
  virtual void end_phase() noexcept {
    *phase_total_ += la::cpu::now() - phase_start_;
    la::cpu::enter_phase(nullptr);
  }
  virtual void book_phases() {}

 protected:
  const Stop& stop() const { return stop_; }

 private:
  Stop stop_;
  double* phase_total_ = nullptr;
  double phase_start_ = 0;
};

}  // namespace lacut::solver
