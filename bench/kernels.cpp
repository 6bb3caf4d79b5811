// lacut_kernel_times FILE THREADS: prints "kernel<tab>implementation<tab>seconds" lines, each the
// best of a few runs. Eigen and GraphBLAS get their operands in their own form beforehand.
#include <chrono>
#include <iostream>

#include "api/session.hpp"
#include "lacut/lacut.hpp"
#include "reference/eigen.hpp"
#ifdef LACUT_WITH_GRAPHBLAS
#include "graphblas/handles.hpp"
#endif

namespace lacut {
namespace {

template <class Kernel>
void measure(std::string_view kernel, std::string_view implementation, Kernel run) {
  using Clock = std::chrono::steady_clock;
  constexpr int kRuns = 5;
  constexpr double kEnoughSeconds = 3;
  double best = la::kInfinity;
  double total = 0;
  for (int i = 0; i < kRuns && total < kEnoughSeconds; ++i) {
    const Clock::time_point start = Clock::now();
    run();
    const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
    best = std::min(best, seconds);
    total += seconds;
  }
  std::cout << kernel << '\t' << implementation << '\t' << best << '\n';
}

void measure_libraries(std::string_view kernel, const la::Matrix& a, const la::Partition& k,
                       [[maybe_unused]] int threads) {
  {
    const reference::Sparse A = reference::to_eigen(a);
    const reference::Sparse K = reference::to_eigen(k);
    measure(kernel, "Eigen", [&] { return reference::Sparse(K.transpose() * A * K); });
  }
#ifdef LACUT_WITH_GRAPHBLAS
  using namespace la::graphblas;
  const Descriptors descriptors(threads);
  const GrbMatrix A = import_square(a);
  const GrbMatrix K = import_partition(k);
  measure(kernel, "graphblas", [&] {
    const GrbMatrix AK = make_matrix(a.rows(), k.clusters);
    const GrbMatrix C = make_matrix(k.clusters, k.clusters);
    Semiring* plus_times = grb().plus_times;
    check(grb().mxm(AK.get(), nullptr, nullptr, plus_times, A.get(), K.get(), descriptors.plain()));
    check(grb().mxm(C.get(), nullptr, nullptr, plus_times, K.get(), AK.get(),
                    descriptors.first_transposed()));
    check(grb().select(C.get(), nullptr, nullptr, grb().off_diagonal, C.get(), 0,
                       descriptors.plain()));
  });
#endif
}

void measure_backend(const Graph& graph, Backend backend, int threads) {
  constexpr std::size_t kMostEdgesForReference = 2'000'000;  // its search takes minutes beyond
  if (backend == Backend::Reference && graph.costs().size() > kMostEdgesForReference) return;
  const Options options{.backend = backend, .threads = threads};
  api::Session session(options, 0);
  solver::Run& run = session.run();
  const solver::Edges edges = session.load(graph).edges;
  const la::Matrix a = run.input().assemble(
      edges, solver::Scaling::of_all_costs(run.input(), edges, run.input().survey(edges)).grid());
  const auto measure_step = [&](std::string_view kernel, auto step) {
    measure(kernel, to_string(backend), [&] {
      step();
      session.engine().synchronize();
    });
  };

  if (backend == Backend::Cpu || backend == Backend::Cuda) {
    const la::Partition k = run.selection().match(a, {});
    measure_step("copy of A", [&] { a.clone(); });
    measure_step("KᵀAK", [&] { run.contraction().contract(a, k); });
    if (backend == Backend::Cpu) measure_libraries("KᵀAK", a, k, threads);
  }
  constexpr int kNeighbours = 6;
  measure_step("cycles of 3", [&] { run.dual().separate(a, {0, 3, 3, kNeighbours, 2}, {}); });
  measure_step("cycles up to 5", [&] { run.dual().separate(a, {0, 3, 5, kNeighbours, 2}, {}); });
}

}  // namespace
}  // namespace lacut

int main(int argc, char** argv) try {
  if (argc != 3) throw lacut::Error("usage: lacut_kernel_times FILE THREADS");
  const lacut::Graph graph = lacut::read_graph(argv[1]);
  for (const lacut::BackendInfo& info : lacut::backends()) {
    if (info.usable) lacut::measure_backend(graph, info.backend, std::stoi(argv[2]));
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
