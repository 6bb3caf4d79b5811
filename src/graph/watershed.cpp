// Borůvka's rounds, in which only trees without a seed choose. Their strongest contact always
// belongs to the forest, so the work is linear in the contacts of the nodes that are no seeds.
#include "graph/watershed.hpp"

#include <atomic>
#include <bit>
#include <numeric>

#include "cpu/loops.hpp"
#include "graph/limits.hpp"
#include "lacut/la/disjoint_sets.hpp"

namespace lacut::detail {
namespace {

using la::Index;
using Rank = std::uint64_t;

/// Between the roots of two trees.
struct Link {
  Node u;
  Node v;
  Rank rank;  ///< at first the place of the contact
};

constexpr int kPlaceBits = 30;
constexpr int kDepthBits = 7;
constexpr int kDeepest = (1 << (kDepthBits - 1)) - 1;
constexpr auto kRelaxed = std::memory_order_relaxed;
static_assert(kMostEdges < 1 << kPlaceBits);

/// Orders contacts by the leading bits of their strength, then by their nearness to the seeds, and
/// last by their place. It is never 0.
Rank rank_of(double strength, int depth, Index place) {
  constexpr std::uint32_t kSign = 1U << 31;
  constexpr Rank kTieBits = (Rank{1} << (kDepthBits + kPlaceBits)) - 1;
  const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(strength));
  const std::uint32_t ordered = (bits & kSign) != 0 ? ~bits : bits | kSign;
  return (Rank{ordered} << 32 | kTieBits) - (static_cast<Rank>(depth) << kPlaceBits | place);
}

/// The hops from each node to a seed, up to kDeepest. A saturated boundary is a plateau, which
/// these part along its middle.
class Depths {
 public:
  Depths(la::cpu::Loops& loops, la::Array<Link> pending, std::span<const bool> is_seed)
      : depths_(is_seed.size()) {
    for (std::size_t node = 0; node < is_seed.size(); ++node) {
      depths_[node].store(is_seed[node] ? 0 : kDeepest, kRelaxed);
    }
    for (std::uint8_t depth = 1; depth < kDeepest && pending.size() > 0; ++depth) {
      loops.rewrite(pending, [&](const Link& link) {
        const bool is_reached = std::min(of(link.u), of(link.v)) < depth;
        const Node further = of(link.u) < depth ? link.v : link.u;
        if (is_reached && of(further) > depth) depths_[further].store(depth, kRelaxed);
        return la::keep_if(!is_reached, link);
      });
    }
  }

  int of(Node node) const { return depths_[node].load(kRelaxed); }

 private:
  std::vector<std::atomic<std::uint8_t>> depths_;
};

class Forest {
 public:
  explicit Forest(std::span<const bool> is_seed)
      : is_seed_(is_seed), parents_(is_seed.size()), strongest_(is_seed.size()) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  bool is_open(Node u, Node v) const { return u != v && !(is_seed_[u] && is_seed_[v]); }

  void offer(const Link& link) {
    for (const Node end : {link.u, link.v}) {
      if (is_seed_[end]) continue;
      Rank held = strongest_[end].load(kRelaxed);
      while (held < link.rank && !strongest_[end].compare_exchange_weak(held, link.rank)) {
      }
    }
  }

  /// If both ends chose the link, only one follows the other.
  void hook(const Link& link) {
    if (strongest_[link.u].load(kRelaxed) == link.rank) {
      set_parent(link.u, link.v);
    } else if (strongest_[link.v].load(kRelaxed) == link.rank) {
      set_parent(link.v, link.u);
    }
  }

  /// The same contact for the next round.
  Link renewed(const Link& link) {
    const Link next{root_of(link.u), root_of(link.v), link.rank};
    for (const Node end : {next.u, next.v}) {
      if (strongest_[end].load(kRelaxed) != 0) strongest_[end].store(0, kRelaxed);
    }
    return next;
  }

  Node root_of(Node node) { return la::DisjointSets{parents_.data()}.find(node); }

 private:
  /// A seed must stay the root of its tree, which a union by the smaller node would not keep.
  void set_parent(Node node, Node to) { la::atomic_store(&parents_[node], to); }

  std::span<const bool> is_seed_;
  std::vector<Node> parents_;
  std::vector<std::atomic<Rank>> strongest_;
};

}  // namespace

std::vector<Node> watershed(const Contacts& contacts, std::span<const bool> is_seed, int threads) {
  la::cpu::Loops loops(threads);
  Forest forest(is_seed);
  la::Array<Link> links = loops.collect<Link>(static_cast<Index>(contacts.u.size()), [&](Index e) {
    const Link link{contacts.u[e], contacts.v[e], static_cast<Rank>(e)};
    return la::keep_if(forest.is_open(link.u, link.v), link);
  });
  const Depths depths(loops, links.clone(), is_seed);
  loops.for_each(links.size(), [&](Index i) {
    Link& link = links[i];
    const auto place = static_cast<Index>(link.rank);
    link.rank = rank_of(contacts.strengths[place], depths.of(link.u) + depths.of(link.v), place);
  });
  while (links.size() > 0) {
    loops.for_each(links.size(), [&](Index i) { forest.offer(links[i]); });
    loops.for_each(links.size(), [&](Index i) { forest.hook(links[i]); });
    loops.rewrite(links, [&](const Link& link) {
      const Link next = forest.renewed(link);
      return la::keep_if(forest.is_open(next.u, next.v), next);
    });
  }
  std::vector<Node> sources(is_seed.size());
  loops.for_each(static_cast<Index>(sources.size()),
                 [&](Index node) { sources[node] = forest.root_of(node); });
  return sources;
}

}  // namespace lacut::detail
