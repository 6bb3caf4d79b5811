#include <windows.h>

#include <algorithm>
#include <cstdlib>
#include <system_error>
#include <thread>

#include "system/system.hpp"

namespace lacut::la::system {
namespace {

struct Slot {
  SLIST_ENTRY link;
  std::unique_ptr<Keepsake> keepsake;
};

/// Without a lock, which a thread might hold when the end of the process kills it.
SLIST_HEADER slots_left_behind;

void WINAPI leave_behind(void* slot) {
  InterlockedPushEntrySList(&slots_left_behind, &static_cast<Slot*>(slot)->link);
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

std::int64_t memory_bytes() {
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  return GlobalMemoryStatusEx(&status) != 0 ? static_cast<std::int64_t>(status.ullTotalPhys)
                                            : INT64_MAX;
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

// A thread that ends holds locks which other threads need to end, so it can wait for none of them.
// The library is pinned, since its callback and the kept threads outlive any use of it.
std::unique_ptr<Keepsake>& keepsake_of_this_thread() {
  static const DWORD index = FlsAlloc(leave_behind);
  [[maybe_unused]] static HMODULE pinned = module_holding(&index, GET_MODULE_HANDLE_EX_FLAG_PIN);
  auto* slot = static_cast<Slot*>(FlsGetValue(index));
  if (slot != nullptr) return slot->keepsake;
  slot = reinterpret_cast<Slot*>(InterlockedPopEntrySList(&slots_left_behind));
  if (slot == nullptr) slot = new Slot{};
  if (FlsSetValue(index, slot) != 0) return slot->keepsake;
  leave_behind(slot);
  throw std::bad_alloc();
}

std::filesystem::path path_in_environment(const char* variable) {
  const wchar_t* value = _wgetenv(std::filesystem::path(variable).c_str());
  return value == nullptr ? L"" : value;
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
