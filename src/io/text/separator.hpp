// The one separator of a file, for graphs and labels alike.
#pragma once

#include "io/text/split_lines.hpp"

namespace lacut::io {

/// A separator of 0 is found from the lines. Unless it `takes_pairs`, it must leave a cost.
SplitLines split_alike(std::span<const Line> lines, char separator, bool takes_pairs);

}  // namespace lacut::io
