#include "cuda/spgemm.hpp"

#include <algorithm>
#include <array>
#include <exception>

#include "lacut/la/grid.hpp"

namespace lacut::la::cuda {
namespace {

/// The product is too large for an algorithm.
class Exhausted : public Failure {
 public:
  using Failure::Failure;
};

void check_sparse(cusparseStatus_t status, const char* call) {
  if (status == CUSPARSE_STATUS_SUCCESS) return;
  cudaGetLastError();
  if (status == CUSPARSE_STATUS_ALLOC_FAILED) throw AllocationFailure(0, true);
  const std::string message = std::string(call) + " failed: " + cusparse().error_string(status);
  if (status == CUSPARSE_STATUS_INSUFFICIENT_RESOURCES) throw Exhausted(message);
  throw Failure(message);
}

struct DestroyDescriptor {
  void operator()(cusparseSpMatDescr_t matrix) const { cusparse().destroy_matrix(matrix); }
  void operator()(cusparseSpGEMMDescr_t product) const { cusparse().destroy_product(product); }
};
template <class Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, DestroyDescriptor>;

Owned<cusparseSpMatDescr_t> describe(const Operand& matrix) {
  cusparseSpMatDescr_t descriptor = nullptr;
  // The descriptor type is the same for operands, which cuSPARSE only reads, and for the result.
  check_sparse(cusparse().create_csr(&descriptor, matrix.rows, matrix.columns, matrix.entries,
                                     const_cast<Index*>(matrix.view.offsets),
                                     const_cast<Index*>(matrix.view.columns),
                                     const_cast<double*>(matrix.view.values), CUSPARSE_INDEX_32I,
                                     CUSPARSE_INDEX_32I, CUSPARSE_INDEX_BASE_ZERO, CUDA_R_64F),
               "cusparseCreateCsr");
  return Owned<cusparseSpMatDescr_t>(descriptor);
}

struct Attempt {
  Method method;
  cusparseSpGEMMAlg_t algorithm;
  float chunk_fraction;  ///< the share of all products that ALG3 forms at a time
};

constexpr std::array<Attempt, 4> kAttempts{{{Method::Alg1, CUSPARSE_SPGEMM_ALG1, 1},
                                            {Method::Alg2, CUSPARSE_SPGEMM_ALG2, 1},
                                            {Method::Alg3, CUSPARSE_SPGEMM_ALG3, 0.2F},
                                            {Method::Alg3, CUSPARSE_SPGEMM_ALG3, 0.02F}}};

/// ALG3 is reported to corrupt memory on large products with 32-bit indices, so it must be asked
/// for.
bool is_tried(const Attempt& attempt, Method method) {
  return method == Method::Chain ? attempt.method != Method::Alg3 : attempt.method == method;
}

std::string name_of(const Attempt& attempt) {
  return "cuSPARSE's ALG" + std::to_string(static_cast<int>(attempt.method));
}

/// One attempt, with descriptors of its own.
class Product {
 public:
  Product(cusparseHandle_t handle, Device& device, const Attempt& attempt, const Operand& a,
          const Operand& b)
      : handle_(handle),
        device_(device),
        attempt_(attempt),
        result_{Array<Index>(device, a.rows + 1), {}, {}},
        a_(describe(a)),
        b_(describe(b)),
        c_(describe({result_, b.columns})) {
    cusparseSpGEMMDescr_t descriptor = nullptr;
    check_sparse(cusparse().create_product(&descriptor), "cusparseSpGEMM_createDescr");
    descriptor_.reset(descriptor);
  }

  Matrix run() && {
    WorkBuffer analysis;
    call(cusparse().estimate_work, "workEstimation", &analysis.bytes, nullptr);
    call(cusparse().estimate_work, "workEstimation", &analysis.bytes, analysis.allocate(device_));

    WorkBuffer products;
    if (attempt_.method == Method::Alg1) {
      call(cusparse().compute, "compute", &products.bytes, nullptr);
    } else {
      WorkBuffer estimate;
      const float fraction = attempt_.chunk_fraction;
      call(cusparse().estimate_memory, "estimateMemory", fraction, &estimate.bytes, nullptr,
           nullptr);
      call(cusparse().estimate_memory, "estimateMemory", fraction, &estimate.bytes,
           estimate.allocate(device_), &products.bytes);
    }
    call(cusparse().compute, "compute", &products.bytes, products.allocate(device_));

    allocate_result();
    call(cusparse().copy, "copy");
    return std::move(result_);
  }

