#include "api/image/load.hpp"

#include "api/device_arrays.hpp"
#include "cpu/control_groups.hpp"
#include "graph/limits.hpp"
#include "graph/log_odds.hpp"

namespace lacut::api {
namespace {

using la::Index;
using solver::Channel;
using solver::Origin;
using solver::Point;

Point checked_shape(const Extent& shape) {
  double pixels = 1;
  for (const std::int64_t side : shape) {
    if (side < 0 || side > kMostNodes)
      throw InvalidInput(text("an image cannot have a side of ", side, " pixels"));
    pixels *= static_cast<double>(side);
  }
  if (pixels > kMostNodes)
    throw InvalidInput(text("an image has at most ", kMostNodes, " pixels, not ", shape[0], " x ",
                            shape[1], " x ", shape[2]));
  if (pixels == 0) return {};
  return {static_cast<Index>(shape[0]), static_cast<Index>(shape[1]), static_cast<Index>(shape[2])};
}

/// Nothing if it has no edge.
std::optional<Channel> channel_of(const PlacedImage& image, const Point& shape, Index number) {
  const Affinities& given = image.affinities;
  const auto& [step, stride, bias] = given.offsets[number];
  check_bias(bias);
  if (step == Extent{}) throw InvalidInput(text("offsets[", number, "] is zero"));
  if (std::ranges::min(stride) < 1)
    throw InvalidInput(text("the strides of offsets[", number, "] must be positive"));
  const bool is_made = given.meaning == PixelMeaning::BoundaryMap;
  // A bias nearer to 0 or 1 lies beyond every clipped probability all the same.
  constexpr double kLeastBias = 1e-300;
  Channel channel{number,
                  {},
                  0,
                  {},
                  {},
                  {},
                  {given.meaning == PixelMeaning::Logits, given.one_is_boundary && !is_made,
                   is_made, bias, solver::logit(std::max(bias, kLeastBias))}};
  for (int axis = 0; axis < 3; ++axis) {
    if (step[axis] >= shape[axis] || step[axis] <= -shape[axis]) return std::nullopt;
    const std::int64_t lowest = std::max<std::int64_t>(0, -step[axis]);
    const std::int64_t to_multiple =
        (stride[axis] - (image.origin[axis] + lowest) % stride[axis]) % stride[axis];
    channel.end[axis] = static_cast<Index>(shape[axis] - std::max<std::int64_t>(0, step[axis]));
    if (to_multiple >= channel.end[axis] - lowest) return std::nullopt;
    channel.first[axis] = static_cast<Index>(lowest + to_multiple);
    channel.offset[axis] = static_cast<Index>(step[axis]);
    channel.stride[axis] = static_cast<Index>(std::min<std::int64_t>(stride[axis], shape[axis]));
    channel.distance = channel.distance * shape[axis] + channel.offset[axis];
  }
  if (is_made) channel.origin = channel.is_short() ? Origin::Map : Origin::Made;
  return channel;
}

std::size_t bytes_of(PixelType type) {
  std::size_t bytes = 0;
  solver::with_stored_type(type, [&](auto typed) { bytes = sizeof *typed; });
  return bytes;
}

solver::Image load_planes(solver::Run& run, const Affinities& given, const solver::Layout& layout) {
  solver::Image image{layout, given.type, {}, {}, !run.memory().is_host()};
  if (given.mask != nullptr)
    image.mask = load_plane(run, given.mask, layout.pixels(), given.on_device);
  const std::size_t bytes = bytes_of(given.type) * layout.pixels();
  for (const Channel& channel : layout.channels)
    image.planes.push_back(
        load_plane(run, static_cast<const char*>(given.values) + channel.number * bytes, bytes,
                   given.on_device));
  return image;
}

/// A system that promises more memory than it has would end the process, and not refuse. The
/// diagonals take as much again.
void require_room_for_planes(solver::Run& run, const solver::Layout& layout) {
  const std::int64_t made = std::ranges::count(layout.channels, Origin::Made, &Channel::origin);
  const std::int64_t bytes = std::int64_t{sizeof(float)} * layout.pixels() * made;
  if (run.memory().is_host() && bytes > la::cpu::usable_memory() / 2)
    throw la::AllocationFailure(bytes, false);
}

solver::ImageSurvey checked_survey(solver::Run& run, const solver::Image& image,
                                   const PlacedImage& given) {
  const solver::ImageSurvey survey = run.image().survey(image);
  if (survey.flaw == solver::ImageSurvey::kNoFlaw) return survey;
  const auto place = static_cast<Index>(survey.flaw / image.layout.pixels());
  const std::int64_t pixel = survey.flaw % image.layout.pixels();
  double value = 0;
  solver::with_stored_type(image.type_of(place), [&]<class Stored>(const Stored* /*typed*/) {
    Stored stored{};
    run.memory().copy(&stored, static_cast<const Stored*>(image.planes[place].values()) + pixel,
                      sizeof stored, la::Transfer::Download);
    value = solver::value_of(stored);
  });
  const auto [depth, height, width] = image.layout.shape;
  const PixelMeaning meaning = given.affinities.meaning;
  throw InvalidInput(
      text(meaning == PixelMeaning::BoundaryMap
               ? "boundaries must hold probabilities from 0 to 1, but boundaries"
               : text("affinities[", image.layout.channels[place].number, "]"),
           " holds ", value, " at (z, y, x) = (", given.origin[0] + pixel / width / height, ", ",
           given.origin[1] + pixel / width % height, ", ", given.origin[2] + pixel % width,
           "), which is no ",
           meaning == PixelMeaning::Logits
               ? text("logit between ", -solver::kLargestLogit, " and ", solver::kLargestLogit)
               : "probability"));
}

solver::Image planes_of_map(solver::Run& run, const PlacedImage& given,
                            const solver::Layout& layout) {
  require_room_for_planes(run, layout);
  solver::Image map = load_map(run, given);
  solver::Image image{layout, map.type, {}, {}, map.is_on_device()};
  for (const Channel& channel : layout.channels) {
    run.should_stop();  // for a caller whose poll throws
    image.planes.push_back(
        channel.origin == Origin::Map
            ? map.planes[0].view()
            : affinities_of(run, map, given.affinities.offsets[channel.number].step));
  }
  // The map may be a copy, which the first short channel then keeps for all.
  if (layout.short_ones().end > 0) image.planes[0] = std::move(map.planes[0]);
  image.mask = std::move(map.mask);
  return image;
}

}  // namespace

solver::Layout layout_of(const PlacedImage& image) {
  const Affinities& given = image.affinities;
  solver::Layout layout{checked_shape(given.shape), {}, given.lifted};
  if (given.min_size < 0)
    throw InvalidInput(text("min_size must be a number of pixels, not ", given.min_size));
  for (Index number = 0; number < std::ssize(given.offsets); ++number) {
    if (const std::optional<Channel> channel = channel_of(image, layout.shape, number))
      layout.channels.push_back(*channel);
  }
  std::ranges::stable_sort(layout.channels, std::greater{}, &Channel::is_short);
  if (given.values == nullptr && layout.pixels() > 0 && !given.offsets.empty())
    throw InvalidInput("the image has no values");
  return layout;
}

std::int64_t most_edges(const solver::Layout& layout) {
  std::int64_t all = 0;
  for (const Channel& channel : layout.channels) {
    std::int64_t edges = 1;
    for (int axis = 0; axis < 3; ++axis)
      edges *= (channel.end[axis] - channel.first[axis] - 1) / channel.stride[axis] + 1;
    all += edges;
  }
  return all;
}

solver::Plane load_plane(solver::Run& run, const void* values, std::size_t bytes,
                         bool is_on_device) {
  la::Memory& memory = run.memory();
  if (is_on_device != memory.is_host()) return {memory, values, bytes};
  if (!is_on_device) return solver::Plane(la::heap(), values, bytes).copy_to(memory);
  solver::Plane copy(memory, bytes);
  copy_from_device({static_cast<std::byte*>(copy.room()), bytes}, values, run.options().device);
  return copy;
}

LoadedImage load(solver::Run& run, const PlacedImage& given, const solver::Layout& layout) {
  return run.timed(solver::Phase::Assemble, [&] {
    LoadedImage loaded;
    loaded.image = given.affinities.meaning == PixelMeaning::BoundaryMap
                       ? planes_of_map(run, given, layout)
                       : load_planes(run, given.affinities, layout);
    loaded.survey = checked_survey(run, loaded.image, given);
    return loaded;
  });
}

solver::Image load_map(solver::Run& run, const PlacedImage& given) {
  const Point shape = checked_shape(given.affinities.shape);
  solver::Image map =
      load_planes(run, given.affinities, {shape, {{0, {}, 0, {}, shape, {1, 1, 1}, {}}}});
  checked_survey(run, map, given);
  return map;
}

solver::Plane affinities_of(solver::Run& run, const solver::Image& map, const Extent& step) {
  const std::int64_t length = std::max(std::ranges::max(step), -std::ranges::min(step));
  std::vector<Point> line(map.layout.pixels() > 0 ? la::checked_index(length) : 0);
  for (std::int64_t passed = 1; Point & point : line) {
    for (int axis = 0; axis < 3; ++axis) {
      const std::int64_t shift =
          std::llrint(static_cast<double>(step[axis] * passed) / static_cast<double>(length));
      const Index side = map.layout.shape[axis];
      point[axis] = static_cast<Index>((shift % side + side) % side);
    }
    ++passed;
  }
  return run.image().affinities_of(map, {run.memory(), line});
}

}  // namespace lacut::api
