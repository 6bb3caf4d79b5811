// cuSPARSE's half of the double: CSR descriptors, and SpGEMM with its order of calls.
#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>

#include "support/cuda_double/state.hpp"

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
struct cusparseContext {
  cudaStream_t stream = nullptr;
};

struct cusparseSpMatDescr {
  std::int64_t rows;
  std::int64_t columns;
  std::int64_t entries;
  int* offsets;
  int* indices;
  double* values;
};

struct cusparseSpGEMMDescr {
  enum Stage { kNew, kAnalysisSized, kAnalysed, kEstimateSized, kProductsSized, kComputed, kSpent };

  Stage stage = kNew;
  cusparseSpGEMMAlg_t algorithm = CUSPARSE_SPGEMM_DEFAULT;
  std::size_t asked_bytes = 0;
  std::size_t products = 0;
  std::vector<std::span<const char>> buffers{};  ///< they must live until the copy
  std::vector<int> offsets{0};
  std::vector<int> indices{};
  std::vector<double> values{};
};

namespace cuda_double {
namespace {

using Plan = cusparseSpGEMMDescr;
constexpr std::size_t kBytesPerProduct = 28;  // users measured 23 to 28 (cupy/cupy#7044)

bool is_device_array(const void* start, std::size_t bytes) {
  constexpr std::uintptr_t kArrayAlignment = 16;
  return expect(is_device_range(start, bytes), "an array must lie whole in device memory") &&
         expect(reinterpret_cast<std::uintptr_t>(start) % kArrayAlignment == 0,
                "an array must be aligned");
}

bool has_device_arrays(const cusparseSpMatDescr& m) {
  return is_device_array(m.offsets, sizeof(int) * (m.rows + 1)) &&
         is_device_array(m.indices, sizeof(int) * m.entries) &&
         is_device_array(m.values, sizeof(double) * m.entries);
}

bool is_valid_operand(const cusparseSpMatDescr& m) {
  if (!expect(m.entries > 0, "an operand must not be empty") || !has_device_arrays(m)) return false;
  const std::span offsets(m.offsets, m.rows + 1);
  if (!expect(
          offsets.front() == 0 && offsets.back() == m.entries && std::ranges::is_sorted(offsets),
          "offsets must ascend to the number of entries")) {
    return false;
  }
  for (std::int64_t row = 0; row < m.rows; ++row) {
    int previous = -1;
    for (int e = offsets[row]; e < offsets[row + 1]; previous = m.indices[e++]) {
      if (!expect(m.indices[e] > previous && m.indices[e] < m.columns,
                  "rows must be sorted, without duplicates, and in range")) {
        return false;
      }
    }
  }
  return true;
}

/// The arguments that all stages share.
struct Call {
  cusparseHandle_t handle;
  cusparseOperation_t op_a;
  cusparseOperation_t op_b;
  const void* alpha;
  cusparseConstSpMatDescr_t a;
  cusparseConstSpMatDescr_t b;
  const void* beta;
  cusparseSpMatDescr_t c;
  cudaDataType type;
  cusparseSpGEMMAlg_t algorithm;
  Plan* plan;

  bool is_valid(Plan::Stage stage) const {
    if (!is_live(handle) || !is_live(a) || !is_live(b) || !is_live(c) || !is_live(plan))
      return false;
    if (plan->stage == Plan::kNew) plan->algorithm = algorithm;
    return is_current(handle->stream) &&
           expect(plan->stage == stage, "the calls must come in order") &&
           expect(plan->algorithm == algorithm, "a descriptor serves one algorithm") &&
           expect(op_a == CUSPARSE_OPERATION_NON_TRANSPOSE && op_b == op_a, "no transposes") &&
           expect(type == CUDA_R_64F, "the compute type must be the matrices'") &&
           expect(!is_device_range(alpha, 1) && !is_device_range(beta, 1),
                  "scalars are on the host") &&
           expect(a->columns == b->rows && c->rows == a->rows && c->columns == b->columns,
                  "shapes must agree") &&
           std::ranges::all_of(plan->buffers,
                               [](auto used) { return is_device_array(used.data(), used.size()); });
  }

  cusparseStatus_t ask(std::size_t* size, std::size_t bytes, Plan::Stage next) const {
    *size = plan->asked_bytes = bytes;
    plan->stage = next;
    return CUSPARSE_STATUS_SUCCESS;
  }

