#include "graphblas/handles.hpp"

#include <algorithm>
#include <mutex>

namespace lacut::la::graphblas {
namespace {

GrbDescriptor make_descriptor(int threads, std::initializer_list<Setting> settings) {
  OpaqueDescriptor* raw = nullptr;
  check(grb().new_descriptor(&raw));
  GrbDescriptor descriptor(raw);
  for (const Setting& setting : settings) check(grb().set(raw, setting.field, setting.value));
  if (!grb().has_contexts) check(grb().set(raw, grb().extensions.threads, threads));
  return descriptor;
}

Array<Index> narrowed(const std::vector<WideIndex>& wide, Memory& memory) {
  Array<Index> narrow(memory, checked_index(std::ssize(wide)));
  std::transform(wide.begin(), wide.end(), narrow.begin(),
                 [](WideIndex index) { return static_cast<Index>(index); });
  return narrow;
}

}  // namespace

void check(Info status) {
  if (status == Info::OutOfMemory) throw std::bad_alloc();
  if (status != Info::Success) {
    throw Failure("GraphBLAS failed with status " + std::to_string(static_cast<int>(status)));
  }
}

void start() {
  static std::once_flag once;
  std::call_once(once, [] {
    const Info status = grb().init(Mode::Nonblocking);
    if (status != Info::InvalidValue) check(status);  // which means that it is already running
  });
}

Descriptors::Descriptors(int threads) {
  start();
  plain_ = make_descriptor(threads, {});
  first_transposed_ = make_descriptor(threads, {kFirstTransposed});
  second_transposed_ = make_descriptor(threads, {kSecondTransposed});
  outside_mask_ = make_descriptor(threads, {kStructuralMask, kComplementedMask});
  masked_dots_ =
      make_descriptor(threads, {kStructuralMask, kSecondTransposed, grb().extensions.dot_products});
}

GrbMatrix make_matrix(Index rows, Index columns) {
  OpaqueMatrix* raw = nullptr;
  check(grb().new_matrix(&raw, grb().fp64, rows, columns));
  return GrbMatrix(raw);
}

GrbMatrix import_rows(const WideRows& rows, Index columns) {
  const auto count = static_cast<Index>(rows.offsets.size() - 1);
  if (rows.values.empty()) return make_matrix(count, columns);  // null arrays are refused
  OpaqueMatrix* raw = nullptr;
  check(grb().import_matrix(&raw, grb().fp64, count, columns, rows.offsets.data(),
                            rows.columns.data(), rows.values.data(), rows.offsets.size(),
                            rows.columns.size(), rows.values.size(), Format::Csr));
  return GrbMatrix(raw);
}

GrbMatrix import_square(const Matrix& matrix) {
  return import_rows({{matrix.offsets.begin(), matrix.offsets.end()},
                      {matrix.columns.begin(), matrix.columns.end()},
                      {matrix.values.begin(), matrix.values.end()}},
                     matrix.rows());
}

GrbMatrix import_partition(const Partition& k) {
  WideRows rows;
  for (const Index label : k.labels) {
    rows.add(label, 1);
    rows.end_row();
  }
  return import_rows(rows, k.clusters);
}

Matrix export_matrix(const GrbMatrix& matrix, Memory& memory) {
  WideIndex offset_count = 0;
  WideIndex column_count = 0;
  WideIndex value_count = 0;
  check(grb().export_size(&offset_count, &column_count, &value_count, Format::Csr, matrix.get()));
  std::vector<WideIndex> offsets(offset_count);
  std::vector<WideIndex> columns(column_count);
  Array<double> values(memory, checked_index(static_cast<std::int64_t>(value_count)));
  if (value_count > 0) {
    check(grb().export_matrix(offsets.data(), columns.data(), values.data(), &offset_count,
                              &column_count, &value_count, Format::Csr, matrix.get()));
  }
  return {narrowed(offsets, memory), narrowed(columns, memory), std::move(values)};
}

}  // namespace lacut::la::graphblas
