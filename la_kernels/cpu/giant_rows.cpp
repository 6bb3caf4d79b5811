#include "cpu/giant_rows.hpp"

#include <numeric>

namespace lacut::la::cpu {
namespace {

/// With so many pieces of work for each thread, the busiest has little more than the mean.
constexpr Index kPiecesPerThread = 4;
/// Enough to tell the size of a piece to within a third.
constexpr Index kSamplesPerPiece = 12;

}  // namespace

std::vector<Index> sample_clusters(const Team& team, const Matrix& a, const Partition& k) {
  constexpr Index kFewestEntriesPerPiece = 1 << 12;
  const Index pieces =
      std::min(kPiecesPerThread * team.size(), a.entries() / kFewestEntriesPerPiece);
  if (team.size() == 1 || pieces < 2) return {};
  // A is symmetric, so a node is as often a column as its row is long.
  std::vector<Index> sample(pieces * kSamplesPerPiece);
  const Index stride = a.entries() / static_cast<Index>(sample.size());
  for (Index i = 0; i < std::ssize(sample); ++i) sample[i] = k.labels[a.columns[i * stride]];
  std::ranges::sort(sample);
  return sample;
}

GiantRows::GiantRows(Loops& loops, const Matrix& a, const Partition& k,
                     std::span<const Index> sample) {
  places_.clear(k.clusters);
  for (std::size_t i = kSamplesPerPiece; i < sample.size(); ++i) {
    const bool fills_a_piece = sample[i] == sample[i - kSamplesPerPiece];
    if (fills_a_piece && places_.insert(sample[i]) == std::ssize(clusters_)) {
      clusters_.push_back(sample[i]);
    }
  }
  if (clusters_.empty()) return;
  const Chunking stretches = Chunking::into(a.row_range(), kPiecesPerThread * loops.team().size());
  parts_.resize(stretches.count());
  loops.team().run(stretches,
                   [&](const Chunk& nodes) { sum_part(a, k, nodes, loops.slots(nodes)); });
}

void GiantRows::sum_part(const Matrix& a, const Partition& k, const Chunk& nodes,
                         SlotTable& slots) {
  const Index* label = k.labels.data();
  const SlotTable::Lookup place_of = places();
  std::vector<std::vector<Index>> members(clusters_.size());
  for (Index node = nodes.begin; node < nodes.end; ++node) {
    const Index place = place_of[label[node]];
    if (place != kNone) members[place].push_back(node);
  }
  Part& part = parts_[nodes.number].value;
  part.sums.restart(slots, k.clusters);
  part.starts.push_back(0);
  for (std::size_t place = 0; place < clusters_.size(); ++place) {
    part.sums.open_row(clusters_[place]);
    for (const Index node : members[place]) {
      const Index* columns = a.columns.data() + a.offsets[node];
      part.sums.add(a.values.data() + a.offsets[node], a.view().length(node),
                    [=](Index i) { return label[columns[i]]; });
    }
    part.diagonal.push_back(part.sums.close_row());
    part.starts.push_back(part.sums.size());
  }
}

void GiantRows::add_to(Accumulator& sums, Index place) const {
  for (const auto& [part] : parts_) {
    const Index start = part.starts[place];
    sums.add(&part.diagonal[place], 1, [&](Index) { return clusters_[place]; });
    sums.add(part.sums.values() + start, part.starts[place + 1] - start,
             [columns = part.sums.columns() + start](Index i) { return columns[i]; });
  }
}

std::vector<Index> cluster_chunks(const Team& team, const Matrix& a, const Partition& k,
                                  std::span<const Index> sample, const GiantRows& giants) {
  constexpr std::size_t kSamplesPerChunk = kSamplesPerPiece / 3;
  std::vector<Index> starts{k.clusters};
  const Chunking even = chunking_for_waves(team, Range(k.clusters, a.entries()));
  for (Index chunk = 0; chunk < even.count(); ++chunk) starts.push_back(even.chunk(chunk, 0).begin);
  for (std::size_t i = 0; i < sample.size(); i += kSamplesPerChunk) starts.push_back(sample[i]);
  for (const Index giant : giants.clusters()) starts.push_back(giant + 1);
  std::ranges::sort(starts);
  starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
  return starts;
}

}  // namespace lacut::la::cpu
