// The cuda back end's own sources on Thrust's host system. Loops run in a shuffled order, so a body
// that depends on another's having run gives a wrong result, as it would on a GPU.
#include <thrust/iterator/counting_iterator.h>
#include <thrust/iterator/transform_iterator.h>
#include <thrust/system/cpp/execution_policy.h>

#include <numeric>

#include "cuda/double/state.hpp"
#include "solver/backends/cuda_engine.hpp"
#include "solver/backends/engines.hpp"

namespace lacut::solver {
namespace {

/// i ↦ (stride · i + start) mod count, with a stride that shares no factor with the count.
struct Shuffle {
  std::int64_t count;
  std::int64_t stride;
  std::int64_t start;

  Index operator()(Index i) const { return static_cast<Index>((stride * i + start) % count); }
};

struct ShuffledHost {
  template <class Algorithm>
  static void launch(la::cuda::Device& device, Algorithm algorithm) {
    if (cuda_double::is_told_to_fail("launch"))
      la::cuda::check(cudaErrorUnknown, "a Thrust algorithm");
    const cuda_double::DeviceAccess access;
    la::cuda::PoolAllocator allocator{&device};
    algorithm(thrust::cpp::par(allocator));
  }

  static auto order(Index count) {
    thread_local std::uint32_t launches = 0;
    const std::uint32_t random = la::scramble(++launches);
    Shuffle shuffle{count, random % count, la::scramble(random) % count};
    while (std::gcd(shuffle.stride, shuffle.count) != 1) ++shuffle.stride;
    return thrust::make_transform_iterator(thrust::counting_iterator<Index>(0), shuffle);
  }
};

}  // namespace

std::unique_ptr<Engine> make_cuda_engine(const Options& options) {
  return std::make_unique<CudaEngine<ShuffledHost>>(options);
}

}  // namespace lacut::solver
