// For back ends that search for many paths at once, and so hold what all those searches have
// visited. On a hub that is the number of pairs times its degree, so they take the pairs in parts.
#pragma once

#include <optional>

#include "lacut/la/algorithms.hpp"
#include "lacut/la/paths.hpp"

namespace lacut::la {

/// When a search of some pairs gives up.
struct PartLimit {
  /// Hardly a search is longer, unless its graph is a chain.
  static constexpr Index kHopsBetweenPolls = 256;

  std::int64_t most_entries;  ///< visited nodes and the products of the next hop, together
  const IsDue& is_due;

  /// A single pair needs no more than the matrix has.
  bool is_exceeded(Index pairs, std::int64_t entries) const {
    return pairs > 1 && entries > most_entries;
  }
  bool must_stop(Index hop) const { return hop % kHopsBetweenPolls == 0 && is_due(); }
};

template <class Executor>
Paths concatenated(Executor& executor, std::vector<Paths> parts) {
  if (parts.size() == 1) return std::move(parts[0]);
  std::int64_t pairs = 0;
  std::int64_t nodes = 0;
  for (const Paths& part : parts) {
    pairs += part.is_hopeless.size();
    nodes += part.nodes.size();
  }
  Memory& memory = executor.memory();
  Paths all{{memory, checked_index(pairs + 1)},
            {memory, checked_index(nodes)},
            {memory, checked_index(pairs)}};
  Index pairs_before = 0;
  Index nodes_before = 0;
  for (const Paths& part : parts) {
    const Index count = part.is_hopeless.size();
    const auto write = [=, length = part.nodes.size(), start = part.starts.view(),
                        node = part.nodes.view(), is_hopeless = part.is_hopeless.view(),
                        all_starts = all.starts.view(), all_nodes = all.nodes.view(),
                        all_hopeless = all.is_hopeless.view()] LACUT_BODY(Index i) {
      if (i <= count) all_starts[pairs_before + i] = nodes_before + start[i];
      if (i < count) all_hopeless[pairs_before + i] = is_hopeless[i];
      if (i < length) all_nodes[nodes_before + i] = node[i];
    };
    executor.for_each(std::max(count + 1, part.nodes.size()), write);
    pairs_before += count;
    nodes_before += part.nodes.size();
    all.work += part.work;
  }
  return all;
}

/// search(some pairs) gives their paths, or nothing if it gave up. They are then halved.
template <class Executor, class Search>
Paths search_in_parts(Executor& executor, const Array<Position>& pairs, const IsDue& is_due,
                      Search search) {
  std::vector<Paths> parts;
  std::vector<std::span<const Position>> waiting{{pairs.begin(), pairs.end()}};
  while (!waiting.empty()) {
    const std::span<const Position> part = waiting.back();
    waiting.pop_back();
    if (std::optional<Paths> paths = search(part)) {
      parts.push_back(std::move(*paths));
    } else if (is_due()) {
      return {filled<Index>(executor, pairs.size() + 1, 0),
              {},
              filled<std::uint8_t>(executor, pairs.size(), 0)};
    } else {
      waiting.insert(waiting.end(), {part.subspan(part.size() / 2), part.first(part.size() / 2)});
    }
  }
  return concatenated(executor, std::move(parts));
}

}  // namespace lacut::la
