// C = A B by cusparseSpGEMM, falling back from one of its algorithms to the next.
#pragma once

#include <cusparse.h>

#include <optional>

#include "cuda/device.hpp"
#include "lacut/la/matrix.hpp"

namespace lacut::la::cuda {

enum class Method { Chain, Alg1, Alg2, Alg3, Sort };

class Spgemm {
 public:
  Spgemm(Device& device, Method method);

  /// Both operands need sorted rows and at least one entry; B has `columns` columns. Returns
  /// nothing if the caller is to sort and reduce. A forced algorithm that fails throws.
  std::optional<Matrix> multiply(const Matrix& a, const Matrix& b, Index columns);

 private:
  struct Destroy {
    void operator()(cusparseHandle_t handle) const { cusparseDestroy(handle); }
  };

  Device& device_;
  Method method_;
  std::unique_ptr<std::remove_pointer_t<cusparseHandle_t>, Destroy> handle_;
};

}  // namespace lacut::la::cuda