 private:
  template <class Function, class... Rest>
  void call(Function function, const char* stage, Rest... rest) {
    static constexpr double kOne = 1;
    static constexpr double kZero = 0;
    check_sparse(function(handle_, CUSPARSE_OPERATION_NON_TRANSPOSE,
                          CUSPARSE_OPERATION_NON_TRANSPOSE, &kOne, a_.get(), b_.get(), &kZero,
                          c_.get(), CUDA_R_64F, attempt_.algorithm, descriptor_.get(), rest...),
                 (std::string("cusparseSpGEMM_") + stage).c_str());
  }

  void allocate_result() {
    std::int64_t rows = 0;
    std::int64_t columns = 0;
    std::int64_t entries = 0;
    check_sparse(cusparse().get_size(c_.get(), &rows, &columns, &entries), "cusparseSpMatGetSize");
    // Sums that cancel stay, so this is how cuSPARSE overflows without a word.
    if (entries == 0) throw Failure("cusparseSpGEMM_compute has lost all entries of a product");
    result_.columns = Array<Index>(device_, checked_index(entries));
    result_.values = Array<double>(device_, checked_index(entries));
    check_sparse(cusparse().set_csr_pointers(c_.get(), result_.offsets.data(),
                                             result_.columns.data(), result_.values.data()),
                 "cusparseCsrSetPointers");
  }

  cusparseHandle_t handle_;
  Device& device_;
  Attempt attempt_;
  Matrix result_;
  Owned<cusparseSpMatDescr_t> a_;
  Owned<cusparseSpMatDescr_t> b_;
  Owned<cusparseSpMatDescr_t> c_;
  Owned<cusparseSpGEMMDescr_t> descriptor_;
};

/// Whether an algorithm does what the manual does not promise. Returns the reason if not.
std::string flaw_of(cusparseHandle_t handle, Device& device, const Attempt& attempt) {
  // The products of this row come for the columns 2, 1, 0 and 2. Those for column 2 cancel.
  const Matrix a{{device, std::vector{0, 4}},
                 {device, std::vector{0, 1, 2, 3}},
                 {device, std::vector{3.0, -kInfinity, 5.0, -3.0}}};
  const Matrix b{{device, std::vector{0, 1, 2, 3, 4}},
                 {device, std::vector{2, 1, 0, 2}},
                 {device, std::vector(4, 1.0)}};
  const Matrix c = Product(handle, device, attempt, {a, 4}, {b, 3}).run();
  const std::string name = "this " + name_of(attempt);
  if (c.columns.download() != std::vector{0, 1, 2})
    return name + " does not sort the rows of a product, or drops its zeros";
  if (c.values.download() != std::vector{5.0, -kInfinity, 0.0})
    return name + " gets a product with -inf wrong";
  return "";
}

}  // namespace

cusparseHandle_t Spgemm::handle() {
  if (handle_ != nullptr) return handle_.get();
  cusparseHandle_t made = nullptr;
  check_sparse(cusparse().create(&made), "cusparseCreate");
  decltype(handle_) owned(made);
  check_sparse(cusparse().set_stream(made, device_.stream()), "cusparseSetStream");
  handle_ = std::move(owned);
  return made;
}

const std::string& Spgemm::flaw(Method method) {
  if (!flaws_.contains(method)) {
    flaws_.emplace(method, flaw_of(handle(), device_,
                                   *std::ranges::find(kAttempts, method, &Attempt::method)));
  }
  return flaws_.at(method);
}

std::optional<Matrix> Spgemm::multiply(const Operand& a, const Operand& b, Method method) {
  std::exception_ptr failure;
  for (const Attempt& attempt : kAttempts) {
    if (!is_tried(attempt, method)) continue;
    try {
      if (!flaw(attempt.method).empty()) throw Failure(flaw(attempt.method));
      return Product(handle(), device_, attempt, a, b).run();
    } catch (const Exhausted&) {
      failure = std::current_exception();
    } catch (const Failure& fault) {
      const std::string note = name_of(attempt) + " was passed over: " + fault.what();
      if (std::ranges::count(faults_, note) == 0) faults_.push_back(note);
      failure = std::current_exception();
    } catch (const AllocationFailure&) {
      failure = std::current_exception();
    }
  }
  if (failure && method != Method::Chain) std::rethrow_exception(failure);
  return std::nullopt;
}

}  // namespace lacut::la::cuda
