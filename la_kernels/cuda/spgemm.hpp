// C = A B by cusparseSpGEMM, falling back from one of its algorithms to the next.
#pragma once

#include <map>
#include <optional>

#include "cuda/device.hpp"
#include "cuda/sparse_library.hpp"
#include "lacut/la/matrix.hpp"

namespace lacut::la::cuda {

enum class Method { Chain, Alg1, Alg2, Alg3, Sort };

/// A matrix with sorted rows, whose arrays belong to someone else.
struct Operand {
  Index rows;
  Index columns;
  Index entries;
  MatrixView view;

  Operand(Index row_count, Index column_count, Index entry_count, MatrixView arrays)
      : rows(row_count), columns(column_count), entries(entry_count), view(arrays) {}
  Operand(const Matrix& matrix, Index column_count)
      : Operand(matrix.rows(), column_count, matrix.entries(), matrix.view()) {}
};

class Spgemm {
 public:
  /// cuSPARSE is not opened before the first product.
  explicit Spgemm(Device& device) : device_(device) {}

  /// What the algorithm gets wrong on a tiny product, or nothing. Each is probed before its first
  /// use, and one with a flaw is passed over.
  const std::string& flaw(Method method);

  /// There must be at least one scalar product. Returns nothing if the caller is to sort and
  /// reduce. A forced algorithm that fails throws.
  std::optional<Matrix> multiply(const Operand& a, const Operand& b, Method method);

  /// Why algorithms were passed over since the last call. A lack of resources is not among that.
  std::vector<std::string> take_faults() { return std::exchange(faults_, {}); }

 private:
  struct Destroy {
    void operator()(cusparseHandle_t handle) const { cusparse().destroy(handle); }
  };

  cusparseHandle_t handle();

  Device& device_;
  std::unique_ptr<std::remove_pointer_t<cusparseHandle_t>, Destroy> handle_;
  std::map<Method, std::string> flaws_;
  std::vector<std::string> faults_;
};

}  // namespace lacut::la::cuda
