// An owning array that lives on the host or on a device.
#pragma once

#include <cstddef>
#include <new>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "lacut/la/portable.hpp"

namespace lacut::la {

class AllocationFailure : public std::bad_alloc {
 public:
  AllocationFailure(std::size_t bytes, bool on_device) : bytes_(bytes), on_device_(on_device) {}
  std::size_t bytes() const { return bytes_; }
  bool on_device() const { return on_device_; }

 private:
  std::size_t bytes_;
  bool on_device_;
};

enum class Transfer { Upload, Download, Within };

/// Where arrays live. It must outlive them, and serves one thread at a time.
class Memory {
 public:
  virtual ~Memory() = default;
  virtual bool is_host() const = 0;
  virtual void* allocate(std::size_t bytes) = 0;
  virtual void release(void* block, std::size_t bytes) noexcept = 0;
  /// Says that only the first `bytes` of a block are still needed.
  virtual void trim(void* /*block*/, std::size_t /*bytes*/) noexcept {}
  virtual void copy(void* to, const void* from, std::size_t bytes, Transfer transfer) = 0;
};

/// Plain host memory, for any number of threads.
Memory& heap();

/// The elements of an array, for a loop body to capture.
template <class T>
struct View {
  T* data;

  LACUT_PORTABLE T& operator[](Index i) const { return data[i]; }
};

/// Elements start uninitialised. Only host arrays may be indexed or iterated.
template <class T>
class Array {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Array() = default;
  Array(Memory& memory, Index size) : memory_(&memory), size_(size), capacity_(size) {
    if (size > 0) data_ = static_cast<T*>(memory.allocate(bytes(size)));
  }
  /// Uploads host values.
  Array(Memory& memory, std::span<const T> values)
      : Array(memory, checked_index(std::ssize(values))) {
    if (size_ > 0) memory.copy(data_, values.data(), bytes(size_), Transfer::Upload);
  }
  Array(Array&& other) noexcept { swap(other); }
  Array& operator=(Array&& other) noexcept {
    Array(std::move(other)).swap(*this);
    return *this;
  }
  ~Array() {
    if (data_ != nullptr) memory_->release(data_, bytes(capacity_));
  }

  Index size() const { return size_; }
  bool empty() const { return size_ == 0; }
  bool is_on_device() const { return memory_ != nullptr && !memory_->is_host(); }
  View<T> view() { return {data_}; }
  View<const T> view() const { return {data_}; }
  T* data() { return data_; }
  const T* data() const { return data_; }
  T& operator[](Index i) { return data_[i]; }
  const T& operator[](Index i) const { return data_[i]; }
  T* begin() { return data_; }
  T* end() { return data_ + size_; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }

  void shrink(Index size) {
    if (bytes(size_ - size) >= kSmallestTrim) memory_->trim(data_, bytes(size));
    size_ = size;
  }

  /// Fetches one element, wherever it lives.
  T read(Index i) const {
    T value{};
    memory_->copy(&value, data_ + i, sizeof(T), Transfer::Download);
    return value;
  }

  T read_last() const { return read(size_ - 1); }

  std::vector<T> download() const {
    std::vector<T> values(size_);
    download_to(values.data());
    return values;
  }

  void download_to(T* values) const {
    if (size_ > 0) memory_->copy(values, data_, bytes(size_), Transfer::Download);
  }

  Array copy_to(Memory& target) const {
    Array copy(target, size_);
    if (size_ == 0) return copy;
    if (memory_->is_host()) {
      target.copy(copy.data_, data_, bytes(size_), Transfer::Upload);
    } else {
      const Transfer transfer = target.is_host() ? Transfer::Download : Transfer::Within;
      memory_->copy(copy.data_, data_, bytes(size_), transfer);
    }
    return copy;
  }

  Array clone() const { return memory_ != nullptr ? copy_to(*memory_) : Array(); }

 private:
  static constexpr std::size_t kSmallestTrim = std::size_t{1} << 16U;

  static std::size_t bytes(Index count) { return sizeof(T) * static_cast<std::size_t>(count); }

  void swap(Array& other) noexcept {
    std::swap(memory_, other.memory_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  Memory* memory_ = nullptr;
  T* data_ = nullptr;
  Index size_ = 0;
  Index capacity_ = 0;
};

}  // namespace lacut::la
