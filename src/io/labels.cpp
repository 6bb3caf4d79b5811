// Clusterings in files.
#include <cmath>
#include <unordered_map>

#include "io/node_writer.hpp"
#include "io/npy.hpp"
#include "io/readers.hpp"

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
  if (table.columns() != 1 || table.rows() != static_cast<std::size_t>(graph.nodes())) {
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

std::optional<Node> find_node(const GraphData& data, std::string_view field) {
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

class LabelParser {
 public:
  explicit LabelParser(const Graph& graph) : graph_(graph), labels_(graph.nodes(), kUnlabelled) {}

  void parse(std::string_view line) {
    if (line.find_first_not_of(" \t\r,;") == std::string_view::npos) return;
    if (looks_like_comment(line)) return;
    const std::optional<Node> node = split_row(line);
    // Titles and the header come first. A node that is lost among them is missed at the end.
    if (!node && clusters_.empty() && !parse_integer(fields_.empty() ? "" : fields_[0])) return;
    if (!node) {
      throw InvalidInput(text("expected `node cluster` with a node of the graph, but found ",
                              excerpt(trim(line))));
    }
    if (labels_[*node] != kUnlabelled) {
      throw InvalidInput(text("the node ", excerpt(graph_.name(*node)), " has a second label"));
    }
    const std::string_view cluster = fields_[fields_.size() - 1];
    const std::optional<std::int64_t> number = parse_integer(cluster);
    labels_[*node] = number_of(clusters_, number ? text(*number) : std::string(cluster));
  }

  std::vector<Node> finish() && {
    const auto missing = std::ranges::find(labels_, kUnlabelled);
    if (missing == labels_.end()) return std::move(labels_);
    const auto node = static_cast<Node>(missing - labels_.begin());
    throw InvalidInput(text("the node ", excerpt(graph_.name(node)), " has no label"));
  }

 private:
  static constexpr Node kUnlabelled = -1;

  /// Splits by the first separator that gives a node and a cluster, after any index column.
  std::optional<Node> split_row(std::string_view line) {
    for (const char separator : {'\t', ';', ',', '|', kBlanks}) {
      if (!fields_.split(line, separator)) continue;
      if (clusters_.empty() && fields_.size() == 3 && fields_[0].empty()) width_ = 3;
      if (fields_.size() != width_) continue;
      const std::string_view name = fields_[width_ - 2];
      if (clusters_.empty() && name == "node" && fields_[width_ - 1] == "cluster") break;
      if (const std::optional<Node> node = find_node(GraphData::of(graph_), name)) return node;
    }
    return std::nullopt;
  }

  const Graph& graph_;
  std::vector<Node> labels_;
  std::unordered_map<std::string, Node> clusters_;
  Fields fields_;
  std::size_t width_ = 2;
};

}  // namespace
}  // namespace io

std::vector<Node> read_labels(const std::filesystem::path& path, const Graph& graph) {
  return io::naming_file(path, [&] {
    io::InputFile file(path);
    if (io::looks_like_npy(file.head())) return io::read_label_array(file, graph);
    io::TextReader reader(file, "");
    io::LabelParser parser(graph);
    while (const std::optional<std::string_view> line = reader.next_line()) {
      reader.on_this_line([&] { parser.parse(*line); });
    }
    return std::move(parser).finish();
  });
}

void write_labels(const std::filesystem::path& path, const Graph& graph,
                  std::span<const Node> labels) {
  io::check_label_count(graph, labels);
  const std::string ending = io::ending_of(path);
  io::OutputFile file(path);
  if (ending == ".npy") {
    file.write(io::npy_header("i4", io::text(labels.size(), ',')), io::bytes_of(labels));
  } else {
    if (ending == ".csv") file.write("node,cluster\n");
    io::NodeWriter writer(file, detail::GraphData::of(graph), ending == ".csv" ? ',' : ' ');
    for (Node node = 0; node < graph.nodes(); ++node) writer.write_row({node}, labels[node]);
  }
  file.commit();
}

void write_cut_edges(const std::filesystem::path& path, const Graph& graph,
                     std::span<const Node> labels) {
  io::check_label_count(graph, labels);
  const detail::GraphData& data = detail::GraphData::of(graph);
  const std::string ending = io::ending_of(path);
  const bool is_array = ending == ".npy";
  io::OutputFile file(path);
  if (is_array) file.write(io::npy_header("b1", io::text(data.u.size(), ',')));
  if (ending == ".csv") file.write("u,v,cut\n");
  io::NodeWriter writer(file, data, ending == ".csv" ? ',' : ' ');
  for (std::size_t e = 0; e < data.u.size(); ++e) {
    const int cut = labels[data.u[e]] != labels[data.v[e]] ? 1 : 0;
    if (is_array) {
      file.write(static_cast<char>(cut));
    } else {
      writer.write_row({data.u[e], data.v[e]}, cut);
    }
  }
  file.commit();
}

}  // namespace lacut
