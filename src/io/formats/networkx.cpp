// The edge lists of NetworkX, in which a Python dictionary holds each edge's attributes.
#include "io/formats/formats.hpp"
#include "io/text/words.hpp"

namespace lacut::io {

std::optional<Reading> networkx_reading(const Sample& sample) {
  if (sample.lines.empty()) return std::nullopt;
  Reading reading;
  reading.has_attributes = true;
  for (const Line& line : sample.lines) {
    const std::size_t brace = line.content.find('{');
    const bool is_cut = &line == &sample.lines.back() && sample.lines.size() > 1;
    if (brace == std::string_view::npos || !trim(line.content).ends_with('}')) {
      if (is_cut) continue;
      return std::nullopt;
    }
    if (&line == sample.lines.data() && brace > 0 && !is_blank(line.content[brace - 1]))
      reading.separator = line.content[brace - 1];
    if (&line == sample.lines.data() && brace > 0 && line.content[brace - 1] == '\t')
      reading.separator = '\t';
    Fields ends;
    if (!ends.split(line.content.substr(0, brace), reading.separator) || ends.empty())
      return std::nullopt;
    if (parse_number(ends[ends.size() - 1]) && ends.size() > 2) return std::nullopt;
    reading.has_names = reading.has_names || !std::ranges::all_of(ends.copy(), is_numeric);
  }
  return reading;
}

std::string with_plain_weight(std::string_view line, bool takes_pairs) {
  constexpr std::string_view kKey = "'weight':";
  if (trim(line).empty()) return "";
  const std::size_t brace = line.find('{');
  const std::size_t key = line.find(kKey, brace);
  if (takes_pairs && brace != std::string_view::npos && trim(line.substr(brace)) == "{}")
    return text(line.substr(0, brace), 1);
  if (key == std::string_view::npos || !trim(line).ends_with('}')) {
    throw InvalidInput(
        text("expected `node node {'weight': cost}` but found ", excerpt(trim(line))));
  }
  std::string_view weight = line.substr(key + kKey.size());
  weight = trim(weight.substr(0, weight.find_first_of(",}")));
  // NumPy 2 writes its numbers as np.float64(1.5).
  if (weight.starts_with("np.") && weight.ends_with(')')) {
    weight.remove_prefix(weight.find('(') + 1);
    weight.remove_suffix(1);
  }
  return text(line.substr(0, brace), weight);
}

}  // namespace lacut::io
