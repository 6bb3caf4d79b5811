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
std::shared_ptr<MatrixHome> new_home(const Options& options, Backend backend) {
  Options fixed = options;
  fixed.backend = backend;
  return std::make_shared<MatrixHome>(fixed);
}

std::vector<std::string> with_note(std::vector<std::string> notes,
                                   const api::BackendChoice& choice) {
  if (!choice.note.empty()) notes.push_back(choice.note);
  return notes;
}

Matrix assembled(const Graph& graph, const Options& options, const api::BackendChoice& choice) {
  if (graph.lifted_edges() > 0) throw InvalidInput("a Matrix holds no lifted edges");
  const std::shared_ptr<MatrixHome> home = new_home(options, choice.backend);
  api::Session session(options, home->backend, home->engine);
  return MatrixData::make(
      home, session.run().input().assemble(session.load(graph).edges, la::Grid::identity()),
      with_note(graph.notes(), choice));
}

la::Matrix off_diagonal(const la::cpu::Team& team, la::Memory& memory, const detail::RowsView& a,
                        std::int64_t entries) {
  if (entries == std::ssize(a.columns))
    return la::Matrix::upload(memory, a.offsets, a.columns, a.values);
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

void MatrixHome::discard(std::list<la::Matrix>& matrices) noexcept {
  {
    const std::scoped_lock lock(of_discarded_);
    discarded_.splice(discarded_.end(), matrices);
  }
  if (const std::unique_lock turn(turn_, std::try_to_lock); turn) free_discarded();
}

void MatrixHome::free_discarded() noexcept {
  std::list<la::Matrix> matrices;
  {
    const std::scoped_lock lock(of_discarded_);
    matrices.swap(discarded_);
  }
  if (matrices.empty()) return;
  std::shared_ptr<void> entered;
  try {
    entered = engine->enter();
  } catch (const std::exception&) {
    // The arrays are freed as well as a broken device allows.
  }
  matrices.clear();
}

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

Matrix::Matrix(const Graph& graph, const Options& options)
    : Matrix(api::on_device_or_cpu(options, std::ssize(graph.costs()),
                                   std::bind_front(assembled, std::cref(graph)))) {}

Matrix Matrix::from_csr(std::span<const Node> offsets, std::span<const Node> columns,
                        std::span<const double> values, const Options& options) {
  const detail::RowsView rows{offsets, columns, values};
  const auto make = [&](const Options& chosen, const api::BackendChoice& choice) {
    const la::cpu::Team team(chosen.threads);
    const detail::RowsSurvey survey = survey_rows(team, rows);
    if (!survey.is_regular || (choice.backend == Backend::Reference && !survey.is_sorted))
      return assembled(graph_of_rows(rows, false, chosen.threads), chosen, choice);
    const std::shared_ptr<MatrixHome> home = new_home(chosen, choice.backend);
    const std::shared_ptr<void> entered = home->engine->enter();
    const std::int64_t entries = std::int64_t{2} * survey.upper_starts.back();
    return MatrixData::make(home, off_diagonal(team, home->engine->memory(), rows, entries),
                            with_note({}, choice));
  };
  return api::on_device_or_cpu(options, std::ssize(columns) / 2, make);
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