  bool is_enough(const void* buffer, std::size_t size) const {
    return expect(size >= plan->asked_bytes, "a buffer must be as large as was asked") &&
           is_device_array(buffer, size);
  }

  cusparseStatus_t fail(cusparseStatus_t status) const {
    if (state().handles.contains(plan)) plan->stage = Plan::kSpent;
    return status;
  }

  bool is_exhausted(bool in_compute) const {
    const SpgemmLimits& limits = state().limits;
    const bool is_too_large = in_compute
                                  ? a->rows > limits.rows_of_alg1
                                  : std::cmp_greater(plan->products, limits.products_of_alg1);
    if (algorithm == CUSPARSE_SPGEMM_ALG1 && is_too_large) return true;
    return state().exhausted.contains(algorithm) && state().exhausted_in_compute == in_compute;
  }
};

void multiply(const cusparseSpMatDescr& a, const cusparseSpMatDescr& b, double alpha, Plan& plan) {
  std::vector<std::pair<int, double>> terms;
  for (std::int64_t row = 0; row < a.rows; ++row) {
    terms.clear();
    for (int e = a.offsets[row]; e < a.offsets[row + 1]; ++e) {
      for (int f = b.offsets[a.indices[e]]; f < b.offsets[a.indices[e] + 1]; ++f) {
        terms.emplace_back(b.indices[f], alpha * a.values[e] * b.values[f]);
      }
    }
    std::ranges::sort(terms);
    for (int previous = -1; const auto& [column, value] : terms) {
      if (std::exchange(previous, column) != column) {
        plan.indices.push_back(column);
        plan.values.push_back(0);
      }
      plan.values.back() += value;
      if (!state().drop_zeros.contains(plan.algorithm) || plan.values.back() != 0) continue;
      plan.indices.pop_back();
      plan.values.pop_back();
      previous = -1;
    }
    plan.offsets.push_back(static_cast<int>(plan.indices.size()));
  }
}

cusparseStatus_t status_of(std::string_view call, bool is_valid) {
  if (!is_valid) return CUSPARSE_STATUS_INVALID_VALUE;
  return is_told_to_fail(call) ? CUSPARSE_STATUS_INTERNAL_ERROR : CUSPARSE_STATUS_SUCCESS;
}

cusparseStatus_t destroyed(bool was_live) {
  return was_live ? CUSPARSE_STATUS_SUCCESS : CUSPARSE_STATUS_INVALID_VALUE;
}

}  // namespace
}  // namespace cuda_double

using namespace cuda_double;

const char* cusparseGetErrorString(cusparseStatus_t status) {
  if (status == CUSPARSE_STATUS_INSUFFICIENT_RESOURCES) return "insufficient resources";
  return status == CUSPARSE_STATUS_INVALID_VALUE ? state().violations.back().c_str()
                                                 : "a planted failure";
}

cusparseStatus_t cusparseCreate(cusparseHandle_t* handle) {
  const cusparseStatus_t status = status_of("cusparseCreate", true);
  if (status == CUSPARSE_STATUS_SUCCESS) *handle = make_handle<cusparseContext>();
  return status;
}

cusparseStatus_t cusparseDestroy(cusparseHandle_t handle) {
  return destroyed(destroy_handle(handle));
}

cusparseStatus_t cusparseSetStream(cusparseHandle_t handle, cudaStream_t stream) {
  const cusparseStatus_t status =
      status_of("cusparseSetStream", is_live(handle) && is_live(stream));
  if (status == CUSPARSE_STATUS_SUCCESS) handle->stream = stream;
  return status;
}

cusparseStatus_t cusparseCreateCsr(cusparseSpMatDescr_t* matrix, int64_t rows, int64_t columns,
                                   int64_t entries, void* offsets, void* indices, void* values,
                                   cusparseIndexType_t offset_type, cusparseIndexType_t index_type,
                                   cusparseIndexBase_t base, cudaDataType type) {
  const bool is_known = offset_type == CUSPARSE_INDEX_32I && index_type == offset_type &&
                        base == CUSPARSE_INDEX_BASE_ZERO && type == CUDA_R_64F;
  const cusparseStatus_t status =
      status_of("cusparseCreateCsr", expect(is_known, "only 32-bit CSR of doubles is known") &&
                                         expect(entries <= rows * columns, "too many entries"));
  if (status != CUSPARSE_STATUS_SUCCESS) return status;
  *matrix =
      make_handle<cusparseSpMatDescr>(rows, columns, entries, static_cast<int*>(offsets),
                                      static_cast<int*>(indices), static_cast<double*>(values));
  return status;
}

