// All that the Python package asks of an image. lacut/segment.hpp is the core of it.
#pragma once

#include "lacut/segment.hpp"

namespace lacut::api {

/// A part of a larger volume lies at `origin` in it. Strides and messages refer to that volume.
struct PlacedImage {
  Affinities affinities;
  Extent origin{};
};

/// On the host: each pixel that has a seed, and that seed's name.
struct SeedList {
  std::span<const Node> pixels{};
  std::span<const std::uint64_t> names{};
};

/// A region from 0 for each pixel, or −1 where a call allows for none. It lies where the image
/// does.
struct Regions {
  const Node* of_pixel = nullptr;
  Node count = 0;
};

struct ImageRequest {
  PlacedImage image;
  Regions superpixels{};
  bool takes_means = false;  ///< see solver::SegmentRule
  SeedList seeds{};
  bool wants_objective = true;
  std::optional<void*> stream{};  ///< that writes the arrays on a device; otherwise all are awaited
};

Result segment(const ImageRequest& request, Node* labels, const Options& options);
CheckReport check(const ImageRequest& request, const Options& options,
                  const std::filesystem::path& operands_folder);

struct RegionSums {
  std::vector<Node> u;
  std::vector<Node> v;
  std::vector<double> sums;
  std::vector<double> counts;
};

/// Between the superpixels, with −1: the margins where they touch if the request takes means, and
/// otherwise the log-odds of all edges.
RegionSums region_sums(const ImageRequest& request, const Options& options);

// These work on the host.

/// One plane of floats for each offset of a boundary map.
void boundary_affinities(const PlacedImage& map, float* affinities, int threads);
/// The cost of the edge from each pixel along one offset, or NaN.
void costs_along(const PlacedImage& image, Node offset, double* costs);
/// Numbers the parts of the superpixels that edges connect, by their first pixel.
void connected_parts(const ImageRequest& request, Node* labels, int threads);

struct Contacts {
  std::span<const Node> u;
  std::span<const Node> v;
  std::span<const double> strengths;
};

/// For each node, the anchor to which the strongest contacts lead, or else the first node of its
/// component.
std::vector<Node> watershed(const Contacts& contacts, std::span<const std::uint8_t> is_anchor,
                            int threads);

/// What `threads = 0` stands for, to be shared among the samples of a batch.
int default_threads();

}  // namespace lacut::api
