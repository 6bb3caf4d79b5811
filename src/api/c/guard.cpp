#include "api/c/guard.hpp"

#include <array>

namespace lacut::api {
namespace {

/// Fixed, so that reporting a lack of memory needs none.
thread_local std::array<char, 1024> last_error{};

}  // namespace

lacut_code report(lacut_code code, std::string_view message) {
  last_error[message.copy(last_error.data(), last_error.size() - 1)] = '\0';
  return code;
}

void require(const void* pointer, const char* name) {
  if (pointer == nullptr) throw InvalidInput(std::string(name) + " is NULL");
}

const char* note_at(const std::vector<std::string>& notes, int32_t index) {
  return index >= 0 && index < std::ssize(notes) ? notes[index].c_str() : nullptr;
}

}  // namespace lacut::api

const char* lacut_last_error() {
  return lacut::api::last_error.data();
}

const char* lacut_version() {
  return lacut::version().data();
}
