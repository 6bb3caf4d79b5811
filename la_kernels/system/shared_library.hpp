// A library that is opened on first use, so that lacut starts without it.
#pragma once

#include <functional>
#include <vector>

#include "lacut/la/array.hpp"
#include "system/system.hpp"

namespace lacut::la::system {

/// The message says what was wrong, and how to get the library.
class MissingLibrary : public Failure {
 public:
  using Failure::Failure;
};

/// Converts to the pointer that it initialises.
struct Symbol {
  void* address;

  template <class T>
  operator T*() const {  // NOLINT(google-explicit-constructor)
    return reinterpret_cast<T*>(address);
  }
};

class SharedLibrary {
 public:
  /// Stands for the libraries that the program is linked with.
  SharedLibrary() = default;
  explicit SharedLibrary(const std::filesystem::path& file);

  /// Throws MissingLibrary if there is none.
  Symbol find(const char* name) const;
  /// A null pointer if there is none.
  Symbol find_optional(const char* name) const { return {find_symbol(handle_.get(), name)}; }
  /// The value of a global pointer.
  Symbol read(const char* name) const { return {*static_cast<void**>(find(name).address)}; }
  /// The file that defines a symbol, behind any links.
  std::string file_of(const char* name) const;

 private:
  struct Close {
    void operator()(void* library) const { close_library(library); }
  };

  std::unique_ptr<void, Close> handle_;
  std::string name_ = "this program";
};

/// Where a library may be. The places are tried in this order.
struct Whereabouts {
  std::string title;
  const char* variable;                      ///< of the environment; if it is set, only that file
  const char* symbol;                        ///< shows that the program is linked with the library
  std::filesystem::path folder;              ///< where the build saw it, or empty
  std::vector<std::string> package_folders;  ///< of Python packages, below site-packages
  std::string stem;                          ///< of its file, also for the system's search
  std::vector<int> versions;                 ///< the best first
  std::string advice;
};

/// Offers each candidate to `accept`, until that does not throw MissingLibrary.
void search(const Whereabouts& whereabouts, const std::function<void(SharedLibrary)>& accept);

/// Names the file that `search` would try first, without opening any.
std::string locate(const Whereabouts& whereabouts);

/// `Functions` is an aggregate that starts with the library, and finds its other members in that.
/// It is never destroyed, since other objects may need it until the process ends.
template <class Functions>
const Functions& load(const Whereabouts& whereabouts) {
  const Functions* functions = nullptr;
  search(whereabouts,
         [&](SharedLibrary library) { functions = new Functions{std::move(library)}; });
  return *functions;
}

/// Adds to the folders that hold Python packages. Those beside lacut's own file are known anyway.
void add_site_folder(const std::filesystem::path& folder);

}  // namespace lacut::la::system
