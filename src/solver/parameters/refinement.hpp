// The parameters of node moves and of annealing.
#pragma once

#include "solver/interfaces/types.hpp"

namespace lacut::solver {

struct Effort {
  int rounds = 0;         ///< the most in one descent
  int perturbations = 0;  ///< attempts to leave the local optimum
  int passes = 0;         ///< of annealing on the host, where that takes their place
};

struct Moving {
  /// With more, the perturbed nodes would form one group, which is rolled back as a whole.
  double perturbed_share = 0.3;
  /// The scan for active nodes reads so many in the time of one entry.
  Index flags_per_work = 4;
};

struct SynchronousCooling {
  /// Pixel graphs gain little from more.
  int rounds = 24;
  /// As a share of the mean attraction. That mends the borders of an image's segments; at a quarter
  /// of it, little is gained.
  double hottest = 0.2;
  double decay = 0.92;  ///< down to a seventh in the last round
  /// If all nodes were heated at once, neighbours would mostly block each other.
  double heated_share = 0.7;
};

/// T falls geometrically. It is given in units of the median loss of a node's best move, which is
/// what holds a clustering in its local optimum.
struct Temperatures {
  double hottest;
  double coldest;
};

struct Annealing {
  /// How many run side by side. It is fixed, so that the answer does not depend on the threads.
  int chains = 2;
  /// A dense graph has a few large clusters, which must melt.
  Temperatures dense{0.5, 0.1};
  /// On a sparse graph annealing only mends the borders of clusters.
  Temperatures sparse{0.2, 0.03};
  /// In units of T. A greater loss is taken once in 8,000 times, and so is not worth a draw.
  double unlikely_loss = 9;
  /// A descent mostly ends in a few. This bounds one along a chain of nodes.
  int most_passes_in_descent = 30;
  std::int64_t work_between_polls = 1'000'000;  ///< a few milliseconds
};

}  // namespace lacut::solver
