#include "system/shared_library.hpp"

#include <algorithm>
#include <mutex>

namespace lacut::la::system {
namespace {

namespace fs = std::filesystem;
using Paths = std::vector<fs::path>;

struct AddedSites {
  std::mutex mutex;
  Paths folders;
};

AddedSites& added_sites() {
  static AddedSites sites;
  return sites;
}

fs::path behind_links(const fs::path& file) {
  std::error_code error;
  const fs::path target = fs::canonical(file, error);
  return error ? file : target;
}

Paths entries_starting_with(const fs::path& folder, const std::string& start) {
  Paths entries;
  std::error_code error;
  for (fs::directory_iterator at(folder, error); !error && at != end(at); at.increment(error)) {
    if (at->path().filename().string().starts_with(start)) entries.push_back(at->path());
  }
  std::ranges::sort(entries);
  return entries;
}

/// pip puts the command into PREFIX/bin or PREFIX/Scripts, or into a folder of site-packages.
Paths site_folders() {
  AddedSites& added = added_sites();
  const std::scoped_lock lock(added.mutex);
  Paths sites = added.folders;
  const fs::path above = behind_links(file_holding(&added)).parent_path().parent_path();
  if (!above.is_absolute()) return sites;
  sites.insert(sites.end(), {above, above / "Lib/site-packages"});
  for (const fs::path& python : entries_starting_with(above / "lib", "python3"))
    sites.insert(sites.end(), {python / "site-packages", python / "dist-packages"});
  return sites;
}

Paths candidates(const Whereabouts& whereabouts) {
  Paths names;
  for (const int version : whereabouts.versions)
    names.emplace_back(library_name(whereabouts.stem, version));
  Paths files;
  std::error_code ignored;
  for (const fs::path& name : names) {
    const fs::path file = whereabouts.folder / name;
    if (file.is_absolute() && fs::exists(file, ignored)) files.push_back(file);
  }
  // The tools that build wheels put a hash into the names of libraries.
  for (const fs::path& site : site_folders()) {
    for (const std::string& folder : whereabouts.package_folders) {
      for (const std::string& start : {"lib" + whereabouts.stem, whereabouts.stem})
        std::ranges::copy(entries_starting_with(site / folder, start), std::back_inserter(files));
    }
  }
  files.insert(files.end(), names.begin(), names.end());
  return files;
}

class NotOpened : public MissingLibrary {
 public:
  using MissingLibrary::MissingLibrary;
};

}  // namespace

SharedLibrary::SharedLibrary(const fs::path& file) : name_(file.string()) {
  std::string error;
  handle_.reset(open_library(file, error));
  if (!handle_) throw NotOpened(error);
}

Symbol SharedLibrary::find(const char* name) const {
  const Symbol symbol = find_optional(name);
  if (symbol.address == nullptr) throw MissingLibrary(name_ + " has no " + name);
  return symbol;
}

std::string SharedLibrary::file_of(const char* name) const {
  return behind_links(file_holding(find(name).address)).string();
}

void search(const Whereabouts& whereabouts, const std::function<void(SharedLibrary)>& accept) {
  std::string first_fault;
  const auto is_accepted = [&](const fs::path& file) {
    try {
      accept(file.empty() ? SharedLibrary() : SharedLibrary(file));
      return true;
    } catch (const MissingLibrary& fault) {
      const bool is_absent =
          !file.is_absolute() && dynamic_cast<const NotOpened*>(&fault) != nullptr;
      if (first_fault.empty() && !is_absent) first_fault = fault.what();
      return false;
    }
  };
  if (const fs::path chosen = path_in_environment(whereabouts.variable); !chosen.empty()) {
    if (is_accepted(fs::absolute(chosen))) return;
    throw MissingLibrary(whereabouts.variable + (" names no usable " + whereabouts.title) + ": " +
                         first_fault);
  }
  if (find_symbol(nullptr, whereabouts.symbol) != nullptr && is_accepted({})) return;
  if (std::ranges::any_of(candidates(whereabouts), is_accepted)) return;
  const std::string state = first_fault.empty() ? "is missing" : "is unfit (" + first_fault + ")";
  throw MissingLibrary(whereabouts.title + " " + state + ": " + whereabouts.advice);
}

std::string locate(const Whereabouts& whereabouts) {
  fs::path file = path_in_environment(whereabouts.variable);
  if (const void* linked = find_symbol(nullptr, whereabouts.symbol);
      file.empty() && linked != nullptr)
    file = file_holding(linked);
  if (file.empty()) file = candidates(whereabouts).front();
  if (file.has_parent_path()) return whereabouts.title + " in " + behind_links(file).string();
  return "unless the system finds " + file.string() + ", " + whereabouts.title +
         " is missing: " + whereabouts.advice;
}

void add_site_folder(const fs::path& folder) {
  AddedSites& added = added_sites();
  const std::scoped_lock lock(added.mutex);
  added.folders.push_back(folder);
}

}  // namespace lacut::la::system
