// All parallel work on the host: a loop is cut into chunks, which the threads share.
#pragma once

#include "cpu/chunking.hpp"

namespace lacut::la::cpu {

class Team {
 public:
  /// 0 asks for `default_threads`. The team is smaller if the system cannot start that many.
  explicit Team(int threads);

  int size() const { return size_; }

  /// Calls body(chunk) for every chunk. An exception from any of them is rethrown here.
  ///
  /// Each thread starts on a stretch of its own, the same in every loop, and then helps the others.
  /// So it mostly reads what it wrote, which matters where cores share no cache.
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

/// Keeps what threads write on separate cache lines.
template <class T>
struct alignas(64) PerThread {
  T value;
};

}  // namespace lacut::la::cpu
