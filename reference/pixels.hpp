// An image's edges, written out one by one.
#pragma once

#include "reference/eigen.hpp"
#include "solver/interfaces/image_steps.hpp"

namespace lacut::reference {

solver::Point point_of(const solver::Layout& layout, Index pixel);
Index pixel_at(const solver::Layout& layout, solver::Point point);

/// Those of one channel inside the mask, by their first pixel. A value that is not accepted costs
/// +∞.
std::vector<Edge> edges_of(const solver::Image& image, Index place,
                           solver::Measure measure = solver::Measure::LogOdds);
std::vector<Edge> edges_of(const solver::Diagonals& a, solver::Channels channels);

}  // namespace lacut::reference
