// Matrices between a back end and the public form on the host.
#pragma once

#include <algorithm>

#include "lacut/la/matrix.hpp"
#include "lacut/options.hpp"

namespace lacut::solver {

/// From entries in ascending order.
inline CompressedRows compressed(Node order, std::span<const la::Entry> entries) {
  CompressedRows rows{std::vector<Node>(order + 1)};
  for (const la::Entry& entry : entries) {
    ++rows.offsets[entry.row + 1];
    rows.columns.push_back(entry.column);
    rows.values.push_back(entry.value);
  }
  for (Node row = 0; row < order; ++row) rows.offsets[row + 1] += rows.offsets[row];
  return rows;
}

inline std::vector<la::Entry> sorted_entries(const CompressedRows& a) {
  std::vector<la::Entry> entries;
  entries.reserve(a.columns.size());
  for (Node row = 0; row + 1 < std::ssize(a.offsets); ++row) {
    for (Node e = a.offsets[row]; e < a.offsets[row + 1]; ++e)
      entries.push_back({row, a.columns[e], a.values[e]});
    std::sort(entries.begin() + a.offsets[row], entries.end());
  }
  return entries;
}

inline std::vector<la::Entry> sorted_entries(const la::Matrix& a) {
  return sorted_entries(
      CompressedRows{a.offsets.download(), a.columns.download(), a.values.download()});
}

inline la::Matrix uploaded(la::Memory& memory, const CompressedRows& a) {
  return la::Matrix::upload(memory, a.offsets, a.columns, a.values);
}

}  // namespace lacut::solver
