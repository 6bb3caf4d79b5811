// Annealing on the host, one node after another: the search that leaves deep local optima.
#pragma once

#include "solver/anneal/chain.hpp"

namespace lacut::solver {

/// Whether annealing on A keeps A K as a table, and is then the strongest search that we have.
bool is_dense(const Matrix& a);

/// The ends of two chains from `start`, with temperatures taken from A. Either may be worse.
std::vector<Partition> anneal(Run& run, const Matrix& a, const Partition& start, int passes);
std::vector<Labels> anneal_on_host(Run& run, const Matrix& a, const Labels& start, int passes);

}  // namespace lacut::solver
