#include "cuda/sparse_library.hpp"

namespace lacut::la::cuda {
namespace {

// CUDA 12 and 13 both have cuSPARSE 12. It has a runtime of its own, and shares only the driver's
// streams and memory with ours.
system::Whereabouts whereabouts() {
  return {
      .title = "cuSPARSE",
      .variable = "LACUT_CUSPARSE_LIBRARY",
      .symbol = "cusparseCreate",
      .folder = LACUT_CUSPARSE_FOLDER,
      .package_folders = {"nvidia/cusparse/lib", "nvidia/cu13/lib"},
      .stem = "cusparse",
      .versions = {CUSPARSE_VER_MAJOR},
      .advice =
          "it comes with lacut's extra [cuda], with `pip install nvidia-cusparse-cu12`, or with "
          "the CUDA toolkit"};
}

}  // namespace

const SparseLibrary& cusparse() {
  static const SparseLibrary& library = system::load<SparseLibrary>(whereabouts());
  return library;
}

std::string cusparse_whereabouts() {
  return system::locate(whereabouts());
}

}  // namespace lacut::la::cuda
