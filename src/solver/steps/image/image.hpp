// Passes over an image as it was given, and over its labels.
#pragma once

#include "lacut/la/precise_sum.hpp"
#include "solver/steps/image/regions.hpp"
#include "solver/steps/image/watershed.hpp"

namespace lacut::solver {

struct MergeImageSurveys {
  LACUT_PORTABLE ImageSurvey operator()(const ImageSurvey& one, const ImageSurvey& other) const {
    return {one.edges + other.edges, std::max(one.largest, other.largest),
            std::min(one.flaw, other.flaw)};
  }
};

/// Its flaw is a pixel.
LACUT_PORTABLE inline ImageSurvey survey_stretch(const ChannelReader& reader, Stretch stretch) {
  RunValues values;
  reader.read_values(stretch, values);
  const Index flaw = reader.first_flaw(stretch, values);
  if (flaw != kNone) return {.flaw = flaw};
  reader.apply_mask(stretch, values);
  double edges = 0;
  LACUT_EXACT_SUMS(edges)
  for (Index i = 0; i < stretch.count; ++i) edges += is_edge(values[i]) ? 1.0 : 0.0;
  double size = 0;
  for (Index i = 0; reader.channel.rule.are_logits && i < stretch.count; ++i)
    size = std::max(size, std::fabs(values[i]));
  return {static_cast<std::int64_t>(edges), edges > 0 ? reader.channel.rule.largest_cost(size) : 0};
}

/// Each pixel's value, or NaN outside the mask, at the pixels of a run that is shifted and wraps
/// around.
struct MapReader {
  Runs runs;
  PixelType type;
  const void* plane;
  const bool* mask;

  LACUT_PORTABLE void read(const Runs::Run& run, Point shift,
                           std::array<float, kRunLength>& values) const {
    Point at{};
    for (int axis = 0; axis < 3; ++axis)
      at[axis] = (run.start[axis] + shift[axis]) % runs.shape[axis];
    for (Index done = 0; done < run.length; at[2] = 0) {
      const Stretch piece{runs.at(at[0], at[1], at[2]).first,
                          std::min(run.length - done, runs.shape[2] - at[2])};
      RunValues stored;
      decode(type, plane, piece, stored);
      for (Index i = 0; i < piece.count; ++i) values[done + i] = boundary_of(stored[i]);
      for (Index i = 0; mask != nullptr && i < piece.count; ++i)
        values[done + i] =
            mask[piece[i]] ? values[done + i] : std::numeric_limits<float>::quiet_NaN();
      done += piece.count;
    }
  }
};

template <class Executor>
class ParallelImage final : public ImageSteps {
 public:
  explicit ParallelImage(Machine<Executor> machine)
      : executor_(machine.executor), stop_(machine.stop) {}

  Plane affinities_of(const Image& map, const Array<Point>& line) override {
    const Runs runs{map.layout.shape};
    const MapReader reader{runs, map.type, map.planes[0].values(), mask_of(map)};
    Plane plane(executor_.memory(), sizeof(float) * map.layout.pixels());
    executor_.for_each_vectorised(
        runs.range(line.size()),
        [=, length = line.size(), shift = line.view(),
         out = static_cast<float*>(plane.room())] LACUT_BODY(Index number) {
          const Runs::Run run = runs[number];
          std::array<float, kRunLength> boundary;
          std::array<float, kRunLength> ahead;
          reader.read(run, {}, boundary);
          for (Index step = 0; step < length; ++step) {
            reader.read(run, shift[step], ahead);
            for (Index i = 0; i < run.length; ++i) {
              const float larger =
                  ahead[i] <= boundary[i] || !is_edge(boundary[i]) ? boundary[i] : ahead[i];
              boundary[i] = length == 1 ? (boundary[i] + ahead[i]) / 2 : larger;
            }
          }
          for (Index i = 0; i < run.length; ++i) out[run.first + i] = 1 - boundary[i];
        });
    return plane;
  }

  ImageSurvey survey(const Image& image) override {
    const Runs runs{image.layout.shape};
    const Array<ChannelReader> readers = readers_of(executor_.memory(), image, image.layout.all());
    const auto of_run = [=, reader = readers.view(), channels = readers.size(),
                         pixels = std::int64_t{image.layout.pixels()}] LACUT_BODY(Index number) {
      const Runs::Run run = runs[number];
      ImageSurvey all;
      for (Index place = 0; place < channels; ++place) {
        const ImageSurvey found = survey_stretch(reader[place], reader[place].stretch_in(run));
        if (found.flaw != ImageSurvey::kNoFlaw)
          return ImageSurvey{.flaw = place * pixels + found.flaw};
        all = MergeImageSurveys{}(all, found);
      }
      return all;
    };
    const ImageSurvey all = executor_.reduce_vectorised(runs.range(readers.size()), ImageSurvey{},
                                                        of_run, MergeImageSurveys{});
    return all.flaw == ImageSurvey::kNoFlaw ? all : ImageSurvey{.flaw = all.flaw};
  }

