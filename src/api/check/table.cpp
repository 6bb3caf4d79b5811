#include "api/check/table.hpp"

#include "io/text/output_file.hpp"
#include "solver/host/rows.hpp"

namespace lacut::api {

using la::Index;

namespace {

/// Without the places that hold NaN, which equals nothing.
void add_plane(Tables& tables, PixelType type, const solver::Plane& plane, Index pixels) {
  Table table{"plane", pixels, 1, {}};
  solver::with_stored_type(type, [&](auto typed) {
    for (Index v = 0; v < pixels; ++v) {
      const double value = solver::value_of(static_cast<decltype(typed)>(plane.values())[v]);
      if (!std::isnan(value)) table.entries.push_back({v, 0, value});
    }
  });
  add_table(tables, std::move(table));
}

}  // namespace

void add_table(Tables& tables, Table table) {
  const std::string name = table.name;
  for (int number = 2; std::ranges::count(tables, table.name, &Table::name) > 0; ++number) {
    table.name = text(name, number);
  }
  tables.push_back(std::move(table));
}

void add_tables(Tables& tables, const solver::Edges& edges) {
  Table table{"E", edges.dimension, edges.dimension, {}};
  for (Index e = 0; e < edges.count; ++e) table.entries.push_back(edges[e]);
  add_table(tables, std::move(table));
}

void add_tables(Tables& tables, const la::Matrix& a) {
  add_table(tables, {"A", a.rows(), a.rows(), solver::sorted_entries(a)});
}

void add_tables(Tables& tables, const la::Partition& k) {
  Table table{"K", k.nodes(), k.clusters, {}};
  for (Index node = 0; const Index label : k.labels.download()) {
    table.entries.push_back({node++, label, 1});
  }
  add_table(tables, std::move(table));
}

void add_tables(Tables& tables, const la::Contraction& product) {
  const la::Matrix& a = product.off_diagonal;
  add_table(tables, {"KtAK", a.rows(), a.rows(), solver::sorted_entries(a)});
  add_vector(tables, "diagonal", product.diagonal.download());
}

void add_tables(Tables& tables, const solver::Triangles& triangles) {
  Table table{"T", triangles.size(), 3, {}};
  for (Index row = 0; const solver::Triangle& triangle : triangles.corners.download()) {
    for (Index corner = 0; const Index node : triangle.sort_key()) {
      table.entries.push_back({row, corner++, static_cast<double>(node)});
    }
    ++row;
  }
  add_table(tables, std::move(table));
  add_vector(tables, "triangle-costs", triangles.costs.download());
}

void add_tables(Tables& tables, const solver::MoveState& state) {
  add_tables(tables, state.clustering);
  add_vector(tables, "active", state.active.download());
  add_vector(tables, "flags", state.flags.download());
}

void add_tables(Tables& tables, const solver::MoveRound& round) {
  add_vector(tables, "moved-examined", std::array{round.moved, round.examined});
}

void add_tables(Tables& tables, const solver::NullModel& model) {
  Table table{"sizes", model.sizes.size(), 2, {}};
  for (Index row = 0; const auto [first, second] : model.sizes.download()) {
    table.entries.push_back({row, 0, static_cast<double>(first)});
    table.entries.push_back({row++, 1, static_cast<double>(second)});
  }
  add_table(tables, std::move(table));
  add_vector(tables, "gammas", std::array{model.gammas.first, model.gammas.second});
}

void add_tables(Tables& tables, const solver::SizedMoves& state) {
  add_tables(tables, state.moves);
  add_tables(tables, state.model);
  add_tables(tables,
             solver::NullModel{state.model.gammas, state.cluster_sizes.copy_to(la::heap())});
}

void add_tables(Tables& tables, const solver::Residual& residual) {
  const Index nodes = residual.attraction.rows();
  add_table(tables, {"attraction", nodes, nodes, solver::sorted_entries(residual.attraction)});
  add_table(tables, {"demands", nodes, nodes, residual.demands.download()});
  add_vector(tables, "fewest-hops", residual.fewest_hops.download());
  add_vector(tables, "clusters", residual.clusters.download());
  add_vector(tables, "hops-to-exit", residual.hops_to_exit.download());
  const std::vector<solver::PackedTriangle> triangles = residual.triangles.download();
  constexpr Index kFields = 5;
  Table table{"packed", residual.triangle_count, kFields, {}};
  for (Index t = 0; t < residual.triangle_count; ++t) {
    const auto& [corners, side, amount] = triangles[t];
    Index column = 0;
    for (const Index field : {corners.row, corners.middle, corners.last, side}) {
      table.entries.push_back({t, column++, static_cast<double>(field)});
    }
    table.entries.push_back({t, column, amount});
  }
  add_table(tables, std::move(table));
}

void add_tables(Tables& tables, const la::Paths& paths) {
  add_vector(tables, "path-starts", paths.starts.download());
  add_vector(tables, "path-nodes", paths.nodes.download());
  add_vector(tables, "hopeless", paths.is_hopeless.download());
  add_vector(tables, "work", std::array{paths.work});
}

void add_tables(Tables& tables, const solver::Packed& packed) {
  add_tables(tables, packed.gain);
  add_vector(tables, "collided-waiting-closed",
             std::array{packed.collided, packed.waiting, packed.closed});
}

void add_tables(Tables& tables, const solver::Survey& survey) {
  add_vector(tables, "counts",
             std::array{survey.self_loops, survey.must_links, survey.cannot_links, survey.fractions,
                        survey.invalid});
  add_vector(tables, "bands",
             std::bit_cast<std::array<std::uint8_t, sizeof survey.bands>>(survey.bands));
}

void add_tables(Tables& tables, const solver::Magnitudes& magnitudes) {
  add_vector(tables, "magnitudes",
             std::array<double, 3>{magnitudes.total, magnitudes.least,
                                   static_cast<double>(magnitudes.count)});
}

void add_tables(Tables& tables, const solver::EdgeArrays& edges) {
  add_tables(tables, edges.copy_to(la::heap()).view());
}

void add_tables(Tables& tables, const solver::Plane& floats) {
  const solver::Plane host = floats.copy_to(la::heap());
  add_plane(tables, PixelType::Float32, host, static_cast<Index>(host.bytes() / sizeof(float)));
}

void add_tables(Tables& tables, const solver::Image& image) {
  const solver::Image host = image.copy_to(la::heap());
  for (Index place = 0; place < std::ssize(host.planes); ++place)
    add_plane(tables, host.type_of(place), host.planes[place], host.layout.pixels());
  add_plane(tables, PixelType::Bool, host.mask, static_cast<Index>(host.mask.bytes()));
}

void add_tables(Tables& tables, const solver::Diagonals& a) {
  for (const auto& costs : a.costs) add_vector(tables, "diagonal", costs.download());
  add_vector(tables, "pinned", a.is_pinned.download());
  add_tables(tables, a.repulsion);
}

void add_tables(Tables& tables, const solver::ImageSurvey& survey) {
  add_vector(tables, "edges-flaw", std::array{survey.edges, survey.flaw});
  add_tables(tables, survey.largest);
}

void add_tables(Tables& tables, const solver::RegionGraph& graph) {
  add_tables(tables, graph.sums);
  add_vector(tables, "counts", graph.counts.download());
}

void add_tables(Tables& tables, const solver::ContactRule& rule) {
  add_tables(tables, rule.within);
}

void add_tables(Tables& tables, const la::Array<solver::Point>& line) {
  for (const solver::Point& point : line.download()) add_vector(tables, "shift", point);
}

void add_tables(Tables& tables, double value) {
  add_vector(tables, "value", std::array{value});
}

std::optional<std::string> difference(const Table& found, const Table& expected) {
  const auto [ours, theirs] = std::ranges::mismatch(
      found.entries, expected.entries, [](const la::Entry& a, const la::Entry& b) {
        return a.row == b.row && a.column == b.column && a.value == b.value;
      });
  const bool has_ours = ours != found.entries.end();
  const bool has_theirs = theirs != expected.entries.end();
  if (!has_ours && !has_theirs) {
    if (found.rows == expected.rows && found.columns == expected.columns) return std::nullopt;
    return text(found.name, " is ", found.rows, " by ", found.columns, ", but ", expected.rows,
                " by ", expected.columns, " in the reference");
  }
  const bool in_ours = has_ours && !(has_theirs && *theirs < *ours);
  const bool in_theirs = has_theirs && !(has_ours && *ours < *theirs);
  const la::Entry& place = in_ours ? *ours : *theirs;
  return text(found.name, '(', place.row, ", ", place.column, ") is ",
              in_ours ? text(ours->value) : "absent", ", but ",
              in_theirs ? text(theirs->value) : "absent", " in the reference");
}

void write_matrix_market(const std::filesystem::path& path, const Table& table) {
  io::OutputFile file(path);
  file.write("%%MatrixMarket matrix coordinate real general\n");
  file.write(table.rows, ' ', table.columns, ' ', table.entries.size(), '\n');
  for (const la::Entry& entry : table.entries) {
    file.write(entry.row + 1, ' ', entry.column + 1, ' ', entry.value, '\n');
  }
  file.commit();
}

}  // namespace lacut::api
