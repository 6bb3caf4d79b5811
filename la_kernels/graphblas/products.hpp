// The products by GrB_mxm, each written as its formula.
#pragma once

#include <memory>
#include <string>

#include "cpu/executor.hpp"
#include "lacut/la/products.hpp"

namespace lacut::la::graphblas {

std::unique_ptr<cpu::Executor::Products> make_products(cpu::Executor& executor);

/// The name and the file of the library. Throws MissingLibrary.
std::string description();

}  // namespace lacut::la::graphblas
