// Rows that start with nodes, between blanks or as CSV.
#pragma once

#include "graph/graph_data.hpp"
#include "io/text/output_file.hpp"

namespace lacut::io {

class NodeWriter {
 public:
  NodeWriter(OutputFile& file, const detail::GraphData& data, char separator)
      : file_(file), data_(data), separator_(separator) {}

  /// The nodes by their own ids or names, and then a value.
  template <class Value>
  void write_row(std::initializer_list<Node> nodes, const Value& value) {
    for (const Node node : nodes) {
      if (data_.names.empty()) {
        file_.write(data_.id(node), separator_);
      } else {
        const std::string& name = data_.names[node];
        file_.write(separator_ == ',' ? as_csv_text(name) : as_word(name), separator_);
      }
    }
    file_.write(value, '\n');
  }

 private:
  OutputFile& file_;
  const detail::GraphData& data_;
  char separator_;
};

}  // namespace lacut::io
