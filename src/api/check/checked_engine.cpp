#include "api/check/checked_engine.hpp"

#include "api/relay.hpp"
#include "graph/message.hpp"
#include "reference/steps.hpp"

namespace lacut::api {
namespace {

/// An argument's value on the host, for a parameter of the reference.
template <class Parameter, class Value = std::remove_cvref_t<Parameter>>
class HostCopy {
 public:
  HostCopy(const Value& argument, la::Memory& /*memory*/) : value_(copy_of(argument)) {}

  Parameter pass() { return std::forward<Parameter>(value_); }
  const Value& value() const { return value_; }

 private:
  static Value copy_of(const Value& argument) {
    if constexpr (!requires { argument.copy_to(la::heap()); }) {
      return argument;
    } else {
      return argument.copy_to(la::heap());
    }
  }

  Value value_;
};

/// `check` takes no EdgeView, so these are always columns with doubles.
template <class Parameter>
class HostCopy<Parameter, Edges> {
 public:
  HostCopy(const Edges& edges, la::Memory& memory)
      : nodes_(edges.dimension),
        u_(fetch(memory, edges.rows, edges.count)),
        v_(fetch(memory, edges.columns, edges.count)),
        costs_(fetch(memory, edges.values, edges.count)) {}

  Edges pass() const { return value(); }
  Edges value() const { return {nodes_, costs_.size(), u_.data(), v_.data(), costs_.data()}; }

 private:
  template <class T>
  static Array<T> fetch(la::Memory& memory, const T* values, Index count) {
    Array<T> copy(la::heap(), count);
    if (count > 0) memory.copy(copy.data(), values, sizeof(T) * count, la::Transfer::Download);
    return copy;
  }

  Index nodes_;
  Array<Index> u_;
  Array<Index> v_;
  Array<double> costs_;
};

struct Size {
  Index nodes;
  Index entries;
};

Size size_of(const Edges& edges) {
  return {edges.dimension, edges.count};
}
Size size_of(const Matrix& a) {
  return {a.rows(), a.entries()};
}
Size size_of(Index nodes) {
  return {nodes, nodes};
}
Size size_of(const Partition& k) {
  return size_of(k.nodes());
}
Size size_of(const solver::Triangles& triangles) {
  return size_of(triangles.size());
}
Size size_of(const solver::NullModel& model) {
  return size_of(model.sizes.size());
}
Size size_of(const solver::Residual& residual) {
  return size_of(residual.attraction);
}
Size size_of(const solver::Image& image) {
  return size_of(image.layout.pixels());
}
Size size_of(const solver::Diagonals& a) {
  return size_of(a.layout.pixels());
}
Size size_of(const solver::EdgeArrays& edges) {
  return size_of(edges.view());
}
template <class T>
Size size_of(const Array<T>& array) {
  return size_of(array.size());
}

/// A step's result, and the arguments that it may have changed.
template <class... Parameters, class Result, class... Arguments>
Tables outcome_of(const Result& result, const Arguments&... arguments) {
  Tables tables;
  add_tables(tables, result);
  const auto add_if_changed = [&]<class Parameter>(std::type_identity<Parameter>,
                                                   const auto& argument) {
    if constexpr (std::is_same_v<Parameter, std::remove_cvref_t<Parameter>&>)
      add_tables(tables, argument);
  };
  (add_if_changed(std::type_identity<Parameters>{}, arguments), ...);
  return tables;
}

class CheckedEngine final : public Engine {
 public:
  CheckedEngine(std::unique_ptr<Engine> engine, CheckReport& report)
      : engine_(std::move(engine)),
        steps_(relayed_steps(*this, engine_->steps(), reference_.steps())),
        report_(report) {}

  la::Memory& memory() override { return engine_->memory(); }
  solver::StepSet& steps() override { return steps_; }
  std::shared_ptr<void> enter() override { return engine_->enter(); }
  void note_host_work(const char* name) override {
    if (std::ranges::count(report_.unchecked, name) == 0) report_.unchecked.emplace_back(name);
  }

  template <class Subject, class Result, class... Parameters, class... Arguments>
  Result call(const char* name, Subject& backend, Subject& reference,
              Result (Subject::*operation)(Parameters...), Arguments&&... arguments) {
    const Size size = size_of(std::get<0>(std::tie(arguments...)));
    CheckedOperation& row = report_.operations.emplace_back(
        CheckedOperation{name, level_, size.nodes, size.entries, 0, 0});
    const std::tuple before{HostCopy<Parameters>(arguments, memory())...};
    std::tuple twins{HostCopy<Parameters>(arguments, memory())...};

    Result found = timed(
        row.seconds, [&] { return (backend.*operation)(std::forward<Arguments>(arguments)...); });
    const auto on_reference = [&](auto&... twin) {
      const Result expected =
          timed(row.reference_seconds, [&] { return (reference.*operation)(twin.pass()...); });
      return outcome_of<Parameters...>(expected, twin.value()...);
    };
    const auto operands = [](const auto&... operand) {
      Tables tables;
      (add_tables(tables, operand.value()), ...);
      return tables;
    };
    // NOLINTNEXTLINE(bugprone-use-after-move): only arguments that were passed by reference are
    // read
    require_equal(row, outcome_of<Parameters...>(found, arguments...),
                  std::apply(on_reference, twins), [&] { return std::apply(operands, before); });
    if constexpr (std::is_same_v<Result, la::Contraction>) ++level_;
    return found;
  }

 private:
  template <class Step>
  auto timed(double& seconds, Step step) {
    const double start = la::cpu::now();
    auto result = step();
    engine_->synchronize();
    seconds = la::cpu::now() - start;
    return result;
  }

  std::unique_ptr<Engine> engine_;
  reference::SerialEngine reference_;
  solver::StepSet steps_;
  CheckReport& report_;
  int level_ = 0;
};

}  // namespace

void require_equal(const CheckedOperation& operation, Tables found, Tables expected,
                   const std::function<Tables()>& operands) {
  for (std::size_t i = 0; i < found.size(); ++i) {
    const std::optional<std::string> entry = difference(found[i], expected[i]);
    if (!entry) continue;
    Mismatch mismatch(text(operation.name, " at level ", operation.level, ": ", *entry));
    mismatch.tables = operands();
    found[i].name += "-backend";
    expected[i].name += "-reference";
    mismatch.tables.push_back(std::move(found[i]));
    mismatch.tables.push_back(std::move(expected[i]));
    throw std::move(mismatch);
  }
}

std::unique_ptr<Engine> make_checked_engine(std::unique_ptr<Engine> engine, CheckReport& report) {
  return std::make_unique<CheckedEngine>(std::move(engine), report);
}

}  // namespace lacut::api
