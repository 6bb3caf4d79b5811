// Seeds as constraints: equal ones must link, and different ones cannot.
#pragma once

#include "solver/run.hpp"

namespace lacut::solver {

/// On the host: each pixel that has a seed, and that seed's name.
struct SeedPixels {
  std::span<const Index> pixels{};
  std::span<const std::uint64_t> names{};
};

class Seeds {
 public:
  /// K sends the pixels to the nodes of the problem. It and the image must outlive this.
  Seeds(Run& run, const Image& image, const Partition& k, const SeedPixels& seeds);

  /// Each node with a seed stands in `u`. With very many seeds, only those whose basins touch
  /// cannot link.
  const EdgeArrays& constraints() const { return constraints_; }
  /// Splits each cluster that still holds several seeds by their watershed.
  void part(Partition& clustering) const;

 private:
  std::vector<Index> at_leaders(const Partition& labels) const;
  /// The nodes of a seed share one label, and each other node has that of the seed to which it
  /// drains.
  Partition basins(const ContactRule& rule) const;
  std::vector<la::Position> rivals() const;

  Run& run_;
  const Image& image_;
  const Partition& k_;
  std::vector<Index> leaders_;  ///< one node of each seed
  EdgeArrays constraints_;
};

}  // namespace lacut::solver
