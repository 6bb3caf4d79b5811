// Any operand or result as a sparse matrix on the host, so that one comparison serves all.
#pragma once

#include <filesystem>
#include <optional>

#include "lacut/la/triplets.hpp"
#include "solver/steps.hpp"

namespace lacut::solver {

struct Table {
  std::string name;
  Index rows = 0;
  Index columns = 0;
  std::vector<la::Triplet> entries;  ///< in ascending order
};

Table table_of(std::string name, const Matrix& matrix);
Table table_of(std::string name, const Partition& k);
Table table_of(std::string name, const Array<Triangle>& triangles);
Table table_of(std::string name, Cost scalar);

/// A column vector.
template <class T>
Table table_of(std::string name, const Array<T>& values) {
  Table table{std::move(name), values.size(), 1, {}};
  for (Index row = 0; const T value : values.download()) {
    table.entries.push_back({row++, 0, static_cast<double>(value)});
  }
  return table;
}

/// The first entry that differs, in words.
std::optional<std::string> difference(const Table& found, const Table& expected);

void write_matrix_market(const std::filesystem::path& path, const Table& table);

}  // namespace lacut::solver
