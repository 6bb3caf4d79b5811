// Formats of graphs that are known by their first words, but not read.
#include "io/formats/formats.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

/// The start of the file in lower case, with a space for each run of blanks and no comment lines.
std::string opening_of(std::string_view lines) {
  constexpr std::size_t kEnough = 4096;
  std::string opening;
  while (!lines.empty() && opening.size() < kEnough) {
    const std::string_view line = take_line(lines).substr(0, kEnough);
    if (looks_like_comment(line)) continue;
    for (const char c : lower_case(line) + ' ') {
      if (!is_blank(c) || !(opening.empty() || opening.ends_with(' ')))
        opening += is_blank(c) ? ' ' : c;
    }
  }
  return opening;
}

bool has(std::string_view opening, std::string_view part) {
  return opening.find(part) != std::string_view::npos;
}

bool starts_with_any(std::string_view opening, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts,
                             [&](std::string_view start) { return opening.starts_with(start); });
}

bool is_graphml(std::string_view opening) {
  return opening.starts_with('<') && has(opening, "<graphml");
}
bool is_gexf(std::string_view opening) {
  return opening.starts_with('<') && has(opening, "<gexf");
}

bool is_gml(std::string_view opening) {
  return starts_with_any(opening, {"graph [", "graph["}) ||
         (starts_with_any(opening, {"creator ", "version "}) && has(opening, " graph ["));
}

bool is_dot(std::string_view opening) {
  if (!starts_with_any(opening, {"graph ", "graph{", "digraph ", "digraph{", "strict "}))
    return false;
  const std::size_t brace = opening.find('{');
  return brace != std::string_view::npos && words_of(opening.substr(0, brace)).size() <= 3 &&
         !has(opening, "{'");
}

bool is_ucinet(std::string_view opening) {
  return starts_with_any(opening, {"dl n=", "dl n =", "dl, n", "dl nr", "dl format"});
}

bool is_json(std::string_view opening) {
  return starts_with_any(opening, {"{\"", "{ \"", "[{", "[ {", "[[", "[ ["});
}

struct Foreign {
  std::string_view name;
  bool (*is_this)(std::string_view opening);
  std::string_view python;  ///< that reads it as the NetworkX graph g
};

constexpr std::array<Foreign, 6> kForeign{{
    {"GraphML", is_graphml, "networkx.read_graphml(FILE)"},
    {"GEXF", is_gexf, "networkx.read_gexf(FILE)"},
    {"GML", is_gml, "networkx.read_gml(FILE)"},
    {"Graphviz dot", is_dot, "networkx.nx_pydot.read_dot(FILE)"},
    {"UCINET DL", is_ucinet, "igraph.Graph.Read_DL(FILE).to_networkx()"},
    {"JSON", is_json, "networkx.node_link_graph(json.load(open(FILE)))"},
}};

}  // namespace

void refuse_foreign_format(std::string_view first_lines) {
  const std::string opening = opening_of(first_lines);
  for (const Foreign& format : kForeign) {
    if (!format.is_this(opening)) continue;
    throw InvalidInput(
        text("this is ", format.name, ", which lacut does not read. To convert it in Python: g = ",
             format.python, "; networkx.to_pandas_edgelist(g).to_csv('edges.csv', index=False)"));
  }
}

}  // namespace lacut::io
