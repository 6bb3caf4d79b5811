// What a certificate states, as plain data. The solver writes it, and `verify` believes none of it.
// docs/certificates.md defines each statement.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <vector>

#include "lacut/options.hpp"

namespace lacut::detail {

struct Evidence {
  /// The items of a list stand on the lines after its own.
  template <class T>
  struct Statement {
    T value{};
    std::int64_t line = 0;  ///< 0 if it comes from no file
  };

  using Pair = std::array<Node, 2>;
  using Pairs = Statement<std::vector<Pair>>;

  struct Triangle {
    std::array<Node, 3> nodes;
    std::array<std::int64_t, 3> multipliers;  ///< of the sides 01, 02 and 12
  };

  enum class Rounding { None, Total, Components };

  Statement<Node> nodes;
  Statement<int> scale;  ///< its binary logarithm
  Statement<double> factor{1};
  Statement<double> hard{std::numeric_limits<double>::infinity()};
  Statement<bool> has_all_pairs;
  Pairs formed_pairs;
  bool joins_must_links = false;
  std::vector<Pairs> dominant_edges;  ///< round by round
  Statement<std::vector<Triangle>> triangles;
  Statement<Rounding> rounding;
};

}  // namespace lacut::detail
