// Tables of edges and matrices in text. All readings of a table are tried side by side on each of
// its blocks, so the text passes through only once.
#pragma once

#include <memory>

#include "graph/graph_data.hpp"
#include "io/table/reading.hpp"
#include "io/text/text_reader.hpp"

namespace lacut::io {

/// One reading, on its way through the file. Its calls throw InvalidInput at a fault.
class Trial {
 public:
  virtual ~Trial() = default;

  /// The next whole lines, from the file's first on. Returns how many they were.
  virtual std::int64_t take(std::string_view block) = 0;
  /// Settles the reading's decimal mark.
  virtual detail::GraphData finish(Findings& findings) = 0;
};

std::unique_ptr<Trial> edge_trial(Reading& reading, const ReadOptions& options,
                                  std::size_t file_size);
std::unique_ptr<Trial> matrix_trial(Reading& reading, const ReadOptions& options);

detail::GraphData read_table(TextReader& reader, std::vector<Reading> readings,
                             const ReadOptions& options);

/// Those that only the whole graph can raise. Throws InvalidInput if one is a certainty.
void add_doubts(const detail::GraphData& data, const ReadOptions& options, Reading& reading);

/// Records how the graph was read, and what is in doubt.
void attach(const Reading& reading, detail::GraphData& data);

/// Of the ends of all edges, each with its data set and with a node node_of(end) below `nodes`.
template <class NodeOf>
bool has_id_in_two_sets(std::size_t nodes, std::span<const std::size_t> sets, NodeOf node_of) {
  std::vector<std::optional<std::size_t>> set_of(nodes);
  for (std::size_t end = 0; end < sets.size(); ++end) {
    if (std::exchange(set_of[node_of(end)], sets[end]).value_or(sets[end]) != sets[end])
      return true;
  }
  return false;
}

}  // namespace lacut::io
