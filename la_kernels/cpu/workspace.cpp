#include "cpu/workspace.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "system/system.hpp"

namespace lacut::la {
namespace {

class Heap final : public Memory {
 public:
  bool is_host() const override { return true; }
  void* allocate(std::size_t bytes) override {
    void* block = std::malloc(bytes);
    if (block == nullptr) throw AllocationFailure(bytes, false);
    return block;
  }
  void release(void* block, std::size_t) noexcept override { std::free(block); }
  void copy(void* to, const void* from, std::size_t bytes, Transfer) override {
    std::memcpy(to, from, bytes);
  }
};

}  // namespace

Memory& heap() {
  static Heap instance;
  return instance;
}

namespace cpu {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20U;
constexpr std::size_t kLargeBlock = std::size_t{32} << 20U;
#ifdef __SANITIZE_ADDRESS__
constexpr std::size_t kSmallestKept = SIZE_MAX;  // a reused block would hide overruns
#else
constexpr std::size_t kSmallestKept = std::size_t{64} << 10U;
#endif

std::size_t in_whole_cache_lines(std::size_t bytes) {
  constexpr std::size_t kLine = 64;
  return (bytes / kLine + 1) * kLine;
}

}  // namespace

void prefer_huge_pages(void* block, std::size_t bytes) {
  if (std::align(kHugePage, kHugePage, block, bytes) == nullptr) return;
  system::prefer_huge_pages(block, bytes - bytes % kHugePage);
}

void touch_pages(const Team& team, void* block, std::size_t bytes) {
  constexpr std::size_t kPage = 4096;
  constexpr Index kPagesPerChunk = kHugePage / kPage;
  team.run(Chunking(static_cast<Index>(bytes / kPage), kPagesPerChunk), [=](const Chunk& pages) {
    for (Index page = pages.begin; page < pages.end; ++page)
      static_cast<volatile char*>(block)[page * kPage] = 0;
  });
}

void Workspace::Unmap::operator()(char* start) const {
  system::release_pages(start, bytes);
}

void* Workspace::Slab::take(const Team& team, std::size_t bytes) {
  char* gap = space.data();
  auto next = blocks.begin();
  for (; next != blocks.end() && next->data() - gap < static_cast<std::ptrdiff_t>(bytes); ++next) {
    gap = next->data() + next->size();
  }
  const std::size_t end = static_cast<std::size_t>(gap - space.data()) + bytes;
  if (end > space.size()) return nullptr;
  if (end > reached && !system::commit_pages(space.data() + reached, end - reached))
    throw AllocationFailure(bytes, false);
  // Before much more is taken from the system, it gets back the gaps that were too small. And
  // before those fill again, it gets back what lies free above them.
  if (end > reached + kLargeBlock) {
    discard_gaps(team);
  } else if (has_emptied_gaps && bytes >= kLargeBlock) {
    discard_from(team,
                 next == blocks.end() ? gap + bytes : blocks.back().data() + blocks.back().size());
  }
  reached = std::max(reached, end);
  touch_ahead(team, end - bytes, bytes);
  return blocks.emplace(next, gap, bytes)->data();
}

// The system clears a huge page when it is first touched, and a whole loop would wait for the one
// thread that does so. A large team therefore has several cleared at once.
void Workspace::Slab::touch_ahead(const Team& team, std::size_t offset, std::size_t bytes) {
  constexpr int kThreadsPerPage = 2;
  constexpr int kFewestPages = 4;
  const std::size_t pages = team.size() / kThreadsPerPage;
  if (pages < kFewestPages) return;
  const std::size_t first = offset / kHugePage;
  const std::size_t end = std::min(first + pages, space.size() / kHugePage);
  if (is_touched.size() < first + pages) is_touched.resize(first + pages);
  std::vector<std::size_t> fresh;
  for (std::size_t page = first; page < end; ++page) {
    if (!is_touched[page]) fresh.push_back(page);
  }
  if (fresh.empty() || fresh[0] * kHugePage >= offset + std::min(bytes, pages * kHugePage / 2))
    return;
  if (!system::commit_pages(space.data() + first * kHugePage, (end - first) * kHugePage)) return;
  team.run(Chunking(static_cast<Index>(fresh.size()), 1), [&](const Chunk& chunk) {
    __atomic_fetch_or(space.data() + fresh[chunk.number] * kHugePage, 0, __ATOMIC_RELAXED);
  });
  for (const std::size_t page : fresh) is_touched[page] = true;
}

void Workspace::Slab::discard(const Team& team, char* from, char* to) {
  const auto first = static_cast<Index>((from - space.data() + kHugePage - 1) / kHugePage);
  const auto end = static_cast<Index>((to - space.data()) / kHugePage);
  if (first >= end) return;
  team.run(Chunking(end - first, 1), [&](const Chunk& page) {
    system::discard_pages(space.data() + (first + page.number) * kHugePage, kHugePage);
  });
  for (Index page = first; page < std::min<Index>(end, std::ssize(is_touched)); ++page)
    is_touched[page] = false;
}

void Workspace::Slab::discard_gaps(const Team& team) {
  char* gap = space.data();
  for (const std::span<char> block : blocks) {
    discard(team, gap, block.data());
    gap = block.data() + block.size();
  }
  has_emptied_gaps = true;
}

void Workspace::Slab::discard_from(const Team& team, char* tail) {
  discard(team, tail, space.data() + reached);
  has_emptied_gaps = false;
}

void Workspace::add_slab(std::size_t bytes) {
  // One large slab leaves the fewest gaps, but a strict system charges for all that is reserved. A
  // solve needs about a dozen times its first large array, and each slab at least doubles the last.
  constexpr std::size_t kArraysPerSlab = 16;
  constexpr std::size_t kSmallestSlab = std::size_t{32} << 20U;
  const std::size_t last = slabs_.empty() ? 0 : slabs_.back().space.size();
  const std::size_t ample = std::max({kArraysPerSlab * bytes, 2 * last, kSmallestSlab});
  std::erase_if(slabs_, [](const Slab& slab) { return slab.blocks.empty(); });
  for (const std::size_t size : {system::address_space_is_limited() ? bytes : ample, bytes}) {
    const std::size_t mapped = size + kHugePage;
    void* mapping = system::reserve_pages(mapped);
    if (mapping == nullptr) continue;
    prefer_huge_pages(mapping, mapped);
    void* start = mapping;
    std::size_t room = mapped;
    std::align(kHugePage, size, start, room);
    slabs_.push_back(
        {{static_cast<char*>(mapping), Unmap{mapped}}, {static_cast<char*>(start), size}});
    return;
  }
  throw AllocationFailure(bytes, false);
}

void* Workspace::allocate(std::size_t bytes) {
  if (bytes < kSmallestKept) return heap().allocate(bytes);
  bytes = in_whole_cache_lines(bytes);
  for (Slab& slab : slabs_) {
    if (void* block = slab.take(team_, bytes)) return block;
  }
  add_slab(bytes);
  return slabs_.back().take(team_, bytes);
}

void Workspace::release(void* block, std::size_t bytes) noexcept {
  if (bytes < kSmallestKept) {
    heap().release(block, bytes);
    return;
  }
  for (Slab& slab : slabs_) {
    std::erase_if(slab.blocks, [=](std::span<char> used) { return used.data() == block; });
  }
}

void Workspace::trim(void* block, std::size_t bytes) noexcept {
  for (Slab& slab : slabs_) {
    for (std::span<char>& used : slab.blocks) {
      if (used.data() == block) used = used.first(in_whole_cache_lines(bytes));
    }
  }
}

void Workspace::copy(void* to, const void* from, std::size_t bytes, Transfer) {
  constexpr std::size_t kPiece = std::size_t{256} << 10U;
  const auto pieces = static_cast<Index>((bytes + kPiece - 1) / kPiece);
  team_.run(Chunking(pieces, 1), [=](const Chunk& chunk) {
    const std::size_t start = chunk.number * kPiece;
    std::memcpy(static_cast<char*>(to) + start, static_cast<const char*>(from) + start,
                std::min(kPiece, bytes - start));
  });
}

}  // namespace cpu
}  // namespace lacut::la
