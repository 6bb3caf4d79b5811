// The steps on an A that is stored by diagonals.
#pragma once

#include "lacut/la/precise_sum.hpp"
#include "solver/steps/components.hpp"
#include "solver/steps/image/cell_joins.hpp"
#include "solver/steps/image/cell_sums.hpp"
#include "solver/steps/image/pixel_moves.hpp"

namespace lacut::solver {

/// Returns Σ min(0, c).
LACUT_PORTABLE inline double fill_diagonal(const ChannelReader& reader, const Runs::Run& run,
                                           double scale, View<std::int32_t> out) {
  const Stretch stretch = reader.stretch_in(run);
  RunValues costs;
  reader.read(stretch, costs);
  double repulsion = 0;
  LACUT_EXACT_SUMS(repulsion)
  for (Index i = 0; i < stretch.count; ++i) repulsion += costs[i] < 0 ? costs[i] : 0.0;
  for (Index i = 0; i < stretch.count; ++i)
    costs[i] = is_edge(costs[i]) ? on_diagonal(costs[i], scale) : 0.0;
  if (stretch.count < run.length) {
    for (Index i = 0; i < run.length; ++i) out[run.first + i] = 0;
  }
  std::int32_t* first = &out[stretch.first];
  for (Index i = 0; i < stretch.count; ++i)
    first[i * stretch.stride] = static_cast<std::int32_t>(costs[i]);
  return repulsion;
}

/// Unites the ends of the edges of one diagonal that start in a run, and lie inside a cluster.
struct PartJoiner {
  Runs runs;
  View<const std::int32_t> costs;
  Index distance;
  View<const Index> label;
  DisjointSets sets;

  LACUT_BODY void operator()(Index number) const {
    const Runs::Run run = runs[number];
    // Found first and then united, since a branch for each edge could not be predicted.
    std::uint64_t apart = 0;
    for (Index i = 0; i < run.length; ++i) {
      const Index u = run.first + i;
      const Index v = u + la::select(costs[u] != 0, distance, 0);
      // Other threads change parents meanwhile, so these two may differ even where v is u.
      const bool is_apart = la::atomic_load(sets.parent + u) != la::atomic_load(sets.parent + v);
      apart |= std::uint64_t{la::all_of(v != u, is_apart, label[u] == label[v])} << i;
    }
    for (; apart != 0; apart &= apart - 1) {
      const Index u = run.first + la::lowest_bit(apart);
      sets.unite(u, u + distance);
    }
  }
};

template <class Executor>
class ParallelDiagonals final : public DiagonalSteps {
 public:
  explicit ParallelDiagonals(Machine<Executor> machine)
      : machine_(machine), executor_(machine.executor) {}

  Diagonals diagonals_of(const Image& image, double scale, const Array<Index>& pinned) override {
    const Runs runs{image.layout.shape};
    const Index pixels = image.layout.pixels();
    Diagonals a{image.layout, {}, la::filled<std::uint8_t>(executor_, pixels, 0)};
    executor_.for_each(pinned.size(),
                       [pixel = pinned.view(), is_pinned = a.is_pinned.view()] LACUT_BODY(Index i) {
                         is_pinned[pixel[i]] = 1;
                       });
    la::PreciseSum repulsion;
    for (Index place = 0; place < image.layout.all().end; ++place) {
      machine_.stop.poll(pixels);
      const auto fill =
          [=, reader = reader_of(image, place),
           out = a.costs.emplace_back(executor_.memory(), pixels).view()] LACUT_BODY(Index number) {
            return la::PreciseSum{fill_diagonal(reader, runs[number], scale, out)};
          };
      repulsion = repulsion + executor_.reduce_vectorised(runs.range(kWorkOfEdge), la::PreciseSum{},
                                                          fill, la::Plus{});
    }
    a.repulsion = repulsion.value();
    return a;
  }

  Matrix assemble(const Diagonals& a, const MatrixRule& rule) override {
    la::Memory& memory = executor_.memory();
    const Array<Arm> table = arms_of(memory, a, channels_for(a, rule));
    const Arms arms = view_of(table, a);
    const la::Range rows(arms.pixels, std::int64_t{arms.pixels} * arms.count);
    Array<Index> offsets = executor_.starts_of(rows, [=] LACUT_BODY(Index v) {
      Index length = 0;
      for_each_in_row(arms, v, true, [&](Index /*column*/, Cost /*value*/) { ++length; });
      return length;
    });
    const Index entries = offsets.read_last();
    Matrix matrix{std::move(offsets), {memory, entries}, {memory, entries}};
    executor_.for_each(
        rows, [=, is_pattern = rule.is_base_pattern, start = matrix.offsets.view(),
               column = matrix.columns.view(), value = matrix.values.view()] LACUT_BODY(Index v) {
          Index next = start[v];
          for_each_in_row(arms, v, is_pattern, [&](Index w, Cost cost) {
            column[next] = w;
            value[next++] = cost;
          });
        });
    return matrix;
  }

  Partition cells(const Diagonals& a, const CellRule& rule) override {
    return join_in_cells(executor_, a, rule);
  }

