// Takes the place of clp.cpp in a build without an LP library.
#include "lacut/error.hpp"
#include "solver/exact/linear_program.hpp"

namespace lacut::solver::exact {

const char* require_simplex() {
  throw BackendUnavailable(
      "mode exact needs COIN-OR Clp, which this build lacks: install coinor-libclp-dev (Debian, "
      "Ubuntu) or coin-or-clp (conda-forge), and build lacut again");
}

std::unique_ptr<LinearProgram> make_simplex(const std::function<bool()>& /*should_stop*/) {
  require_simplex();
  return nullptr;
}

}  // namespace lacut::solver::exact
