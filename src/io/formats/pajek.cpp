// Pajek networks: `*Vertices n` with optional names, and then sections of edges, arcs or a matrix.
#include <map>

#include "graph/node_ids.hpp"
#include "io/formats/formats.hpp"
#include "io/text/records.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

using detail::GraphData;

class PajekParser {
 public:
  explicit PajekParser(const CostReader& costs) : costs_(costs) {}

  void parse(const Fields& fields) {
    if (is_skipped(section_) && has_vertices_ && lower_case(fields[0]) == "*vertices") return;
    if (fields[0].starts_with('*')) {
      end_section();
      begin_section(lower_case(fields[0]), fields);
    } else if (section_ == "*vertices") {
      const Node node = node_from_one(fields[0], data_.nodes);
      if (fields.size() > 1 && !fields[1].empty()) names_[node] = tidy_name(fields[1]);
    } else if (section_ == "*edges" || section_ == "*arcs") {
      parse_edge(fields);
    } else if (section_ == "*edgeslist" || section_ == "*arcslist") {
      for (std::size_t i = 1; i < fields.size(); ++i) add_unweighted(fields[0], fields[i]);
    } else if (section_ == "*matrix") {
      parse_entries(fields);
    } else if (!is_skipped(section_)) {
      throw InvalidInput("expected `*Vertices n`");
    }
  }

  GraphData finish() && {
    end_section();
    if (!has_vertices_) throw InvalidInput("`*Vertices` is missing");
    if (unweighted_ > 0)
      data_.notes.push_back(text(unweighted_, " edges have no weight, and each costs 1"));
    name_nodes();
    data_.read_as = "a Pajek network";
    data_.has_vertex_numbers = true;
    return std::move(data_);
  }

 private:
  /// These say nothing about the edges.
  static bool is_skipped(const std::string& section) {
    return section == "*description" || section == "*partition" || section == "*vector" ||
           section == "*permutation" || section == "*cluster";
  }

  void begin_section(const std::string& name, const Fields& fields) {
    constexpr std::array<std::string_view, 5> kOfEdges{"*edges", "*arcs", "*edgeslist", "*arcslist",
                                                       "*matrix"};
    section_ = name;
    if ((name == "*network" && !has_vertices_) || is_skipped(name)) return;
    if (name == "*vertices" && !has_vertices_ && fields.size() > 1) {
      detail::check_node_count(whole_number(fields[1]));
      data_.nodes = static_cast<Node>(whole_number(fields[1]));
      data_.first_id = 1;
      has_vertices_ = true;
      is_two_mode_ = fields.size() > 2;
      return;
    }
    if (!has_vertices_ || std::ranges::count(kOfEdges, name) == 0 ||
        (is_two_mode_ && name == "*matrix")) {
      throw InvalidInput(text("the section ", excerpt(fields[0]),
                              " cannot be read here: expected one network with `*Vertices n`, and "
                              "then edges, arcs or a square matrix"));
    }
  }

  /// What follows the weight says how to draw the edge.
  void parse_edge(const Fields& fields) {
    if (fields.size() < 2) throw InvalidInput("expected an edge `u v [weight]`");
    const bool is_drawing_option =
        fields.size() > 3 && !is_numeric(fields[2]) && !is_absent(fields[2]);
    if (fields.size() == 2 || is_drawing_option) {
      add_unweighted(fields[0], fields[1]);
    } else {
      data_.add_edge(node_from_one(fields[0], data_.nodes), node_from_one(fields[1], data_.nodes),
                     costs_.from_field(fields[2]));
    }
  }

  void add_unweighted(std::string_view u, std::string_view v) {
    data_.add_edge(node_from_one(u, data_.nodes), node_from_one(v, data_.nodes), 1);
    ++unweighted_;
  }

  void parse_entries(const Fields& fields) {
    for (std::size_t i = 0; i < fields.size(); ++i, ++entries_) {
      if (entries_ == cells())
        throw InvalidInput(text("the matrix has more than ", cells(), " entries"));
      const auto row = static_cast<Node>(entries_ / data_.nodes);
      const auto column = static_cast<Node>(entries_ % data_.nodes);
      const double cost = row != column ? costs_.from_field(fields[i]) : 0;
      if (cost != 0) matrix_.add_edge(row, column, cost);
      if (row == column) data_.ignore_diagonal(parse_number(fields[i]).value_or(0));
    }
  }

  std::int64_t cells() const { return std::int64_t{data_.nodes} * data_.nodes; }

  void end_section() {
    if (section_ != "*matrix") return;
    if (entries_ != cells())
      throw InvalidInput(text("the matrix has ", entries_, " of its ", cells(), " entries"));
    matrix_.first_id = 1;
    entries_to_edges(matrix_, detail::Symmetry::Unknown);
    for (std::size_t e = 0; e < matrix_.u.size(); ++e)
      data_.add_edge(matrix_.u[e], matrix_.v[e], matrix_.costs[e]);
    data_.notes.insert(data_.notes.end(), matrix_.notes.begin(), matrix_.notes.end());
    matrix_ = {};
    entries_ = 0;
  }

  void name_nodes() {
    if (names_.empty()) return;
    std::vector<std::string> names;
    for (const auto& [node, name] : names_) names.push_back(name);
    if (std::ssize(names) < data_.nodes || detail::give_names(data_, names).has_value()) {
      data_.notes.emplace_back(
          "not every vertex has a name of its own, so the nodes keep their numbers");
    }
  }

  const CostReader& costs_;
  GraphData data_;
  GraphData matrix_;
  std::map<Node, std::string> names_;
  std::string section_;
  std::int64_t entries_ = 0;
  std::int64_t unweighted_ = 0;
  bool has_vertices_ = false;
  bool is_two_mode_ = false;
};

}  // namespace

bool looks_like_pajek(const Sample& sample) {
  const std::string first = sample.lines.empty() ? "" : lower_case(trim(sample.lines[0].content));
  return first.starts_with("*vertices") || first.starts_with("*network") ||
         first.starts_with("*description");
}

GraphData read_pajek(TextReader& reader, const CostReader& costs) {
  PajekParser parser(costs);
  Fields fields;
  while (next_fields(reader, fields)) reader.on_this_line([&] { parser.parse(fields); });
  return reader.on_this_line([&] { return std::move(parser).finish(); });
}

}  // namespace lacut::io
