#include "api/phase_times.hpp"

#include "solver/phases.hpp"

namespace lacut::api {

std::vector<PhaseTime> phase_times(const Seconds& seconds) {
  std::vector<PhaseTime> times{{"solve", seconds.solve}};
  for (const auto& [name, total] : solver::kPhases) times.push_back({name, seconds.*total});
  return times;
}

}  // namespace lacut::api
