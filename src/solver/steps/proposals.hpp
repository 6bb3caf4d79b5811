// The moves that the nodes wish to make in one round, and their order.
#pragma once

#include "solver/interfaces/moves.hpp"

namespace lacut::solver {

struct Proposal {
  Index from;
  Index to;
  Cost gain;
  Cost priority;              ///< the gain, plus the loss that a perturbation allows
  std::uint32_t tie_breaker;  ///< settles equal priorities

  LACUT_PORTABLE bool precedes(const Proposal& other) const {
    return priority != other.priority ? priority > other.priority : tie_breaker > other.tie_breaker;
  }
};

/// The proposed moves, by node.
struct Proposals {
  View<Proposal> moves;
  View<Index> number;
  Index first_number;  ///< smaller numbers are left from earlier rounds

  LACUT_PORTABLE bool has(Index node) const { return number[node] >= first_number; }
  LACUT_PORTABLE const Proposal& of(Index node) const { return moves[number[node] - first_number]; }
};

/// For the proposals of a round, which are yet to be written to `moves`.
template <class Executor>
Proposals number_proposals(Executor& executor, Array<Proposal>& moves, MoveState& state) {
  if (state.proposals_so_far > la::kMaxIndex - moves.size()) {
    state.proposal_of = la::filled(executor, state.proposal_of.size(), kNone);
    state.proposals_so_far = 0;
  }
  state.proposals_so_far += moves.size();
  return {moves.view(), state.proposal_of.view(), state.proposals_so_far - moves.size()};
}

}  // namespace lacut::solver
