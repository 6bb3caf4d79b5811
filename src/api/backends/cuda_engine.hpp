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
  const la::cuda::Selection selection(device);
  const la::cuda::Lease context(device);
  if (context->has_passed_self_test) return;
  la::cuda::self_test<System>(context->device, context->spgemm);
  context->has_passed_self_test = true;
}

template <class System>
class CudaEngine final : public Engine {
 public:
  explicit CudaEngine(const Options& options)
      : selection_(std::in_place, options.device),
        context_(options.device),
        timeline_(context_->device),
        executor_(context_->device),
        products_(executor_, context_->spgemm, method_of(options.spgemm),
                  {context_->device, context_->limits}),
        steps_(solver::parallel_steps<Executor>({executor_, products_, stop()})) {
    context_->device.forget_peak();
    context_->spgemm.take_faults();
    selection_.reset();
  }
  CudaEngine(const CudaEngine&) = delete;
  CudaEngine& operator=(const CudaEngine&) = delete;
  ~CudaEngine() override {
    try {
      selection_.emplace(context_->device.number());
    } catch (const std::exception&) {
      // The members are freed as well as a broken device allows.
    }
  }

  la::Memory& memory() override { return context_->device; }
  solver::StepSet& steps() override { return steps_; }
  solver::EdgeArrays edges_of(const la::Matrix& a) override {
    return solver::upper_edges(executor_, a);
  }
  void divide(la::Array<double>& values, double divisor) override {
    solver::divide_all(executor_, values, divisor);
  }
  std::shared_ptr<void> enter() override {
    return std::make_shared<la::cuda::Selection>(context_->device.number());
  }
  std::vector<std::string> take_notes() override { return context_->spgemm.take_faults(); }
  void synchronize() override { context_->device.synchronize(); }
  void begin_phase(const char* name, double& total) override { timeline_.begin(name, total); }
  void end_phase() noexcept override { timeline_.end(); }
  void book_phases() override { timeline_.finish(); }

 private:
  using Executor = la::cuda::Executor<System>;

  std::optional<la::cuda::Selection> selection_;  ///< while the other members are made and freed
  la::cuda::Lease context_;
  la::cuda::Timeline timeline_;
  Executor executor_;
  la::cuda::CusparseProducts<System> products_;
  solver::StepSet steps_;
};

}  // namespace lacut::api
