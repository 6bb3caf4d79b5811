// Reads a clustering.
#include <cmath>
#include <unordered_map>

#include "io/formats/formats.hpp"
#include "io/formats/npy.hpp"
#include "io/formats/vertex_labels.hpp"
#include "io/text/node_names.hpp"
#include "io/text/records.hpp"

namespace lacut {
namespace io {
namespace {

using detail::GraphData;

/// Numbers clusters in the order in which they appear.
template <class Name>
Node number_of(std::unordered_map<Name, Node>& numbers, const Name& cluster) {
  return numbers.try_emplace(cluster, static_cast<Node>(numbers.size())).first->second;
}

std::vector<Node> read_label_array(InputFile& file, const Graph& graph) {
  const NpyTable table(file);
  const bool fits = std::cmp_equal(table.rows(), graph.nodes()) ||
                    is_for_linked_vertices(GraphData::of(graph), table.rows());
  if (table.columns() != 1 || !fits) {
    throw InvalidInput(text("the array is ", table.rows(), " by ", table.columns(),
                            ", but the graph needs one label for each of ", graph.nodes(),
                            " nodes"));
  }
  constexpr double kExactUpTo = 0x1p53;
  std::unordered_map<double, Node> numbers;
  std::vector<Node> labels;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const double label = table.at(row, 0);
    if (!(std::fabs(label) < kExactUpTo) || std::trunc(label) != label) {
      throw InvalidInput(text("row ", row, ": ", label, " is not a whole number below 2^53"));
    }
    labels.push_back(number_of(numbers, label));
  }
  return labels;
}

class LabelParser {
 public:
  /// The file's separator goes first. The others only serve a line that it leaves without a node.
  LabelParser(const Graph& graph, std::string_view first_lines)
      : graph_(graph), labels_(graph.nodes(), kUnlabelled) {
    separators_[0] = take_sample(first_lines, false, {.takes_pairs = true}).separator;
  }

  void parse(std::string_view line) {
    if (line.find_first_not_of(" \t\r,;") == std::string_view::npos) return;
    if (looks_like_comment(line) && (GraphData::of(graph_).names.empty() || !split_row(line)))
      return;
    const bool is_preamble = clusters_.empty() && !has_header_;
    if (is_preamble && take_header(line)) return;
    const std::optional<Node> node = split_row(line);
    // Titles come first. A node that is lost among them is missed at the end.
    if (!node && is_preamble && !parse_integer(fields_.empty() ? "" : fields_[0])) return;
    if (!node) {
      throw InvalidInput(text("expected `node cluster` with a node of the graph, but found ",
                              excerpt(trim(line))));
    }
    if (labels_[*node] != kUnlabelled) {
      throw InvalidInput(text("the node ", excerpt(graph_.name(*node)), " has a second label"));
    }
    const std::string_view cluster = fields_[cluster_column_];
    if (is_absent(cluster)) throw InvalidInput(text(excerpt(cluster), " is no cluster"));
    const std::optional<std::int64_t> number = parse_integer(cluster);
    labels_[*node] = number_of(clusters_, number ? text(*number) : std::string(cluster));
  }

  /// A node that may be missing is then a cluster of its own.
  std::vector<Node> finish(std::span<const Node> may_be_missing) && {
    for (const Node node : may_be_missing) {
      if (labels_[node] == kUnlabelled) labels_[node] = static_cast<Node>(clusters_.size()) + node;
    }
    const auto missing = std::ranges::find(labels_, kUnlabelled);
    if (missing == labels_.end()) return std::move(labels_);
    const auto node = static_cast<Node>(missing - labels_.begin());
    throw InvalidInput(text("the node ", excerpt(graph_.name(node)), " has no label"));
  }

 private:
  static constexpr Node kUnlabelled = -1;

  /// One that names the columns `node` and `cluster`, or one whose first column is a nameless
  /// index.
  bool take_header(std::string_view line) {
    for (const char separator : separators_) {
      if (!fields_.split(line, separator)) continue;
      std::vector<std::string> names = fields_.copy();
      for (std::string& name : names) name = lower_case(name);
      const auto node = std::ranges::find(names, "node");
      const auto cluster = std::ranges::find(names, "cluster");
      if (node != names.end() && cluster != names.end()) {
        node_column_ = node - names.begin();
        cluster_column_ = cluster - names.begin();
      } else if (names.size() == 3 && names[0].empty() && !parse_integer(names[2])) {
        node_column_ = 1;
        cluster_column_ = 2;
      } else {
        continue;
      }
      columns_ = names.size();
      has_header_ = true;
      return true;
    }
    return false;
  }

