// Graphs on which a search for long cycles could be quadratic.
#pragma once

#include "lacut/graph.hpp"

namespace lacut::test {

/// A hub whose leaves repel in pairs. The cycles are short, and all meet at the hub.
Graph star(Node leaves);

/// Two hubs at the ends of a path, whose leaves repel those of the other. Each search for a cycle
/// visits all leaves of one.
Graph distant_stars(Node leaves_of_each);

}  // namespace lacut::test
