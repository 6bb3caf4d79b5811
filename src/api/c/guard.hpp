// What the functions of the C interface share: its graph, and the way from exceptions to codes.
#pragma once

#include <variant>

#include "lacut/lacut.h"
#include "lacut/lacut.hpp"

struct lacut_graph {  // NOLINT(readability-identifier-naming)
  std::variant<lacut::Graph, lacut::EdgeView> edges;

  /// Borrowed edges are copied.
  lacut::Graph owned() const {
    const auto* view = std::get_if<lacut::EdgeView>(&edges);
    return view != nullptr ? view->graph() : std::get<lacut::Graph>(edges);
  }
};

namespace lacut::api {

/// Keeps the message for lacut_last_error.
lacut_code report(lacut_code code, std::string_view message);

template <class Call>
lacut_code guarded(Call call) noexcept {
  try {
    call();
    return report(LACUT_OK, "");
  } catch (const InvalidInput& error) {
    return report(LACUT_INVALID_INPUT, error.what());
  } catch (const FileError& error) {
    return report(LACUT_FILE_ERROR, error.what());
  } catch (const BackendUnavailable& error) {
    return report(LACUT_BACKEND_UNAVAILABLE, error.what());
  } catch (const OutOfMemory& error) {
    return report(LACUT_OUT_OF_MEMORY, error.what());
  } catch (const std::bad_alloc&) {
    return report(LACUT_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return report(LACUT_FAILED, error.what());
  } catch (...) {
    return report(LACUT_FAILED, "an unknown exception");
  }
}

/// Throws InvalidInput if it is NULL.
void require(const void* pointer, const char* name);

/// NULL past their end.
const char* note_at(const std::vector<std::string>& notes, int32_t index);

}  // namespace lacut::api
