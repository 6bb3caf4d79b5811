// A caller's image, checked and brought to a back end.
#pragma once

#include "api/image/segment.hpp"
#include "solver/run.hpp"

namespace lacut::api {

/// Throws InvalidInput for a wrong shape, offset, stride or bias.
solver::Layout layout_of(const PlacedImage& image);

/// Without a mask.
std::int64_t most_edges(const solver::Layout& layout);

/// The caller's own values if they lie where the back end works, and otherwise a copy.
solver::Plane load_plane(solver::Run& run, const void* values, std::size_t bytes,
                         bool is_on_device);

struct LoadedImage {
  solver::Image image;
  solver::ImageSurvey survey;
};

/// Throws InvalidInput for the first value that is no probability or logit, with its place.
LoadedImage load(solver::Run& run, const PlacedImage& given, const solver::Layout& layout);

/// A boundary map as an image whose one channel has an edge from each pixel to itself. It throws
/// likewise.
solver::Image load_map(solver::Run& run, const PlacedImage& given);
/// The affinities of such a map along one offset.
solver::Plane affinities_of(solver::Run& run, const solver::Image& map, const Extent& step);

}  // namespace lacut::api
