// The four things that the executor asks of a GPU: a loop, a reduction, a scan and a sort.
#pragma once

#include <cub/block/block_reduce.cuh>
#include <cub/block/block_scan.cuh>
#include <cub/device/device_radix_sort.cuh>
#include <cub/device/device_scan.cuh>

#include "cuda/loops.hpp"

namespace lacut::la::cuda {

inline constexpr unsigned kThreadsPerBlock = 128;

template <class Body>
__global__ void __launch_bounds__(kThreadsPerBlock) run_body(unsigned count, Body body) {
  const unsigned i = blockIdx.x * kThreadsPerBlock + threadIdx.x;
  if (i < count) body(static_cast<Index>(i));
}

/// About as many entries as one block reads in the time that another launch would take.
inline constexpr std::int64_t kWorkPerBlock = 8192;

template <class T>
struct Stored {
  const T* values;

  __device__ T operator()(Index i) const { return values[i]; }
};

/// Leaves one total for each block.
template <class T, class Term, class Combine>
__global__ void __launch_bounds__(kThreadsPerBlock)
    reduce_blocks(unsigned count, T total, Term term, Combine combine, T* totals) {
  using BlockReduce = cub::BlockReduce<T, kThreadsPerBlock>;
  __shared__ typename BlockReduce::TempStorage storage;
  for (unsigned i = blockIdx.x * kThreadsPerBlock + threadIdx.x; i < count;
       i += gridDim.x * kThreadsPerBlock) {
    total = combine(total, T{term(static_cast<Index>(i))});
  }
  total = BlockReduce(storage).Reduce(total, combine);
  if (threadIdx.x == 0) totals[blockIdx.x] = total;
}

/// The whole scan in one block, in which each thread takes consecutive items.
template <class Length>
__global__ void __launch_bounds__(kThreadsPerBlock)
    scan_in_block(Index count, Length length, Index* starts) {
  using BlockScan = cub::BlockScan<Index, kThreadsPerBlock, cub::BLOCK_SCAN_WARP_SCANS>;
  __shared__ typename BlockScan::TempStorage storage;
  const auto begin = static_cast<Index>(count * threadIdx.x / kThreadsPerBlock);
  const auto end = static_cast<Index>(count * (threadIdx.x + 1) / kThreadsPerBlock);
  Index sum = 0;
  for (Index i = begin; i < end; ++i) sum += starts[i] = length(i);
  BlockScan(storage).ExclusiveSum(sum, sum);
  for (Index i = begin; i < end; ++i) sum += std::exchange(starts[i], sum);
  if (threadIdx.x + 1 == kThreadsPerBlock) starts[count] = sum;
}

struct GpuSystem {
  template <class Body>
  static void for_each(Device& device, Index count, const Body& body) {
    const unsigned blocks = (static_cast<unsigned>(count) - 1) / kThreadsPerBlock + 1;
    run_body<<<blocks, kThreadsPerBlock, 0, device.stream()>>>(count, body);
    check_launch();
  }

  /// The total comes first in the array.
  template <class T, class Term, class Combine>
  static Array<T> reduce(Device& device, Range range, T zero, const Term& term, Combine combine) {
    constexpr std::int64_t kMostBlocks = 2048;
    const auto blocks =
        static_cast<Index>(std::min(range.work / kWorkPerBlock / 2 + 1, kMostBlocks));
    Array<T> totals(device, blocks);
    reduce_blocks<<<blocks, kThreadsPerBlock, 0, device.stream()>>>(range.count, zero, term,
                                                                    combine, totals.data());
    check_launch();
    return blocks == 1 ? std::move(totals)
                       : reduce(device, blocks, zero, Stored<T>{totals.data()}, combine);
  }

  template <class Length>
  static void scan(Device& device, Range range, const Length& length, Index* starts) {
    const Index count = range.count;
    if (range.work <= kWorkPerBlock) return scan_at_once(device, count, length, starts);
    for_each(device, count + 1, [=] __device__(Index i) { starts[i] = i < count ? length(i) : 0; });
    if (count <= kWorkPerBlock) return scan_at_once(device, count, Stored<Index>{starts}, starts);
    with_storage(device, "cub::DeviceScan", [&](void* storage, std::size_t& bytes) {
      return cub::DeviceScan::ExclusiveSum(storage, bytes, starts, starts, count + 1,
                                           device.stream());
    });
  }

  /// Stable, by the lowest `bits` bits of the keys.
  template <class Word>
  static void sort(Device& device, Keyed<Word>& items, Keyed<Word>& spare, int bits) {
    cub::DoubleBuffer<Word> keys(items.keys.data(), spare.keys.data());
    cub::DoubleBuffer<Index> order(items.order.data(), spare.order.data());
    with_storage(device, "cub::DeviceRadixSort", [&](void* storage, std::size_t& bytes) {
      return cub::DeviceRadixSort::SortPairs(storage, bytes, keys, order, items.keys.size(), 0,
                                             bits, device.stream());
    });
    if (keys.selector != 0) std::swap(items.keys, spare.keys);
    if (order.selector != 0) std::swap(items.order, spare.order);
  }

 private:
  static void check_launch() { check(cudaGetLastError(), "a kernel's launch"); }

  template <class Length>
  static void scan_at_once(Device& device, Index count, const Length& length, Index* starts) {
    scan_in_block<<<1, kThreadsPerBlock, 0, device.stream()>>>(count, length, starts);
    check_launch();
  }

  /// CUB's algorithms are called twice: first to ask for their storage.
  template <class Algorithm>
  static void with_storage(Device& device, const char* name, Algorithm algorithm) {
    WorkBuffer storage;
    check(algorithm(nullptr, storage.bytes), name);
    check(algorithm(storage.allocate(device), storage.bytes), name);
  }
};

}  // namespace lacut::la::cuda
