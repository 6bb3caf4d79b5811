// The widest walks at each position of a mask. The halves that leave a row are filed by the node at
// which they end, once for all its positions. Each half from the column then looks up its partners.
#include "cpu/executor.hpp"

namespace lacut::la::cpu {
namespace {

/// The walks of one or two hops from a row.
class Halves {
 public:
  struct Half {
    Width width;
    Index via;  ///< kNone for one hop
    Index end;
    Index next;  ///< with the same end
  };

  Halves(const WidthMatrix& s, SlotTable& slots) : s_(s.view()), nodes_(s.rows()), ends_(slots) {}

  void file(Index row, int hops) {
    if (row == row_ && hops == hops_) return;
    row_ = row;
    hops_ = hops;
    ends_.clear(nodes_);
    first_at_.assign(1, kNone);
    halves_.clear();
    for_each_from(row, hops, [&](Half half) {
      const Index place = ends_.insert(half.end) + 1;
      if (place == std::ssize(first_at_)) first_at_.push_back(kNone);
      half.next = std::exchange(first_at_[place], static_cast<Index>(halves_.size()));
      halves_.push_back(half);
    });
  }

  /// Those that return to their start are left out.
  template <class Visit>
  void for_each_from(Index start, int hops, Visit visit) const {
    for (Index e = s_.begin(start), end = s_.end(start); e < end; ++e) {
      const Index node = s_.columns[e];
      if (hops == 1) {
        visit(Half{s_.values[e], kNone, node, kNone});
        continue;
      }
      for (Index f = s_.begin(node), last = s_.end(node); f < last; ++f) {
        if (s_.columns[f] == start) continue;
        visit(Half{std::min(s_.values[e], s_.values[f]), node, s_.columns[f], kNone});
      }
    }
  }

  template <class Visit>
  void for_each_filed_at(Index end, Visit visit) const {
    for (Index i = first_at_[ends_.lookup()[end] + 1]; i != kNone; i = halves_[i].next)
      visit(halves_[i]);
  }

 private:
  CsrView<Width> s_;
  Index nodes_;
  SlotTable& ends_;
  std::vector<Index> first_at_;  ///< no end, and then each of the ends
  std::vector<Half> halves_;
  Index row_ = kNone;
  int hops_ = 0;
};

/// The walks of one position that may still get one of its slots.
class Shortlist {
 public:
  void restart(Index slots, Width cap) {
    walks_.clear();
    slots_ = slots;
    cap_ = cap;
    bar_ = 0;
  }

  void offer(const Walk& walk) {
    constexpr std::ptrdiff_t kSlack = 16;
    if (most_key(walk.width, cap_) <= bar_) return;
    const WalkKey key = key_of(walk, cap_);
    if (key > bar_) walks_.push_back({key, walk});
    if (std::ssize(walks_) > 2 * std::ptrdiff_t{slots_} + kSlack) cut();
  }

  void write(Walk* out) {
    cut();
    std::fill(std::ranges::transform(walks_, out, &Keyed::walk).out, out + slots_, Walk{});
  }

 private:
  struct Keyed {
    WalkKey key;
    Walk walk;
  };

  void cut() {
    if (std::ssize(walks_) <= slots_) return;
    std::ranges::nth_element(walks_, walks_.begin() + slots_, std::greater{}, &Keyed::key);
    bar_ = walks_[slots_].key;
    std::erase_if(walks_, [&](const Keyed& other) { return other.key <= bar_; });
  }

  std::vector<Keyed> walks_;
  Index slots_ = 0;
  Width cap_ = 0;
  WalkKey bar_ = 0;
};

void offer_walks(Halves& halves, const MaskEntry& at, int hops, Shortlist& shortlist) {
  halves.file(at.row, (hops + 1) / 2);
  halves.for_each_from(at.column, hops / 2, [&](const Halves::Half& right) {
    halves.for_each_filed_at(right.end, [&](const Halves::Half& left) {
      if (hops == 4 && left.via == right.via) return;
      shortlist.offer(
          {std::min(left.width, right.width), at.row, left.via, right.end, right.via, at.column});
    });
  });
}

}  // namespace

Array<Walk> list_walks(Executor& executor, const WidthMatrix& s, const Array<MaskEntry>& mask,
                       const WalkSlots& slots, HopRange hops) {
  constexpr std::int64_t kWorkPerHop = 16;
  const Array<Index>& starts = slots.starts;
  Array<Walk> walks(executor.memory(), starts[mask.size()]);
  const Range range(mask.size(), kWorkPerHop * hops.most * mask.size());
  executor.team().run(Chunking(range), [&](const Chunk& chunk) {
    Halves halves(s, executor.slots(chunk));
    Shortlist shortlist;
    for (Index i = chunk.begin; i < chunk.end; ++i) {
      shortlist.restart(starts[i + 1] - starts[i], mask[i].width);
      for (int length = hops.fewest; length <= hops.most; ++length) {
        offer_walks(halves, mask[i], length, shortlist);
      }
      shortlist.write(walks.data() + starts[i]);
    }
  });
  return walks;
}

}  // namespace lacut::la::cpu
