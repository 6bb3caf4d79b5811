// The text of a certificate, as docs/certificates.md defines it.
#pragma once

#include <filesystem>

#include "graph/evidence.hpp"

namespace lacut::io {

/// Throws InvalidInput with the line, but not the file. It checks the form, and that each node is
/// among those that the certificate counts.
detail::Evidence read_certificate(const std::filesystem::path& path);
void write_certificate(const std::filesystem::path& path, const detail::Evidence& evidence);

}  // namespace lacut::io
