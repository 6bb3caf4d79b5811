#include "solver/check/checked_steps.hpp"

#include <chrono>

#include "io/text.hpp"

namespace lacut::solver {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

template <class Operand>
Operand on_host(const Operand& operand) {
  return operand.copy_to(la::heap());
}

class HostEdges {
 public:
  HostEdges(la::Memory& memory, const Edges& edges)
      : u_(fetch(memory, edges.rows, edges.count)),
        v_(fetch(memory, edges.columns, edges.count)),
        costs_(fetch(memory, edges.values, edges.count)),
        view_{edges.dimension, edges.count, u_.data(), v_.data(), costs_.data()} {}

  const Edges& view() const { return view_; }
  Table table() const {
    Table table{"E", view_.dimension, view_.dimension, {}};
    for (Index e = 0; e < view_.count; ++e) table.entries.push_back({u_[e], v_[e], costs_[e]});
    return table;
  }

 private:
  template <class T>
  static std::vector<T> fetch(la::Memory& memory, const T* values, Index count) {
    std::vector<T> copy(count);
    if (count > 0) memory.copy(copy.data(), values, sizeof(T) * count, la::Transfer::Download);
    return copy;
  }

  std::vector<Index> u_;
  std::vector<Index> v_;
  std::vector<double> costs_;
  Edges view_;
};

std::vector<Table> tables_of(const MoveState& state, const MoveRound& round) {
  return {table_of("K", state.clustering), table_of("awake", state.awake),
          table_of("flags", state.flags),  table_of("gain", round.gain),
          table_of("moved", round.moved),  table_of("examined", round.examined)};
}

}  // namespace

void CheckedSteps::begin(std::string name, Index nodes, Index entries) {
  log_.push_back({std::move(name), level_, nodes, entries, 0, 0});
}

template <class Step>
auto CheckedSteps::on_backend(Step step) {
  const Clock::time_point start = Clock::now();
  auto result = step(engine_.steps());
  engine_.synchronize();
  log_.back().seconds = seconds_since(start);
  return result;
}

template <class Step>
auto CheckedSteps::on_reference(Step step) {
  const Clock::time_point start = Clock::now();
  auto result = step(reference_);
  log_.back().reference_seconds = seconds_since(start);
  return result;
}

void CheckedSteps::require_equal(Tables found, Tables expected,
                                 const std::function<Tables()>& operands) const {
  for (std::size_t i = 0; i < found.size(); ++i) {
    const std::optional<std::string> entry = difference(found[i], expected[i]);
    if (!entry) continue;
    Mismatch mismatch(io::text(log_.back().name, " at level ", log_.back().level, ": ", *entry));
    mismatch.tables = operands();
    found[i].name += "-backend";
    expected[i].name += "-reference";
    mismatch.tables.push_back(std::move(found[i]));
    mismatch.tables.push_back(std::move(expected[i]));
    throw std::move(mismatch);
  }
}

Matrix CheckedSteps::assemble(const Edges& edges, const la::Grid& grid) {
  begin("assemble", edges.dimension, edges.count);
  const HostEdges host(engine_.memory(), edges);
  Matrix found = on_backend([&](Steps& steps) { return steps.assemble(edges, grid); });
  const Matrix expected =
      on_reference([&](Steps& steps) { return steps.assemble(host.view(), grid); });
  require_equal({table_of("A", found)}, {table_of("A", expected)},
                [&] { return Tables{host.table()}; });
  return found;
}

Partition CheckedSteps::match(const Matrix& a, const MatchRule& rule) {
  begin("matching", a.rows(), a.entries());
  const Matrix host = on_host(a);
  const Partition within = rule.within != nullptr ? on_host(*rule.within) : Partition{};
  MatchRule host_rule = rule;
  if (rule.within != nullptr) host_rule.within = &within;
  Partition found = on_backend([&](Steps& steps) { return steps.match(a, rule); });
  const Partition expected =
      on_reference([&](Steps& steps) { return steps.match(host, host_rule); });
  require_equal({table_of("K", found)}, {table_of("K", expected)}, [&] {
    return Tables{table_of("A", host), table_of("within", within)};
  });
  return found;
}

Partition CheckedSteps::forest(const Matrix& a, const ForestRule& rule) {
  begin("forest", a.rows(), a.entries());
  const Matrix host = on_host(a);
  const ForestRule whole{rule.seed, rule.blur};
  Partition found = on_backend([&](Steps& steps) { return steps.forest(a, whole); });
  const Partition expected = on_reference([&](Steps& steps) { return steps.forest(host, rule); });
  require_equal({table_of("K", found)}, {table_of("K", expected)},
                [&] { return Tables{table_of("A", host)}; });
  return found;
}

