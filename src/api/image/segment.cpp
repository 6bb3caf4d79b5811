#include "api/image/segment.hpp"

#include "api/check/checked_engine.hpp"
#include "api/device_arrays.hpp"
#include "api/image/load.hpp"
#include "api/session.hpp"
#include "cpu/processors.hpp"
#include "solver/image/segment.hpp"
#include "solver/steps/image/runs.hpp"

namespace lacut {
namespace api {
namespace {

/// Of the channels that matter. A boundary map's long edges need not be made for the means where
/// superpixels touch.
solver::Layout needed_layout(const ImageRequest& request) {
  solver::Layout layout = layout_of(request.image);
  if (request.takes_means && !layout.lifts_long_edges &&
      request.image.affinities.meaning == PixelMeaning::BoundaryMap)
    layout.channels.resize(layout.touching().end);
  return layout;
}

void await(const ImageRequest& request, const solver::Layout& layout, const Node* labels,
           const Options& options) {
  const Affinities& image = request.image.affinities;
  if (!image.on_device) return;
  if (options.backend != Backend::Auto && options.backend != Backend::Cuda)
    throw InvalidInput("arrays on the device need the back end cuda or auto");
  const auto if_given = [&](std::string_view name, const void* address) {
    return DeviceArray{name, address, address != nullptr && layout.pixels() > 0};
  };
  await_arrays(options.device, request.stream,
               {if_given("the image", image.values), if_given("the mask", image.mask),
                if_given("superpixels", request.superpixels.of_pixel), if_given("labels", labels)});
}

la::Partition load_regions(solver::Run& run, const ImageRequest& request, Node pixels) {
  la::Partition k{{run.memory(), pixels}, request.superpixels.count};
  if (pixels == 0) return k;
  const std::size_t bytes = sizeof(Node) * pixels;
  const solver::Plane plane =
      load_plane(run, request.superpixels.of_pixel, bytes, request.image.affinities.on_device);
  run.memory().copy(k.labels.data(), plane.values(), bytes, la::Transfer::Within);
  return k;
}

solver::Solution segment_in(Session& session, const ImageRequest& request,
                            const solver::Layout& layout) {
  solver::Run& run = session.run();
  if (run.options().mode == Mode::D)
    throw InvalidInput("mode \"D\" gives a bound alone, and no labels");
  if (!run.options().initial_labels.empty()) throw InvalidInput("an image takes no initial labels");
  if (run.options().certificate)
    throw InvalidInput("a certificate needs a graph, and an image has no list of edges");
  const LoadedImage loaded = load(run, request.image, layout);
  solver::SegmentRule rule{std::nullopt,
                           request.takes_means,
                           {request.seeds.pixels, request.seeds.names},
                           request.image.affinities.min_size,
                           request.wants_objective};
  if (request.superpixels.of_pixel != nullptr)
    rule.superpixels = load_regions(run, request, layout.pixels());
  return session.with_figures(solver::segment(run, loaded.image, loaded.survey, std::move(rule)));
}

}  // namespace

Result segment(const ImageRequest& request, Node* labels, const Options& options) {
  const solver::Layout layout = needed_layout(request);
  if (labels == nullptr && layout.pixels() > 0)
    throw InvalidInput("there is no room for the labels");
  await(request, layout, labels, options);
  return in_session(most_edges(layout), options, [&](Session& session) {
    solver::Solution solution = segment_in(session, request, layout);
    session.deliver(solution.clustering.labels, labels, request.image.affinities.on_device);
    return std::move(solution.result);
  });
}

CheckReport check(const ImageRequest& request, const Options& options,
                  const std::filesystem::path& operands_folder) {
  const solver::Layout layout = needed_layout(request);
  await(request, layout, nullptr, options);
  const auto solve = [&](Session& session) {
    return session.with_labels(segment_in(session, request, layout));
  };
  return check_solve(most_edges(layout), solve, options, {operands_folder});
}

RegionSums region_sums(const ImageRequest& request, const Options& options) {
  const solver::Layout layout = needed_layout(request);
  await(request, layout, nullptr, options);
  return in_session(most_edges(layout), options, [&](Session& session) {
    solver::Run& run = session.run();
    const solver::RegionGraph graph = run.image().region_graph(
        load(run, request.image, layout).image, load_regions(run, request, layout.pixels()),
        request.takes_means ? layout.touching() : layout.all(),
        request.takes_means ? solver::Measure::Margin : solver::Measure::LogOdds);
    return RegionSums{graph.sums.u.download(), graph.sums.v.download(), graph.sums.costs.download(),
                      graph.counts.download()};
  });
}

void boundary_affinities(const PlacedImage& map, float* affinities, int threads) {
  in_session(0, {.backend = Backend::Cpu, .threads = threads}, [&](Session& session) {
    const solver::Image loaded = load_map(session.run(), map);
    for (const Offset& offset : map.affinities.offsets) {
      const solver::Plane plane = affinities_of(session.run(), loaded, offset.step);
      affinities = std::copy_n(static_cast<const float*>(plane.values()), loaded.layout.pixels(),
                               affinities);
    }
  });
}

void costs_along(const PlacedImage& image, Node offset, double* costs) {
  solver::Layout layout = layout_of(image);
  std::fill_n(costs, layout.pixels(), NAN);
  std::erase_if(layout.channels,
                [&](const solver::Channel& channel) { return channel.number != offset; });
  if (layout.channels.empty()) return;
  in_session(0, {.backend = Backend::Cpu, .threads = 1}, [&](Session& session) {
    const LoadedImage loaded = load(session.run(), image, layout);
    const solver::ChannelReader reader = solver::reader_of(loaded.image, 0);
    const solver::Runs runs{layout.shape};
    for (Node number = 0; number < runs.count(); ++number) {
      const solver::Stretch stretch = reader.stretch_in(runs[number]);
      solver::RunValues values;
      reader.read(stretch, values);
      for (Node i = 0; i < stretch.count; ++i) costs[stretch[i]] = values[i];
    }
  });
}

void connected_parts(const ImageRequest& request, Node* labels, int threads) {
  const solver::Layout layout = layout_of(request.image);
  in_session(0, {.backend = Backend::Cpu, .threads = threads}, [&](Session& session) {
    solver::Run& run = session.run();
    const solver::Diagonals a =
        run.diagonals().diagonals_of(load(run, request.image, layout).image, 1, {});
    run.diagonals()
        .connected_parts(a, load_regions(run, request, layout.pixels()), {})
        .labels.download_to(labels);
  });
}

std::vector<Node> watershed(const Contacts& contacts, std::span<const std::uint8_t> is_anchor,
                            int threads) {
  return in_session(0, {.backend = Backend::Cpu, .threads = threads}, [&](Session& session) {
    la::Memory& memory = session.run().memory();
    solver::EdgeArrays arrays{static_cast<Node>(is_anchor.size()),
                              {memory, contacts.u},
                              {memory, contacts.v},
                              {memory, contacts.strengths}};
    return session.run()
        .image()
        .watershed(std::move(arrays), {memory, is_anchor})
        .labels.download();
  });
}

int default_threads() {
  return la::cpu::default_threads();
}

}  // namespace api

Result segment(const Affinities& image, Node* labels, const Options& options) {
  return api::segment({{image}}, labels, options);
}

CheckReport check(const Affinities& image, const Options& options,
                  const std::filesystem::path& operands_folder) {
  return api::check({{image}}, options, operands_folder);
}

}  // namespace lacut
