// Both throw InvalidInput, with the option's name.
#pragma once

#include "lacut/options.hpp"

namespace lacut::api {

void check_options(const Options& options);
void check_initial_labels(const Options& options, Node nodes);

}  // namespace lacut::api
