// The times of a result's phases, under the names that every report uses.
#pragma once

#include "lacut/result.hpp"

namespace lacut::api {

struct PhaseTime {
  const char* name;
  double seconds;
};

std::vector<PhaseTime> phase_times(const Seconds& seconds);

}  // namespace lacut::api
