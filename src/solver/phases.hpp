// The phases by which a solve is timed, and their names in every report.
#pragma once

#include <array>

#include "lacut/result.hpp"

namespace lacut::solver {

enum class Phase { Assemble, Select, Contract, Cycles, Messages, Refine, Finish, Prove };

struct PhaseRecord {
  const char* name;
  double Seconds::*total;
};

/// In the order of `Phase`.
inline constexpr std::array<PhaseRecord, 8> kPhases{{{"assemble", &Seconds::assemble},
                                                     {"select", &Seconds::select},
                                                     {"contract", &Seconds::contract},
                                                     {"cycles", &Seconds::cycles},
                                                     {"messages", &Seconds::messages},
                                                     {"refine", &Seconds::refine},
                                                     {"finish", &Seconds::finish},
                                                     {"prove", &Seconds::prove}}};

}  // namespace lacut::solver