la::Contraction CheckedSteps::contract(const Matrix& a, const Partition& k) {
  begin("contraction", a.rows(), a.entries());
  const Matrix host = on_host(a);
  const Partition host_k = on_host(k);
  const auto tables = [](const la::Contraction& c) {
    return Tables{table_of("KtAK", c.off_diagonal), table_of("diagonal", c.diagonal)};
  };
  la::Contraction found = on_backend([&](Steps& steps) { return steps.contract(a, k); });
  const auto expected = on_reference([&](Steps& steps) { return steps.contract(host, host_k); });
  require_equal(tables(found), tables(expected), [&] {
    return Tables{table_of("A", host), table_of("K", host_k)};
  });
  ++level_;
  return found;
}

Partition CheckedSteps::compose(const Partition& first, const Partition& second) {
  begin("compose", first.nodes(), first.nodes());
  const Partition k1 = on_host(first);
  const Partition k2 = on_host(second);
  Partition found = on_backend([&](Steps& steps) { return steps.compose(first, second); });
  const Partition expected = on_reference([&](Steps& steps) { return steps.compose(k1, k2); });
  require_equal({table_of("K", found)}, {table_of("K", expected)}, [&] {
    return Tables{table_of("K1", k1), table_of("K2", k2)};
  });
  return found;
}

Triangles CheckedSteps::separate(const Matrix& a, const CycleRule& rule) {
  begin("triangles", a.rows(), a.entries());
  const Matrix host = on_host(a);
  CycleRule whole = rule;
  whole.stop = {};
  Triangles found = on_backend([&](Steps& steps) { return steps.separate(a, whole); });
  const Triangles expected = on_reference([&](Steps& steps) { return steps.separate(host, rule); });
  require_equal({table_of("T", found.corners)}, {table_of("T", expected.corners)},
                [&] { return Tables{table_of("A", host)}; });
  return found;
}

Cost CheckedSteps::pass_messages(Matrix& a, Triangles& triangles, const MessageRule& rule) {
  begin("messages", a.rows(), triangles.costs.size());
  const Matrix a_before = on_host(a);
  const Triangles t_before = on_host(triangles);
  Matrix host = on_host(a_before);
  Triangles host_t = on_host(t_before);
  const MessageRule whole{rule.iterations};
  const auto tables = [](const Matrix& costs, const Triangles& t, Cost bound) {
    return Tables{table_of("costs", costs), table_of("triangle-costs", t.costs),
                  table_of("bound", bound)};
  };
  const Cost found =
      on_backend([&](Steps& steps) { return steps.pass_messages(a, triangles, whole); });
  const Cost expected =
      on_reference([&](Steps& steps) { return steps.pass_messages(host, host_t, whole); });
  require_equal(tables(a, triangles, found), tables(host, host_t, expected), [&] {
    return Tables{table_of("A", a_before), table_of("T", t_before.corners),
                  table_of("triangle-costs", t_before.costs)};
  });
  return found;
}

Cost CheckedSteps::repulsion(const Matrix& a) {
  begin("bound", a.rows(), a.entries());
  const Matrix host = on_host(a);
  const Cost found = on_backend([&](Steps& steps) { return steps.repulsion(a); });
  const Cost expected = on_reference([&](Steps& steps) { return steps.repulsion(host); });
  require_equal({table_of("bound", found)}, {table_of("bound", expected)},
                [&] { return Tables{table_of("A", host)}; });
  return found;
}

MoveRound CheckedSteps::move_nodes(const Matrix& a, MoveState& state, const MoveRule& rule) {
  begin("moves", a.rows(), a.entries());
  const Matrix host = on_host(a);
  const MoveState before = on_host(state);
  MoveState twin = on_host(before);
  const MoveRound found =
      on_backend([&](Steps& steps) { return steps.move_nodes(a, state, rule); });
  const MoveRound expected =
      on_reference([&](Steps& steps) { return steps.move_nodes(host, twin, rule); });
  require_equal(tables_of(state, found), tables_of(twin, expected), [&] {
    return Tables{table_of("A", host), table_of("K", before.clustering),
                  table_of("awake", before.awake)};
  });
  return found;
}

Partition CheckedSteps::connected_parts(const Edges& edges, const Partition& k) {
  begin("labels", edges.dimension, edges.count);
  const HostEdges host(engine_.memory(), edges);
  const Partition host_k = on_host(k);
  Partition found = on_backend([&](Steps& steps) { return steps.connected_parts(edges, k); });
  const Partition expected =
      on_reference([&](Steps& steps) { return steps.connected_parts(host.view(), host_k); });
  require_equal({table_of("labels", found)}, {table_of("labels", expected)}, [&] {
    return Tables{host.table(), table_of("K", host_k)};
  });
  return found;
}

}  // namespace lacut::solver
