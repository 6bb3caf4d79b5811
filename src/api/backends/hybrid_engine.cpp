// A device for the large matrices and the host for the small ones, on which a device would mostly
// wait for launches. Each step runs where its first operand lives, and the others are brought
// there.
#include <optional>

#include "api/backends/engines.hpp"
#include "api/relay.hpp"

namespace lacut::api {
namespace {

template <class T>
concept LivesInMemory = requires(const T& operand) {
  operand.is_on_device();
};

template <LivesInMemory T>
bool lives_in(const T& operand, const la::Memory& memory) {
  return operand.is_on_device() != memory.is_host();
}

/// An argument for a step in some memory. One that the step may change moves there for good.
template <class Parameter>
class Transferred {
 public:
  using Value = std::remove_reference_t<Parameter>;

  Transferred(Value& argument, la::Memory& memory) : argument_(argument) {
    if constexpr (LivesInMemory<Value>) {
      if (lives_in(argument, memory)) return;
      if constexpr (std::is_const_v<Value>) {
        copy_ = argument.copy_to(memory);
      } else {
        argument = argument.copy_to(memory);
      }
    }
  }

  Parameter get() { return std::forward<Parameter>(copy_ ? *copy_ : argument_); }

 private:
  Value& argument_;
  std::optional<std::remove_const_t<Value>> copy_;
};

class HybridEngine final : public Engine {
 public:
  HybridEngine(std::unique_ptr<Engine> device, std::unique_ptr<Engine> host,
               std::int64_t least_edges)
      : device_(std::move(device)),
        host_(std::move(host)),
        least_edges_(least_edges),
        steps_(relayed_steps(*this, device_->steps(), host_->steps())) {}

  la::Memory& memory() override { return device_->memory(); }
  solver::StepSet& steps() override { return steps_; }
  void set_stop(const solver::Stop& stop) override {
    device_->set_stop(stop);
    host_->set_stop(stop);
  }
  std::shared_ptr<void> enter() override { return device_->enter(); }
  std::vector<std::string> take_notes() override { return device_->take_notes(); }
  void synchronize() override { device_->synchronize(); }
  void begin_phase(const char* name, double& total) override { device_->begin_phase(name, total); }
  void end_phase() noexcept override { device_->end_phase(); }
  void book_phases() override { device_->book_phases(); }

  template <class Subject, class Result, class... Parameters, class... Arguments>
  Result call(const char* /*name*/, Subject& on_device, Subject& on_host,
              Result (Subject::*operation)(Parameters...), Arguments&&... arguments) {
    const bool uses_device = is_for_device(std::get<0>(std::tie(arguments...)));
    la::Memory& memory = (uses_device ? device_ : host_)->memory();
    Subject& subject = uses_device ? on_device : on_host;
    return placed((subject.*operation)(Transferred<Parameters>(arguments, memory).get()...));
  }

 private:
  static bool is_for_device(const LivesInMemory auto& operand) { return operand.is_on_device(); }
  static bool is_for_device(const Edges& /*edges*/) { return true; }
  bool is_for_device(Index nodes) const { return nodes >= least_edges_; }

  template <class Result>
  static Result placed(Result result) {
    return result;
  }

  Matrix placed(Matrix a) {
    return a.is_on_device() && a.entries() / 2 < least_edges_ ? a.copy_to(host_->memory())
                                                              : std::move(a);
  }

  solver::NullModel placed(solver::NullModel model) {
    return model.is_on_device() && !is_for_device(model.sizes.size())
               ? model.copy_to(host_->memory())
               : std::move(model);
  }

  la::Contraction placed(la::Contraction product) {
    return {placed(std::move(product.off_diagonal)), std::move(product.diagonal)};
  }

  std::unique_ptr<Engine> device_;
  std::unique_ptr<Engine> host_;
  std::int64_t least_edges_;
  solver::StepSet steps_;
};

}  // namespace

std::unique_ptr<Engine> make_hybrid_engine(std::unique_ptr<Engine> device,
                                           std::unique_ptr<Engine> host, std::int64_t least_edges) {
  return std::make_unique<HybridEngine>(std::move(device), std::move(host), least_edges);
}

}  // namespace lacut::api
