#include "cpu/workspace.hpp"

#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <memory>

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

/// On the whole huge pages of a range. It is only advice, so a failure is harmless.
void advise(void* block, std::size_t bytes, int advice) {
  if (std::align(kHugePage, kHugePage, block, bytes) == nullptr) return;
  madvise(block, bytes - bytes % kHugePage, advice);
}

/// Hands the pages of a range back to the system.
void discard(const Team& team, void* start, std::size_t bytes) {
  if (std::align(kHugePage, kHugePage, start, bytes) == nullptr) return;
  team.run(Chunking(static_cast<Index>(bytes / kHugePage), 1), [=](const Chunk& page) {
    advise(static_cast<char*>(start) + page.number * kHugePage, kHugePage, MADV_DONTNEED);
  });
}

bool address_space_is_limited() {
  rlimit limit{};
  return getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

}  // namespace

void prefer_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  advise(block, bytes, MADV_HUGEPAGE);
#endif
}

void Workspace::Unmap::operator()(char* start) const {
  munmap(start, bytes);
}

void* Workspace::Slab::take(const Team& team, std::size_t bytes) {
  char* gap = start.get();
  auto next = blocks.begin();
  for (; next != blocks.end() && next->data() - gap < static_cast<std::ptrdiff_t>(bytes); ++next) {
    gap = next->data() + next->size();
  }
  const std::size_t end = static_cast<std::size_t>(gap - start.get()) + bytes;
  if (end > start.get_deleter().bytes) return nullptr;
  // Before much more is taken from the system, it gets back the gaps that were too small. And
  // before those fill again, it gets back what lies free above them.
  if (end > reached + kLargeBlock) {
    discard_gaps(team);
  } else if (has_emptied_gaps && bytes >= kLargeBlock) {
    discard_from(team,
                 next == blocks.end() ? gap + bytes : blocks.back().data() + blocks.back().size());
  }
  reached = std::max(reached, end);
  return blocks.emplace(next, gap, bytes)->data();
}

void Workspace::Slab::discard_gaps(const Team& team) {
  char* gap = start.get();
  for (const std::span<char> block : blocks) {
    discard(team, gap, block.data() - gap);
    gap = block.data() + block.size();
  }
  has_emptied_gaps = true;
}

void Workspace::Slab::discard_from(const Team& team, char* tail) {
  if (tail < start.get() + reached) discard(team, tail, start.get() + reached - tail);
  has_emptied_gaps = false;
}

void Workspace::add_slab(std::size_t bytes) {
  // Unused address space is free, and one large slab leaves the fewest gaps.
  constexpr std::size_t kAmpleSlab = std::size_t{64} << 30U;
  std::erase_if(slabs_, [](const Slab& slab) { return slab.blocks.empty(); });
  for (const std::size_t size : {address_space_is_limited() ? bytes : bytes + kAmpleSlab, bytes}) {
    void* start = mmap(nullptr, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED) continue;
    prefer_huge_pages(start, size);
    slabs_.push_back({{static_cast<char*>(start), Unmap{size}}, {}});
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
