// The shared steps on host threads.
#include "api/backends/engines.hpp"
#include "cpu/products.hpp"
#include "solver/steps/steps.hpp"

#ifdef LACUT_WITH_GRAPHBLAS
#include "graphblas/products.hpp"
#endif

namespace lacut::api {
namespace {

using la::cpu::Executor;

std::unique_ptr<Executor::Products> make_products([[maybe_unused]] Backend backend,
                                                  Executor& executor) {
#ifdef LACUT_WITH_GRAPHBLAS
  if (backend == Backend::GraphBlas) return la::graphblas::make_products(executor);
#endif
  return std::make_unique<la::cpu::FusedProducts>(executor);
}

class HostEngine final : public Engine {
 public:
  HostEngine(Backend backend, int threads)
      : executor_(threads),
        products_(make_products(backend, executor_)),
        steps_(solver::parallel_steps<Executor>({executor_, *products_, stop()})) {}

  la::Memory& memory() override { return executor_.memory(); }
  solver::StepSet& steps() override { return steps_; }
  /// Between two calls a Matrix then holds no thread, which a forked child would wait for in vain.
  std::shared_ptr<void> enter() override {
    return {products_.get(), [](Executor::Products* products) { products->rest(); }};
  }
  solver::EdgeArrays edges_of(const la::Matrix& a) override {
    return solver::upper_edges(executor_, a);
  }
  void divide(la::Array<double>& values, double divisor) override {
    solver::divide_all(executor_, values, divisor);
  }

 private:
  Executor executor_;
  std::unique_ptr<Executor::Products> products_;
  solver::StepSet steps_;
};

}  // namespace

std::unique_ptr<Engine> make_host_engine(Backend backend, int threads) {
  return std::make_unique<HostEngine>(backend, threads);
}

}  // namespace lacut::api
