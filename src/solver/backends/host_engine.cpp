// The shared steps on OpenMP.
#include "solver/backends/engines.hpp"
#include "solver/parallel_steps.hpp"

namespace lacut::solver {
namespace {

using la::cpu::Executor;

class HostEngine final : public Engine {
 public:
  HostEngine(int threads, ProductsFactory products, std::unique_ptr<Steps> steps)
      : executor_(threads),
        products_(products(executor_)),
        steps_(steps ? std::move(steps)
                     : std::make_unique<ParallelSteps<Executor>>(executor_, *products_)),
        books_(executor_) {}

  la::Memory& memory() override { return executor_.memory(); }
  Steps& steps() override { return *steps_; }
  Bookkeeping& books() override { return books_; }

 private:
  Executor executor_;
  std::unique_ptr<la::Products> products_;
  std::unique_ptr<Steps> steps_;
  ParallelBookkeeping<Executor> books_;
};

}  // namespace

std::unique_ptr<Engine> make_host_engine(int threads, ProductsFactory products,
                                         std::unique_ptr<Steps> steps) {
  return std::make_unique<HostEngine>(threads, products, std::move(steps));
}

}  // namespace lacut::solver
