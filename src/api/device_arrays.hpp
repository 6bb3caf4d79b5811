// A caller's arrays on a CUDA device. None of this needs cuSPARSE.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>

namespace lacut::api {

struct DeviceArray {
  std::string_view name;
  const void* address;
  bool is_used = true;
};

/// Waits for the `cudaStream_t` that writes them, or else for the whole device. Throws InvalidInput
/// unless each that is used lies in that device's memory, and BackendUnavailable without one.
void await_arrays(int device, std::optional<void*> stream,
                  std::initializer_list<DeviceArray> arrays);

void copy_from_device(std::span<std::byte> to, const void* from, int device);
void copy_to_device(void* to, std::span<const std::byte> from, int device);

}  // namespace lacut::api
