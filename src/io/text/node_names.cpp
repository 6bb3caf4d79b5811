#include "io/text/node_names.hpp"

#include "io/text/encoding.hpp"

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

}  // namespace lacut::io
