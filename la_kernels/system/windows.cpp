#include <windows.h>

#include <algorithm>
#include <system_error>
#include <thread>

#include "system/system.hpp"

extern "C" BOOLEAN NTAPI RtlDllShutdownInProgress();  // NOLINT(readability-identifier-naming)

namespace lacut::la::system {
namespace {

/// When the process ends, the other threads are already gone, and may have held locks.
void WINAPI destroy_keepsake(void* slot) {
  if (RtlDllShutdownInProgress() == 0) delete static_cast<std::unique_ptr<Keepsake>*>(slot);
}

HMODULE module_holding(const void* address, DWORD flag) {
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | flag, static_cast<LPCWSTR>(address),
                     &module);
  return module;
}

}  // namespace

void* reserve_pages(std::size_t bytes) {
  return VirtualAlloc(nullptr, bytes, MEM_RESERVE, PAGE_READWRITE);
}

bool commit_pages(void* start, std::size_t bytes) {
  return VirtualAlloc(start, bytes, MEM_COMMIT, PAGE_READWRITE) != nullptr;
}

void discard_pages(void* start, std::size_t bytes) {
  VirtualAlloc(start, bytes, MEM_RESET, PAGE_READWRITE);
  VirtualUnlock(start, bytes);  // which takes unlocked pages out of the working set
}

void release_pages(void* start, std::size_t /*bytes*/) {
  VirtualFree(start, 0, MEM_RELEASE);
}

void prefer_huge_pages(void* /*start*/, std::size_t /*bytes*/) {}

bool address_space_is_limited() {
  return false;
}

int available_processors() {
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

void run_on_processors(std::span<const int> /*processors*/) {}

int forks_so_far() {
  return 0;
}

// A thread_local would be destroyed under the loader's lock, which other threads need to end. The
// callback of a fibre's slot runs before that, and the library is pinned so that it is still there.
std::unique_ptr<Keepsake>& keepsake_of_this_thread() {
  static const DWORD index = FlsAlloc(destroy_keepsake);
  [[maybe_unused]] static HMODULE pinned = module_holding(&index, GET_MODULE_HANDLE_EX_FLAG_PIN);
  using Slot = std::unique_ptr<Keepsake>;
  if (void* slot = FlsGetValue(index)) return *static_cast<Slot*>(slot);
  auto slot = std::make_unique<Slot>();
  if (FlsSetValue(index, slot.get()) == 0) throw std::bad_alloc();
  return *slot.release();
}

std::string library_name(const std::string& stem, int /*version*/) {
  return stem + ".dll";
}

void* open_library(const std::filesystem::path& file, std::string& error) {
  const DWORD own_folder = file.is_absolute() ? LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR : 0;
  HMODULE library = LoadLibraryExW(std::filesystem::path(file).make_preferred().c_str(), nullptr,
                                   LOAD_LIBRARY_SEARCH_DEFAULT_DIRS | own_folder);
  const auto status = static_cast<int>(GetLastError());
  if (library == nullptr) error = file.string() + ": " + std::system_category().message(status);
  return library;
}

void close_library(void* library) {
  FreeLibrary(static_cast<HMODULE>(library));
}

// There is no common scope, but opening a bare name gives the library that is already loaded.
void* find_symbol(void* library, const char* name) {
  if (library == nullptr) return nullptr;
  return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(library), name));
}

std::filesystem::path file_holding(const void* address) {
  constexpr DWORD kLongestPath = 32'768;
  std::wstring name(kLongestPath, 0);
  HMODULE module = module_holding(address, GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT);
  name.resize(GetModuleFileNameW(module, name.data(), kLongestPath));
  return name;
}

}  // namespace lacut::la::system
