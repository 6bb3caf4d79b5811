// Counters on the device, through which threads append to a list. The host need not read one to go
// on, and when it does, it fetches the earlier ones too.
#pragma once

#include <memory>

#include "cuda/device.hpp"

namespace lacut::la::cuda {

/// The items of a list, and the sum of their sizes.
struct Count {
  Index items;
  Index size;
};

/// Both numbers share a word, so that they grow together.
struct CounterView {
  std::int64_t* word;

  LACUT_PORTABLE static Count unpack(std::int64_t packed) {
    return {static_cast<Index>(packed & kMaxIndex), static_cast<Index>(packed >> 32U)};
  }

  /// Counts an item, and returns the count before it.
  LACUT_BODY Count append(Index size = 0) const {
    return unpack(atomic_add(word, std::int64_t{size} << 32U | 1));
  }
};

/// Every kernel that appends must be queued before any later counter is made or read.
class Counter {
 public:
  CounterView view() const { return {page_->words.data() + slot_}; }

  Count read() const {
    if (slot_ >= std::ssize(page_->fetched)) {
      page_->fetched = page_->words.download();
      page_->fetched.resize(page_->used);
    }
    return CounterView::unpack(page_->fetched[slot_]);
  }

 private:
  friend class Counters;

  struct Page {
    Array<std::int64_t> words;
    Index used = 0;
    std::vector<std::int64_t> fetched{};
  };

  explicit Counter(std::shared_ptr<Page> page) : page_(std::move(page)), slot_(page_->used++) {}

  std::shared_ptr<Page> page_;
  Index slot_;
};

/// Hands out counters that stand at 0, from pages that are cleared at once.
class Counters {
 public:
  static constexpr Index kPageSize = 64;

  Counter next(Device& device) {
    if (page_ == nullptr || page_->used == kPageSize) {
      Array<std::int64_t> words(device, kPageSize);
      device.clear(words.data(), kPageSize * sizeof(std::int64_t));
      page_ = std::make_shared<Counter::Page>(Counter::Page{std::move(words)});
    }
    return Counter(page_);
  }

 private:
  std::shared_ptr<Counter::Page> page_;
};

}  // namespace lacut::la::cuda
