// The steps on images, on every back end.
#include "api/image/segment.hpp"
#include "api/session.hpp"
#include "support/agreement.hpp"
#include "support/graphs.hpp"
#include "support/images.hpp"

namespace lacut::test {

TEST_CASE("the cells and the moves of pixels agree with the reference", "[backends]") {
  const Backend backend = GENERATE(from_range(usable_backends()));
  if (backend == Backend::Reference) return;
  TestImage image({9, 31, 67}, mixed_offsets(), 2, 1, true);
  image.affinities.min_size = 5;
  const std::vector<Node> pixels{
      static_cast<Node>(std::ranges::find(image.mask, 1) - image.mask.begin()), 9000, 9001};
  const std::vector<std::uint64_t> names{4, 4, 9};
  require_agreement(api::check({.image = {image.affinities}, .seeds = {pixels, names}},
                               {.mode = Mode::Fast, .backend = backend}, {}),
                    {"image survey", "diagonals", "cells", "contract diagonals", "on pixels",
                     "pixel moves", "pixel labels", "pixel cut cost", "anchors", "contacts",
                     "watershed", "image objective", "label image", "whole solve"});
}

TEST_CASE("whole images, boundary maps and superpixels agree with the reference", "[backends]") {
  const Backend backend = GENERATE(from_range(usable_backends()));
  if (backend == Backend::Reference) return;
  TestImage image({3, 5, 11}, mixed_offsets(), 3, 2, true);
  const Options options{.mode = Mode::P, .backend = backend};
  image.affinities.lifted = true;
  require_agreement(check(image.affinities, options), {"assemble diagonals", "one cluster"});

  image.affinities.lifted = false;
  image.affinities.meaning = PixelMeaning::BoundaryMap;
  require_agreement(check(image.affinities, options), {"boundary affinities"});
  Affinities flags = image.affinities;  // its short and long edges have planes of different types
  flags.values = image.mask.data();
  flags.type = PixelType::Bool;
  require_agreement(check(flags, options), {"boundary affinities", "diagonals"});

  std::vector<Node> regions(image.pixels());
  for (Node pixel = 0; pixel < image.pixels(); ++pixel) regions[pixel] = pixel / 4;
  image.affinities.meaning = PixelMeaning::Logits;
  for (const bool takes_means : {false, true})
    require_agreement(
        api::check({{image.affinities}, {regions.data(), regions.back() + 1}, takes_means}, options,
                   {}),
        {"region graph"});
}

TEST_CASE("threads join no pixels that lack an edge", "[threads]") {
  // Edges lead from even columns to odd ones, whose parents change while other threads pass them.
  std::vector<Offset> offsets;
  for (std::int64_t rows = 1; rows <= 128; rows *= 2) offsets.push_back({{0, rows, 1}, {1, 1, 2}});
  const TestImage image({1, 256, 1024}, offsets, 1, 1);
  const std::vector<Node> one_region(image.pixels());
  const api::ImageRequest request{{image.affinities}, {one_region.data(), 1}};
  std::vector<Node> parts(image.pixels());
  for (int repeat = 0; repeat < 40; ++repeat) {
    api::connected_parts(request, parts.data(), 2 + repeat % 3);
    // In each pair of columns, only the top right and the bottom left pixel stay alone.
    REQUIRE(std::ranges::max(parts) + 1 == 3 * 512);
  }
}

TEST_CASE("an image on the device gets the labels of the CPU, and leaves them there",
          "[backends]") {
  if (std::ranges::count(usable_backends(), Backend::Cuda) == 0) return;
  TestImage image({2, 20, 30}, mixed_offsets(), 2, 3, true);
  image.affinities.min_size = 3;
  std::vector<Node> expected(image.pixels());
  const Result on_host =
      segment(image.affinities, expected.data(), {.mode = Mode::Fast, .backend = Backend::Cpu});

  const std::unique_ptr<api::Engine> owner =
      api::make_engine(Backend::Cuda, {.backend = Backend::Cuda});
  const std::shared_ptr<void> entered = owner->enter();
  const la::Array<float> values(owner->memory(), image.values);
  const la::Array<std::uint8_t> mask(owner->memory(), image.mask);
  la::Array<Node> labels(owner->memory(), image.pixels());
  Affinities there = image.affinities;
  there.on_device = true;
  CHECK_THROWS_WITH(segment(there, labels.data()),
                    mentions("does not lie in the memory of device"));
  there.values = values.data();
  there.mask = reinterpret_cast<const bool*>(mask.data());
  const std::int64_t least = GENERATE(0, 500, 1'000'000);
  const Result result =
      segment(there, labels.data(), {.mode = Mode::Fast, .min_device_edges = least});
  CHECK(result.backend == (least < 1'000'000 ? Backend::Cuda : Backend::Cpu));
  CHECK((labels.download() == expected));
  CHECK(result.objective == on_host.objective);
  CHECK(result.lower_bound == on_host.lower_bound);
}

}  // namespace lacut::test
