#include <dlfcn.h>
#include <sched.h>
#include <sys/auxv.h>
#include <sys/mman.h>

#include <algorithm>
#include <thread>

#include "system/system.hpp"

namespace lacut::la::system {

void discard_pages(void* start, std::size_t bytes) {
  madvise(start, bytes, MADV_DONTNEED);
}

void prefer_huge_pages(void* start, std::size_t bytes) {
  madvise(start, bytes, MADV_HUGEPAGE);
}

int available_processors() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

void run_on_processors(std::span<const int> processors) {
  cpu_set_t allowed;
  CPU_ZERO(&allowed);
  for (const int processor : processors) CPU_SET(processor, &allowed);
  sched_setaffinity(0, sizeof allowed, &allowed);
}

std::string library_name(const std::string& stem, int version) {
  return "lib" + stem + ".so." + std::to_string(version);
}

std::filesystem::path file_holding(const void* address) {
  Dl_info info{};
  if (dladdr(address, &info) == 0) return {};
  // For the program itself that name is argv[0], which need not be a path.
  Dl_info program{};
  dladdr(reinterpret_cast<void*>(getauxval(AT_PHDR)), &program);  // NOLINT(*-int-to-ptr)
  if (info.dli_fbase != program.dli_fbase) return info.dli_fname;
  return reinterpret_cast<const char*>(getauxval(AT_EXECFN));  // NOLINT(*-int-to-ptr)
}

}  // namespace lacut::la::system
