#include "solver/image/seeds.hpp"

#include <map>

#include "graph/message.hpp"
#include "lacut/error.hpp"

namespace lacut::solver {
namespace {

/// Of the nodes with their seeds, in ascending order. It names the smallest seed that shares one.
void refuse_clash(const std::vector<std::pair<Index, std::uint64_t>>& named) {
  std::optional<std::pair<std::uint64_t, std::uint64_t>> clash;
  for (std::size_t i = 1; i < named.size(); ++i) {
    const std::pair names(named[i - 1].second, named[i].second);
    if (named[i - 1].first == named[i].first) clash = std::min(clash.value_or(names), names);
  }
  if (clash)
    throw InvalidInput(
        text("the seeds ", clash->first, " and ", clash->second, " lie in one superpixel"));
}

}  // namespace

Seeds::Seeds(Run& run, const Image& image, const Partition& k, const SeedPixels& seeds)
    : run_(run), image_(image), k_(k), constraints_{k.clusters} {
  if (seeds.pixels.empty()) return;
  const std::vector<Index> nodes =
      run.partitions().compose({{run.memory(), seeds.pixels}, k.nodes()}, k).labels.download();
  std::vector<std::pair<Index, std::uint64_t>> named;
  for (std::size_t i = 0; i < nodes.size(); ++i) named.emplace_back(nodes[i], seeds.names[i]);
  std::ranges::sort(named);
  named.erase(std::unique(named.begin(), named.end()), named.end());
  refuse_clash(named);

  std::map<std::uint64_t, Index> leader_of;
  std::vector<Index> u;
  std::vector<Index> v;
  for (const auto& [node, name] : named) {
    const auto [leader, is_new] = leader_of.try_emplace(name, node);
    if (is_new) leaders_.push_back(node);
    u.push_back(node);
    v.push_back(leader->second);
  }
  std::vector<Cost> costs(u.size(), la::kInfinity);
  const auto upload = [&] {
    constraints_ = {k.clusters, {run.memory(), u}, {run.memory(), v}, {run.memory(), costs}};
  };
  upload();
  for (const auto [one, other] : rivals()) {
    u.push_back(one);
    v.push_back(other);
    costs.push_back(kCannotLink);
  }
  upload();
}

void Seeds::part(Partition& clustering) const {
  if (leaders_.empty()) return;
  std::vector<Index> clusters = at_leaders(clustering);
  std::ranges::sort(clusters);
  if (std::ranges::adjacent_find(clusters) == clusters.end()) return;
  clustering = run_.partitions().renumber(basins({image_.layout.base(), std::move(clustering)}));
}

std::vector<Index> Seeds::at_leaders(const Partition& labels) const {
  return run_.partitions()
      .compose({{run_.memory(), leaders_}, labels.nodes()}, labels)
      .labels.download();
}

Partition Seeds::basins(const ContactRule& rule) const {
  const Partition groups = run_.input().must_link_groups(constraints_.view(), la::kInfinity);
  const Array<std::uint8_t> is_seed =
      run_.image().anchors(image_, k_, groups, constraints_.u, la::kMaxIndex);
  return run_.partitions().compose(
      run_.image().watershed(run_.image().contacts(image_, k_, is_seed, rule), is_seed), groups);
}

std::vector<la::Position> Seeds::rivals() const {
  std::vector<la::Position> pairs;
  const std::int64_t count = std::ssize(leaders_);
  if (count * (count - 1) / 2 <= k_.clusters) {
    for (std::size_t i = 0; i < leaders_.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) pairs.push_back({leaders_[i], leaders_[j]});
    }
    return pairs;
  }
  const Partition basin = basins({image_.layout.touching()});
  std::map<Index, Index> leader_of;
  for (std::size_t i = 0; const Index label : at_leaders(basin)) leader_of[label] = leaders_[i++];
  const RegionGraph touching = run_.image().region_graph(
      image_, run_.partitions().compose(k_, basin), image_.layout.touching(), Measure::Margin);
  const std::vector<Index> others = touching.sums.v.download();
  for (std::size_t i = 0; const Index one : touching.sums.u.download())
    pairs.push_back({leader_of.at(one), leader_of.at(others[i++])});
  return pairs;
}

}  // namespace lacut::solver
