// Lines of words between blanks, of which most formats of graphs consist.
#pragma once

#include "io/text/fields.hpp"
#include "io/text/text_reader.hpp"

namespace lacut::io {

/// Moves on to the next line with content. Returns false at the end of the file.
bool next_fields(TextReader& reader, Fields& fields, bool skip_comments = true);

/// Both throw InvalidInput.
std::int64_t whole_number(std::string_view field);
/// The node with this id, where ids run from 1 to `nodes`.
Node node_from_one(std::string_view field, std::int64_t nodes);

}  // namespace lacut::io
