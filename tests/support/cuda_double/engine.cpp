// The cuda back end's own sources on the host. Loops run in a shuffled order, so a body that
// depends on another's having run gives a wrong result, as it would on a GPU.
#include <numeric>

#include "api/backends/cuda_engine.hpp"
#include "support/cuda_double/state.hpp"

namespace lacut::api {
namespace {

using la::Index;
using la::cuda::Device;

class Launch {
 public:
  explicit Launch(Device& device) {
    if (!cuda_double::is_current(device.stream()) || cuda_double::is_told_to_fail("launch"))
      la::cuda::check(cudaErrorUnknown, "a kernel's launch");
    ++cuda_double::counts().launches;
  }

 private:
  cuda_double::DeviceAccess access_;
};

struct ShuffledHost {
  /// Runs of items in the order (stride · i + start) mod runs, with a stride that shares no factor
  /// with their number. Only a long loop has more than one item in a run, which spares the caches.
  static void for_each(Device& device, Index count, const std::function<void(Index)>& body) {
    constexpr std::int64_t kMostRuns = 1 << 14;
    const Launch launch(device);
    const std::int64_t length = count / kMostRuns + 1;
    const std::int64_t runs = (count - 1) / length + 1;
    auto stride = static_cast<std::int64_t>(cuda_double::state().random() % runs);
    const auto start = static_cast<std::int64_t>(cuda_double::state().random() % runs);
    while (std::gcd(stride, runs) != 1) ++stride;
    for (std::int64_t i = 0; i < runs; ++i) {
      const std::int64_t first = (stride * i + start) % runs * length;
      for (auto item = static_cast<Index>(std::min<std::int64_t>(first + length, count));
           item > first;)
        body(--item);
    }
  }

  template <class T, class Term, class Combine>
  static la::Array<T> reduce(Device& device, la::Range range, T zero, const Term& term,
                             Combine combine) {
    la::Array<T> total(device, 1);
    const cuda_double::DeviceAccess access;
    total[0] = zero;
    for_each(device, range.count, [&](Index i) { total[0] = combine(total[0], T{term(i)}); });
    return total;
  }

  static void scan(Device& device, la::Range range, const std::function<Index(Index)>& length,
                   Index* starts) {
    const cuda_double::DeviceAccess access;
    for_each(device, range.count + 1,
             [&](Index i) { starts[i] = i < range.count ? length(i) : 0; });
    std::exclusive_scan(starts, starts + range.count + 1, starts, 0);
  }

  template <class Word>
  static void sort(Device& device, la::cuda::Keyed<Word>& items, la::cuda::Keyed<Word>& spare,
                   int bits) {
    const Launch launch(device);
    const Word mask = ~Word{0} >> (std::numeric_limits<Word>::digits - bits);
    std::vector<std::pair<Word, Index>> sorted;
    sorted.reserve(items.keys.size());
    for (Index i = 0; i < items.keys.size(); ++i) sorted.emplace_back(items.keys[i] & mask, i);
    std::ranges::sort(sorted);
    for (Index i = 0; i < items.keys.size(); ++i) {
      spare.keys[i] = items.keys[sorted[i].second];
      spare.order[i] = items.order[sorted[i].second];
    }
    std::swap(items, spare);
  }
};

}  // namespace

std::unique_ptr<Engine> make_cuda_engine(const Options& options) {
  return std::make_unique<CudaEngine<ShuffledHost>>(options);
}

void test_cuda_device(int device) {
  test_once<ShuffledHost>(device);
}

}  // namespace lacut::api
