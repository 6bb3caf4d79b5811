// A trial of a table as edges. Threads parse the pieces of each block.
#include "graph/limits.hpp"
#include "io/formats/edge_lines.hpp"
#include "io/formats/table.hpp"
#include "io/text/node_names.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

using detail::GraphData;

class EdgeTrial final : public Trial {
 public:
  EdgeTrial(Reading& reading, const ReadOptions& options, std::size_t file_size)
      : reading_(reading),
        options_(options),
        file_size_(file_size),
        team_(options.threads),
        pieces_(static_cast<std::size_t>(kPiecesPerThread) * team_.size()),
        parsed_(pieces_.size()),
        decimal_(reading.decimal, reading.separator) {}

  std::int64_t take(std::string_view block) override {
    const std::int64_t first_line = line_;
    const std::size_t blocks = file_size_ / std::max<std::size_t>(block.size(), 1) + 1;
    while (std::cmp_less(line_, reading_.first_data_line) && !block.empty())
      line_ += lines_in(take_line(block));
    deal_out(block);
    // The block before is appended meanwhile, since touching fresh memory is as slow as parsing.
    team_.run(la::cpu::Chunking(kColumns + static_cast<la::Index>(pieces_.size()), 1),
              [&](const la::cpu::Chunk& chunk) {
                if (chunk.number < kColumns) {
                  append_column(chunk.number);
                } else {
                  parse_piece(reading_, options_, pieces_[chunk.number - kColumns]);
                }
              });
    const bool is_first = edges_ == 0;
    for (Piece& piece : pieces_) collect(piece);
    detail::check_edge_count(static_cast<std::int64_t>(edges_));
    data_.reserve(is_first ? edges_ * blocks : edges_);
    pieces_.swap(parsed_);
    return line_ - first_line;
  }

  GraphData finish(Findings& findings) override {
    take("");
    reading_.decimal = decimal_.settle();
    data_.lifted = edges_ - base_edges_.value_or(edges_);
    ids_.number_nodes(team_, data_);
    if (!data_.names.empty() && !reading_.has_names)
      data_.notes.emplace_back("some node ids are not plain numbers, so all are taken as names");

    findings.signed_columns = signed_columns_;
    if (std::ranges::any_of(data_.costs, [](double cost) { return cost < 0; }))
      findings.signed_columns.push_back(reading_.columns[2]);
    findings.has_id_in_two_sets =
        !data_sets_.empty() && has_id_in_two_sets(data_.nodes, data_sets_, [&](std::size_t end) {
          return (end % 2 == 0 ? data_.u : data_.v)[end / 2];
        });
    add_doubts(data_, options_, reading_);
    return std::move(data_);
  }

 private:
  static constexpr int kPiecesPerThread = 4;
  static constexpr la::Index kColumns = 3;

  void deal_out(std::string_view block) {
    const std::size_t share = block.size() / pieces_.size();
    for (Piece& piece : pieces_) {
      const std::size_t end = &piece == &pieces_.back() ? block.npos : block.find('\n', share);
      piece.content = block.substr(0, end == block.npos ? end : end + 1);
      block.remove_prefix(piece.content.size());
      piece.edges.u.clear();
      piece.edges.v.clear();
      piece.edges.costs.clear();
      piece.names.clear();
      piece.lifted_marks.clear();
      piece.data_sets.clear();
      piece.decimal = {reading_.decimal, reading_.separator};
      piece.lines = 0;
    }
  }

  void collect(Piece& piece) {
    decimal_.add(piece.decimal, line_);
    line_ += piece.lines;
    if (piece.error) fail_at_line(line_, *piece.error);
    if (!piece.names.empty()) {
      for (std::vector<Node>* ends : {&piece.edges.u, &piece.edges.v}) {
        for (Node& code : *ends) code = code >= 0 ? code : ids_.code_of(piece.names[~code]);
      }
    }
    for (const std::size_t mark : piece.lifted_marks) {
      if (std::exchange(base_edges_, edges_ + mark))
        throw InvalidInput("there are two lines LIFTED");
    }
    edges_ += piece.edges.costs.size();
    for (const std::size_t column : std::exchange(piece.signed_columns, {}))
      signed_columns_.push_back(column);
    data_sets_.insert(data_sets_.end(), piece.data_sets.begin(), piece.data_sets.end());
  }

  void append_column(la::Index column) {
    const auto append_all = [&](auto GraphData::*member) {
      for (const Piece& piece : parsed_) {
        const auto& values = piece.edges.*member;
        (data_.*member).insert((data_.*member).end(), values.begin(), values.end());
      }
    };
    if (column == 0) {
      append_all(&GraphData::costs);
    } else {
      append_all(column == 1 ? &GraphData::u : &GraphData::v);
    }
  }

  Reading& reading_;
  const ReadOptions& options_;
  std::size_t file_size_;
  la::cpu::Team team_;
  std::vector<Piece> pieces_;
  std::vector<Piece> parsed_;  ///< of the block before
  GraphData data_;
  NodeNames ids_;
  DecimalMark decimal_;
  std::vector<std::size_t> signed_columns_;
  std::vector<std::size_t> data_sets_;
  std::int64_t line_ = 0;
  std::size_t edges_ = 0;
  std::optional<std::size_t> base_edges_;
};

}  // namespace

std::unique_ptr<Trial> edge_trial(Reading& reading, const ReadOptions& options,
                                  std::size_t file_size) {
  return std::make_unique<EdgeTrial>(reading, options, file_size);
}

}  // namespace lacut::io
