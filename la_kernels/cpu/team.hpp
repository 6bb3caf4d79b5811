// The one place that talks to OpenMP: a loop is cut into chunks, which threads take in turn.
#pragma once

#include <atomic>

#include "lacut/la/portable.hpp"

namespace lacut::la::cpu {

struct Chunk {
  Index number;
  Index begin;
  Index end;
  int thread;
};

/// How a range is cut. This never depends on the number of threads.
class Chunking {
 public:
  explicit Chunking(Range range);
  Chunking(Index items, Index chunk_size) : items_(items), size_(chunk_size) {}

  Index count() const { return static_cast<Index>((std::int64_t{items_} + size_ - 1) / size_); }
  Chunk chunk(Index number, int thread) const;

 private:
  Index items_;
  Index size_;
};

class Team {
 public:
  /// 0 asks for OpenMP's default. The team is smaller if the system cannot start that many.
  explicit Team(int threads);

  int size() const { return size_; }

  /// Calls body(chunk) for every chunk, handed out in ascending order. An exception from any of
  /// them is rethrown here.
  template <class Body>
  void run(const Chunking& chunking, const Body& body) const {
    run_erased(chunking, &body, [](const void* erased, const Chunk& chunk) {
      (*static_cast<const Body*>(erased))(chunk);
    });
  }

 private:
  using Call = void (*)(const void*, const Chunk&);
  void run_erased(const Chunking& chunking, const void* body, Call call) const;

  int size_;
};

/// Gives chunks consecutive places in an output whose size is only known as it is produced. That
/// spares the counting pass, and the copy comes out of a buffer that is still in the cache.
class OutputCursor {
 public:
  /// Runs produce(), which returns the chunk's output size, and returns where that output starts.
  template <class Produce>
  Index claim(const Chunk& chunk, Produce produce) {
    Index size = 0;
    try {
      size = produce();
    } catch (...) {
      advance(chunk, 0);  // or later chunks would wait for ever
      throw;
    }
    return advance(chunk, size);
  }

  Index total() const { return end_; }

 private:
  Index advance(const Chunk& chunk, Index size);

  std::atomic<Index> turn_ = 0;
  Index end_ = 0;
};

/// Keeps what threads write on separate cache lines.
template <class T>
struct alignas(64) PerThread {
  T value;
};

}  // namespace lacut::la::cpu
