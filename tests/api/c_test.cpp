// The C interface.
#include <cmath>

#include "lacut/lacut.h"
#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"

namespace lacut::test {
namespace {

using GraphOwner = std::unique_ptr<lacut_graph, decltype(&lacut_graph_free)>;
using ReportOwner = std::unique_ptr<lacut_report, decltype(&lacut_report_free)>;

}  // namespace

TEST_CASE("the C interface gives absent pairs a cost") {
  const std::array<Node, 2> u{0, 2};
  const std::array<Node, 2> v{1, 3};
  const std::array<double, 2> weights{1, 1};
  lacut_graph* raw = nullptr;
  REQUIRE(lacut_graph_from_edges(-1, 2, u.data(), v.data(), weights.data(), &raw) == LACUT_OK);
  const GraphOwner graph(raw, lacut_graph_free);
  const auto objective = [&] {
    lacut_result result{};
    REQUIRE(lacut_solve(raw, nullptr, nullptr, &result) == LACUT_OK);
    return result.objective;
  };
  CHECK(lacut_graph_set_absent_cost(raw, 1) == LACUT_INVALID_INPUT);
  REQUIRE(lacut_graph_set_absent_cost(raw, -2) == LACUT_OK);
  CHECK(objective() == -8);
  REQUIRE(lacut_graph_set_cpm(raw, 0.5, nullptr) == LACUT_OK);
  CHECK(objective() == -2);
  REQUIRE(lacut_graph_set_modularity(raw, 1) == LACUT_OK);
  double modularity = 0;
  REQUIRE(lacut_graph_quality(raw, objective(), &modularity) == LACUT_OK);
  CHECK(modularity == 0.5);
}

TEST_CASE("in C, borrowed edges give progress, a certificate and its verification") {
  const std::array<Node, 6> ends{0, 1, 1, 2, 0, 2};
  std::array<float, 3> costs{2, 1, 0};
  lacut_graph* graph = nullptr;
  REQUIRE(lacut_graph_borrow_float_edges(-1, 3, ends.data(), nullptr, costs.data(), &graph) ==
          LACUT_OK);
  const GraphOwner graph_owner(graph, lacut_graph_free);
  costs[2] = -3;

  std::string phases;
  const lacut_progress progress = [](void* state, const char* phase, int32_t, double, double,
                                     double) {
    *static_cast<std::string*>(state) += phase;
    return 0;
  };
  lacut_options options{};
  options.state = &phases;
  std::array<Node, 3> labels{};
  lacut_result result{};
  lacut_report* report = nullptr;
  REQUIRE(lacut_solve_with_report(graph, &options, progress, 1, labels.data(), &result, &report) ==
          LACUT_OK);
  const ReportOwner report_owner(report, lacut_report_free);
  CHECK(result.objective == -2);
  CHECK(phases.ends_with("done"));
  CHECK(lacut_report_note(report, 0) == nullptr);

  int64_t edges = 0;
  const uint8_t* decided = nullptr;
  REQUIRE(lacut_report_edges(report, &edges, nullptr, &decided) == LACUT_OK);
  CHECK((edges == 3 && decided[0] == 1));
  const Folder folder;
  const std::string path = (folder / "proof").string();
  REQUIRE(lacut_report_write_certificate(report, path.c_str()) == LACUT_OK);
  lacut_verification found{};
  REQUIRE(lacut_verify(graph, path.c_str(), labels.data(), &found) == LACUT_OK);
  CHECK((found.lower_bound == -2 && found.is_optimal == 1));
  REQUIRE(lacut_verify(graph, path.c_str(), nullptr, &found) == LACUT_OK);
  CHECK(std::isnan(found.gap));

  const lacut_progress stop = [](void*, const char*, int32_t, double, double, double) { return 1; };
  REQUIRE(lacut_solve_with_report(graph, nullptr, stop, 0, nullptr, &result, nullptr) == LACUT_OK);
  CHECK(result.status == LACUT_INTERRUPTED);
  REQUIRE(lacut_graph_set_absent_cost(graph, -1) == LACUT_OK);
  costs[2] = 0;
  REQUIRE(lacut_solve(graph, nullptr, nullptr, &result) == LACUT_OK);
  CHECK(result.objective == -2);
}

TEST_CASE("in C, a file's warnings stand apart from its notes") {
  const Folder folder;
  const std::string path = folder.write("a,b,n,m\nx,y,1,2\ny,z,3,1\n").string();
  lacut_graph* raw = nullptr;
  REQUIRE(lacut_graph_read(path.c_str(), &raw) == LACUT_OK);
  const GraphOwner graph(raw, lacut_graph_free);
  CHECK_THAT(lacut_graph_warning(raw, 0), mentions("--columns 1,2,4"));
  CHECK(lacut_graph_warning(raw, 1) == nullptr);
}

TEST_CASE("in C, compressed rows give notes and an evaluation") {
  const std::array<Node, 4> offsets{0, 1, 3, 3};
  const std::array<Node, 3> columns{1, 0, 2};
  const std::array<double, 3> values{1, 2, 4};
  lacut_graph* graph = nullptr;
  CHECK(lacut_graph_from_csr(3, offsets.data(), nullptr, values.data(), &graph) ==
        LACUT_INVALID_INPUT);
  REQUIRE(lacut_graph_from_csr(3, offsets.data(), columns.data(), values.data(), &graph) ==
          LACUT_OK);
  const GraphOwner graph_owner(graph, lacut_graph_free);
  CHECK_THAT(lacut_graph_note(graph, 0), mentions("not symmetric"));
  CHECK(lacut_graph_note(graph, 1) == nullptr);

  const std::array<Node, 3> labels{7, 8, 8};
  lacut_evaluation found{};
  REQUIRE(lacut_evaluate(graph, labels.data(), &found) == LACUT_OK);
  CHECK((found.objective == 3 && found.clusters == 2 && std::isnan(found.quality)));

  REQUIRE(lacut_graph_set_modularity(graph, 1) == LACUT_OK);
  lacut_result result{};
  lacut_report* report = nullptr;
  REQUIRE(lacut_solve_with_report(graph, nullptr, nullptr, 0, nullptr, &result, &report) ==
          LACUT_OK);
  const ReportOwner report_owner(report, lacut_report_free);
  CHECK_THAT(lacut_report_note(report, 0), mentions("taken as undirected"));
  CHECK(lacut_report_write_certificate(report, "proof") == LACUT_INVALID_INPUT);
  CHECK_THAT(lacut_last_error(), mentions("not asked for a certificate"));
}

}  // namespace lacut::test
