// What to solve with, and how.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "lacut/export.h"

namespace lacut {

/// A node or a cluster, counted from 0.
using Node = std::int32_t;

enum class Mode {
  P,         ///< the paper's contraction alone
  PD,        ///< contraction on costs that message passing has reparametrised
  PDPlus,    ///< PD with longer cycles on every level
  D,         ///< the paper's bound alone: no labels
  Fast,      ///< contraction and refinement, no dual
  Balanced,  ///< a tight bound and a refined clustering, within a budget of work
  Best,      ///< improves both until the gap closes, progress stops or time runs out
  Exact,  ///< continues `Balanced` by branch and cut, until the optimum is proven or time runs out
};

enum class Backend { Auto, Cpu, Cuda, GraphBlas, Reference };

/// How the `cuda` back end multiplies. `Auto` tries `Alg1`, `Alg2` and `Sort`, in this order.
enum class Spgemm { Auto, Alg1, Alg2, Alg3, Sort };

/// The settings of the paper's modes. An empty one takes the mode's own value.
struct Tuning {
  int cycle_length = 5;                          ///< longest cycle on the input graph: 3 to 5
  int iterations = 10;                           ///< of message passing, after each search
  std::optional<int> sweeps{};                   ///< over all lengths on the input: 1, D 5
  std::optional<int> contracted_cycle_length{};  ///< after a contraction: PD 3, PD+ 5
  std::optional<int> contracted_iterations{};    ///< after a contraction: PD 5, PD+ 10
  double matching_floor = 0.05;                  ///< as a share of the mean attractive cost
  double matching_share = 0.1;                   ///< fewer pairs per node call for the forest
  int handshake_rounds = 1;                      ///< in one matching
  /// The strongest edges at each node that cycles may use; 0: all. By default as many as a budget
  /// of work allows: 6 on large graphs, and more on small ones.
  std::optional<int> neighbours{};
  double triangles_per_repulsive_edge = 2;  ///< the budget of one search; 0: none
};

struct Progress {
  std::string_view phase;  ///< "contract", "bound", "refine", "prove" or "done"
  int level;               ///< contractions so far, or the round of the phase
  double objective;        ///< of the current clustering; NaN if there is none yet
  double lower_bound;
  double seconds;
};

/// A square matrix on the host.
struct CompressedRows {
  std::vector<Node> offsets{};  ///< where each row starts, and where the last one ends
  std::vector<Node> columns{};
  std::vector<double> values{};
};

/// Three different nodes. A side that is no edge of the graph is a chord of cost 0.
using Triangle = std::array<Node, 3>;

/// What a triangle (i, j, k) has borrowed from its sides ij, ik and jk.
using Multipliers = std::array<double, 3>;

/// Where a step of your own is called.
struct StepContext {
  int level;     ///< the contractions that have led to A
  double scale;  ///< A holds the costs times this, rounded
  /// The row of A for each node of the input, or −1 for one that is finished.
  std::span<const Node> labels;
};

/// Your own steps in place of lacut's, on every level of the paper's modes. They get A with sorted
/// rows, in the solver's whole-number costs, where −∞ cannot link. A malformed result is an error
/// that names the step, and an exception passes through.
struct Steps {
  /// K, as any number for the cluster of each node. One that joins nothing ends the solve.
  std::function<std::vector<Node>(const CompressedRows& a)> select{};
  /// The triangles to pass messages with, beside those of the searches before.
  std::function<std::vector<Triangle>(const CompressedRows& a)> cycles{};
  /// Kᵀ A K, whose diagonal is ignored. K is the cluster of each node, from 0 up without gaps.
  std::function<CompressedRows(const CompressedRows& a, std::span<const Node> k)> contract{};
  /// W⟨A⁻⟩ = (A⁺)ʰ on the pattern of A⁺. Cycles of h + 1 edges are sought only where it is not 0.
  std::function<CompressedRows(const CompressedRows& a, int hops)> conflicted_walks{};
  /// The multipliers of these triangles, whose corners ascend. A holds the costs before any.
  std::function<std::vector<Multipliers>(const CompressedRows& a,
                                         std::span<const Triangle> triangles)>
      messages{};
  /// Called just before each of the others. The labels are valid until that one returns.
  std::function<void(const StepContext&)> context{};

  bool empty() const { return !select && !cycles && !contract && !conflicted_walks && !messages; }
};

struct Options {
  Mode mode = Mode::Balanced;
  Backend backend = Backend::Auto;
  int threads = 0;  ///< 0: one for each core. The result does not depend on it.
  double time_limit = std::numeric_limits<double>::infinity();  ///< seconds
  std::uint64_t seed = 0;
  /// A clustering to refine in any mode but the paper's: any one number for each node.
  std::span<const Node> initial_labels{};
  int device = 0;
  Spgemm spgemm = Spgemm::Auto;
  Tuning tuning{};
  /// Called on the solving thread after each level. Returning false ends the solve, which then
  /// gives the best it has. Each call costs a pass over the edges.
  std::function<bool(const Progress&)> progress{};
  double progress_interval = 0;  ///< the fewest seconds between two calls of `progress`
  /// Polled many times a second on the solving thread. Returning true ends the solve likewise.
  std::function<bool()> interrupted{};
  /// `Auto` solves graphs of fewer edges on the CPU, and so too the smaller levels of large ones.
  /// While the process has no context on the device, the default also leaves it graphs of a few
  /// million edges. Any other value is obeyed, which is why the default is no round number.
  std::int64_t min_device_edges = 99'991;
  Steps steps{};
  /// Whether `solve` returns evidence for its bound, which `verify` can check.
  bool certificate = false;
};

/// The names that the command line uses. The parsers throw InvalidInput, listing the choices.
LACUT_API std::string_view to_string(Mode mode);
LACUT_API std::string_view to_string(Backend backend);
LACUT_API Mode parse_mode(std::string_view name);
LACUT_API Backend parse_backend(std::string_view name);
LACUT_API Spgemm parse_spgemm(std::string_view name);

}  // namespace lacut
