// The executor of lacut/la/algorithms.hpp on Thrust.
//
// A `System` says where Thrust runs: launch(device, f) calls f(execution policy), and order(count)
// is an iterator over 0 … count − 1.
#pragma once

#include <thrust/for_each.h>
#include <thrust/reduce.h>
#include <thrust/scan.h>
#include <thrust/sort.h>

#include <algorithm>

#include "cuda/device.hpp"
#include "cuda/functors.hpp"

namespace lacut::la::cuda {

/// Takes Thrust's temporary storage from the device's pool.
struct PoolAllocator {
  using value_type = char;

  Device* device;

  char* allocate(std::ptrdiff_t bytes) const {
    return static_cast<char*>(device->allocate(std::max<std::size_t>(bytes, 1)));
  }
  void deallocate(char* block, std::size_t bytes) const noexcept { device->release(block, bytes); }
};

template <class System>
class Executor {
 public:
  explicit Executor(Device& device) : device_(device) {}

  Memory& memory() { return device_; }

  template <class Body>
  void for_each(Range range, const Body& body) {
    if (range.count == 0) return;
    System::launch(device_, [&](const auto& policy) {
      thrust::for_each_n(policy, System::order(range.count), range.count, body);
    });
  }

  template <class Body>
  void for_each_simd(Range range, const Body& body) {
    for_each(range, body);
  }

  /// The terms are stored first, because Thrust does not promise to evaluate each only once.
  template <class T, class Term, class Combine>
  T reduce(Range range, T zero, const Term& term, Combine combine) {
    return reduce_array(tabulate<T>(*this, range, term), zero, combine);
  }

  template <class Term, class Keep>
  SumAndCount sum_where(Range range, const Term& term, const Keep& keep) {
    return reduce(range, SumAndCount{}, CountKept<Term, Keep>{term, keep}, Plus{});
  }

  Index exclusive_scan(Array<Index>& array) {
    if (array.empty()) return 0;
    const Index last = array.read(array.size() - 1);
    System::launch(device_, [&](const auto& policy) {
      thrust::exclusive_scan(policy, array.data(), array.data() + array.size(), array.data());
    });
    return array.read(array.size() - 1) + last;
  }

  template <class T, class Body>
  Array<T> collect(Range range, Index /*at_most*/, const Body& body) {
    Array<Index> starts =
        tabulate<Index>(*this, range.count + 1, CountItems<T, Body>{body, range.count});
    Array<T> items(device_, exclusive_scan(starts));
    if (!items.empty()) for_each(range, WriteItems<T, Body>{body, starts.data(), items.data()});
    return items;
  }

  template <class T, class Body>
  void rewrite(Array<T>& array, const Body& body) {
    array = collect<T>(array.size(), array.size(), OnItems<T, Body>{body, array.data()});
  }

  template <class T, class Keep, class Body>
  Array<T> collect_entries(const Matrix& a, Index at_most, const Keep& keep, const Body& body) {
    return collect<T>(a.entries(), at_most,
                      OnEntries<T, Keep, Body>{keep, body, a.view(), a.rows()});
  }

  template <class T, class Term, class Combine, class Body>
  void fold_rows(const Matrix& a, T zero, const Term& term, Combine combine, const Body& body) {
    for_each(a.row_range(), FoldRow<T, Term, Combine, Body>{term, combine, body, a.view(), zero});
  }

  template <class T, class Generator>
  Array<T> sort_by_row(Index count, Index /*rows*/, const Generator& item) {
    Array<T> items = tabulate<T>(*this, count, item);
    sort(items);
    return items;
  }

 private:
  template <class T, class Combine>
  T reduce_array(const Array<T>& terms, T total, Combine combine) {
    if (terms.empty()) return total;
    System::launch(device_, [&](const auto& policy) {
      total = thrust::reduce(policy, terms.data(), terms.data() + terms.size(), total, combine);
    });
    return total;
  }

  template <class T>
  void sort(Array<T>& items) {
    if (items.empty()) return;
    System::launch(device_, [&](const auto& policy) {
      thrust::sort(policy, items.data(), items.data() + items.size());
    });
  }

  Device& device_;
};

}  // namespace lacut::la::cuda
