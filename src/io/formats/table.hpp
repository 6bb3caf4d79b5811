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

/// Records how the graph was read.
void attach(const Reading& reading, detail::GraphData& data);

}  // namespace lacut::io
