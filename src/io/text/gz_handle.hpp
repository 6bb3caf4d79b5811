// An open zlib stream, which reads and writes plain files too.
#pragma once

#include <zlib.h>

#include <memory>
#include <new>

#include "io/system/files.hpp"

namespace lacut::io {

struct GzCloser {
  void operator()(gzFile file) const { gzclose(file); }
};
using GzHandle = std::unique_ptr<gzFile_s, GzCloser>;

/// Takes over the descriptor.
inline GzHandle adopt_descriptor(int descriptor, const char* mode) {
  GzHandle handle(gzdopen(descriptor, mode));
  if (!handle) {
    system::close(descriptor);
    throw std::bad_alloc();
  }
  return handle;
}

}  // namespace lacut::io
