// Evidence for a lower bound, which can be checked without any trust in the solver.
#pragma once

#include <filesystem>

#include "lacut/graph.hpp"

namespace lacut {

namespace detail {
struct CertificateData;
}

/// What `solve` returns with `Options::certificate`. It keeps its graph alive, and copies share it.
class LACUT_API Certificate {
 public:
  const Graph& graph() const;
  /// What it proves. If that is less than the result's bound, a note says so.
  double lower_bound() const;

  /// For each edge of the graph, the cost that the multipliers leave to its pair of nodes: +∞ if
  /// a reduction has joined them, and −∞ if they cannot link.
  std::span<const double> reparametrised_costs() const;
  /// 1 for each edge that is decided. One optimum cuts all those whose reparametrised cost is
  /// negative, and none of the others.
  std::span<const std::uint8_t> decided() const;

  /// As text, which a name that ends in ".gz" compresses.
  void write(const std::filesystem::path& path) const;

 private:
  friend struct detail::CertificateData;
  explicit Certificate(std::shared_ptr<detail::CertificateData> data) : data_(std::move(data)) {}

  std::shared_ptr<detail::CertificateData> data_;
};

struct Verification {
  double lower_bound = 0;  ///< valid for the graph, whatever the certificate held
  // The others need labels.
  std::optional<double> objective{};
  std::optional<double> gap{};
  bool is_optimal = false;
};

/// Throws InvalidInput if the certificate does not hold for the graph, or if the labels break a
/// constraint or are not connected as lifted edges require.
LACUT_API Verification verify(const Graph& graph, const Certificate& certificate,
                              std::span<const Node> labels = {});
/// The same for a file. An error names its line.
LACUT_API Verification verify(const Graph& graph, const std::filesystem::path& certificate,
                              std::span<const Node> labels = {});

}  // namespace lacut
