#include "cpu/path_search.hpp"

#include <optional>

#include "cpu/products.hpp"

namespace lacut::la::cpu {

bool PathSearch::find(Position pair, const PathLimits& limits, std::vector<Index>& path) {
  pair_ = pair;
  slots_.clear(nodes_);
  visits_.clear();
  contact_ = {};
  has_left_out_far_nodes_ = false;
  std::array sides{start_side(0, limits), start_side(1, limits)};
  for (Index hops = 1; hops <= limits.most_hops; ++hops) {
    Side& side = sides[sides[0].products <= sides[1].products ? 0 : 1];
    if (side.products == 0) return !has_left_out_far_nodes_;
    grow(side, hops == limits.most_hops);
    if (contact_.from == kNone) continue;
    append_path(side.number, path);
    break;
  }
  return false;
}

PathSearch::Side PathSearch::start_side(int number, const PathLimits& limits) {
  const Index start = number == 0 ? pair_.row : pair_.column;
  const Index goal = number == 0 ? pair_.column : pair_.row;
  const Index slot = slots_.insert(start);
  visits_.push_back({start, kNone, 0, number});
  return {
      {limits.regions, start, goal, limits.most_hops}, number, slot, slot + 1, a_.length(start)};
}

void PathSearch::grow(Side& side, bool is_last) {
  const Index first_new = slots_.size();
  const std::int64_t products = std::exchange(side.products, 0);
  ++side.hops;
  Index slot = side.begin;
  // Once the search is sure to end with this hop, the next frontier is not needed.
  while (!is_last && slot < side.end && follow_row(side, slot, first_new)) ++slot;
  for (; slot < side.end; ++slot) look_for_contact(side.number, slot);

  if (contact_.from == kNone) {
    work_ += products;
    side.begin = first_new;
    side.end = slots_.size();
    return;
  }
  for (const Visit& visit : std::span(visits_).subspan(side.begin, side.end - side.begin)) {
    work_ += crossing(visit.node, pair_) < contact_.crossing ? 0 : a_.length(visit.node);
  }
}

bool PathSearch::follow_row(Side& side, Index slot, Index first_new) {
  const Index node = visits_[slot].node;
  for (Index e = a_.begin(node), end = a_.end(node); e < end; ++e) {
    const Index head = a_.columns[e];
    const double weight = a_.values[e];
    if (weight == 0) continue;
    const Index known = slots_.lookup()[head];
    if (known == kNone) {
      const Admission admission = side.corridor.admission(head, side.hops);
      has_left_out_far_nodes_ |= admission == Admission::TooFarForNow;
      if (admission != Admission::Admitted) continue;
      slots_.insert(head);
      visits_.push_back({head, slot, weight, side.number});
      side.products += a_.length(head);
      prefetch(a_.columns + a_.begin(head));
      prefetch(a_.values + a_.begin(head));
    } else if (Visit& visit = visits_[known]; known >= first_new) {
      const bool is_heavier = weight != visit.weight
                                  ? weight > visit.weight
                                  : waypoint(visit.parent, weight) < waypoint(slot, weight);
      visit.parent = select(is_heavier, slot, visit.parent);
      visit.weight = std::max(weight, visit.weight);
    } else if (visit.side != side.number) {
      return false;
    }
  }
  return true;
}

void PathSearch::look_for_contact(int side, Index slot) {
  const Index node = visits_[slot].node;
  if (contact_.from != kNone && crossing(node, pair_) < contact_.crossing) return;
  const SlotTable::Lookup slot_of = slots_.lookup();
  Waypoint heaviest;
  for (Index e = a_.begin(node), end = a_.end(node); e < end; ++e) {
    const Index known = slot_of[a_.columns[e]];
    const bool is_of_other_side = all_of(known != kNone, visits_[std::max(known, 0)].side != side);
    if (is_of_other_side && a_.values[e] > 0)
      heaviest = std::max(heaviest, waypoint(known, a_.values[e]));
  }
  if (heaviest.node != kNone) contact_ = {slot, slot_of[heaviest.node], crossing(node, pair_)};
}

void PathSearch::append_path(int grown_side, std::vector<Index>& path) {
  const auto walk_back = [&](Index slot) {
    for (; slot != kNone; slot = visits_[slot].parent) path.push_back(visits_[slot].node);
  };
  const auto start = std::ssize(path);
  walk_back(grown_side == 0 ? contact_.from : contact_.to);
  std::reverse(path.begin() + start, path.end());
  walk_back(grown_side == 0 ? contact_.to : contact_.from);
}

Paths FusedProducts::shortest_paths(const Matrix& a, const Array<Position>& pairs,
                                    const PathLimits& limits, const IsDue& /*is_due*/) {
  // Searches differ in their work by any factor, so the chunks are small unless the graph is.
  constexpr Index kChunks = 512;
  constexpr Index kEntriesForAChunkEach = 1 << 17;
  const Chunking chunking(
      pairs.size(),
      std::max(pairs.size() / kChunks, kEntriesForAChunkEach / (a.entries() + 1)) + 1);
  Paths paths{{executor_.memory(), pairs.size() + 1}, {}, {executor_.memory(), pairs.size()}};
  std::vector<std::vector<Index>> found(chunking.count());
  std::vector<PerThread<std::optional<PathSearch>>> searches(executor_.team().size());
  executor_.team().run(chunking, [&](const Chunk& chunk) {
    std::optional<PathSearch>& search = searches[chunk.thread].value;
    if (!search) search.emplace(a, executor_.slots(chunk));
    std::vector<Index> nodes;
    for (Index i = chunk.begin; i < chunk.end; ++i) {
      const auto before = std::ssize(nodes);
      paths.is_hopeless[i] = search->find(pairs[i], limits, nodes);
      paths.starts[i] = static_cast<Index>(std::ssize(nodes) - before);
    }
    found[chunk.number] = std::move(nodes);
  });
  for (const auto& [search] : searches) paths.work += search ? search->work() : 0;

  paths.starts[pairs.size()] = 0;
  executor_.exclusive_scan(paths.starts);
  paths.nodes = Array<Index>(executor_.memory(), paths.starts[pairs.size()]);
  executor_.team().run(chunking, [&](const Chunk& chunk) {
    std::ranges::copy(std::exchange(found[chunk.number], {}),
                      paths.nodes.data() + paths.starts[chunk.begin]);
  });
  return paths;
}

}  // namespace lacut::la::cpu
