// Solving, scoring and verifying in the C interface.
#include <algorithm>
#include <cmath>

#include "api/c/guard.hpp"
#include "io/system/files.hpp"

struct lacut_report {  // NOLINT(readability-identifier-naming)
  std::vector<std::string> notes;
  std::optional<lacut::Certificate> certificate;
};

using lacut::api::guarded;
using lacut::api::require;

namespace {

std::span<const int32_t> labels_of(const lacut_graph* graph, const int32_t* labels) {
  return {labels, labels != nullptr ? static_cast<std::size_t>(lacut_graph_nodes(graph)) : 0};
}

lacut::Options options_from(const lacut_options& given, const lacut_graph* graph) {
  lacut::Options options{.threads = given.threads, .seed = given.seed, .device = given.device};
  if (given.mode != nullptr) options.mode = lacut::parse_mode(given.mode);
  if (given.backend != nullptr) options.backend = lacut::parse_backend(given.backend);
  if (given.time_limit != 0) options.time_limit = given.time_limit;
  options.initial_labels = labels_of(graph, given.initial_labels);
  if (given.interrupted != nullptr) {
    options.interrupted = [given] { return given.interrupted(given.state) != 0; };
  }
  return options;
}

const lacut::Certificate& certificate_of(const lacut_report* report) {
  require(report, "report");
  if (!report->certificate) throw lacut::InvalidInput("this solve was not asked for a certificate");
  return *report->certificate;
}

}  // namespace

lacut_code lacut_solve(const lacut_graph* graph, const lacut_options* options, int32_t* labels,
                       lacut_result* result) {
  return lacut_solve_with_report(graph, options, nullptr, 0, labels, result, nullptr);
}

lacut_code lacut_solve_with_report(const lacut_graph* graph, const lacut_options* options,
                                   lacut_progress progress, int32_t wants_certificate,
                                   int32_t* labels, lacut_result* result, lacut_report** report) {
  return guarded([&] {
    if (report != nullptr) *report = nullptr;
    require(graph, "graph");
    require(result, "result");
    if (wants_certificate != 0) require(report, "report");
    const lacut_options given = options != nullptr ? *options : lacut_options{};
    lacut::Options chosen = options_from(given, graph);
    chosen.certificate = wants_certificate != 0;
    if (progress != nullptr) {
      chosen.progress = [&](const lacut::Progress& now) {
        return progress(given.state, std::string(now.phase).c_str(), now.level, now.objective,
                        now.lower_bound, now.seconds) == 0;
      };
    }
    lacut::Result solved =
        std::visit([&](const auto& edges) { return lacut::solve(edges, chosen); }, graph->edges);
    if (report != nullptr)
      *report = new lacut_report{std::move(solved.notes), std::move(solved.certificate)};
    if (labels != nullptr) std::ranges::copy(solved.labels, labels);
    *result = {solved.objective, solved.lower_bound, solved.seconds.solve, solved.clusters,
               static_cast<int32_t>(solved.status)};
  });
}

const char* lacut_report_note(const lacut_report* report, int32_t index) {
  return report != nullptr ? lacut::api::note_at(report->notes, index) : nullptr;
}

lacut_code lacut_report_write_certificate(const lacut_report* report, const char* path) {
  return guarded([&] {
    require(path, "path");
    certificate_of(report).write(lacut::io::system::path_from_utf8(path));
  });
}

lacut_code lacut_report_edges(const lacut_report* report, int64_t* edges,
                              const double** reparametrised_costs, const uint8_t** decided) {
  return guarded([&] {
    require(edges, "edges");
    const lacut::Certificate& certificate = certificate_of(report);
    *edges = std::ssize(certificate.decided());
    if (reparametrised_costs != nullptr)
      *reparametrised_costs = certificate.reparametrised_costs().data();
    if (decided != nullptr) *decided = certificate.decided().data();
  });
}

void lacut_report_free(lacut_report* report) {
  delete report;
}

lacut_code lacut_verify(const lacut_graph* graph, const char* path, const int32_t* labels,
                        lacut_verification* verification) {
  return guarded([&] {
    require(graph, "graph");
    require(path, "path");
    require(verification, "verification");
    const lacut::Verification found = lacut::verify(
        graph->owned(), lacut::io::system::path_from_utf8(path), labels_of(graph, labels));
    *verification = {found.lower_bound, found.objective.value_or(NAN), found.gap.value_or(NAN),
                     int{found.is_optimal}};
  });
}

lacut_code lacut_evaluate(const lacut_graph* graph, const int32_t* labels,
                          lacut_evaluation* evaluation) {
  return guarded([&] {
    require(graph, "graph");
    if (lacut_graph_nodes(graph) > 0) require(labels, "labels");
    require(evaluation, "evaluation");
    const lacut::Evaluation found = lacut::evaluate(graph->owned(), labels_of(graph, labels));
    *evaluation = {found.objective, found.quality.value_or(NAN),
                   found.cut_edges, found.broken_constraints,
                   found.clusters,  found.disconnected_clusters};
  });
}
