#include "api/backends/libraries.hpp"

#include "lacut/error.hpp"
#include "solver/exact/linear_program.hpp"
#include "system/shared_library.hpp"

namespace lacut::api {

ExactMode describe_exact_mode() {
  try {
    return {true, solver::exact::require_simplex()};
  } catch (const BackendUnavailable& missing) {
    return {false, missing.what()};
  }
}

void add_site_folder(const std::filesystem::path& folder) {
  la::system::add_site_folder(folder);
}

}  // namespace lacut::api
