// An image's edges, read in runs of pixels along a row. The loops over a run are vectorised.
#pragma once

#include "solver/interfaces/image_steps.hpp"
#include "solver/steps/machine.hpp"

namespace lacut::solver {

/// The rows of an image, cut into runs.
struct Runs {
  struct Run {
    Point start;
    Index first;  ///< as a node
    Index length;
  };

  Point shape;

  LACUT_PORTABLE Index in_row() const { return (shape[2] + kRunLength - 1) / kRunLength; }
  LACUT_PORTABLE Index count() const { return shape[0] * shape[1] * in_row(); }
  la::Range range(std::int64_t work_per_pixel) const {
    return {count(), work_per_pixel * shape[0] * shape[1] * shape[2]};
  }

  LACUT_PORTABLE Run at(Index z, Index y, Index x) const {
    return {
        {z, y, x}, (z * shape[1] + y) * shape[2] + x, std::min(Index{kRunLength}, shape[2] - x)};
  }
  LACUT_PORTABLE Run operator[](Index i) const {
    const Index row = i / in_row();
    return at(row / shape[1], row % shape[1], i % in_row() * kRunLength);
  }
};

/// The pixels of a run at which the edges of one channel start.
struct Stretch {
  Index first = 0;
  Index count = 0;
  Index stride = 1;

  LACUT_PORTABLE Index operator[](Index i) const { return first + i * stride; }
};

/// A number for each edge of a stretch. It is NaN for an edge that does not exist.
using RunValues = std::array<double, kRunLength>;

LACUT_PORTABLE inline bool is_edge(double value) {
  return value == value;  // NOLINT(misc-redundant-expression)
}

LACUT_PORTABLE inline void decode(PixelType type, const void* plane, Stretch stretch,
                                  RunValues& values) {
  with_stored_type(type, [&](auto typed) {
    const auto* stored = static_cast<decltype(typed)>(plane) + stretch.first;
    for (Index i = 0; i < stretch.count; ++i) values[i] = value_of(stored[i * stretch.stride]);
  });
}

LACUT_PORTABLE inline float boundary_of(double value) {
  return static_cast<float>(clipped(value, 0, 1));
}

struct ChannelReader {
  Channel channel;
  PixelType type;
  const void* plane;
  const bool* mask;

  LACUT_PORTABLE Stretch stretch_in(const Runs::Run& run) const {
    for (int axis = 0; axis < 2; ++axis) {
      const Index at = run.start[axis];
      if (at < channel.first[axis] || at >= channel.end[axis] ||
          (at - channel.first[axis]) % channel.stride[axis] != 0)
        return {};
    }
    const Index stride = channel.stride[2];
    const Index passed = std::max(run.start[2] - channel.first[2], 0);
    const Index x = channel.first[2] + (passed + stride - 1) / stride * stride;
    const Index end = std::min(channel.end[2], run.start[2] + run.length);
    return x < end ? Stretch{run.first + (x - run.start[2]), (end - x - 1) / stride + 1, stride}
                   : Stretch{};
  }

  /// The probabilities or logits, whatever the mask says.
  LACUT_PORTABLE void read_values(Stretch stretch, RunValues& values) const {
    decode(type, plane, stretch, values);
    if (channel.origin != Origin::Map || stretch.count == 0) return;
    RunValues ends;
    decode(type, plane, {stretch.first + channel.distance, stretch.count, stretch.stride}, ends);
    for (Index i = 0; i < stretch.count; ++i)
      values[i] = 1 - (boundary_of(values[i]) + boundary_of(ends[i])) / 2;
  }

  template <Measure Wanted = Measure::LogOdds>
  LACUT_PORTABLE void read(Stretch stretch, RunValues& values) const {
    read_values(stretch, values);
    channel.rule.are_logits ? measure<Wanted, true>(stretch.count, values)
                            : measure<Wanted, false>(stretch.count, values);
    apply_mask(stretch, values);
  }

  LACUT_PORTABLE void apply_mask(Stretch stretch, RunValues& values) const {
    if (mask == nullptr) return;
    for (Index i = 0; i < stretch.count; ++i)
      values[i] = la::select(la::all_of(mask[stretch[i]], mask[stretch[i] + channel.distance]),
                             values[i], double{kNoEdge});
  }

  /// The first pixel with an edge whose decoded value is not accepted, or kNone.
  LACUT_PORTABLE Index first_flaw(Stretch stretch, const RunValues& values) const {
    const double least = channel.rule.least();
    const double most = channel.rule.most();
    double accepted = 0;
    LACUT_EXACT_SUMS(accepted)
    for (Index i = 0; i < stretch.count; ++i)
      accepted += (values[i] >= least ? 1.0 : 0.0) * (values[i] <= most ? 1.0 : 0.0);
    for (Index i = 0; accepted < stretch.count && i < stretch.count; ++i) {
      const bool is_inside =
          mask == nullptr || (mask[stretch[i]] && mask[stretch[i] + channel.distance]);
      if (is_inside && !channel.rule.accepts(values[i]) &&
          (is_edge(values[i]) || !channel.rule.nan_is_no_edge))
        return stretch[i];
    }
    return kNone;
  }

  /// Whether wanted(u, v) holds for the ends of any of its edges. That is far cheaper to see than
  /// their costs.
  template <class Wanted>
  LACUT_BODY bool has_any(Stretch stretch, Wanted wanted) const {
    int count = 0;
    for (Index i = 0; i < stretch.count; ++i)
      count += int{wanted(stretch[i], stretch[i] + channel.distance)};
    return count > 0;
  }

 private:
  static constexpr double kNoEdge = std::numeric_limits<double>::quiet_NaN();

  template <Measure Wanted, bool AreLogits>
  LACUT_PORTABLE void measure(Index count, RunValues& values) const {
    const PixelRule rule = channel.rule;
    // The product keeps a NaN.
    for (Index i = 0; i < count; ++i)
      values[i] = rule.measure<Wanted, AreLogits>(values[i]) + 0 * values[i];
  }
};

inline ChannelReader reader_of(const Image& image, Index place) {
  return {image.layout.channels[place], image.type_of(place), image.planes[place].values(),
          static_cast<const bool*>(image.mask.values())};
}

inline Array<ChannelReader> readers_of(la::Memory& memory, const Image& image, Channels channels) {
  std::vector<ChannelReader> readers;
  for (Index place = channels.begin; place < channels.end; ++place)
    readers.push_back(reader_of(image, place));
  return {memory, readers};
}

/// Reading an edge takes about as long as so many entries of a matrix.
inline constexpr std::int64_t kWorkOfEdge = 2;

}  // namespace lacut::solver
