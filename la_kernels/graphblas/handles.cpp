#include "graphblas/handles.hpp"

#include <algorithm>
#include <mutex>

namespace lacut::la::graphblas {
namespace {

struct Setting {
  GrB_Desc_Field field;
  GrB_Desc_Value value;
};

Owned<GrB_Descriptor> make_descriptor([[maybe_unused]] int threads,
                                      std::initializer_list<Setting> settings) {
  GrB_Descriptor raw = nullptr;
  check(GrB_Descriptor_new(&raw));
  Owned<GrB_Descriptor> descriptor(raw);
  for (const Setting& setting : settings)
    check(GrB_Descriptor_set(raw, setting.field, setting.value));
#if GxB_IMPLEMENTATION_MAJOR < 8
  check(GxB_Desc_set(raw, GxB_DESCRIPTOR_NTHREADS, threads));
#endif
  return descriptor;
}

Array<Index> narrowed(const std::vector<GrB_Index>& wide, Memory& memory) {
  Array<Index> narrow(memory, checked_index(std::ssize(wide)));
  std::transform(wide.begin(), wide.end(), narrow.begin(),
                 [](GrB_Index index) { return static_cast<Index>(index); });
  return narrow;
}

}  // namespace

void check(GrB_Info status) {
  if (status == GrB_OUT_OF_MEMORY) throw std::bad_alloc();
  if (status != GrB_SUCCESS) {
    throw Failure("GraphBLAS failed with status " + std::to_string(status));
  }
}

void start() {
  static std::once_flag once;
  std::call_once(once, [] {
    const GrB_Info status = GrB_init(GrB_NONBLOCKING);
    if (status != GrB_INVALID_VALUE) check(status);  // which means that it is already running
  });
}

Descriptors::Descriptors(int threads) {
  start();
  plain_ = make_descriptor(threads, {});
  first_transposed_ = make_descriptor(threads, {{GrB_INP0, GrB_TRAN}});
  second_transposed_ = make_descriptor(threads, {{GrB_INP1, GrB_TRAN}});
  outside_mask_ = make_descriptor(threads, {{GrB_MASK, GrB_STRUCTURE}, {GrB_MASK, GrB_COMP}});
  masked_dots_ = make_descriptor(
      threads, {{GrB_MASK, GrB_STRUCTURE}, {GrB_INP1, GrB_TRAN}, {GxB_AxB_METHOD, GxB_AxB_DOT}});
}

GrbMatrix make_matrix(GrB_Type type, Index rows, Index columns) {
  GrB_Matrix raw = nullptr;
  check(GrB_Matrix_new(&raw, type, rows, columns));
  return GrbMatrix(raw);
}

GrbMatrix import_rows(const WideRows& rows, Index columns) {
  const auto count = static_cast<Index>(rows.offsets.size() - 1);
  if (rows.values.empty()) return make_matrix(GrB_FP64, count, columns);  // null arrays are refused
  GrB_Matrix raw = nullptr;
  check(GrB_Matrix_import_FP64(&raw, GrB_FP64, count, columns, rows.offsets.data(),
                               rows.columns.data(), rows.values.data(), rows.offsets.size(),
                               rows.columns.size(), rows.values.size(), GrB_CSR_FORMAT));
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
  GrB_Index offset_count = 0;
  GrB_Index column_count = 0;
  GrB_Index value_count = 0;
  check(GrB_Matrix_exportSize(&offset_count, &column_count, &value_count, GrB_CSR_FORMAT,
                              matrix.get()));
  std::vector<GrB_Index> offsets(offset_count);
  std::vector<GrB_Index> columns(column_count);
  Array<double> values(memory, checked_index(static_cast<std::int64_t>(value_count)));
  if (value_count > 0) {
    check(GrB_Matrix_export_FP64(offsets.data(), columns.data(), values.data(), &offset_count,
                                 &column_count, &value_count, GrB_CSR_FORMAT, matrix.get()));
  }
  return {narrowed(offsets, memory), narrowed(columns, memory), std::move(values)};
}

}  // namespace lacut::la::graphblas
