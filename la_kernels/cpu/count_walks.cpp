// Masked products over (plus, times). The left factor's row is summed in a table once for
// all its masked positions, and the right factor's row is then walked against it. S² is never
// stored.
#include "cpu/products.hpp"

namespace lacut::la::cpu {
namespace {

/// Calls visit(node) with the end of each walk of `Hops` entries from `start`.
template <int Hops, class Visit>
void walk(CsrView<Width> s, Index start, Visit visit) {
  if constexpr (Hops == 0) {
    visit(start);
  } else {
    // Where nodes are numbered along a grid, the next walks pass through the next rows.
    constexpr Index kAhead = 32;
    prefetch(s.offsets + start + kAhead);
    prefetch(s.columns + s.begin(start) + kAhead);
    for (Index e = s.begin(start), end = s.end(start); e < end; ++e) {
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

/// A row of S or of S².
class LeftRow {
 public:
  explicit LeftRow(SlotTable& slots) : slots_(slots) {}

  template <int Hops>
  void form(const WidthMatrix& s, Index row) {
    slots_.clear(s.rows());
    walk<Hops - 1>(s.view(), row, [&, view = s.view()](Index node) {
      const Index length = view.length(node);
      if (std::ssize(counts_) <= slots_.size() + length) counts_.resize(slots_.size() + length + 1);
      std::uint32_t* count = counts_.data() + 1;
      slots_.insert(
          length, [columns = view.columns + view.begin(node)](Index i) { return columns[i]; },
          [=](Index, Index, Index slot) { count[slot] = 1; },
          [=](Index, Index slot) { ++count[slot]; });
    });
  }

  template <int Hops>
  double dot(CsrView<Width> s, Index right_row) const {
    std::int64_t walks = 0;
    walk<Hops>(s, right_row,
               [&walks, slot_of = slots_.lookup(), count = counts_.data() + 1](Index node) {
                 walks += count[slot_of[node]];
               });
    return static_cast<double>(walks);
  }

 private:
  SlotTable& slots_;
  std::vector<std::uint32_t> counts_{0};  ///< of kNone, and then of each slot
};

template <int LeftHops, int RightHops>
void multiply(const WidthMatrix& s, std::span<const MaskEntry> mask, SlotTable& slots,
              double* out) {
  LeftRow left(slots);
  for (std::size_t next = 0; next < mask.size(); ++next) {
    if (next == 0 || mask[next].row != mask[next - 1].row) left.form<LeftHops>(s, mask[next].row);
    prefetch_right_rows(s.view(), mask, next);
    out[next] = left.dot<RightHops>(s.view(), mask[next].column);
  }
}

}  // namespace

Array<double> FusedProducts::count_walks(const WidthMatrix& s, const Array<MaskEntry>& mask,
                                         int hops) {
  constexpr std::int64_t kWorkPerHop = 4;
  const auto kernel = hops == 2 ? multiply<1, 1> : hops == 3 ? multiply<2, 1> : multiply<2, 2>;
  if (mask.empty()) return {};
  Array<double> result(executor_.memory(), mask.size());
  const Range range(mask.size(), kWorkPerHop * hops * mask.size());
  executor_.team().run(Chunking(range), [&](const Chunk& chunk) {
    kernel(s, {mask.data() + chunk.begin, mask.data() + chunk.end}, executor_.slots(chunk),
           result.data() + chunk.begin);
  });
  return result;
}

}  // namespace lacut::la::cpu
