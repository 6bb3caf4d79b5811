// Host memory that reuses its pages from level to level: a fresh page costs more than several
// passes over it, and malloc hands large blocks straight back to the system.
#pragma once

#include <memory>
#include <vector>

#include "cpu/team.hpp"
#include "lacut/la/array.hpp"

namespace lacut::la::cpu {

class Workspace final : public Memory {
 public:
  explicit Workspace(const Team& team) : team_(team) {}

  bool is_host() const override { return true; }
  void* allocate(std::size_t bytes) override;
  void release(void* block, std::size_t bytes) noexcept override;
  void trim(void* block, std::size_t bytes) noexcept override;
  void copy(void* to, const void* from, std::size_t bytes, Transfer transfer) override;

 private:
  struct Unmap {
    std::size_t bytes;
    void operator()(char* start) const;
  };

  /// Address space, of which only the pages that were ever used take memory.
  struct Slab {
    std::unique_ptr<char, Unmap> mapping;
    std::span<char> space;                  ///< starts on a huge page
    std::vector<bool> is_touched{};         ///< of each huge page, by `touch_ahead`
    std::vector<std::span<char>> blocks{};  ///< in use, in ascending order
    std::size_t reached = 0;                ///< the end of the highest block so far
    bool has_emptied_gaps = false;

    /// The lowest gap that fits, so that used pages come before fresh ones.
    void* take(const Team& team, std::size_t bytes);
    void touch_ahead(const Team& team, std::size_t offset, std::size_t bytes);
    /// Hands the pages between two addresses back to the system.
    void discard(const Team& team, char* from, char* to);
    void discard_gaps(const Team& team);
    void discard_from(const Team& team, char* tail);
  };

  void add_slab(std::size_t bytes);

  const Team& team_;
  std::vector<Slab> slabs_;
};

/// Asks the system to back a large block with huge pages, which fault 512 times less often.
void prefer_huge_pages(void* block, std::size_t bytes);

template <class T>
void reserve_on_huge_pages(std::vector<T>& empty, std::size_t size) {
  empty.reserve(size);
  prefer_huge_pages(empty.data(), size * sizeof(T));
}

template <class T>
void resize_on_huge_pages(std::vector<T>& empty, std::size_t size) {
  reserve_on_huge_pages(empty, size);
  empty.resize(size);
}

/// Lets all threads take the faults of a fresh block's pages, whose content is not yet set.
void touch_pages(const Team& team, void* block, std::size_t bytes);

template <class T>
void resize_on_huge_pages(const Team& team, std::vector<T>& empty, std::size_t size) {
  reserve_on_huge_pages(empty, size);
  touch_pages(team, empty.data(), size * sizeof(T));
  empty.resize(size);
}

}  // namespace lacut::la::cpu
