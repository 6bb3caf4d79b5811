// Masked products over (plus, times). The left factor's row is spread into a dense array once for
// all its masked positions, and the right factor's row is then walked against it. S² is never
// stored.
#include "cpu/products.hpp"

namespace lacut::la::cpu {
namespace {

/// Calls visit(node) with the end of each walk of `Hops` entries from `start`.
template <int Hops, class Visit>
void walk(CsrView<Width> s, Index start, Visit visit) {
  // Where nodes are numbered along a grid, the next walks pass through the next rows.
  constexpr Index kAhead = 32;
  prefetch(s.offsets + start + kAhead);
  prefetch(s.columns + s.begin(start) + kAhead);
  for (Index e = s.begin(start), end = s.end(start); e < end; ++e) {
    if constexpr (Hops == 1) {
      visit(s.columns[e]);
    } else {
      walk<Hops - 1>(s, s.columns[e], visit);
    }
  }
}

/// In two stages, since a row's place must be known before the row can be asked for.
void prefetch_right_rows(CsrView<Width> s, std::span<const MaskEntry> mask, std::size_t next) {
  if (next + kPrefetchDistance >= mask.size()) return;
  prefetch(s.offsets + mask[next + kPrefetchDistance].column);
  prefetch(s.columns + s.begin(mask[next + kPrefetchDistance / 2].column));
}

template <int LeftHops, int RightHops>
void multiply(CsrView<Width> s, std::span<const MaskEntry> mask, std::uint32_t* left, double* out) {
  for (std::size_t next = 0; next < mask.size();) {
    const Index row = mask[next].row;
    walk<LeftHops>(s, row, [=](Index node) { ++left[node]; });
    for (; next < mask.size() && mask[next].row == row; ++next) {
      prefetch_right_rows(s, mask, next);
      std::int64_t walks = 0;
      walk<RightHops>(s, mask[next].column, [&](Index node) { walks += left[node]; });
      out[next] = static_cast<double>(walks);
    }
    walk<LeftHops>(s, row, [=](Index node) { left[node] = 0; });
  }
}

}  // namespace

Array<double> FusedProducts::count_walks(const WidthMatrix& s, const Array<MaskEntry>& mask,
                                         int hops) {
  constexpr std::int64_t kWorkPerHop = 4;
  const auto kernel = hops == 2 ? multiply<1, 1> : hops == 3 ? multiply<2, 1> : multiply<2, 2>;
  if (mask.empty()) return {};
  Array<double> result(executor_.memory(), mask.size());
  std::vector<Array<std::uint32_t>> left_rows(executor_.team().size());
  for (auto& row : left_rows) row = filled<std::uint32_t>(executor_, s.rows(), 0);
  const Range range(mask.size(), kWorkPerHop * hops * mask.size());
  executor_.team().run(Chunking(range), [&](const Chunk& chunk) {
    kernel(s.view(), {mask.data() + chunk.begin, mask.data() + chunk.end},
           left_rows[chunk.thread].data(), result.data() + chunk.begin);
  });
  return result;
}

}  // namespace lacut::la::cpu
