// What the command and the Python package need to know of the optional libraries.
#pragma once

#include <filesystem>
#include <string>

namespace lacut::api {

struct ExactMode {
  bool usable;
  std::string detail;  ///< its LP library, or how to get one
};

ExactMode describe_exact_mode();

/// A folder of Python packages, among which those that bring cuSPARSE and GraphBLAS may be.
void add_site_folder(const std::filesystem::path& folder);

}  // namespace lacut::api
