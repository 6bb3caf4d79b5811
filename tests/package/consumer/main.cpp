// The C++ interface from outside: spans, Eigen, and an exception across the library's boundary.
#include <array>
#include <iostream>
#include <lacut/eigen.hpp>
#include <lacut/lacut.hpp>

int main() {  // NOLINT(bugprone-exception-escape)
  const std::array<unsigned, 3> u{0, 1, 0};
  const std::vector<long> v{1, 2, 2};
  const std::array costs{2.0F, 1.0F, -3.0F};
  const auto graph = lacut::Graph::from_edges(u, std::span(v), costs);
  std::cout << lacut::solve(graph, {.mode = lacut::Mode::PD}).objective << '\n';

  Eigen::SparseMatrix<float> matrix(3, 3);
  for (std::size_t e = 0; e < costs.size(); ++e) {
    matrix.insert(u[e], v[e]) = costs[e];
    matrix.insert(v[e], u[e]) = costs[e];
  }
  std::cout << lacut::solve(lacut::from_eigen(matrix)).objective << '\n';

  try {
    lacut::read_graph("no such file");
  } catch (const lacut::FileError&) {
    std::cout << "caught\n";
  }
}
