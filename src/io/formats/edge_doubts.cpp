// Doubts about a table's reading that only its whole graph can raise.
#include <cmath>
#include <functional>

#include "io/formats/table.hpp"
#include "io/table/header_names.hpp"
#include "io/text/node_names.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

using detail::GraphData;

/// In a shorter table, much happens by chance.
constexpr std::size_t kFewestToJudge = 7;

/// As `nodes edges` above pairs, or `rows columns entries`.
bool starts_with_sizes(const GraphData& data, const Reading& reading) {
  if (!data.names.empty() || data.costs.size() < 4 || data.id(data.u[0]) == 0) return false;
  const std::int64_t u = data.id(data.u[0]);
  const std::int64_t v = data.id(data.v[0]);
  const std::int64_t others = std::ssize(data.costs) - 1;
  if (reading.is_unweighted()) return v == others && u + 2 >= data.nodes;
  return data.costs[0] == static_cast<double>(others) && std::max(u, v) >= data.id(data.nodes - 1);
}

bool recurs(const GraphData& data, Node node) {
  return std::find(data.u.begin() + 1, data.u.end(), node) != data.u.end() ||
         std::find(data.v.begin() + 1, data.v.end(), node) != data.v.end();
}

/// As pandas calls the columns of an array: 0, 1 and so on.
bool starts_with_numbering(const GraphData& data, const Reading& reading) {
  const auto is_own_place = [&](Node node, std::size_t end) {
    return data.names.empty() && std::cmp_equal(data.id(node), reading.columns[end]);
  };
  if (!is_own_place(data.u[0], 0) || !is_own_place(data.v[0], 1)) return false;
  if (reading.is_unweighted()) return !recurs(data, data.u[0]) && !recurs(data, data.v[0]);
  if (data.costs[0] != static_cast<double>(reading.columns[2])) return false;
  if (data.costs.size() >= kFewestToJudge || !recurs(data, data.u[0])) return true;
  for (std::size_t e = 1; e < data.costs.size(); ++e) {
    if (data.u[e] == data.u[0] && data.v[e] == data.v[0]) return true;
  }
  return false;
}

/// As pandas' name 0 for a column, or the year in the title "Edges of 2019".
bool has_odd_first_cost(const GraphData& data, const Reading& reading) {
  constexpr double kFarLarger = 10;
  const auto is_dwarfed = [&](double cost) { return kFarLarger * std::fabs(cost) < data.costs[0]; };
  return data.costs[0] == 0 || (reading.separator == kBlanks &&
                                std::all_of(data.costs.begin() + 1, data.costs.end(), is_dwarfed));
}

const char* doubt_on_first_edge(const GraphData& data, const Reading& reading) {
  if (starts_with_sizes(data, reading)) return "it also gives the numbers of nodes and edges";
  if (reading.separator != kBlanks && data.costs.size() > 1 && starts_with_numbering(data, reading))
    return "pandas writes such a header";
  const bool has_lone_names = !data.names.empty() && data.costs.size() > 2 &&
                              (reading.is_unweighted() || has_odd_first_cost(data, reading)) &&
                              !recurs(data, data.u[0]) && !recurs(data, data.v[0]);
  return has_lone_names ? "its names never recur, as in a header" : nullptr;
}

/// Brca1 and Brca2 are twins as well as Gene1 and Gene2.
bool may_start_with_twin_nodes(const GraphData& data, const Reading& reading) {
  if (!reading.is_unweighted() || data.names.empty() || !twin_names(reading.header) ||
      named_nodes(reading.header))
    return false;
  return std::ranges::any_of(reading.columns, [&](std::size_t column) {
    const std::string_view name = cell_of(reading.header, column);
    return name != lower_case(name) || find_node(data, name);
  });
}

const char* doubt_on_weights(const GraphData& data, const Reading& reading) {
  const std::vector<double>& costs = data.costs;
  if (std::ranges::all_of(costs, [](double cost) { return cost == 0; })) return "are all zeros";
  const auto is_no_next_id = [](double before, double next) {
    return before < 0 || next <= before || next != std::trunc(next);
  };
  const bool could_be_ids = costs.size() >= kFewestToJudge && !named_cost(reading.header) &&
                            std::ranges::adjacent_find(costs, is_no_next_id) == costs.end();
  return could_be_ids ? "ascend as ids or times do" : nullptr;
}

/// Without a cost, any line of two words passes for an edge.
std::string doubt_on_names(const GraphData& data, const Reading& reading) {
  constexpr std::ptrdiff_t kMostStrayWords = 2;
  if (data.names.empty() || !reading.is_unweighted()) return "";
  const std::string& first = data.names[data.u[0]];
  if ((first.starts_with('(') || first.starts_with('[')) && first.find_first_of(")]") == first.npos)
    return text("the node ", excerpt(first), " seems to keep a list's bracket; remove those");
  const auto is_disabled = [&](const std::string& name) {
    return name.starts_with('#') && find_node(data, name.substr(1));
  };
  if (const auto name = std::ranges::find_if(data.names, is_disabled); name != data.names.end())
    return text(excerpt(*name), " is taken as a node; a comment needs a blank after its #");
  const std::ptrdiff_t words = std::ranges::count_if(data.names, std::not_fn(is_numeric));
  if (words == 0 || words > kMostStrayWords || 3 * words > std::ssize(data.names)) return "";
  return text(excerpt(*std::ranges::find_if_not(data.names, is_numeric)),
              " is taken as a node, though the others are numbers");
}

}  // namespace

void add_doubts(const GraphData& data, const ReadOptions& options, Reading& reading) {
  if (data.costs.empty()) return;
  if (reading.claims.starts_with_edge && starts_with_sizes(data, reading) &&
      (data.u[0] == data.v[0] ||
       (reading.is_unweighted() && !recurs(data, data.v[0]) && data.v[0] > data.u[0])))
    throw Refusal({"the first line gives the numbers of nodes and edges",
                   {{.reading = "the edges below it", .header = true},
                    {.reading = "an edge", .header = false}}});
  if (const char* cause =
          reading.claims.starts_with_edge ? doubt_on_first_edge(data, reading) : nullptr)
    reading.doubts.push_back(
        {text("the first line is taken as an edge, but ", cause), {{.header = true}}});
  if (!options.header && options.columns.empty() && may_start_with_twin_nodes(data, reading))
    reading.doubts.push_back({"its header could be an edge", {{.header = false}}});

  const auto [u, v, cost] = reading.columns;
  const bool may_be_pairs = options.takes_pairs && options.columns.empty() && !reading.is_multicut;
  if (const char* cause = may_be_pairs ? doubt_on_weights(data, reading) : nullptr)
    reading.doubts.push_back({text("the weights ", cause), {choice_of(reading.header, {u, v, v})}});

  if (std::string cause = doubt_on_names(data, reading); !cause.empty())
    reading.doubts.push_back({std::move(cause)});
}

}  // namespace lacut::io
