#include "solver/constraints.hpp"
#include "solver/source.hpp"

namespace lacut::solver {
namespace {

class EdgeSource final : public Source {
 public:
  EdgeSource(Run& run, const Problem& problem, const Survey& survey)
      : run_(run),
        problem_(problem),
        self_loops_(survey.self_loops),
        scaling_(run.input(), problem, survey) {}

  const Scaling& scaling() const override { return scaling_; }
  double known_bound() const override { return problem_.known_bound; }

  Level first_level(Result& result) override {
    return run_.timed(Phase::Assemble, [&] {
      Matrix a = run_.input().assemble(problem_.edges, scaling_.grid());
      result.edges = a.entries() / 2;
      result.self_loops = self_loops_;
      result.merged_edges = problem_.edges.count - result.self_loops - result.edges;
      return Level{std::move(a),
                   {base_pattern(nullptr), scaling_.rounded(run_.memory(), problem_.null_model)}};
    });
  }

  Partition must_link_groups() override {
    return solver::must_link_groups(run_, problem_, scaling_.grid().constraints_from);
  }

  Level contracted(const Partition& k) override {
    return {run_.input().assemble_contracted(problem_.edges, scaling_.grid(), k),
            {base_pattern(&k)}};
  }

  double objective(const Partition& k) override {
    return run_.input().objective(problem_.edges, k);
  }

  double objective_change(const Partition& from, const Partition& to) override {
    return run_.input().objective_change(problem_.edges, from, to);
  }

  Cost rounded_objective(const Partition& k) override {
    const Cost cut = run_.input().rounded_objective(problem_.edges, scaling_.grid(), k);
    if (problem_.null_model.empty()) return cut;
    return cut +
           std::round(penalty(problem_.null_model, k.labels.download()) * scaling_.grid().scale);
  }

  Partition connected_parts(const Partition& k) override {
    return run_.input().connected_parts(connections(), k);
  }

  Partition components() override {
    return run_.input().must_link_groups(connections(), -std::numeric_limits<double>::max());
  }

 private:
  Edges connections() const {
    return problem_.stands_in ? problem_.stands_in->listed : problem_.base_edges();
  }

  /// G, contracted by K if there is one.
  std::optional<Matrix> base_pattern(const Partition* k) {
    if (problem_.lifted == 0) return std::nullopt;
    Edges edges = problem_.base_edges();
    const Array<double> ones(run_.memory(), std::vector<double>(edges.count, 1));
    edges.values = ones.data();
    edges.floats = nullptr;
    const la::Grid identity = la::Grid::identity();
    return k != nullptr ? run_.input().assemble_contracted(edges, identity, *k)
                        : run_.input().assemble(edges, identity);
  }

  Run& run_;
  const Problem& problem_;
  Index self_loops_;
  Scaling scaling_;
};

}  // namespace

std::unique_ptr<Source> edge_source(Run& run, const Problem& problem, const Survey& survey) {
  return std::make_unique<EdgeSource>(run, problem, survey);
}

}  // namespace lacut::solver
