// For bindings whose callers name device memory by its bare address.
#pragma once

#include <cstddef>
#include <span>

namespace lacut::api {

/// Both throw InvalidInput unless the address lies in the memory of that CUDA device.
void copy_from_device(std::span<std::byte> to, const void* from, int device);
void copy_to_device(void* to, std::span<const std::byte> from, int device);

}  // namespace lacut::api
