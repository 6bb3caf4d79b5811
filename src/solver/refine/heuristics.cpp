#include "solver/refine/heuristics.hpp"

#include "solver/anneal/anneal.hpp"
#include "solver/refine/recombine.hpp"

namespace lacut::solver {
namespace {

class PlainHeuristics final : public Heuristics {
 public:
  PlainHeuristics(Run& run, const Matrix& a) : run_(run), a_(a) {}

  Partition construct(const CycleSettings& settings, bool reports) override {
    return solver::construct(run_, a_, settings, reports);
  }

  Partition follow(const Matrix& guide, const CycleSettings& first, const Effort& then) override {
    return improve(run_, a_, solver::construct(run_, guide, first), then);
  }

  Partition v_cycle(const Partition& start, const CycleSettings& settings) override {
    return solver::v_cycle(run_, a_, start.clone(), settings);
  }

  Partition recombine(const Partition& first, const Partition& second, const Matrix* guide,
                      const CycleSettings& settings) override {
    return solver::recombine(run_, a_, first, second, guide, settings);
  }

  std::vector<Partition> anneal(const Partition& start, int sweeps) override {
    return solver::anneal(run_, a_, start, sweeps);
  }

 private:
  Run& run_;
  const Matrix& a_;
};

}  // namespace

std::unique_ptr<Heuristics> plain_heuristics(Run& run, const Matrix& a) {
  return std::make_unique<PlainHeuristics>(run, a);
}

}  // namespace lacut::solver
