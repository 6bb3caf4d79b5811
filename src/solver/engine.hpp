// A back end, as the solver sees it.
#pragma once

#include "solver/bookkeeping.hpp"
#include "solver/steps.hpp"

namespace lacut::solver {

class Engine {
 public:
  virtual ~Engine() = default;

  virtual la::Memory& memory() = 0;
  virtual Steps& steps() = 0;
  virtual Bookkeeping& books() = 0;

  /// Whether a caller's array lies in this engine's memory. If so, it is ready to be read.
  virtual bool adopt(const void* /*address*/) { return true; }

  /// Marks a phase for profilers.
  virtual void begin_phase(const char* /*name*/) {}
  virtual void end_phase() noexcept {}
  /// Waits until all queued work is done.
  virtual void synchronize() {}
};

}  // namespace lacut::solver
