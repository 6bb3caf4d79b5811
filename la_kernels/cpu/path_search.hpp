// The search of lacut/la/paths.hpp for one pair. Its two rows of F and of the mask are formed in a
// thread's table, and each node notes its way back as it is reached.
#pragma once

#include <vector>

#include "cpu/slot_table.hpp"
#include "lacut/la/paths.hpp"

namespace lacut::la::cpu {

class PathSearch {
 public:
  PathSearch(const Matrix& a, SlotTable& slots) : a_(a.view()), nodes_(a.rows()), slots_(slots) {}

  /// Appends the nodes of the path, if there is one. Returns whether the pair is hopeless.
  bool find(Position pair, const PathLimits& limits, std::vector<Index>& path);

  /// Of all searches so far.
  std::int64_t work() const { return work_; }

 private:
  struct Visit {
    Index node;
    Index parent;   ///< the slot of the node one hop back
    double weight;  ///< of the edge to that one
    int side;
  };
  struct Side {
    Corridor corridor;
    int number;
    Index begin;  ///< of the frontier's slots
    Index end;
    std::int64_t products;
    Index hops = 0;
  };
  /// An edge from the frontier to a node that the other side has visited, by their slots.
  struct Contact {
    Index from = kNone;
    Index to = kNone;
    Waypoint crossing;
  };

  Side start_side(int number, const PathLimits& limits);
  void grow(Side& side, bool is_last);
  /// Returns false, and is left unfinished, if the row has a contact.
  bool follow_row(Side& side, Index slot, Index first_new);
  void look_for_contact(int side, Index slot);
  void append_path(int grown_side, std::vector<Index>& path);
  Waypoint waypoint(Index slot, double weight) const { return {visits_[slot].node, weight, pair_}; }

  MatrixView a_;
  Index nodes_;
  SlotTable& slots_;
  Position pair_{};
  std::vector<Visit> visits_;  ///< by slot
  Contact contact_;            ///< the best so far
  bool has_left_out_far_nodes_ = false;
  std::int64_t work_ = 0;
};

}  // namespace lacut::la::cpu
