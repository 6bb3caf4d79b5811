// From the solver's evidence to the certificate in a result.
#pragma once

#include "graph/evidence.hpp"
#include "lacut/result.hpp"

namespace lacut::api {

/// Verifies the evidence, and notes any part of the result's bound that it leaves to trust.
void certify(const Graph& graph, detail::Evidence evidence, Mode mode, Result& result);

}  // namespace lacut::api
