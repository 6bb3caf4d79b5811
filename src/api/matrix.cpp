#include "api/matrix_data.hpp"
#include "cpu/workspace.hpp"
#include "graph/message.hpp"
#include "graph/square.hpp"
#include "solver/host/rows.hpp"

namespace lacut {
namespace {

using detail::MatrixData;
using detail::MatrixHome;

/// One back end for all its life, so that no small matrix moves to the CPU.
std::shared_ptr<MatrixHome> new_home(const Options& options, std::int64_t edges) {
  api::check_options(options);
  Options fixed = options;
  fixed.backend = api::choose_backend(options, edges).backend;
  auto home = std::make_shared<MatrixHome>();
  home->backend = fixed.backend;
  home->threads = fixed.threads;
  home->engine = api::make_engine(fixed.backend, fixed);
  return home;
}

Matrix assembled(const Graph& graph, const Options& options) {
  if (graph.lifted_edges() > 0) throw InvalidInput("a Matrix holds no lifted edges");
  return api::on_device_or_cpu(options, [&](const Options& chosen, bool) {
    const std::shared_ptr<MatrixHome> home = new_home(chosen, std::ssize(graph.costs()));
    api::Session session(chosen, home->backend, home->engine);
    return MatrixData::make(
        home, session.run().input().assemble(session.load(graph).edges, la::Grid::identity()),
        graph.notes());
  });
}

la::Matrix off_diagonal(const la::cpu::Team& team, la::Memory& memory, const detail::RowsView& a,
                        std::int64_t entries) {
  if (entries == std::ssize(a.columns))
    return {{memory, a.offsets}, {memory, a.columns}, {memory, a.values}};
  CompressedRows rows{{0}};
  la::cpu::resize_on_huge_pages(team, rows.columns, entries);
  la::cpu::resize_on_huge_pages(team, rows.values, entries);
  for (Node row = 0, next = 0; row < a.nodes(); ++row) {
    for (Node e = a.offsets[row]; e < a.offsets[row + 1]; ++e) {
      if (a.columns[e] == row) continue;
      rows.columns[next] = a.columns[e];
      rows.values[next++] = a.values[e];
    }
    rows.offsets.push_back(next);
  }
  return solver::uploaded(memory, rows);
}

}  // namespace

Graph detail::graph_of(const la::Matrix& a, double scale) {
  GraphData data;
  data.nodes = a.rows();
  for (const auto& [u, v, cost] : solver::sorted_entries(a)) {
    if (u >= v) continue;
    if (std::isnan(cost))
      throw InvalidInput(text("a must-link and a cannot-link edge both join ", u, " and ", v));
    data.add_edge(u, v, cost / scale);
  }
  return std::move(data).finish();
}

Matrix::Matrix(const Graph& graph, const Options& options) : Matrix(assembled(graph, options)) {}

Matrix Matrix::from_csr(std::span<const Node> offsets, std::span<const Node> columns,
                        std::span<const double> values, const Options& options) {
  const detail::RowsView rows{offsets, columns, values};
  return api::on_device_or_cpu(options, [&](const Options& chosen, bool) {
    const std::shared_ptr<MatrixHome> home = new_home(chosen, std::ssize(columns) / 2);
    const la::cpu::Team team(chosen.threads);
    const detail::RowsSurvey survey = survey_rows(team, rows);
    const bool needs_sorted_rows =
        home->backend == Backend::Cuda || home->backend == Backend::Reference;
    if (!survey.is_regular || (needs_sorted_rows && !survey.is_sorted))
      return Matrix(graph_of_rows(rows, false, chosen.threads), chosen);
    return MatrixData::make(home, off_diagonal(team, home->engine->memory(), rows,
                                               std::int64_t{2} * survey.upper_starts.back()));
  });
}

Node Matrix::nodes() const {
  return data_->a.rows();
}

std::int64_t Matrix::entries() const {
  return data_->a.entries();
}

Backend Matrix::backend() const {
  return data_->home->backend;
}

const std::vector<std::string>& Matrix::notes() const {
  return data_->notes;
}

CompressedRows Matrix::rows() const {
  return data_->in_session({}, [&](api::Session& session) {
    CompressedRows rows;
    const auto download = [&](const auto& array, auto& values) {
      la::cpu::resize_on_huge_pages(session.run().team(), values, array.size());
      array.download_to(values.data());
    };
    download(data_->a.offsets, rows.offsets);
    download(data_->a.columns, rows.columns);
    download(data_->a.values, rows.values);
    const auto both =
        std::ranges::find_if(rows.values, [](double value) { return std::isnan(value); });
    if (both != rows.values.end()) detail::graph_of(data_->a, 1);  // which names the nodes
    return rows;
  });
}

Graph Matrix::graph() const {
  return data_->in_session({}, [&](api::Session&) { return detail::graph_of(data_->a, 1); });
}

}  // namespace lacut