  /// Splits by the first separator that gives a node and a cluster.
  std::optional<Node> split_row(std::string_view line) {
    for (const char separator : separators_) {
      if (!fields_.split(line, separator) || fields_.size() > columns_) continue;
      if (fields_.size() <= std::max(node_column_, cluster_column_)) continue;
      const std::optional<Node> node = find_node(GraphData::of(graph_), fields_[node_column_]);
      if (node) return node;
    }
    return std::nullopt;
  }

  const Graph& graph_;
  std::vector<Node> labels_;
  std::unordered_map<std::string, Node> clusters_;
  std::array<char, 6> separators_{0, '\t', ';', ',', '|', kBlanks};
  Fields fields_;
  bool has_header_ = false;
  std::size_t columns_ = 2;
  std::size_t node_column_ = 0;
  std::size_t cluster_column_ = 1;
};

/// Whether no line has room for both a node and its cluster.
bool has_one_label_a_line(std::string_view first_lines) {
  const Sample sample = take_sample(first_lines, false, {.takes_pairs = true});
  return !sample.rows.empty() &&
         std::ranges::all_of(sample.rows, [](const Row& row) { return row.size() == 1; });
}

std::vector<Node> read_label_column(TextReader& reader, const Graph& graph) {
  if (!GraphData::of(graph).names.empty()) {
    throw InvalidInput(
        "the nodes have names and so no known order: write `node cluster` on each line");
  }
  Row clusters;
  for (Fields fields; next_fields(reader, fields);) {
    if (fields.size() > 1 || is_absent(fields[0]))
      fail_at_line(reader.line(), "expected one cluster on each line");
    const std::optional<std::int64_t> number = parse_integer(fields[0]);
    clusters.push_back(number ? text(*number) : std::string(fields[0]));
  }
  const bool has_header =
      clusters.size() > 1 && !is_numeric(clusters[0]) && is_numeric(clusters[1]);
  if (has_header) clusters.erase(clusters.begin());
  std::unordered_map<std::string, Node> numbers;
  std::vector<Node> labels;
  for (const std::string& cluster : clusters) labels.push_back(number_of(numbers, cluster));
  detail::check_label_count(graph, labels);
  return labels;
}

std::vector<Node> parse_pairs(std::string_view lines, const Graph& graph,
                              std::span<const Node> may_be_missing) {
  LabelParser parser(graph, lines);
  for (std::int64_t number = 1; !lines.empty(); ++number) {
    try {
      parser.parse(take_line(lines));
    } catch (const InvalidInput& error) {
      fail_at_line(number, error.what());
    }
  }
  return std::move(parser).finish(may_be_missing);
}

/// The vertices of a Pajek network have numbers as well as names, and labels may go by either.
std::vector<Node> read_vertex_labels(TextReader& reader, const Graph& graph, Notes& notes) {
  std::string lines;
  while (const std::optional<std::string_view> line = reader.next_line())
    lines += text(*line, '\n');
  const GraphData& data = GraphData::of(graph);
  std::exception_ptr fault_by_name;
  try {
    return parse_pairs(lines, graph, {});
  } catch (const InvalidInput&) {
    fault_by_name = std::current_exception();
  }
  GraphData numbered;
  numbered.nodes = data.nodes;
  numbered.first_id = 1;
  try {
    const std::vector<Node> labels =
        parse_pairs(lines, std::move(numbered).finish(), lone_vertices(data));
    notes.emplace_back("the labels name the vertices by their numbers");
    return from_file_order(data, labels);
  } catch (const InvalidInput&) {
    std::rethrow_exception(fault_by_name);
  }
}

}  // namespace

std::vector<Node> read_labels(const std::filesystem::path& path, const Graph& graph, Notes& notes) {
  return naming_file(path, [&] {
    const GraphData& data = GraphData::of(graph);
    InputFile file(path);
    if (looks_like_npy(file.head()))
      return in_node_order(data, read_label_array(file, graph), notes);
    TextReader reader(file, "");
    if (graph.nodes() > 0 && has_one_label_a_line(reader.peek()))
      return in_node_order(data, read_label_column(reader, graph), notes);
    if (data.has_vertex_numbers) return read_vertex_labels(reader, graph, notes);
    LabelParser parser(graph, reader.peek());
    while (const std::optional<std::string_view> line = reader.next_line()) {
      reader.on_this_line([&] { parser.parse(*line); });
    }
    return std::move(parser).finish({});
  });
}

}  // namespace io

std::vector<Node> read_labels(const std::filesystem::path& path, const Graph& graph) {
  io::Notes notes;
  return io::read_labels(path, graph, notes);
}

}  // namespace lacut