  double objective(const Image& image, const Partition& k) override {
    const Runs runs{image.layout.shape};
    const Array<ChannelReader> readers = readers_of(executor_.memory(), image, image.layout.all());
    const auto of_run = [=, reader = readers.view(), channels = readers.size(),
                         label = k.labels.view()] LACUT_BODY(Index number) {
      const Runs::Run run = runs[number];
      const auto is_cut = [=](Index u, Index v) { return label[u] != label[v]; };
      la::PreciseSum total;
      for (Index place = 0; place < channels; ++place) {
        const Stretch stretch = reader[place].stretch_in(run);
        if (!reader[place].has_any(stretch, is_cut)) continue;
        RunValues costs;
        reader[place].read(stretch, costs);
        const Index* here = &label[stretch.first];
        const Index* there = here + reader[place].channel.distance;
        for (Index i = 0; i < stretch.count; ++i)
          costs[i] *= int{here[i * stretch.stride] != there[i * stretch.stride]};
        double sum = 0;
        LACUT_EXACT_SUMS(sum)
        for (Index i = 0; i < stretch.count; ++i) sum += is_edge(costs[i]) ? costs[i] : 0.0;
        total = total + la::PreciseSum{sum};
      }
      return total;
    };
    return executor_
        .reduce_vectorised(runs.range(kWorkOfEdge * readers.size()), la::PreciseSum{}, of_run,
                           la::Plus{})
        .value();
  }

  RegionGraph region_graph(const Image& image, const Partition& k, Channels channels,
                           Measure measure) override {
    return measure == Measure::LogOdds
               ? sum_regions<Measure::LogOdds>(executor_, image, k, channels)
               : sum_regions<Measure::Margin>(executor_, image, k, channels);
  }

  EdgeArrays contacts(const Image& image, const Partition& k, const Array<std::uint8_t>& is_anchor,
                      const ContactRule& rule) override {
    const Runs runs{image.layout.shape};
    const Array<ChannelReader> readers = readers_of(executor_.memory(), image, rule.channels);
    const ContactLister lister{runs,
                               readers.view(),
                               readers.size(),
                               k.labels.view(),
                               is_anchor.view(),
                               rule.within.labels.data()};
    return to_edges(executor_, k.clusters,
                    executor_.template collect_all<Entry>(runs.range(kWorkOfEdge * readers.size()),
                                                          kMostEdges, lister));
  }

  Array<std::uint8_t> anchors(const Image& image, const Partition& k, const Partition& clustering,
                              const Array<Index>& seeds, std::int64_t pixels) override {
    const Runs runs{image.layout.shape};
    const View<const Index> cluster = clustering.labels.view();
    Array<Index> sizes = la::filled<Index>(executor_, clustering.clusters, 0);
    const View<Index> size = sizes.view();
    // A cluster that is large enough is not counted further, or the threads would queue for a
    // giant's size.
    executor_.for_each(runs.range(1),
                       [=, mask = mask_of(image), node = k.labels.view()] LACUT_BODY(Index number) {
                         const Runs::Run run = runs[number];
                         Index count = 0;
                         for (Index v = run.first, end = run.first + run.length; v < end; ++v) {
                           count += int{mask == nullptr || mask[v]};
                           const Index own = cluster[node[v]];
                           if (v + 1 < end && cluster[node[v + 1]] == own) continue;
                           if (la::atomic_load(&size[own]) < pixels)
                             la::atomic_add(&size[own], count);
                           count = 0;
                         }
                       });
    executor_.for_each(seeds.size(), [=, seed = seeds.view()] LACUT_BODY(Index i) {
      la::atomic_store(&size[cluster[seed[i]]], Index{kNone});
    });
    return la::tabulate<std::uint8_t>(executor_, clustering.nodes(), [=] LACUT_BODY(Index v) {
      return size[cluster[v]] == kNone || size[cluster[v]] >= pixels;
    });
  }

  Partition watershed(EdgeArrays contacts, const Array<std::uint8_t>& is_anchor) override {
    return flood(executor_, std::move(contacts), is_anchor.view(), stop_);
  }

  Partition label_image(const Image& image, Partition k, const Partition& clustering) override {
    const bool* mask = mask_of(image);
    const View<Index> label = k.labels.view();
    Array<std::uint8_t> flags = la::filled<std::uint8_t>(executor_, clustering.clusters, 0);
    executor_.for_each(k.nodes(), [=, cluster = clustering.labels.view(),
                                   is_used = flags.data()] LACUT_BODY(Index v) {
      label[v] = cluster[label[v]];
      if ((mask == nullptr || mask[v]) && la::atomic_load(is_used + label[v]) == 0)
        la::atomic_store<std::uint8_t>(is_used + label[v], 1);
    });
    const Array<Index> numbers = executor_.starts_of(
        flags.size(), [is_used = flags.view()] LACUT_BODY(Index c) { return int{is_used[c]}; });
    executor_.for_each(k.nodes(), [=, number = numbers.view()] LACUT_BODY(Index v) {
      label[v] = mask == nullptr || mask[v] ? number[label[v]] + 1 : 0;
    });
    return {std::move(k.labels), numbers.read_last() + 1};
  }

 private:
  static const bool* mask_of(const Image& image) {
    return static_cast<const bool*>(image.mask.values());
  }

  Executor& executor_;
  const Stop& stop_;
};

}  // namespace lacut::solver
