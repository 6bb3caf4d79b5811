// Both throw InvalidInput, with the option's name.
#pragma once

#include "lacut/options.hpp"

namespace lacut::api {

void check_options(const Options& options);

/// Whether the mode makes no use of the member of Tuning with this name.
bool ignores_setting(Mode mode, std::string_view name);
void check_initial_labels(const Options& options, Node nodes);

}  // namespace lacut::api
