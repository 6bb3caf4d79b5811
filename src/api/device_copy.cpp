#include "api/device_copy.hpp"

#include "api/session.hpp"
#include "graph/message.hpp"

namespace lacut::api {
namespace {

void copy(void* to, const void* from, std::size_t bytes, la::Transfer transfer, int device) {
  const Options options{.backend = Backend::Cuda, .device = device};
  with_public_errors([&] {
    Session session(options, 0);
    if (bytes == 0) return;
    if (!session.engine().adopt(transfer == la::Transfer::Upload ? to : from)) {
      throw InvalidInput(text("an address does not lie in the memory of device ", device));
    }
    session.engine().memory().copy(to, from, bytes, transfer);
  });
}

}  // namespace

void copy_from_device(std::span<std::byte> to, const void* from, int device) {
  copy(to.data(), from, to.size(), la::Transfer::Download, device);
}

void copy_to_device(void* to, std::span<const std::byte> from, int device) {
  copy(to, from.data(), from.size(), la::Transfer::Upload, device);
}

}  // namespace lacut::api
