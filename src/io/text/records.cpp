#include "io/text/records.hpp"

#include "io/text/words.hpp"

namespace lacut::io {

bool next_fields(TextReader& reader, Fields& fields, bool skip_comments) {
  while (const std::optional<std::string_view> line = reader.next_line()) {
    if (skip_comments && looks_like_comment(*line)) continue;
    if (!fields.split(*line, kBlanks)) fail_at_line(reader.line(), "a stray quote");
    if (!fields.empty()) return true;
  }
  return false;
}

std::int64_t whole_number(std::string_view field) {
  const std::optional<std::int64_t> number = parse_integer(field);
  if (!number) throw InvalidInput(text(excerpt(field), " is not a whole number"));
  return *number;
}

Node node_from_one(std::string_view field, std::int64_t nodes) {
  const std::int64_t id = whole_number(field);
  if (id < 1 || id > nodes)
    throw InvalidInput(text("the index ", id, " lies outside 1 to ", nodes));
  return static_cast<Node>(id - 1);
}

}  // namespace lacut::io
