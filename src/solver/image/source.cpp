// An image as the source of costs. `fast` never forms its A, but Kᵀ A K for a K of small cells, and
// at the end moves pixels on the diagonals.
#include "solver/source.hpp"

#include "cpu/control_groups.hpp"
#include "graph/limits.hpp"
#include "graph/message.hpp"
#include "lacut/error.hpp"

namespace lacut::solver {
namespace {

class ImageSource final : public Source {
 public:
  ImageSource(Run& run, const Problem& problem, Mode mode)
      : run_(run),
        image_(problem.pixels->image),
        survey_(problem.pixels->survey),
        constraints_(problem.pixels->constraints),
        scaling_(Scaling::of_pixels(survey_)),
        // Lifted segments need moves that keep them connected, and those need the whole level.
        has_cells_(mode == Mode::Fast && survey_.edges >= rule_.fewest_edges &&
                   !image_.layout.is_lifted()) {
    require_room();
    repulsion_ = diagonals().repulsion;
  }

  const Scaling& scaling() const override { return scaling_; }
  bool starts_whole() const override { return !has_cells_; }
  double known_bound() const override { return repulsion_; }

  Level first_level(Result& result) override {
    result.edges = survey_.edges;
    if (has_cells_) {
      cells_ = run_.timed(Phase::Select, [&] {
        return run_.diagonals().cells(diagonals(),
                                      {rule_.share, rule_.share_in_conflict, run_.should_stop()});
      });
      return run_.timed(Phase::Contract, [&] { return contracted(cells_); });
    }
    return run_.timed(Phase::Assemble, [&] {
      if (!constraints_.u.empty())
        return contracted(run_.partitions().singletons(constraints_.nodes));
      return level_of(
          [&](const MatrixRule& rule) { return run_.diagonals().assemble(diagonals(), rule); });
    });
  }

  Partition must_link_groups() override {
    const EdgeArrays on_level =
        has_cells_ ? constraints_between(cells_) : constraints_.copy_to(run_.memory());
    return run_.input().must_link_groups(on_level.view(), la::kInfinity);
  }

  Partition on_input(Partition clustering) override {
    return has_cells_ ? run_.diagonals().on_pixels(cells_, clustering) : std::move(clustering);
  }

  Partition polished(Partition clustering) override {
    if (!has_cells_ || run_.should_stop()) return clustering;
    return run_.timed(Phase::Refine, [&] {
      MoveState state = run_.diagonals().start_pixel_moves(diagonals(), std::move(clustering));
      for (int round = 0; round < rule_.rounds_of_moves && !run_.should_stop(); ++round) {
        if (run_.diagonals().move_pixels(diagonals(), state) == 0) break;
      }
      return std::move(state.clustering);
    });
  }

  Level contracted(const Partition& k) override {
    const EdgeArrays constraints = constraints_between(k);
    return level_of([&](const MatrixRule& rule) {
      return run_.diagonals().contract(take_diagonals(), k, constraints.view(), rule);
    });
  }

  double objective(const Partition& k) override {
    return rounded_objective(k) / scaling_.grid().scale;
  }
  double objective_change(const Partition& from, const Partition& to) override {
    return objective(to) - objective(from);
  }
  Cost rounded_objective(const Partition& k) override {
    return run_.diagonals().cut_cost(diagonals(), k);
  }

  Partition connected_parts(const Partition& k) override {
    return run_.diagonals().connected_parts(diagonals(), k, constraints_.view());
  }

  Partition components() override {
    return connected_parts(run_.partitions().one_cluster(constraints_.nodes));
  }

 private:
  /// They are quickly made again, and so take no memory while a contraction is solved.
  Diagonals& diagonals() {
    if (!a_) a_ = run_.diagonals().diagonals_of(image_, scaling_.grid().scale, constraints_.u);
    return *a_;
  }
  Diagonals take_diagonals() {
    diagonals();
    return *std::exchange(a_, std::nullopt);
  }

  /// A system that promises more memory than it has would end the process, and not refuse.
  void require_room() {
    if (!has_cells_ && survey_.edges > kMostEdges) {
      throw InvalidInput(
          text("the image has ", survey_.edges,
               " edges, and only the mode fast without lifted edges takes more than ", kMostEdges));
    }
    if (image_.is_on_device()) return;
    constexpr std::int64_t kBytesPerPixel = 14;  // for labels and flags
    const std::int64_t pixels = image_.layout.pixels();
    const std::int64_t room = la::cpu::usable_memory() - kBytesPerPixel * pixels;
    const std::int64_t needed =
        pixels * std::int64_t{sizeof(std::int32_t)} * image_.layout.all().end +
        (has_cells_ ? 0 : survey_.edges * kBytesPerFormedEdge);
    if (needed > room) throw la::AllocationFailure(needed, false);
    most_edges_ = static_cast<Index>(std::min(room / kBytesPerFormedEdge, kMostEdges));
  }

  template <class Form>
  Level level_of(Form form) {
    Level level{form({false, most_edges_, has_cells_})};
    if (image_.layout.is_lifted()) level.structure.base = form({true, most_edges_});
    return level;
  }

  EdgeArrays constraints_between(const Partition& k) {
    if (constraints_.u.empty()) return {k.clusters};
    const auto nodes_of = [&](const Array<Index>& pixels) {
      return run_.partitions().compose({pixels.clone(), k.nodes()}, k).labels;
    };
    return {k.clusters, nodes_of(constraints_.u), nodes_of(constraints_.v),
            constraints_.costs.clone()};
  }

  Run& run_;
  const Cells& rule_ = run_.parameters().problems.cells;
  const Image& image_;
  const ImageSurvey& survey_;
  const EdgeArrays& constraints_;
  Scaling scaling_;
  bool has_cells_;
  Index most_edges_ = kMostEdges;
  double repulsion_ = 0;
  std::optional<Diagonals> a_;
  Partition cells_;
};

}  // namespace

std::unique_ptr<Source> image_source(Run& run, const Problem& problem, Mode mode) {
  return std::make_unique<ImageSource>(run, problem, mode);
}

}  // namespace lacut::solver
