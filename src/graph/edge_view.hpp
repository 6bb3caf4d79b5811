// What an EdgeView looks at.
#pragma once

#include "lacut/edge_view.hpp"
#include "lacut/la/matrix.hpp"

namespace lacut::detail {

struct ViewedEdges {
  static la::Coordinates of(const EdgeView& view);
};

}  // namespace lacut::detail
