#include "solver/levels/plain.hpp"

#include "solver/anneal/anneal.hpp"

namespace lacut::solver {
namespace {

struct PlainCoarsening {
  JoinRule joins{
      .floor = 1.25,  // weak edges wait, as in greedy joining, which superpixel graphs repay
      .handshake_rounds = 2,
      .least_pairs_per_node = 0.04,
      // Matchings cluster slightly better, but hardly reduce the edges of a pixel graph.
      .most_entries_for_matching = 1 << 19};
  /// A forest that leaves more than this share of the nodes is held up by conflicts, as on social
  /// graphs. A few rounds of node moves then gather more.
  double slow_forest = 0.95;
  Effort gathering{.rounds = 3};
  /// The rest of a smaller graph is not annealed: the same work gains more in further attempts.
  Index fewest_entries_to_anneal = 1 << 19;
};
constexpr PlainCoarsening kPlain;

class PlainKind final : public Kind {
 public:
  std::unique_ptr<Kind> contracted(Run&, const Partition&) const override { return plain_kind(); }
  std::unique_ptr<Kind> restricted(Run&, const Array<Index>&) const override {
    return plain_kind();
  }

  Partition next_joins(Run& run, const Matrix& a, JoinHistory& history) const override {
    Partition k = matching_or_forest(run, a, kPlain.joins, history);
    if (k.clusters == a.rows() || k.clusters <= kPlain.slow_forest * a.rows()) return k;
    Partition gathered = improve(run, a, k.clone(), kPlain.gathering);
    return gathered.clusters < k.clusters ? std::move(gathered) : std::move(k);
  }

  Partition improve(Run& run, const Matrix& a, Partition clustering,
                    const Effort& effort) const override {
    return move_nodes(run, a, std::move(clustering), effort);
  }

  std::vector<Partition> anneal(Run& run, const Matrix& a, const Partition& start,
                                int sweeps) const override {
    return solver::anneal(run, a, start, sweeps);
  }

  /// Takes `other` in each region where it is no worse. With clusters named alike on both sides,
  /// the way from one to the other is a set of node moves, of which the losing groups can be rolled
  /// back.
  Partition fuse(Run& run, const Matrix& a, const Partition& base,
                 const Partition& other) const override {
    run.add_work(a.row_range().work);
    return run.timed(Phase::Refine, [&] {
      const Partition before = run.partitions().name_by_hubs(a, base);
      return run.partitions().renumber(
          run.moves().roll_back_losses(a, before, run.partitions().name_by_hubs(a, other)));
    });
  }

  std::vector<Partition> variations(Run& run, const Matrix& rest, const Partition& best,
                                    const Effort& /*effort*/,
                                    Index entries_of_whole) const override {
    std::vector<Partition> found;
    if (entries_of_whole >= kPlain.fewest_entries_to_anneal)
      found.push_back(cool(run, rest, best.clone()));
    return found;
  }
};

}  // namespace

std::unique_ptr<Kind> plain_kind() {
  return std::make_unique<PlainKind>();
}

}  // namespace lacut::solver
