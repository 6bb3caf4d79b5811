#include "gpu_kit/trial.hpp"

#include <chrono>
#include <fstream>
#include <iomanip>
#include <iostream>

#include "cuda/context.hpp"
#include "graph/message.hpp"
#include "lacut/generate.hpp"
#include "support/hubs.hpp"
#include "support/images.hpp"
#include "support/small_blocks.hpp"

namespace lacut::kit {
namespace {

template <class... Fields>
void print(std::string_view kind, const Fields&... fields) {
  std::cout << kind << std::fixed << std::setprecision(3);
  ((std::cout << '\t' << fields), ...);
  std::cout << std::endl;  // a step that is killed later keeps this line
}

Graph image(std::int64_t edges) {
  return generate(GraphKind::Grid2d, {.edges = edges});
}

struct Timed {
  Result result;
  double seconds;  ///< of the whole call, with the context and the copies
};

Timed timed_solve(const Graph& graph, const Options& options) {
  const auto start = std::chrono::steady_clock::now();
  Result result = solve(graph, options);
  return {std::move(result),
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()};
}

/// As `auto` runs it once there is a context. Every fallback leaves a note, and counts as a fault.
Timed on_device(const Graph& graph, Mode mode, Spgemm spgemm = Spgemm::Auto) {
  const std::int64_t threshold = std::min<std::int64_t>(100'000, std::ssize(graph.costs()) / 10);
  Timed timed = timed_solve(graph, {.mode = mode, .spgemm = spgemm, .min_device_edges = threshold});
  if (!timed.result.notes.empty()) throw Error(timed.result.notes[0]);
  if (timed.result.backend != Backend::Cuda) throw Error("auto did not use the device");
  return timed;
}

Timed on_cpu(const Graph& graph, Mode mode) {
  return timed_solve(graph, {.mode = mode, .backend = Backend::Cpu});
}

void require_same(const Timed& found, const Timed& expected, std::string_view which) {
  if (found.result.labels != expected.result.labels)
    throw Error(text(which, ": the labels differ from the CPU's"));
  if (found.result.lower_bound != expected.result.lower_bound)
    throw Error(text(which, ": the bound differs from the CPU's"));
}

/// Of the last solve, with its input.
double device_bytes_per_edge(const Graph& graph) {
  const la::cuda::Selection selection(0);
  return static_cast<double>(la::cuda::Lease(0)->device.peak_bytes()) /
         static_cast<double>(graph.costs().size());
}

double free_device_bytes() {
  const la::cuda::Selection selection(0);
  std::size_t free = 0;
  std::size_t total = 0;
  la::cuda::check(cudaMemGetInfo(&free, &total), "cudaMemGetInfo");
  return static_cast<double>(free);
}

/// Within the limit of a container, if there is one.
double free_host_bytes() {
  constexpr double kBytesPerUnit = 1024;
  std::ifstream facts("/proc/meminfo");
  double available = 0;
  for (std::string word; facts >> word && word != "MemAvailable:";) continue;
  facts >> available;
  double limit = 0;
  std::ifstream("/sys/fs/cgroup/memory.max") >> limit;
  return limit > 0 ? std::min(limit, kBytesPerUnit * available) : kBytesPerUnit * available;
}

}  // namespace

void probe() {
  const BackendInfo cuda = backends().at(1);
  if (!cuda.usable) throw Error("no usable GPU: " + cuda.detail);
  print("device", cuda.detail.substr(0, cuda.detail.find(';')));
  const Graph graph = image(3000);
  for (const Mode mode : {Mode::PD, Mode::Fast})
    require_same(on_device(graph, mode), on_cpu(graph, mode), to_string(mode));
  const test::SmallBlocks blocks(1000, 100);
  require_same(on_device(graph, Mode::PD), on_cpu(graph, Mode::PD), "in blocks");
}

void write_problems(const std::filesystem::path& folder, std::int64_t edges) {
  constexpr std::size_t kEdgesPerConstraint = 50;
  const Graph plain = image(edges);
  write_graph(folder / "plain.txt", plain);
  write_graph(folder / "hubs.txt", generate(GraphKind::PowerLaw, {.edges = edges}));

  // The long edges of an image are lifted, and its first ones, between neighbours, are not.
  const std::size_t base = 2 * static_cast<std::size_t>(plain.nodes());
  const Graph grid = Graph::from_edges(plain.u().first(base), plain.v().first(base),
                                       plain.costs().first(base), plain.nodes());
  write_graph(folder / "lifted.txt",
              grid.with_lifted_edges(plain.u().subspan(base), plain.v().subspan(base),
                                     plain.costs().subspan(base)));

  // Constraints that one clustering keeps cannot contradict each other.
  const std::vector<Node> labels = solve(plain, {.mode = Mode::P, .backend = Backend::Cpu}).labels;
  std::vector<double> costs(plain.costs().begin(), plain.costs().end());
  for (std::size_t e = 0; e < costs.size(); e += kEdgesPerConstraint)
    costs[e] = labels[plain.u()[e]] == labels[plain.v()[e]] ? HUGE_VAL : -HUGE_VAL;
  write_graph(folder / "constraints.txt", Graph::from_edges(plain.u(), plain.v(), costs));

  const Graph planted = generate(GraphKind::Planted, {.edges = edges});
  write_graph(folder / "network.txt",
              Graph::from_edges(planted.u(), planted.v(), std::vector(planted.u().size(), 1.0)));
}

void time_mode(Mode mode, std::int64_t edges) {
  const Graph graph = image(edges);
  const Timed cold = on_device(graph, mode);
  const Timed warm = on_device(graph, mode);
  const double bytes = device_bytes_per_edge(graph);
  const Timed sorted = on_device(graph, mode, Spgemm::Sort);
  const Timed cpu = on_cpu(graph, mode);
  require_same(cold, cpu, "cold");
  require_same(warm, cpu, "warm");
  require_same(sorted, cpu, "by sorting");
  print("time", to_string(mode), graph.costs().size(), cold.seconds, warm.seconds, sorted.seconds,
        cpu.seconds, bytes);
}

void segment_volume(std::int64_t edges) {
  std::vector<Offset> offsets;
  for (const std::int64_t length : {1, 3, 9})
    offsets.insert(offsets.end(), {{{length, 0, 0}}, {{0, length, 0}}, {{0, 0, length}}});
  const auto side = static_cast<std::int64_t>(std::cbrt(edges / std::ssize(offsets)));
  test::TestImage volume({side, side, side}, offsets, 2, 0);
  volume.affinities.min_size = 20;
  std::vector<Node> expected(volume.pixels());
  const Result cpu =
      segment(volume.affinities, expected.data(), {.mode = Mode::Fast, .backend = Backend::Cpu});

  const la::cuda::Selection selection(0);
  const la::cuda::Lease owner(0);
  const la::Array<float> values(owner->device, volume.values);
  la::Array<Node> labels(owner->device, volume.pixels());
  volume.affinities.values = values.data();
  volume.affinities.on_device = true;
  const Options options{.mode = Mode::Fast,
                        .min_device_edges = std::min<std::int64_t>(100'000, edges / 10)};
  const Result cold = segment(volume.affinities, labels.data(), options);
  const Result warm = segment(volume.affinities, labels.data(), options);
  if (!cold.notes.empty()) throw Error(cold.notes[0]);
  if (warm.backend != Backend::Cuda) throw Error("auto did not use the device");
  if (labels.download() != expected || warm.objective != cpu.objective)
    throw Error("the segments differ from the CPU's");
  print("volume", "fast", warm.edges, cold.seconds.solve, warm.seconds.solve, cpu.seconds.solve);
}

void compare_hubs(std::int64_t edges) {
  constexpr double kMostGrowthPerEdge = 1.3;
  constexpr double kBytesOfSmallestBlock = 3e7;
  for (const auto hub_of : {test::star, test::distant_stars}) {
    double before = HUGE_VAL;
    for (const std::int64_t size : {edges / 10, edges}) {
      const Graph graph = hub_of(static_cast<Node>(size / 3));
      const Timed found = on_device(graph, Mode::Balanced);
      const double bytes = device_bytes_per_edge(graph);
      const Timed cpu = on_cpu(graph, Mode::Balanced);
      require_same(found, cpu, "a hub");
      print("hub", hub_of == test::star ? "one hub" : "two hubs", graph.costs().size(),
            found.seconds, cpu.seconds, bytes);
      const double allowed = kMostGrowthPerEdge * std::exchange(before, bytes) +
                             kBytesOfSmallestBlock / static_cast<double>(size);
      if (bytes > allowed) throw Error("the memory grows faster than the hub");
    }
  }
}

void solve_largest(std::int64_t most_edges) {
  // With a tenth to spare. On the host the graph itself takes 16, and the labels of three solves 3.
  struct Need {
    Mode mode;
    double on_device;
    double on_cpu;
  };
  constexpr std::array kNeeds{Need{Mode::P, 76, 75}, Need{Mode::PD, 110, 115}};
  constexpr double kBytesOnHost = 24;
  const double device = free_device_bytes();
  const double host = free_host_bytes();
  const double edges = std::min(
      {static_cast<double>(most_edges), device / kNeeds[0].on_device, host / kBytesOnHost});
  const Graph graph = image(static_cast<std::int64_t>(edges));
  for (const Need& need : kNeeds) {
    if (need.on_device * edges > device && need.mode != Mode::P) continue;
    const Timed found = on_device(graph, need.mode);
    print("largest", to_string(need.mode), graph.costs().size(), found.seconds,
          device_bytes_per_edge(graph));
    if (need.on_cpu * edges > host) continue;
    const Timed cpu = on_cpu(graph, need.mode);
    require_same(found, cpu, to_string(need.mode));
    print("compared", to_string(need.mode), graph.costs().size(), cpu.seconds);
  }
}

void find_threshold(std::int64_t most_edges) {
  constexpr int kSizes = 6;
  constexpr int kStep = 3;
  constexpr std::array kModes{Mode::PD, Mode::Fast};
  std::vector<std::int64_t> thresholds{most_edges};
  while (thresholds.size() <= kSizes) thresholds.push_back(thresholds.back() / kStep);
  on_device(image(most_edges), Mode::P);  // which makes the context

  // For each threshold, the summed times as shares of the CPU's. Each graph lies between two.
  std::vector<double> shares(thresholds.size());
  for (std::size_t size = 1; size < thresholds.size(); ++size) {
    const Graph graph = image(2 * thresholds[size]);
    for (const Mode mode : kModes) {
      const double cpu = on_cpu(graph, mode).seconds;
      for (std::size_t i = 0; i < thresholds.size(); ++i)
        shares[i] +=
            i < size
                ? 1
                : timed_solve(graph, {.mode = mode, .min_device_edges = thresholds[i]}).seconds /
                      cpu;
    }
  }
  const auto best = std::ranges::min_element(shares) - shares.begin();
  print("threshold", thresholds[best], shares[best] / shares[0]);
}

}  // namespace lacut::kit
