#include "solver/anneal/table_gains.hpp"

#include <cmath>
#include <numeric>

#include "cpu/dispatch.hpp"

namespace lacut::solver {
namespace {

struct TableCosts {
  /// A vector loop over a full row beats a sparse row down to this density.
  std::int64_t most_places_per_entry = 6;
  /// The work of a visit and of a move, as timed on the CPU.
  std::int64_t work_per_visit = 4;
  Index work_per_move = 10;
  Index places_per_work = 12;
};
constexpr TableCosts kTable;

}  // namespace

bool DenseCosts::fills_enough(const Matrix& a) {
  return std::int64_t{a.rows()} * a.rows() <= kTable.most_places_per_entry * a.entries();
}

bool DenseCosts::suit(const Matrix& a) {
  return fills_enough(a) && std::ranges::find(a.values, kCannotLink) == a.values.end();
}

DenseCosts::DenseCosts(const Matrix& a) : nodes_(a.rows()), values_(std::int64_t{nodes_} * nodes_) {
  constexpr int kBitsOfSum = 29;  // a row then sums to less than 2³⁰
  Cost heaviest_row = 1;
  for (Index u = 0; u < nodes_; ++u) {
    Cost weight = 0;
    for (Index e = a.offsets[u]; e < a.offsets[u + 1]; ++e) weight += std::fabs(a.values[e]);
    heaviest_row = std::max(heaviest_row, weight);
  }
  const double scale = std::ldexp(1.0, kBitsOfSum - std::ilogb(heaviest_row));
  for (Index u = 0; u < nodes_; ++u) {
    for (Index e = a.offsets[u]; e < a.offsets[u + 1]; ++e) {
      values_[std::int64_t{u} * nodes_ + a.columns[e]] =
          static_cast<std::int32_t>(a.values[e] * scale);
    }
  }
}

TableGains::TableGains(const DenseCosts& a, Labels labels)
    : a_(a),
      clusters_(std::move(labels)),
      table_(std::int64_t{clusters_.bound()} * a.nodes()),
      live_(clusters_.bound()) {
  std::iota(live_.begin(), live_.end(), 0);
  for (Index node = 0; node < a.nodes(); ++node) {
    std::int32_t* sums = column(clusters_.of(node));
    std::transform(sums, sums + a.nodes(), a.row(node), sums, std::plus{});
  }
}

Move TableGains::best_move(Index node) {
  constexpr std::int32_t kNoMove = std::numeric_limits<std::int32_t>::min();
  const Index own = clusters_.of(node);
  std::int32_t strongest = clusters_.size(own) > 1 ? 0 : kNoMove;
  Index target = kNewCluster;
  for (const Index cluster : live_) {
    const std::int32_t attraction = la::select(cluster == own, kNoMove, column(cluster)[node]);
    target = la::select(attraction > strongest, cluster, target);
    strongest = std::max(strongest, attraction);
  }
  work_ += kTable.work_per_visit + std::ssize(live_) / 2;
  if (strongest == kNoMove) return {};
  return {target, static_cast<Cost>(strongest) - column(own)[node]};
}

bool TableGains::apply(Index node, Index target) {
  const Index source = clusters_.of(node);
  target = clusters_.move(node, target);
  if (clusters_.size(source) == 0) std::erase(live_, source);
  if (clusters_.size(target) == 1) live_.push_back(target);
  table_.resize(std::int64_t{clusters_.bound()} * a_.nodes());
  la::cpu::with_widest_vectors(
      [from = column(source), to = column(target), costs = a_.row(node), nodes = a_.nodes()] {
#pragma omp simd
        for (Index other = 0; other < nodes; ++other) {
          from[other] -= costs[other];
          to[other] += costs[other];
        }
      });
  work_ += kTable.work_per_move + a_.nodes() / kTable.places_per_work;
  return true;
}

}  // namespace lacut::solver
