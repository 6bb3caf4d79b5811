// The dual half of RAMA's loop (its Algorithms 2 and 5): for each length of cycle, a search and
// then messages. It returns reparametrised costs, and raises the run's bound.
#pragma once

#include "solver/run.hpp"

namespace lacut::solver {

/// Only the input gives a valid bound, since a contraction may exclude the optimum.
enum class Searched { Input, Contraction };

/// The next search for cycles of this length, as the options ask for it on A.
CycleRule cycle_rule(Run& run, const Matrix& a, int length, Searched graph);

/// Whether the options ask for any messages there.
bool passes_messages(const Run& run, Searched graph);

/// Moves A part of the way from c to c^λ. On the input it raises the run's bound to LB(λ).
void reparametrise(Run& run, Matrix& a, Searched graph);

/// The costs by which the edges of a contraction are chosen. A itself is contracted and not this
/// copy, or the levels' messages would pile up and drown c.
Matrix reparametrised_copy(Run& run, const Matrix& a);

}  // namespace lacut::solver
