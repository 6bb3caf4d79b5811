// The interpreter in place of a GPU, behind the calls with which nvcc's code launches its kernels.
#pragma once

#include <string>

namespace ptx {

/// What nvcc made of the back end.
const std::string& compiled_module();

/// Later launches run this text. No kernel may be running.
void load_module(std::string_view text);

}  // namespace ptx
