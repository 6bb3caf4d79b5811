#include "io/formats/table.hpp"

#include <algorithm>

namespace lacut::io {
namespace {

bool is_same_graph(const detail::GraphData& one, const detail::GraphData& other) {
  return one.nodes == other.nodes && one.u == other.u && one.v == other.v &&
         one.costs == other.costs && one.names == other.names && one.ids == other.ids &&
         one.first_id == other.first_id;
}

/// A trial ends at its first fault, and frees its memory.
template <class Step>
void attempt(std::unique_ptr<Trial>& trial, Findings& findings, Step step) {
  try {
    if (trial) step(*trial);
  } catch (const InvalidInput& fault) {
    findings.fault = {fault.what()};
    trial.reset();
  }
}

}  // namespace

detail::GraphData read_table(TextReader& reader, std::vector<Reading> readings,
                             const ReadOptions& options) {
  std::vector<std::unique_ptr<Trial>> trials;
  trials.reserve(readings.size());
  for (Reading& reading : readings) {
    trials.push_back(reading.is_matrix ? matrix_trial(reading, options)
                                       : edge_trial(reading, options, reader.known_size()));
  }
  std::vector<Findings> findings(trials.size());
  const auto is_running = [](const std::unique_ptr<Trial>& trial) { return trial != nullptr; };
  while (std::ranges::any_of(trials, is_running) && !reader.peek().empty()) {
    const std::string_view block = reader.peek();
    std::int64_t lines = 0;
    for (std::size_t i = 0; i < trials.size(); ++i)
      attempt(trials[i], findings[i], [&](Trial& trial) { lines = trial.take(block); });
    reader.consume(block.size(), lines);
  }

  std::vector<detail::GraphData> graphs(trials.size());
  std::vector<Objection> objections;
  const detail::GraphData* standing = nullptr;
  bool all_agree = true;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    attempt(trials[i], findings[i], [&](Trial& trial) { graphs[i] = trial.finish(findings[i]); });
    if (!objections.emplace_back(objection_to(readings[i], findings[i])).cause.empty()) continue;
    all_agree = all_agree && (standing == nullptr || is_same_graph(*standing, graphs[i]));
    standing = &graphs[i];
  }
  const std::size_t chosen = choose_reading(readings, objections, all_agree);
  attach(readings[chosen], graphs[chosen]);
  return std::move(graphs[chosen]);
}

void attach(const Reading& reading, detail::GraphData& data) {
  data.notes.insert(data.notes.begin(), reading.notes.begin(), reading.notes.end());
  data.read_as = describe(reading);
  data.is_guessed = reading.is_guess;
  for (const Objection& doubt : reading.doubts)
    data.warnings.push_back(text("this is read as ", data.read_as, ": ", doubt.with_flags()));
}

}  // namespace lacut::io
