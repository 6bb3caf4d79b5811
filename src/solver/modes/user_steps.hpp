// The steps of Options::steps, on the host. Each throws InvalidInput, with the step's name, at a
// result that the solver could not safely go on with.
#pragma once

#include "solver/run.hpp"

namespace lacut::solver {

Partition users_selection(Run& run, const Matrix& a);

/// `kept`, and the user's triangles with multipliers of 0, distinct and in ascending order.
Triangles users_triangles(Run& run, const Matrix& a, const Triangles& kept);

Matrix users_contraction(Run& run, const Matrix& a, const Partition& k);

/// As DualSteps::separate, but only through the repulsive edges that the user's product reaches.
Triangles separate_by_users_walks(Run& run, const Matrix& a, const CycleRule& rule,
                                  const Triangles& kept);

/// Replaces the triangles' multipliers. A holds the costs before any.
void set_users_multipliers(Run& run, const Matrix& a, Triangles& triangles);

/// The entries of a step's square product off its diagonal, in ascending order, with repeated ones
/// summed and without zeros.
std::vector<Entry> entries_of_product(const char* step, const CompressedRows& product, Index order);

}  // namespace lacut::solver
