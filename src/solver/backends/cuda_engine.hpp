// The shared steps on Thrust, with products by cuSPARSE.
#pragma once

#include "cuda/executor.hpp"
#include "cuda/products.hpp"
#include "lacut/options.hpp"
#include "solver/engine.hpp"
#include "solver/parallel_steps.hpp"

namespace lacut::solver {

inline la::cuda::Method method_of(Spgemm spgemm) {
  using la::cuda::Method;
  constexpr std::array kMethods{Method::Chain, Method::Alg1, Method::Alg2, Method::Alg3,
                                Method::Sort};
  return kMethods.at(static_cast<std::size_t>(spgemm));
}

template <class System>
class CudaEngine final : public Engine {
 public:
  explicit CudaEngine(const Options& options)
      : device_(options.device),
        executor_(device_),
        products_(executor_, device_, method_of(options.spgemm)),
        steps_(executor_, products_),
        books_(executor_) {}

  la::Memory& memory() override { return device_; }
  Steps& steps() override { return steps_; }
  Bookkeeping& books() override { return books_; }
  bool adopt(const void* address) override { return device_.adopt(address); }
  void begin_phase(const char* name) override { la::cuda::push_range(name); }
  void end_phase() noexcept override { la::cuda::pop_range(); }
  void synchronize() override { device_.synchronize(); }

 private:
  using Executor = la::cuda::Executor<System>;

  la::cuda::Device device_;
  Executor executor_;
  la::cuda::CusparseProducts<Executor> products_;
  ParallelSteps<Executor> steps_;
  ParallelBookkeeping<Executor> books_;
};

}  // namespace lacut::solver
