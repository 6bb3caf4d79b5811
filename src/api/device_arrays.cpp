#include "api/device_arrays.hpp"

#include "api/session.hpp"
#include "graph/message.hpp"

#ifdef LACUT_WITH_CUDA
#include "cuda/device.hpp"
#endif

namespace lacut::api {
namespace {

/// call(the device's memory).
template <class Call>
void in_callers_memory(int device, [[maybe_unused]] Call call) {
  if (!has_device(device))
    choose_backend({.backend = Backend::Cuda, .device = device}, 0);  // which says why
#ifdef LACUT_WITH_CUDA
  with_public_errors([&] { call(la::cuda::CallersMemory(device)); });
#endif
}

}  // namespace

void await_arrays(int device, std::optional<void*> stream,
                  std::initializer_list<DeviceArray> arrays) {
  in_callers_memory(device, [&](const auto& memory) {
    for (const auto& [name, address, is_used] : arrays) {
      if (is_used && !memory.holds(address))
        throw InvalidInput(text(name, " does not lie in the memory of device ", device));
    }
    stream ? memory.wait_for_stream(*stream) : memory.wait_for_device();
  });
}

void copy_from_device(std::span<std::byte> to, const void* from, int device) {
  in_callers_memory(device, [&](const auto& memory) {
    memory.copy(to.data(), from, to.size(), la::Transfer::Download);
  });
}

void copy_to_device(void* to, std::span<const std::byte> from, int device) {
  in_callers_memory(device, [&](const auto& memory) {
    memory.copy(to, from.data(), from.size(), la::Transfer::Upload);
  });
}

}  // namespace lacut::api
