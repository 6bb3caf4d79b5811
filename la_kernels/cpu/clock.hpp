// The clock by which a solve is timed. It is linked beside the team, so that the benchmark's
// simulated team can bring its own.
#pragma once

namespace lacut::la::cpu {

/// Seconds since some fixed moment.
double now();

/// Tells the clock to which phase the time from now on belongs; null for none.
void enter_phase(const char* name) noexcept;

}  // namespace lacut::la::cpu
