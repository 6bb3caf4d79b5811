// A folder that lives as long as a test.
#pragma once

#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <system_error>

#include "io/system/files.hpp"

namespace lacut::test {

class Folder {
 public:
  Folder() { std::filesystem::create_directories(path_); }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::filesystem::path operator/(const std::string& name) const {
    return path_ / io::system::path_from_utf8(name);
  }

  std::filesystem::path write(std::string_view content, const std::string& name = "input") const {
    std::ofstream(*this / name, std::ios::binary) << content;
    return *this / name;
  }

  std::string read(const std::string& name) const {
    std::ostringstream content;
    content << std::ifstream(*this / name, std::ios::binary).rdbuf();
    return content.str();
  }

  std::ptrdiff_t files() const {
    return std::distance(std::filesystem::directory_iterator(path_), {});
  }

 private:
  static inline int folders_so_far = 0;

  std::filesystem::path path_ = std::filesystem::temp_directory_path() /
                                ("lacut-test-" + std::to_string(io::system::process_id()) + "-" +
                                 std::to_string(++folders_so_far));
};

}  // namespace lacut::test