cusparseStatus_t cusparseDestroySpMat(cusparseConstSpMatDescr_t matrix) {
  return destroyed(destroy_handle(matrix));
}

cusparseStatus_t cusparseSpMatGetSize(cusparseConstSpMatDescr_t matrix, int64_t* rows,
                                      int64_t* columns, int64_t* entries) {
  if (!is_live(matrix)) return CUSPARSE_STATUS_INVALID_VALUE;
  *rows = matrix->rows;
  *columns = matrix->columns;
  *entries = matrix->entries;
  return status_of("cusparseSpMatGetSize", true);
}

cusparseStatus_t cusparseCsrSetPointers(cusparseSpMatDescr_t matrix, void* offsets, void* indices,
                                        void* values) {
  if (!is_live(matrix)) return CUSPARSE_STATUS_INVALID_VALUE;
  matrix->offsets = static_cast<int*>(offsets);
  matrix->indices = static_cast<int*>(indices);
  matrix->values = static_cast<double*>(values);
  return status_of("cusparseCsrSetPointers", true);
}

cusparseStatus_t cusparseSpGEMM_createDescr(cusparseSpGEMMDescr_t* plan) {
  const cusparseStatus_t status = status_of("cusparseSpGEMM_createDescr", true);
  if (status == CUSPARSE_STATUS_SUCCESS) *plan = make_handle<Plan>();
  return status;
}

cusparseStatus_t cusparseSpGEMM_destroyDescr(cusparseSpGEMMDescr_t plan) {
  return destroyed(destroy_handle(plan));
}

cusparseStatus_t cusparseSpGEMM_workEstimation(
    cusparseHandle_t handle, cusparseOperation_t op_a, cusparseOperation_t op_b, const void* alpha,
    cusparseConstSpMatDescr_t a, cusparseConstSpMatDescr_t b, const void* beta,
    cusparseSpMatDescr_t c, cudaDataType type, cusparseSpGEMMAlg_t algorithm,
    cusparseSpGEMMDescr_t plan, size_t* size, void* buffer) {
  const Call call{handle, op_a, op_b, alpha, a, b, beta, c, type, algorithm, plan};
  const DeviceAccess access;
  const bool is_valid = buffer == nullptr ? call.is_valid(Plan::kNew)
                                          : call.is_valid(Plan::kAnalysisSized) &&
                                                call.is_enough(buffer, *size) &&
                                                is_valid_operand(*a) && is_valid_operand(*b);
  if (const auto status = status_of("cusparseSpGEMM_workEstimation", is_valid))
    return call.fail(status);
  if (buffer == nullptr) return call.ask(size, sizeof(int) * (a->rows + 1), Plan::kAnalysisSized);
  for (const int row : std::span(a->indices, a->entries))
    plan->products += b->offsets[row + 1] - b->offsets[row];
  const auto products = static_cast<std::int64_t>(plan->products);
  counts().largest_product = std::max(counts().largest_product, products);
  if (products > state().limits.products_counted) plan->products = 0;
  if (call.is_exhausted(false)) return call.fail(CUSPARSE_STATUS_INSUFFICIENT_RESOURCES);
  plan->buffers.emplace_back(static_cast<char*>(buffer), *size);
  plan->stage = Plan::kAnalysed;
  return CUSPARSE_STATUS_SUCCESS;
}

