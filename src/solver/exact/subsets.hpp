// The optimum of a tiny instance from all subsets of its nodes, in 3ⁿ steps and with no LP.
#pragma once

#include "solver/exact/instance.hpp"

namespace lacut::solver::exact {

Labels optimum_by_subsets(const Instance& instance);

}  // namespace lacut::solver::exact
