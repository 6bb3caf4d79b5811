// The shared steps on a device, with products by cuSPARSE.
#pragma once

#include "api/backends/engines.hpp"
#include "cuda/context.hpp"
#include "cuda/list_walks.hpp"
#include "cuda/products.hpp"
#include "cuda/self_test.hpp"
#include "cuda/timeline.hpp"
#include "cuda/widest_entries.hpp"
#include "solver/steps/steps.hpp"

namespace lacut::api {

inline la::cuda::Method method_of(Spgemm spgemm) {
  using la::cuda::Method;
  constexpr std::array kMethods{Method::Chain, Method::Alg1, Method::Alg2, Method::Alg3,
                                Method::Sort};
  return kMethods.at(static_cast<std::size_t>(spgemm));
}

template <class System>
void test_once(int device) {
  const la::cuda::Lease context(device);
  if (context->has_passed_self_test) return;
  la::cuda::self_test<System>(context->device, context->spgemm);
  context->has_passed_self_test = true;
}

template <class System>
class CudaEngine final : public Engine {
 public:
  explicit CudaEngine(const Options& options)
      : context_(options.device),
        timeline_(context_->device),
        executor_(context_->device),
        products_(executor_, context_->spgemm, method_of(options.spgemm)),
        steps_(solver::parallel_steps<Executor>({executor_, products_, stop()})) {}

  la::Memory& memory() override { return context_->device; }
  solver::Steps& steps() override { return steps_; }
  solver::EdgeArrays edges_of(const la::Matrix& a) override {
    return solver::upper_edges(executor_, a);
  }
  void divide(la::Array<double>& values, double divisor) override {
    solver::divide_all(executor_, values, divisor);
  }
  bool adopt(const void* address) override { return context_->device.adopt(address); }
  void synchronize() override { context_->device.synchronize(); }
  void begin_phase(const char* name, double& total) override { timeline_.begin(name, total); }
  void end_phase() noexcept override { timeline_.end(); }
  void book_phases() override { timeline_.finish(); }

 private:
  using Executor = la::cuda::Executor<System>;

  la::cuda::Lease context_;
  la::cuda::Timeline timeline_;
  Executor executor_;
  la::cuda::CusparseProducts<System> products_;
  solver::Steps steps_;
};

}  // namespace lacut::api