  Matrix contract(Diagonals a, const Partition& k, const Edges& constraints,
                  const MatrixRule& rule) override {
    const Array<Diagonal> table = table_of(executor_.memory(), a, channels_for(a, rule));
    const BarSummer summer{
        {a.layout.shape}, table.view(), table.size(), k.labels.view(), rule.is_base_pattern};
    Array<Entry> entries = executor_.template collect_all<Entry>(
        summer.bars.range(table.size()), rule.most_edges, summer,
        rule.may_stop ? machine_.stop.is_due : nullptr);
    a = {};
    if (rule.may_stop && machine_.stop.cuts_short(entries.size())) entries = {};
    EdgeArrays edges = to_edges(executor_, k.clusters, std::move(entries), constraints);
    machine_.stop.poll(edges.costs.size());
    if (rule.is_base_pattern) {
      executor_.for_each(constraints.count,
                         [last = edges.costs.size() - 1,
                          cost = edges.costs.view()] LACUT_BODY(Index e) { cost[last - e] = 1; });
    }
    return machine_.products.symmetrize(edges.view(), la::Grid{});
  }

  Partition on_pixels(const Partition& k, const Partition& clustering) override {
    const auto label_of = [node = k.labels.view(), label = clustering.labels.view(),
                           first_new_label = clustering.clusters] LACUT_BODY(Index v) {
      return node[v] != kNone ? label[node[v]] : first_new_label + v;
    };
    return {la::tabulate<Index>(executor_, k.nodes(), label_of),
            la::checked_index(std::int64_t{clustering.clusters} + k.nodes())};
  }

  MoveState start_pixel_moves(const Diagonals& a, Partition clustering) override {
    const Array<Arm> table = arms_of(executor_.memory(), a, a.layout.all());
    Array<std::uint8_t> active =
        loosely_held_pixels(executor_, view_of(table, a), std::as_const(clustering).labels.view());
    const Index first_new_label = clustering.clusters - clustering.nodes();
    return {std::move(clustering), first_new_label, std::move(active), {}, {}};
  }

  Index move_pixels(const Diagonals& a, MoveState& state) override {
    const Array<Arm> table = arms_of(executor_.memory(), a, a.layout.all());
    const PixelMover mover{view_of(table, a), state.clustering.labels.view(), state.active.view(),
                           state.first_new_label};
    Array<Index> examined = executor_.indices_where(
        a.layout.pixels(), [active = mover.active, is_pinned = a.is_pinned.view()] LACUT_BODY(
                               Index v) { return active[v] > is_pinned[v]; });
    // One pass in the order of the pixels leaves few for those by colour, which the caches serve
    // badly.
    executor_.for_each(
        la::Range(examined.size(), std::int64_t{examined.size()} * kWorkOfEdge * table.size()),
        [=, pixel = examined.view()] LACUT_BODY(Index i) {
          mover.active[pixel[i]] = 0;
          if (mover.best_move(pixel[i]) == kNone) pixel[i] = kNone;
        });
    executor_.rewrite(examined, [] LACUT_BODY(Index v) { return keep_if(v != kNone, v); });
    const Index colours = colours_of(a.layout);
    const la::Range range(examined.size(),
                          std::int64_t{examined.size()} * kWorkOfEdge * table.size());
    Index moved = 0;
    for (Index colour = 0; colour < colours; ++colour) {
      moved += la::sum<Index>(executor_, range, [=, pixel = examined.view()] LACUT_BODY(Index i) {
        if (pixel[i] % colours != colour) return 0;
        mover.active[pixel[i]] = 0;
        return int{mover.move(pixel[i])};
      });
    }
    return moved;
  }

  Cost cut_cost(const Diagonals& a, const Partition& k) override {
    const Array<Arm> table = arms_of(executor_.memory(), a, a.layout.all());
    const Arms arms = view_of(table, a);
    const auto of_run = [=, label = k.labels.view()] LACUT_BODY(Index run) {
      const Index first = run * kRunLength;
      std::int64_t sum = 0;
      for (Index place = arms.count / 2; place < arms.count; ++place) {
        const Channels inside =
            arms.inside(first, std::min(Index{kRunLength}, arms.pixels - first), place);
        const Arm arm = arms.arm[place];
        for (Index v = first + inside.begin; v < first + std::max(inside.end, 0); ++v)
          sum += la::select(label[v] != label[v + arm.distance], arm.costs[v + arm.shift], 0);
      }
      return sum;
    };
    return static_cast<Cost>(
        executor_.reduce_vectorised(flat_runs(arms), std::int64_t{0}, of_run, la::Plus{}));
  }

  Partition connected_parts(const Diagonals& a, const Partition& k, const Edges& listed) override {
    const Runs runs{a.layout.shape};
    const Index pixels = a.layout.pixels();
    const View<const Index> label = k.labels.view();
    Components parts(executor_, pixels);
    const DisjointSets sets = parts.sets();
    for (Index place = 0; place < a.layout.base().end; ++place) {
      machine_.stop.poll(pixels);
      // Most long edges then have equal parents at their ends.
      if (place == a.layout.short_ones().end)
        executor_.for_each(
            pixels, [=] LACUT_BODY(Index v) { la::atomic_store(sets.parent + v, sets.find(v)); });
      const PartJoiner joiner{runs, a.costs[place].view(), a.layout.channels[place].distance, label,
                              sets};
      executor_.for_each(runs.range(kWorkOfEdge), joiner);
    }
    executor_.for_each(listed.count, [=] LACUT_BODY(Index e) {
      if (label[listed[e].row] == label[listed[e].column])
        sets.unite(listed[e].row, listed[e].column);
    });
    return parts.partition();
  }

 private:
  static Channels channels_for(const Diagonals& a, const MatrixRule& rule) {
    return rule.is_base_pattern ? a.layout.base() : a.layout.all();
  }

  Machine<Executor> machine_;
  Executor& executor_;
};

}  // namespace lacut::solver
