#include "solver/modes/user_steps.hpp"

#include <cmath>

#include "graph/message.hpp"
#include "lacut/error.hpp"
#include "solver/host/labels.hpp"
#include "solver/host/rows.hpp"

namespace lacut::solver {
namespace {

/// Sums of whole numbers below this are exact.
constexpr double kExactSums = 0x1p52;

template <class... Parts>
[[noreturn]] void refuse_result(const char* step, const Parts&... parts) {
  throw InvalidInput(text("the step \"", step, "\" ", parts...));
}

CompressedRows for_user(const Matrix& a) {
  return compressed(a.rows(), sorted_entries(a));
}

}  // namespace

Partition users_selection(Run& run, const Matrix& a) {
  const std::vector<Entry> entries = sorted_entries(a);
  std::vector<Node> labels = run.steps_in_context().select(compressed(a.rows(), entries));
  if (std::ssize(labels) != a.rows())
    refuse_result("select", "gave ", labels.size(), " labels for ", a.rows(), " nodes");
  for (const auto& [u, v, cost] : entries) {
    if (cost == kCannotLink && labels[u] == labels[v])
      refuse_result("select", "joins the nodes ", u, " and ", v, ", which cannot link (-inf)");
  }
  return partition_of(run.memory(), std::move(labels));
}

Triangles users_triangles(Run& run, const Matrix& a, const Triangles& kept) {
  struct WithCosts {
    Triangle corners;
    std::array<Cost, 3> costs;
  };
  std::vector<WithCosts> all;
  const std::vector<Cost> old = kept.costs.download();
  for (const Triangle& corners : kept.corners.download()) {
    const std::size_t t = all.size();
    const std::size_t stride = kept.size();
    all.push_back({corners, {old[t], old[stride + t], old[2 * stride + t]}});
  }
  for (const auto& [u, v, w] : run.steps_in_context().cycles(for_user(a))) {
    const Triangle t = make_triangle(u, v, w);
    if (t.row < 0 || t.last >= a.rows() || t.row == t.middle || t.middle == t.last)
      refuse_result("cycles", "gave ", u, ", ", v, ", ", w,
                    ", which are not three different nodes below ", a.rows());
    all.push_back({t, {}});
  }
  const auto key = [](const WithCosts& triangle) { return triangle.corners.sort_key(); };
  std::ranges::stable_sort(all, {}, key);
  const auto is_same = [&](const WithCosts& one, const WithCosts& other) {
    return key(one) == key(other);
  };
  all.erase(std::unique(all.begin(), all.end(), is_same), all.end());
  std::vector<Triangle> corners;
  std::vector<Cost> costs(3 * all.size());
  for (const WithCosts& triangle : all) {
    for (std::size_t side = 0; side < 3; ++side)
      costs[side * all.size() + corners.size()] = triangle.costs[side];
    corners.push_back(triangle.corners);
  }
  return {{run.memory(), corners}, {run.memory(), costs}};
}

std::vector<Entry> entries_of_product(const char* step, const CompressedRows& product,
                                      Index order) {
  const std::vector<Node>& offsets = product.offsets;
  if (std::ssize(offsets) != order + 1)
    refuse_result(step, "gave ", std::ssize(offsets) - 1, " rows, and not ", order);
  if (offsets[0] != 0 || !std::ranges::is_sorted(offsets) ||
      offsets.back() != std::ssize(product.columns) ||
      product.values.size() != product.columns.size())
    refuse_result(step, "gave offsets that do not fit its entries");
  std::vector<Entry> entries;
  for (const Entry& entry : sorted_entries(product)) {
    if (entry.column < 0 || entry.column >= order)
      refuse_result(step, "gave the column ", entry.column, " of ", order);
    if (!entries.empty() && !(entries.back() < entry)) {
      entries.back().value += entry.value;
    } else if (entry.row != entry.column) {
      entries.push_back(entry);
    }
  }
  std::erase_if(entries, [](const Entry& entry) { return entry.value == 0; });
  return entries;
}

Matrix users_contraction(Run& run, const Matrix& a, const Partition& k) {
  const std::vector<Entry> entries = entries_of_product(
      "contract", run.steps_in_context().contract(for_user(a), k.labels.download()), k.clusters);
  for (const auto& [row, column, value] : entries) {
    if (value != kCannotLink && !(std::fabs(value) < kExactSums && value == std::trunc(value)))
      refuse_result("contract", "gave ", value, " at (", row, ", ", column,
                    "), which is no sum of the whole costs that it got");
    const auto mirror = std::lower_bound(entries.begin(), entries.end(), Entry{column, row, 0});
    if (mirror == entries.end() || mirror->row != column || mirror->column != row ||
        mirror->value != value)
      refuse_result("contract", "gave a matrix that is not symmetric at (", row, ", ", column, ')');
  }
  return uploaded(run.memory(), compressed(k.clusters, entries));
}

// The back end's own counts still make room for the cycles, so that wrong ones cannot overrun it.
Triangles separate_by_users_walks(Run& run, const Matrix& a, const CycleRule& rule,
                                  const Triangles& kept) {
  constexpr const char* kStep = "conflicted_walks";
  std::vector<Entry> entries = sorted_entries(a);
  const std::vector<Entry> walks = entries_of_product(
      kStep,
      run.steps_in_context().conflicted_walks(compressed(a.rows(), entries), rule.longest - 1),
      a.rows());
  for (const auto& [row, column, count] : walks) {
    if (!(count > 0))
      refuse_result(kStep, "gave ", count, " at (", row, ", ", column, "), which counts no walks");
  }
  const auto is_reached = [&](Index u, Index v) {
    return std::binary_search(walks.begin(), walks.end(), Entry{u, v, 0});
  };
  for (const Entry& conflict : sorted_entries(run.dual().count_conflicts(a, rule))) {
    if (!is_reached(conflict.row, conflict.column) && !is_reached(conflict.column, conflict.row))
      std::lower_bound(entries.begin(), entries.end(), conflict)->value = 0;
  }
  return run.dual().separate(uploaded(memory_of(run, a), compressed(a.rows(), entries)), rule,
                             kept);
}

void set_users_multipliers(Run& run, const Matrix& a, Triangles& triangles) {
  const CompressedRows rows = for_user(a);
  std::vector<lacut::Triangle> corners;
  for (const auto& [i, j, k] : triangles.corners.download()) corners.push_back({i, j, k});
  const std::vector<Multipliers> found = run.steps_in_context().messages(rows, corners);
  if (found.size() != corners.size())
    refuse_result("messages", "gave multipliers for ", found.size(), " of ", corners.size(),
                  " triangles");
  double total = 0;
  for (const Cost cost : rows.values) total += cost != kCannotLink ? std::fabs(cost) : 0;
  std::vector<Cost> costs(3 * found.size());
  for (std::size_t place = 0; place < costs.size(); ++place) {
    costs[place] = std::trunc(found[place % found.size()][place / found.size()]);
    total += 2 * std::fabs(costs[place]);
    if (!(total < 2 * kExactSums))
      refuse_result(
          "messages", "gave ", costs[place], " for triangle ", place % found.size(),
          ", with which the sizes of the costs and multipliers do not sum to less than 2^52");
  }
  triangles.costs = {memory_of(run, a), costs};
}

}  // namespace lacut::solver
