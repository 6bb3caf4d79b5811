#include "io/text/node_names.hpp"

#include "io/text/encoding.hpp"
#include "io/text/fields.hpp"
#include "io/text/words.hpp"

namespace lacut::io {

Node NodeNames::code_of(const std::string& name) {
  for (const auto* known : {&codes_, &untidy_}) {
    if (const auto found = known->find(name); found != known->end()) return found->second;
  }
  detail::check_node_count(std::ssize(codes_));
  const std::string tidy = tidy_name(name);
  const Node code = codes_.try_emplace(tidy, ~static_cast<Node>(codes_.size())).first->second;
  if (tidy != name) {
    untidy_.emplace(name, code);
    has_legacy_names_ = has_legacy_names_ || !is_utf8(name);
  }
  return code;
}

void NodeNames::number_nodes(const la::cpu::Team& team, detail::GraphData& data) const {
  detail::number_nodes(team, codes_, data);
  if (has_legacy_names_) {
    data.notes.emplace_back("names that are not UTF-8 are read as Windows-1252; see --encoding");
  }
}

std::optional<Node> find_node(const detail::GraphData& data, std::string_view field) {
  const auto place_in = [](const auto& sorted, const auto& key) -> std::optional<Node> {
    const auto found = std::lower_bound(sorted.begin(), sorted.end(), key);
    if (found == sorted.end() || *found != key) return std::nullopt;
    return static_cast<Node>(found - sorted.begin());
  };
  if (!data.names.empty()) {
    const std::string name = tidy_name(field);
    if (const std::optional<Node> node = place_in(data.names, name)) return node;
    return name.starts_with('\'') ? place_in(data.names, name.substr(1)) : std::nullopt;
  }
  const std::optional<std::int64_t> id = parse_integer(field);
  if (!id) return std::nullopt;
  if (!data.ids.empty()) return place_in(data.ids, *id);
  if (*id < data.first_id || *id >= data.first_id + data.nodes) return std::nullopt;
  return static_cast<Node>(*id - data.first_id);
}

}  // namespace lacut::io
