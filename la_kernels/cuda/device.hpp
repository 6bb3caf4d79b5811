// One CUDA device with one stream and one memory pool.
#pragma once

#include <cuda_runtime_api.h>

#include <memory>

#include "lacut/la/array.hpp"

namespace lacut::la::cuda {

/// Throws AllocationFailure if memory ran out, and otherwise Failure.
void check(cudaError_t status, const char* call);

struct Probe {
  bool usable;
  std::string detail;  ///< the device's name, or why it cannot be used
};

/// Safe to call on a machine without a driver.
Probe probe(int device);

/// Makes the device current on this thread for as long as it lives.
class Device final : public Memory {
 public:
  explicit Device(int number);

  cudaStream_t stream() const { return stream_.get(); }
  void synchronize();
  /// Whether a caller's array lies where this device's kernels can use it. Waits for the work on
  /// all other streams, which may still be writing it.
  bool adopt(const void* address) const;

  bool is_host() const override { return false; }
  void* allocate(std::size_t bytes) override;
  void release(void* block, std::size_t bytes) noexcept override;
  void copy(void* to, const void* from, std::size_t bytes, Transfer transfer) override;

 private:
  class Selection {
   public:
    explicit Selection(int number);
    Selection(const Selection&) = delete;
    Selection& operator=(const Selection&) = delete;
    ~Selection();

   private:
    int previous_ = 0;
  };

  // A destructor cannot report a failure, and the next checked call would meet it again.
  struct Destroy {
    void operator()(cudaStream_t stream) const {
      cudaStreamSynchronize(stream);
      cudaStreamDestroy(stream);
    }
    void operator()(cudaMemPool_t pool) const { cudaMemPoolDestroy(pool); }
  };

  int number_;
  Selection selection_;
  std::unique_ptr<std::remove_pointer_t<cudaMemPool_t>, Destroy> pool_;
  std::unique_ptr<std::remove_pointer_t<cudaStream_t>, Destroy> stream_;
};

/// NVTX ranges, which profilers show.
void push_range(const char* name);
void pop_range() noexcept;

}  // namespace lacut::la::cuda
