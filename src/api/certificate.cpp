#include "api/certificate.hpp"

#include "api/session.hpp"
#include "io/formats/certificate.hpp"
#include "io/text/input_file.hpp"
#include "verify/audit.hpp"

namespace lacut {

struct detail::CertificateData {
  CertificateData(Graph of, Evidence stated, std::vector<Node> found)
      : graph(std::move(of)), evidence(std::move(stated)), labels(std::move(found)) {}

  Graph graph;
  Evidence evidence;
  std::vector<Node> labels;
  double lower_bound = 0;
  std::once_flag once;
  verification::EdgeVerdicts edges;

  static const CertificateData& of(const Certificate& certificate) { return *certificate.data_; }
  static Certificate finish(std::shared_ptr<CertificateData> data) {
    return Certificate(std::move(data));
  }

  /// Few callers want them, and for cluster editing they cover all pairs.
  const verification::EdgeVerdicts& verdicts() {
    std::call_once(once, [this] {
      edges = api::with_public_errors([this] {
        // A mode without a dual leaves must-links out of its bound, but they do decide edges.
        std::optional<Evidence> linked;
        if (evidence.triangles.value.empty()) linked.emplace(evidence).joins_must_links = true;
        return verification::Audit(GraphData::of(graph), linked ? *linked : evidence)
            .verdicts(shown_edges(graph), labels);
      });
    });
    return edges;
  }
};

namespace {

Verification outcome_of(const verification::Audit& audit, const Graph& graph,
                        std::span<const Node> labels) {
  if (labels.empty() && graph.nodes() > 0) return {audit.lower_bound()};
  detail::check_label_count(graph, labels);
  return audit.judge(labels);
}

}  // namespace

void api::certify(const Graph& graph, detail::Evidence evidence, Mode mode, Result& result) {
  const double start = la::cpu::now();
  const auto data =
      std::make_shared<detail::CertificateData>(graph, std::move(evidence), result.labels);
  const verification::Audit audit(detail::GraphData::of(graph), data->evidence);
  data->lower_bound = audit.lower_bound();
  if (audit.falls_short_of(result.lower_bound)) {
    result.notes.push_back(text("the certificate proves a bound of ", data->lower_bound,
                                "; the rest up to ", result.lower_bound,
                                mode == Mode::Exact ? " comes from branch and cut, and" : "",
                                " is left to trust"));
  }
  result.certificate = detail::CertificateData::finish(data);
  result.seconds.finish += la::cpu::now() - start;
  result.seconds.solve += la::cpu::now() - start;
}

const Graph& Certificate::graph() const {
  return data_->graph;
}

double Certificate::lower_bound() const {
  return data_->lower_bound;
}

std::span<const double> Certificate::reparametrised_costs() const {
  return data_->verdicts().reparametrised;
}

std::span<const std::uint8_t> Certificate::decided() const {
  return data_->verdicts().is_decided;
}

void Certificate::write(const std::filesystem::path& path) const {
  io::write_certificate(path, data_->evidence);
}

Verification verify(const Graph& graph, const Certificate& certificate,
                    std::span<const Node> labels) {
  return api::with_public_errors([&] {
    const detail::Evidence& evidence = detail::CertificateData::of(certificate).evidence;
    return outcome_of({detail::GraphData::of(graph), evidence}, graph, labels);
  });
}

Verification verify(const Graph& graph, const std::filesystem::path& certificate,
                    std::span<const Node> labels) {
  return api::with_public_errors([&] {
    detail::Evidence evidence;
    const verification::Audit audit = io::naming_file(certificate, [&] {
      evidence = io::read_certificate(certificate);
      return verification::Audit(detail::GraphData::of(graph), evidence);
    });
    return outcome_of(audit, graph, labels);
  });
}

}  // namespace lacut
