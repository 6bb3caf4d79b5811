// All that the kernels ask of the operating system. Each system's file stands beside this one, and
// posix.cpp has what Linux and macOS share.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>

namespace lacut::la::system {

/// Address space that takes no memory until it is used, or null.
void* reserve_pages(std::size_t bytes);
/// Before the first use of reserved pages. Returns false if the system has no memory for them.
bool commit_pages(void* start, std::size_t bytes);
/// Their content is lost, and they stay usable.
void discard_pages(void* start, std::size_t bytes);
void release_pages(void* start, std::size_t bytes);
void prefer_huge_pages(void* start, std::size_t bytes);
bool address_space_is_limited();
/// Of the machine, without swap space.
std::int64_t memory_bytes();

/// How many this thread may run on.
int available_processors();
/// Only a wish: where it fails, the calling thread is slower.
void run_on_processors(std::span<const int> processors);

/// Rises in the child of every fork.
int forks_so_far();

class Keepsake {
 public:
  virtual ~Keepsake() = default;
};

/// When the thread ends it is destroyed, or on Windows handed on to a later thread.
std::unique_ptr<Keepsake>& keepsake_of_this_thread();

/// Empty if the variable is not set.
std::filesystem::path path_in_environment(const char* variable);

/// Such as libgraphblas.so.7.
std::string library_name(const std::string& stem, int version);
/// A bare name is looked for by the system's rules. Returns null, and sets `error`, on failure.
void* open_library(const std::filesystem::path& file, std::string& error);
void close_library(void* library);
/// Null if there is none. A null `library` stands for those that the program is linked with.
void* find_symbol(void* library, const char* name);
/// The program or library that holds an address.
std::filesystem::path file_holding(const void* address);

}  // namespace lacut::la::system
