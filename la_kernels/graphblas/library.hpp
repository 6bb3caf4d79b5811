// The part of SuiteSparse:GraphBLAS that lacut calls, found at run time. The C API
// Specification 2.0 fixes these signatures and numbers, so no header is needed, and one build
// serves versions 7.4 to 10.
#pragma once

#include <cstdint>

#include "system/shared_library.hpp"

namespace lacut::la::graphblas {

using WideIndex = std::uint64_t;

struct OpaqueMatrix;
struct OpaqueDescriptor;
struct OpaqueContext;
struct Type;
struct BinaryOp;
struct IndexUnaryOp;
struct Semiring;

enum class Info : int { Success = 0, NoValue = 1, InvalidValue = -3, OutOfMemory = -102 };
enum class Mode : int { Nonblocking = 0 };
enum class Format : int { Csr = 0 };

/// A field of a descriptor, and its value.
struct Setting {
  int field;
  int value;
};
inline constexpr Setting kComplementedMask{1, 2};
inline constexpr Setting kStructuralMask{1, 4};
inline constexpr Setting kFirstTransposed{2, 3};
inline constexpr Setting kSecondTransposed{3, 3};

/// The numbers of SuiteSparse's own settings, which version 8 changed.
struct Extensions {
  Setting dot_products;  ///< GxB_AxB_METHOD and GxB_AxB_DOT
  int threads;           ///< GxB_NTHREADS
};
inline constexpr Extensions kVersion7{{1000, 1003}, 5};
inline constexpr Extensions kFromVersion8{{7090, 7083}, 7086};

struct Library {
  using M = OpaqueMatrix*;
  using D = OpaqueDescriptor*;
  using I = WideIndex;

  system::SharedLibrary file;

  Info (*init)(Mode) = file.find("GrB_init");
  Info (*new_descriptor)(D*) = file.find("GrB_Descriptor_new");
  Info (*set)(D, int, std::int32_t) = file.find("GxB_Desc_set_INT32");
  Info (*free_descriptor)(D*) = file.find("GrB_Descriptor_free");

  Info (*new_matrix)(M*, Type*, I, I) = file.find("GrB_Matrix_new");
  Info (*free_matrix)(M*) = file.find("GrB_Matrix_free");
  Info (*build)(M, const I*, const I*, const double*, I,
                BinaryOp*) = file.find("GrB_Matrix_build_FP64");
  Info (*import_matrix)(M*, Type*, I, I, const I*, const I*, const double*, I, I, I,
                        Format) = file.find("GrB_Matrix_import_FP64");
  Info (*export_size)(I*, I*, I*, Format, M) = file.find("GrB_Matrix_exportSize");
  Info (*export_matrix)(I*, I*, double*, I*, I*, I*, Format,
                        M) = file.find("GrB_Matrix_export_FP64");
  Info (*extract_element)(double*, M, I, I) = file.find("GrB_Matrix_extractElement_FP64");

  // Each takes the result, a mask, an accumulator, an operator, two operands and a descriptor.
  Info (*mxm)(M, M, BinaryOp*, Semiring*, M, M, D) = file.find("GrB_mxm");
  Info (*add)(M, M, BinaryOp*, BinaryOp*, M, M, D) = file.find("GrB_Matrix_eWiseAdd_BinaryOp");
  Info (*select)(M, M, BinaryOp*, IndexUnaryOp*, M, std::int64_t,
                 D) = file.find("GrB_Matrix_select_INT64");

  Type* fp64 = file.read("GrB_FP64");
  BinaryOp* plus = file.read("GrB_PLUS_FP64");
  Semiring* plus_times = file.read("GrB_PLUS_TIMES_SEMIRING_FP64");
  IndexUnaryOp* off_diagonal = file.read("GrB_OFFDIAG");

  // Contexts came with version 8.
  Info (*new_context)(OpaqueContext**) = file.find_optional("GxB_Context_new");
  Info (*set_context)(OpaqueContext*, int,
                      std::int32_t) = file.find_optional("GxB_Context_set_INT32");
  Info (*engage)(OpaqueContext*) = file.find_optional("GxB_Context_engage");
  Info (*disengage)(OpaqueContext*) = file.find_optional("GxB_Context_disengage");
  Info (*free_context)(OpaqueContext**) = file.find_optional("GxB_Context_free");

  bool has_contexts = new_context && set_context && engage && disengage && free_context;
  Extensions extensions = has_contexts ? kFromVersion8 : kVersion7;
};

/// Opens the library on the first call, without starting it. Throws MissingLibrary.
const Library& grb();

}  // namespace lacut::la::graphblas
