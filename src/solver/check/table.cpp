#include "solver/check/table.hpp"

#include "io/output_file.hpp"

namespace lacut::solver {

Table table_of(std::string name, const Matrix& matrix) {
  const Matrix a = matrix.copy_to(la::heap());
  Table table{std::move(name), a.rows(), a.rows(), {}};
  for (Index row = 0; row < a.rows(); ++row) {
    for (Index e = a.offsets[row]; e < a.offsets[row + 1]; ++e) {
      table.entries.push_back({row, a.columns[e], a.values[e]});
    }
    std::sort(table.entries.begin() + a.offsets[row], table.entries.end());
  }
  return table;
}

Table table_of(std::string name, const Partition& k) {
  Table table{std::move(name), k.nodes(), k.clusters, {}};
  for (Index node = 0; const Index label : k.labels.download()) {
    table.entries.push_back({node++, label, 1});
  }
  return table;
}

Table table_of(std::string name, const Array<Triangle>& triangles) {
  Table table{std::move(name), triangles.size(), 3, {}};
  for (Index row = 0; const Triangle& triangle : triangles.download()) {
    for (Index corner = 0; const Index node : {triangle.row, triangle.middle, triangle.last}) {
      table.entries.push_back({row, corner++, static_cast<double>(node)});
    }
    ++row;
  }
  return table;
}

Table table_of(std::string name, Cost scalar) {
  return {std::move(name), 1, 1, {{0, 0, scalar}}};
}

std::optional<std::string> difference(const Table& found, const Table& expected) {
  const auto [ours, theirs] = std::ranges::mismatch(
      found.entries, expected.entries, [](const la::Triplet& a, const la::Triplet& b) {
        return a.row == b.row && a.column == b.column && a.value == b.value;
      });
  const bool has_ours = ours != found.entries.end();
  const bool has_theirs = theirs != expected.entries.end();
  if (!has_ours && !has_theirs) {
    if (found.rows == expected.rows && found.columns == expected.columns) return std::nullopt;
    return io::text(found.name, " is ", found.rows, " by ", found.columns, ", but ", expected.rows,
                    " by ", expected.columns, " in the reference");
  }
  const bool in_ours = has_ours && !(has_theirs && *theirs < *ours);
  const bool in_theirs = has_theirs && !(has_ours && *ours < *theirs);
  const la::Triplet& place = in_ours ? *ours : *theirs;
  return io::text(found.name, '(', place.row, ", ", place.column, ") is ",
                  in_ours ? io::text(ours->value) : "absent", ", but ",
                  in_theirs ? io::text(theirs->value) : "absent", " in the reference");
}

void write_matrix_market(const std::filesystem::path& path, const Table& table) {
  io::OutputFile file(path);
  file.write("%%MatrixMarket matrix coordinate real general\n");
  file.write(table.rows, ' ', table.columns, ' ', table.entries.size(), '\n');
  for (const la::Triplet& entry : table.entries) {
    file.write(entry.row + 1, ' ', entry.column + 1, ' ', entry.value, '\n');
  }
  file.commit();
}

}  // namespace lacut::solver
