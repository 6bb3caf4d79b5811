// An image as it was given, and its A. Pixels are nodes in C order, so each offset is a diagonal.
#pragma once

#include "solver/interfaces/pixel_costs.hpp"

namespace lacut::solver {

/// Along z, y and x.
using Point = std::array<Index, 3>;

/// One value of any type for each pixel: the caller's, or a copy.
class Plane {
 public:
  Plane() = default;
  Plane(la::Memory& memory, const void* values, std::size_t bytes)
      : memory_(&memory), values_(values), bytes_(bytes) {}
  /// With room to be filled.
  Plane(la::Memory& memory, std::size_t bytes)
      : memory_(&memory),
        bytes_(bytes),
        words_(memory, la::checked_index(static_cast<std::int64_t>(bytes / sizeof(float) + 2))) {
    values_ = words_.data();
  }

  bool is_on_device() const { return memory_ != nullptr && !memory_->is_host(); }
  const void* values() const { return values_; }
  void* room() { return words_.data(); }
  std::size_t bytes() const { return bytes_; }

  /// The same values, for as long as this plane lives.
  Plane view() const { return {*memory_, values_, bytes_}; }

  Plane copy_to(la::Memory& memory) const {
    if (bytes_ == 0) return {};
    Plane copy(memory, bytes_);
    if (is_on_device()) {
      memory_->copy(copy.room(), values_, bytes_,
                    memory.is_host() ? la::Transfer::Download : la::Transfer::Within);
    } else {
      memory.copy(copy.room(), values_, bytes_, la::Transfer::Upload);
    }
    return copy;
  }

 private:
  la::Memory* memory_ = nullptr;
  const void* values_ = nullptr;
  std::size_t bytes_ = 0;
  Array<float> words_;
};

/// What the plane of a channel holds.
enum class Origin {
  Given,  ///< the caller's affinities
  Map,    ///< the caller's boundary map, whose values at both ends give an edge's affinity
  Made,   ///< floats that were made from that map
};

/// The edges of one offset. Along each axis they start at first, first + stride, … below end.
struct Channel {
  Index number;  ///< among the caller's offsets
  Point offset;
  Index distance;  ///< between the two nodes
  Point first;
  Point end;
  Point stride;
  PixelRule rule;
  Origin origin = Origin::Given;

  bool is_short() const {
    return std::ranges::all_of(offset, [](Index d) { return d >= -1 && d <= 1; });
  }
};

/// Some of the channels, by their places.
struct Channels {
  Index begin = 0;
  Index end = 0;
};

struct Layout {
  Point shape{};
  std::vector<Channel> channels{};  ///< those with any edge, and the short ones first
  bool lifts_long_edges = false;

  Index pixels() const { return shape[0] * shape[1] * shape[2]; }
  Channels all() const { return {0, static_cast<Index>(channels.size())}; }
  Channels short_ones() const {
    return {0, static_cast<Index>(std::ranges::count_if(channels, &Channel::is_short))};
  }
  /// Those that connect a segment.
  Channels base() const { return lifts_long_edges ? short_ones() : all(); }
  /// Those along which pixels count as touching.
  Channels touching() const { return short_ones().end > 0 ? short_ones() : all(); }
  bool is_lifted() const { return base().end < all().end; }
};

struct Image {
  Layout layout;
  PixelType type;             ///< of the caller's values
  std::vector<Plane> planes;  ///< one for each channel
  Plane mask{};               ///< of bools, if there is one
  bool lies_on_device = false;

  PixelType type_of(Index place) const {
    return layout.channels[place].origin == Origin::Made ? PixelType::Float32 : type;
  }
  bool is_on_device() const { return lies_on_device; }
  Image copy_to(la::Memory& memory) const {
    Image copy{layout, type, {}, mask.copy_to(memory), !memory.is_host()};
    for (const Plane& plane : planes) copy.planes.push_back(plane.copy_to(memory));
    return copy;
  }
};

/// The upper or lower half of A: costs[k][v] belongs to the edge from v along channel k, or is 0.
struct Diagonals {
  Layout layout;
  std::vector<Array<std::int32_t>> costs;
  Array<std::uint8_t> is_pinned;  ///< these pixels neither join a cell nor move
  double repulsion = 0;           ///< Σ min(0, c) before the rounding

  bool is_on_device() const { return is_pinned.is_on_device(); }
  Diagonals copy_to(la::Memory& memory) const {
    Diagonals copy{layout, {}, is_pinned.copy_to(memory), repulsion};
    for (const auto& diagonal : costs) copy.costs.push_back(diagonal.copy_to(memory));
    return copy;
  }
};

/// visit(a null pointer to the type in which the values are stored).
template <class Visit>
LACUT_PORTABLE void with_stored_type(PixelType type, Visit visit) {
  switch (type) {
    case PixelType::Bool:
      return visit(static_cast<const bool*>(nullptr));
    case PixelType::UInt8:
      return visit(static_cast<const std::uint8_t*>(nullptr));
    case PixelType::UInt16:
      return visit(static_cast<const std::uint16_t*>(nullptr));
    case PixelType::Float16:
      return visit(static_cast<const Half*>(nullptr));
    case PixelType::Float32:
      return visit(static_cast<const float*>(nullptr));
    case PixelType::Float64:
      return visit(static_cast<const double*>(nullptr));
  }
}

}  // namespace lacut::solver
