#include "cpu/giant_row.hpp"

#include <array>

namespace lacut::la::cpu {

Index find_giant(const Matrix& a, const Partition& k) {
  constexpr Index kFewestEntries = 1 << 16;
  constexpr Index kSamples = 128;
  constexpr Index kLeastVotes = kSamples / 8;
  if (a.entries() < kFewestEntries) return kNone;

  // A is symmetric, so a node is as often a column as its row is long.
  std::array<Index, kSamples> votes{};
  for (Index i = 0; i < kSamples; ++i) votes[i] = k.labels[a.columns[i * (a.entries() / kSamples)]];
  const auto votes_for = [&](Index cluster) { return std::ranges::count(votes, cluster); };
  const Index winner = std::ranges::max(votes, {}, votes_for);
  return votes_for(winner) >= kLeastVotes ? winner : kNone;
}

GiantRow sum_in_parts(const Team& team, const Matrix& a, const Partition& k, Index cluster,
                      std::span<PerThread<Accumulator>> accumulators) {
  team.run(Chunking(team.size(), 1), [&](const Chunk& chunk) {
    accumulators[chunk.number].value.restart();
    accumulators[chunk.number].value.open_row(cluster);
  });
  const Index* label = k.labels.data();
  team.run(Chunking(a.row_range()), [&](const Chunk& chunk) {
    Accumulator& sums = accumulators[chunk.thread].value;
    for (Index node = chunk.begin; node < chunk.end; ++node) {
      if (label[node] != cluster) continue;
      const Index* columns = a.columns.data() + a.offsets[node];
      sums.add(a.values.data() + a.offsets[node], a.view().length(node),
               [=](Index i) { return label[columns[i]]; });
    }
  });

  GiantRow row{cluster, {}, {}};
  for (PerThread<Accumulator>& accumulator : accumulators) {
    Accumulator& sums = accumulator.value;
    row.columns.push_back(cluster);
    row.values.push_back(sums.close_row());
    row.columns.insert(row.columns.end(), sums.columns(), sums.columns() + sums.size());
    row.values.insert(row.values.end(), sums.values(), sums.values() + sums.size());
  }
  return row;
}

}  // namespace lacut::la::cpu
