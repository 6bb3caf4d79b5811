#include "graph/node_ids.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>

#include "graph/message.hpp"

namespace lacut::detail {
namespace {

template <class Visit>
void for_each_end(const la::cpu::Team& team, GraphData& data, Visit visit) {
  team.run(la::cpu::Chunking(static_cast<la::Index>(data.u.size())),
           [&](const la::cpu::Chunk& chunk) {
             for (std::vector<Node>* ends : {&data.u, &data.v}) {
               std::for_each(ends->begin() + chunk.begin, ends->begin() + chunk.end, visit);
             }
           });
}

/// Replaces each code from 0 up by its rank among them, and returns them in ascending order.
std::vector<std::int64_t> rank_plain_ids(const la::cpu::Team& team, GraphData& data) {
  Node largest = -1;
  for_each_end(team, data,
               [&](Node code) { la::atomic_keep_best(&largest, code, std::greater{}); });
  std::vector<std::int64_t> ids;
  constexpr std::int64_t kSparsestTable = 4;  // ids for each edge, so memory follows the graph
  if (largest > kSparsestTable * std::ssize(data.u)) {
    std::ranges::copy_if(data.u, std::back_inserter(ids), [](Node code) { return code >= 0; });
    std::ranges::copy_if(data.v, std::back_inserter(ids), [](Node code) { return code >= 0; });
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    ids.shrink_to_fit();
    for_each_end(team, data, [&](Node& code) {
      if (code >= 0) code = static_cast<Node>(std::ranges::lower_bound(ids, code) - ids.begin());
    });
    return ids;
  }

  std::vector<std::uint8_t> used(static_cast<std::size_t>(std::int64_t{largest} + 1));
  for_each_end(team, data, [flags = used.data()](Node code) {
    if (code >= 0) la::atomic_store<std::uint8_t>(flags + code, 1);
  });
  ids.reserve(std::ranges::count(used, 1));
  for (Node id = 0; id < std::ssize(used); ++id) {
    if (used[id] != 0) ids.push_back(id);
  }
  if (ids.size() == used.size()) return ids;
  std::vector<Node> ranks(used.size());
  std::exclusive_scan(used.begin(), used.end(), ranks.begin(), Node{0});
  for_each_end(team, data, [&](Node& code) { code = code >= 0 ? ranks[code] : code; });
  return ids;
}

/// Sorts the keys, and returns the place that each went to.
template <class Key>
std::vector<Node> sort_keys(std::vector<Key>& keys) {
  std::vector<Node> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](Node a, Node b) { return keys[a] < keys[b]; });
  std::vector<Key> sorted;
  std::vector<Node> places(keys.size());
  for (const Node from : order) {
    places[from] = static_cast<Node>(sorted.size());
    sorted.push_back(std::move(keys[from]));
  }
  keys = std::move(sorted);
  return places;
}

}  // namespace

std::vector<Node> number_nodes(const la::cpu::Team& team, const NameCodes& codes, GraphData& data) {
  data.ids = rank_plain_ids(team, data);
  const auto plain = static_cast<Node>(data.ids.size());
  check_node_count(plain + std::ssize(codes));
  data.nodes = plain + static_cast<Node>(codes.size());
  if (codes.empty()) {
    if (plain > 0 && data.ids.back() - data.ids.front() == plain - 1) {
      data.first_id = data.ids.front();
      data.ids = std::vector<std::int64_t>();
    }
    return {};
  }

  bool all_numbers = true;
  data.ids.resize(data.nodes);
  for (const auto& [name, code] : codes) {
    std::int64_t& id = data.ids[plain + ~code];
    std::from_chars(name.data(), name.data() + name.size(), id);
    all_numbers = all_numbers && text(id) == name;
  }
  if (!all_numbers) {
    data.names.resize(data.nodes);
    for (Node node = 0; node < plain; ++node) data.names[node] = text(data.ids[node]);
    for (const auto& [name, code] : codes) data.names[plain + ~code] = name;
    data.ids = std::vector<std::int64_t>();
  }
  const std::vector<Node> places = all_numbers ? sort_keys(data.ids) : sort_keys(data.names);
  for_each_end(team, data, [&](Node& code) { code = places[code >= 0 ? code : plain + ~code]; });
  return {places.begin() + plain, places.end()};
}

std::optional<std::string> give_names(GraphData& data, const std::vector<std::string>& names) {
  NameCodes codes;
  for (const std::string& name : names) {
    if (name.empty() || !codes.try_emplace(name, ~static_cast<Node>(codes.size())).second)
      return name;
  }
  const la::cpu::Team team(1);
  for_each_end(team, data, [](Node& node) { node = ~node; });
  data.first_id = 0;
  std::vector<Node> nodes = number_nodes(team, codes, data);
  if (!std::ranges::is_sorted(nodes)) data.nodes_in_file_order = std::move(nodes);
  return std::nullopt;
}

}  // namespace lacut::detail
