#include "graphblas/library.hpp"

namespace lacut::la::graphblas {

const Library& grb() {
  static const Library& library = system::load<Library>(
      {.title = "SuiteSparse:GraphBLAS",
       .variable = "LACUT_GRAPHBLAS_LIBRARY",
       .symbol = "GrB_mxm",
       .folder = LACUT_GRAPHBLAS_FOLDER,
       .package_folders = {"suitesparse_graphblas.libs", "suitesparse_graphblas/.dylibs"},
       .stem = "graphblas",
       .versions = {10, 9, 8, 7},
       .advice =
           "it comes with lacut's extra [graphblas], with `pip install suitesparse-graphblas`, or "
           "with Debian's libgraphblas-dev; versions 7.4 to 10 will do"});
  return library;
}

}  // namespace lacut::la::graphblas
