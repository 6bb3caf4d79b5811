// Masked products over (max, min). The left factor's row is spread into a dense array once for all
// its masked positions; the right factor's row is then walked against it. P is never stored.
#include "cpu/products.hpp"

namespace lacut::la::cpu {
namespace {

/// Calls visit(node, width) for each walk of `Hops` entries from `start`.
template <int Hops, class Visit>
void walk(CsrView<Width> s, Index start, Visit visit) {
  // Where nodes are numbered along a grid, the next walks pass through the next rows.
  constexpr Index kAhead = 32;
  prefetch(s.offsets + start + kAhead);
  prefetch(s.columns + s.begin(start) + kAhead);
  prefetch(s.values + s.begin(start) + kAhead);
  for (Index first = s.begin(start), end = s.end(start); first < end; ++first) {
    const Index node = s.columns[first];
    const Width width = s.values[first];
    if constexpr (Hops == 1) {
      visit(node, width);
    } else {
      walk<Hops - 1>(s, node, [&](Index last, Width rest) { visit(last, std::min(width, rest)); });
    }
  }
}

/// In two stages, since a row's place must be known before the row can be asked for.
void prefetch_right_rows(CsrView<Width> s, std::span<const MaskEntry> mask, std::size_t next) {
  constexpr std::size_t kAhead = 8;
  if (next + 2 * kAhead >= mask.size()) return;
  prefetch(s.offsets + mask[next + 2 * kAhead].column);
  const Index first = s.begin(mask[next + kAhead].column);
  prefetch(s.columns + first);
  prefetch(s.values + first);
}

template <int LeftHops, int RightHops>
void multiply(CsrView<Width> s, std::span<const MaskEntry> mask, Width* left, Witness* out) {
  std::fill_n(out, mask.size(), 0);
  for (std::size_t next = 0; next < mask.size();) {
    if (mask[next].width == 0) {
      ++next;
      continue;
    }
    const Index row = mask[next].row;
    walk<LeftHops>(s, row, [=](Index node, Width w) { left[node] = std::max(left[node], w); });
    left[row] = 0;  // offdiag of the left factor
    for (; next < mask.size() && mask[next].row == row; ++next) {
      prefetch_right_rows(s, mask, next);
      if (mask[next].width == 0) continue;
      const Index column = mask[next].column;
      const Width hidden = std::exchange(left[column], 0);  // offdiag of the right factor
      Witness best = 0;
      walk<RightHops>(s, column, [&](Index node, Width width) {
        best = std::max(best, make_witness(std::min(width, left[node]), node));
      });
      left[column] = hidden;
      out[next] = width_of(best) > 0 ? best : 0;
    }
    walk<LeftHops>(s, row, [=](Index node, Width) { left[node] = 0; });
  }
}

}  // namespace

Array<Witness> FusedProducts::widest_walks(const WidthMatrix& s, const Array<MaskEntry>& mask,
                                           int hops) {
  constexpr std::int64_t kWorkPerHop = 4;
  const auto kernel = hops == 2 ? multiply<1, 1> : hops == 3 ? multiply<2, 1> : multiply<2, 2>;
  if (mask.empty()) return {};
  Array<Witness> result(executor_.memory(), mask.size());
  std::vector<Array<Width>> left_rows(executor_.team().size());
  for (Array<Width>& row : left_rows) row = filled<Width>(executor_, s.rows(), 0);
  const Range range(mask.size(), kWorkPerHop * hops * mask.size());
  executor_.team().run(Chunking(range), [&](const Chunk& chunk) {
    kernel(s.view(), {mask.data() + chunk.begin, mask.data() + chunk.end},
           left_rows[chunk.thread].data(), result.data() + chunk.begin);
  });
  return result;
}

}  // namespace lacut::la::cpu