cusparseStatus_t cusparseSpGEMM_estimateMemory(cusparseHandle_t handle, cusparseOperation_t op_a,
                                               cusparseOperation_t op_b, const void* alpha,
                                               cusparseConstSpMatDescr_t a,
                                               cusparseConstSpMatDescr_t b, const void* beta,
                                               cusparseSpMatDescr_t c, cudaDataType type,
                                               cusparseSpGEMMAlg_t algorithm,
                                               cusparseSpGEMMDescr_t plan, float chunk_fraction,
                                               size_t* size, void* buffer, size_t* products_size) {
  const Call call{handle, op_a, op_b, alpha, a, b, beta, c, type, algorithm, plan};
  const bool is_valid =
      expect(algorithm == CUSPARSE_SPGEMM_ALG2 || algorithm == CUSPARSE_SPGEMM_ALG3,
             "ALG1 has no estimate") &&
      expect(chunk_fraction > 0 && chunk_fraction <= 1, "the chunk fraction lies in (0, 1]") &&
      (buffer == nullptr ? call.is_valid(Plan::kAnalysed)
                         : call.is_valid(Plan::kEstimateSized) && call.is_enough(buffer, *size));
  if (const auto status = status_of("cusparseSpGEMM_estimateMemory", is_valid))
    return call.fail(status);
  if (buffer == nullptr) return call.ask(size, sizeof(int) * (a->rows + 1), Plan::kEstimateSized);
  const double share = algorithm == CUSPARSE_SPGEMM_ALG3 ? chunk_fraction / 2 : 0.5;
  const double bytes = share * static_cast<double>(kBytesPerProduct * plan->products);
  return call.ask(products_size, static_cast<std::size_t>(bytes) + 1, Plan::kProductsSized);
}

cusparseStatus_t cusparseSpGEMM_compute(cusparseHandle_t handle, cusparseOperation_t op_a,
                                        cusparseOperation_t op_b, const void* alpha,
                                        cusparseConstSpMatDescr_t a, cusparseConstSpMatDescr_t b,
                                        const void* beta, cusparseSpMatDescr_t c, cudaDataType type,
                                        cusparseSpGEMMAlg_t algorithm, cusparseSpGEMMDescr_t plan,
                                        size_t* size, void* buffer) {
  const Call call{handle, op_a, op_b, alpha, a, b, beta, c, type, algorithm, plan};
  const DeviceAccess access;
  const bool is_valid =
      buffer == nullptr ? expect(algorithm == CUSPARSE_SPGEMM_ALG1,
                                 "ALG2 and ALG3 get this size from the estimate") &&
                              call.is_valid(Plan::kAnalysed)
                        : call.is_valid(Plan::kProductsSized) && call.is_enough(buffer, *size) &&
                              has_device_arrays(*a) && has_device_arrays(*b);
  if (const auto status = status_of("cusparseSpGEMM_compute", is_valid)) return call.fail(status);
  if (buffer == nullptr)
    return call.ask(size, kBytesPerProduct * plan->products + 1, Plan::kProductsSized);
  if (call.is_exhausted(true)) return call.fail(CUSPARSE_STATUS_INSUFFICIENT_RESOURCES);
  if (plan->products > 0) multiply(*a, *b, *static_cast<const double*>(alpha), *plan);
  c->entries = std::ssize(plan->indices);
  plan->buffers.emplace_back(static_cast<char*>(buffer), *size);
  plan->stage = Plan::kComputed;
  ++state().products[algorithm];
  ++counts().spgemms;
  counts().products += static_cast<std::int64_t>(plan->products);
  return CUSPARSE_STATUS_SUCCESS;
}

cusparseStatus_t cusparseSpGEMM_copy(cusparseHandle_t handle, cusparseOperation_t op_a,
                                     cusparseOperation_t op_b, const void* alpha,
                                     cusparseConstSpMatDescr_t a, cusparseConstSpMatDescr_t b,
                                     const void* beta, cusparseSpMatDescr_t c, cudaDataType type,
                                     cusparseSpGEMMAlg_t algorithm, cusparseSpGEMMDescr_t plan) {
  const Call call{handle, op_a, op_b, alpha, a, b, beta, c, type, algorithm, plan};
  const bool is_valid = call.is_valid(Plan::kComputed) && has_device_arrays(*c) &&
                        expect(*static_cast<const double*>(beta) == 0, "only beta = 0 is known");
  if (const auto status = status_of("cusparseSpGEMM_copy", is_valid)) return call.fail(status);
  const DeviceAccess access;
  std::ranges::copy(plan->offsets, c->offsets);
  std::ranges::copy(plan->indices, c->indices);
  std::ranges::copy(plan->values, c->values);
  plan->stage = Plan::kSpent;
  return CUSPARSE_STATUS_SUCCESS;
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
