// The steps of Options::steps, on the host. Each throws InvalidInput, with the step's name, at a
// result that the solver could not safely go on with.
#pragma once

#include "solver/run.hpp"

namespace lacut::solver {

Partition users_selection(Run& run, const Matrix& a);

/// `kept`, and the user's triangles with multipliers of 0, distinct and in ascending order.
Triangles users_triangles(Run& run, const Matrix& a, const Triangles& kept);

Matrix users_contraction(Run& run, const Matrix& a, const Partition& k);

/// The entries of a product off its diagonal, in ascending order, with repeated ones summed and
/// without zeros.
std::vector<Entry> entries_of_product(const CompressedRows& product, Index clusters);

}  // namespace lacut::solver
