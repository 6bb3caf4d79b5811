// Every failure is one of these exceptions. The library never prints, exits or aborts.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

#include "lacut/export.h"

namespace lacut {

class LACUT_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An argument, or the content of a file, is wrong. The message names the cause and the place.
class LACUT_API InvalidInput : public Error {
 public:
  using Error::Error;
};

/// A file cannot be opened, read or written.
class LACUT_API FileError : public Error {
 public:
  using Error::Error;
};

/// The back end that was asked for is not built, or cannot run on this machine.
class LACUT_API BackendUnavailable : public Error {
 public:
  using Error::Error;
};

/// Host or device memory ran out.
class LACUT_API OutOfMemory : public Error {
 public:
  OutOfMemory(const std::string& message, std::size_t bytes) : Error(message), bytes_(bytes) {}

  /// The size of the request that failed, or 0 if that is unknown.
  std::size_t bytes_needed() const { return bytes_; }

 private:
  std::size_t bytes_;
};

}  // namespace lacut
