// At its exit, the command writes its main thread's counts to the file that LACUT_DEVICE_COUNTS
// names.
#include <cstdlib>
#include <fstream>
#include <iostream>

#include "support/cuda_double/state.hpp"

namespace {

struct Report {
  ~Report() {
    const char* path = std::getenv("LACUT_DEVICE_COUNTS");
    if (path == nullptr) return;
    const cuda_double::Counts& counts = cuda_double::counts();
    std::ofstream file(path);
    file << "{\"launches\": " << counts.launches
         << ", \"synchronisations\": " << counts.synchronisations
         << ", \"spgemms\": " << counts.spgemms << ", \"products\": " << counts.products
         << ", \"largest_product\": " << counts.largest_product
         << ", \"instructions\": " << counts.instructions
         << ", \"longest_thread\": " << counts.longest_thread
         << ", \"peak_bytes\": " << counts.peak_bytes
         << ", \"copied_bytes\": " << counts.copied_bytes << "}\n";
    if (file.flush()) return;
    std::cerr << "lacut: cannot write the counts to " << path << '\n';
    std::_Exit(1);
  }
} const report;

}  // namespace
