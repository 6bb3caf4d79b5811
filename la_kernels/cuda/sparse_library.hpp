// The part of cuSPARSE that lacut calls, found at run time.
#pragma once

#include <cusparse.h>

#include "system/shared_library.hpp"

namespace lacut::la::cuda {

struct SparseLibrary {
  system::SharedLibrary file;

  decltype(&cusparseCreate) create = file.find("cusparseCreate");
  decltype(&cusparseDestroy) destroy = file.find("cusparseDestroy");
  decltype(&cusparseSetStream) set_stream = file.find("cusparseSetStream");
  decltype(&cusparseGetErrorString) error_string = file.find("cusparseGetErrorString");
  decltype(&cusparseCreateCsr) create_csr = file.find("cusparseCreateCsr");
  decltype(&cusparseCsrSetPointers) set_csr_pointers = file.find("cusparseCsrSetPointers");
  decltype(&cusparseSpMatGetSize) get_size = file.find("cusparseSpMatGetSize");
  decltype(&cusparseDestroySpMat) destroy_matrix = file.find("cusparseDestroySpMat");
  decltype(&cusparseSpGEMM_createDescr) create_product = file.find("cusparseSpGEMM_createDescr");
  decltype(&cusparseSpGEMM_destroyDescr) destroy_product = file.find("cusparseSpGEMM_destroyDescr");
  decltype(&cusparseSpGEMM_workEstimation) estimate_work =
      file.find("cusparseSpGEMM_workEstimation");
  decltype(&cusparseSpGEMM_estimateMemory) estimate_memory =
      file.find("cusparseSpGEMM_estimateMemory");
  decltype(&cusparseSpGEMM_compute) compute = file.find("cusparseSpGEMM_compute");
  decltype(&cusparseSpGEMM_copy) copy = file.find("cusparseSpGEMM_copy");
};

/// Opens the library on the first call. Throws MissingLibrary.
const SparseLibrary& cusparse();

/// Where it would be taken from, or how to get it. This opens nothing, since a library that is
/// loaded later, such as PyTorch, would get the open copy in place of its own.
std::string cusparse_whereabouts();

}  // namespace lacut::la::cuda
