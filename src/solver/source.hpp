// Where the driver gets its costs from: an edge list, or the planes of an image.
#pragma once

#include "solver/levels/level.hpp"
#include "solver/scaling.hpp"

namespace lacut::solver {

class Source {
 public:
  virtual ~Source() = default;

  virtual const Scaling& scaling() const = 0;

  /// The level at which the solve starts. It enters the number of edges in the result.
  virtual Level first_level(Result& result) = 0;
  /// Whether that level is the whole input. Otherwise its bounds do not hold for the input.
  virtual bool starts_whole() const { return true; }
  /// On the costs as they were given.
  virtual double known_bound() const = 0;
  /// On the nodes of the first level.
  virtual Partition must_link_groups() = 0;
  /// From a clustering of the first level.
  virtual Partition on_input(Partition clustering) { return clustering; }
  /// A clustering from `on_input`, with whatever that level could not show.
  virtual Partition polished(Partition clustering) { return clustering; }

  // These take clusterings of the input.

  virtual Level contracted(const Partition& k) = 0;
  /// The summed finite cost of the cut edges, as they were given, or to within the error of
  /// rounding.
  virtual double objective(const Partition& k) = 0;
  /// objective(to) − objective(from), which no huge objective absorbs.
  virtual double objective_change(const Partition& from, const Partition& to) = 0;
  /// On the rounded costs, without the constraints.
  virtual Cost rounded_objective(const Partition& k) = 0;
  /// Splits each cluster into the parts that the base edges connect.
  virtual Partition connected_parts(const Partition& k) = 0;
  /// Those of the base edges.
  virtual Partition components() = 0;
};

/// The problem must outlive it. The survey is that of its edges.
std::unique_ptr<Source> edge_source(Run& run, const Problem& problem, const Survey& survey);
std::unique_ptr<Source> image_source(Run& run, const Problem& problem, Mode mode);

}  // namespace lacut::solver
