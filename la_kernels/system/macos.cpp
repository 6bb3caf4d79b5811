#include <dlfcn.h>
#include <sys/mman.h>

#include <algorithm>
#include <thread>

#include "system/system.hpp"

namespace lacut::la::system {

void discard_pages(void* start, std::size_t bytes) {
  madvise(start, bytes, MADV_FREE);
}

void prefer_huge_pages(void* /*start*/, std::size_t /*bytes*/) {}

int available_processors() {
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

void run_on_processors(std::span<const int> /*processors*/) {}

std::string library_name(const std::string& stem, int version) {
  return "lib" + stem + "." + std::to_string(version) + ".dylib";
}

std::filesystem::path file_holding(const void* address) {
  Dl_info info{};
  return dladdr(address, &info) == 0 ? "" : info.dli_fname;
}

}  // namespace lacut::la::system
