// Any operand or result as sparse matrices on the host, so that one comparison serves all.
#pragma once

#include <filesystem>
#include <optional>

#include "solver/interfaces/engine.hpp"

namespace lacut::api {

struct Table {
  std::string name;
  la::Index rows = 0;
  la::Index columns = 0;
  std::vector<la::Entry> entries;
};

using Tables = std::vector<Table>;

/// A table whose name is taken gets a number.
void add_table(Tables& tables, Table table);

template <class Values>
void add_vector(Tables& tables, std::string name, const Values& values) {
  Table table{std::move(name), static_cast<la::Index>(values.size()), 1, {}};
  for (la::Index row = 0; const auto value : values) {
    table.entries.push_back({row++, 0, static_cast<double>(value)});
  }
  add_table(tables, std::move(table));
}

/// The edges must be on the host.
void add_tables(Tables& tables, const solver::Edges& edges);
void add_tables(Tables& tables, const la::Matrix& a);
void add_tables(Tables& tables, const la::Partition& k);
void add_tables(Tables& tables, const la::Contraction& product);
void add_tables(Tables& tables, const solver::Triangles& triangles);
void add_tables(Tables& tables, const solver::MoveState& state);
void add_tables(Tables& tables, const solver::MoveRound& round);
void add_tables(Tables& tables, const solver::NullModel& model);
void add_tables(Tables& tables, const solver::SizedMoves& state);
void add_tables(Tables& tables, const solver::Residual& residual);
void add_tables(Tables& tables, const la::Paths& paths);
void add_tables(Tables& tables, const solver::Packed& packed);
void add_tables(Tables& tables, const solver::Survey& survey);
void add_tables(Tables& tables, const solver::Magnitudes& magnitudes);
void add_tables(Tables& tables, const solver::EdgeArrays& edges);
/// A plane that a step returns holds floats.
void add_tables(Tables& tables, const solver::Plane& floats);
void add_tables(Tables& tables, const solver::Image& image);
void add_tables(Tables& tables, const solver::Diagonals& a);
void add_tables(Tables& tables, const solver::ImageSurvey& survey);
void add_tables(Tables& tables, const solver::RegionGraph& graph);
void add_tables(Tables& tables, const solver::ContactRule& rule);
void add_tables(Tables& tables, const la::Array<solver::Point>& line);
void add_tables(Tables& tables, double value);

template <class T>
void add_tables(Tables& tables, const la::Array<T>& values) {
  add_vector(tables, "vector", values.download());
}

/// Settings are no operands.
template <class T>
concept Settings = std::same_as<T, la::Grid> || std::same_as<T, solver::Ranking> ||
    std::same_as<T, solver::MatchRule> || std::same_as<T, solver::CycleRule> ||
    std::same_as<T, solver::MessageRule> || std::same_as<T, solver::MoveRule> ||
    std::same_as<T, solver::BatchRule> || std::same_as<T, solver::Turn> ||
    std::same_as<T, solver::Channels> || std::same_as<T, solver::Measure> ||
    std::same_as<T, solver::MatrixRule> || std::same_as<T, solver::CellRule>;

void add_tables(Tables& /*tables*/, const Settings auto& /*settings*/) {}

/// The first entry that differs, in words.
std::optional<std::string> difference(const Table& found, const Table& expected);

void write_matrix_market(const std::filesystem::path& path, const Table& table);

}  // namespace lacut::api
