// One CUDA device with one stream and one memory pool.
#pragma once

#include <cuda_runtime_api.h>

#include <array>
#include <memory>

#include "lacut/la/array.hpp"

namespace lacut::la::cuda {

/// Throws AllocationFailure if memory ran out, and otherwise Failure.
void check(cudaError_t status, const char* call);

struct Probe {
  bool usable;
  std::string detail;  ///< the device's name, or why it cannot be used
};

/// By the properties of the device alone. Safe to call on a machine without a driver.
Probe probe(int device);

/// Whether this process has already made the device's context. Asking starts no driver.
bool has_context(int device);

/// Makes a device current on this thread for as long as it lives. It then puts back the driver's
/// context, since selecting the former device would create one there if it had none.
class Selection {
 public:
  explicit Selection(int number);
  Selection(const Selection&) = delete;
  Selection& operator=(const Selection&) = delete;
  ~Selection();

 private:
  void* previous_ = nullptr;
  int (*set_current_)(void* context);
};

/// It must be the current device while it is made and used.
class Device final : public Memory {
 public:
  explicit Device(int number);

  int number() const { return number_; }
  cudaStream_t stream() const { return stream_.get(); }
  void synchronize();
  void clear(void* block, std::size_t bytes);
  /// Hands the pool's unused memory beyond `kept_bytes` back. Returns false if that fails.
  bool trim_pool(std::size_t kept_bytes) noexcept;
  /// Whether cudaDeviceReset has destroyed the stream and the pool.
  bool was_reset() const noexcept;

  std::size_t bytes_in_use() const { return bytes_in_use_; }
  /// The most that was in use since `forget_peak`. The pool still holds as much.
  std::size_t peak_bytes() const { return peak_bytes_; }
  std::size_t idle_bytes() const { return peak_bytes_ - bytes_in_use_; }
  void forget_peak() { peak_bytes_ = bytes_in_use_; }

  bool is_host() const override { return false; }
  void* allocate(std::size_t bytes) override;
  void release(void* block, std::size_t bytes) noexcept override;
  void copy(void* to, const void* from, std::size_t bytes, Transfer transfer) override;

 private:
  // A destructor cannot report a failure, and the next checked call would meet it again.
  struct Destroy {
    void operator()(cudaStream_t stream) const {
      cudaStreamSynchronize(stream);
      cudaStreamDestroy(stream);
    }
    void operator()(cudaMemPool_t pool) const { cudaMemPoolDestroy(pool); }
  };

  int number_;
  unsigned long long epoch_ = 0;
  std::size_t bytes_in_use_ = 0;
  std::size_t peak_bytes_ = 0;
  std::unique_ptr<std::remove_pointer_t<cudaMemPool_t>, Destroy> pool_;
  std::unique_ptr<std::remove_pointer_t<cudaStream_t>, Destroy> stream_;
};

/// A caller's memory on a device, which is current meanwhile. It takes no stream, pool or library.
class CallersMemory {
 public:
  explicit CallersMemory(int device) : selection_(device), device_(device) {}

  void wait_for_stream(void* stream) const;
  void wait_for_device() const;
  /// Whether an array lies where the device's kernels can use it.
  bool holds(const void* address) const;
  void copy(void* to, const void* from, std::size_t bytes, Transfer transfer) const;

 private:
  Selection selection_;
  int device_;
};

/// Room for a library to work in. Its size may exceed what an Array can count in bytes.
struct WorkBuffer {
  struct alignas(256) Unit {
    std::array<char, 256> bytes;
  };

  std::size_t bytes = 0;
  Array<Unit> units{};

  void* allocate(Memory& memory) {
    units = Array<Unit>(memory, checked_index(static_cast<std::int64_t>(bytes / sizeof(Unit)) + 1));
    return units.data();
  }
};

}  // namespace lacut::la::cuda
