#include "io/formats/certificate.hpp"

#include <cmath>

#include "graph/limits.hpp"
#include "io/text/output_file.hpp"
#include "io/text/read_double.hpp"
#include "io/text/text_reader.hpp"

namespace lacut::io {
namespace {

using Stated = detail::Evidence;

constexpr std::string_view kCertificateTitle = "lacut certificate";
constexpr int kCertificateVersion = 1;

class CertificateReader {
 public:
  explicit CertificateReader(InputFile& file) : text_(file, "") { next_line(); }

  Stated read() && {
    if (!takes(kCertificateTitle)) fail("this is no certificate of lacut");
    const int version = whole(1, std::numeric_limits<int>::max());
    if (version != kCertificateVersion)
      fail(text("version ", version, " needs a newer release of lacut"));
    next_line();
    read_costs();
    read_reductions();
    require("triangles");
    evidence_.triangles = list([this] { return Stated::Triangle{nodes<3>(), multipliers()}; });
    if (takes("round total")) {
      evidence_.rounding = ending_line(Stated::Rounding::Total);
    } else if (takes("round components")) {
      evidence_.rounding = ending_line(Stated::Rounding::Components);
    }
    require("end");
    require_end_of_line();
    while (const std::optional<std::string_view> line = text_.next_line()) {
      if (!trim(*line).empty()) fail("there is more after the end");
    }
    return std::move(evidence_);
  }

 private:
  void read_costs() {
    constexpr int kLargestScale = 1000;
    require("nodes");
    evidence_.nodes = ending_line(whole<Node>(0, kMostNodes));
    require("scale 2^");
    evidence_.scale = ending_line(whole(-kLargestScale, kLargestScale));
    if (takes("factor")) evidence_.factor = ending_line(real(1, 0x1p53));
    if (takes("hard"))
      evidence_.hard = ending_line(
          real(std::numeric_limits<double>::denorm_min(), std::numeric_limits<double>::max()));
    if (takes("pairs all")) {
      evidence_.has_all_pairs = ending_line(true);
    } else if (takes("pairs")) {
      evidence_.formed_pairs = list([this] { return nodes<2>(); });
    }
  }

  void read_reductions() {
    constexpr std::size_t kMostRounds = 100;  // each is a pass over the edges
    if (takes("must-link")) evidence_.joins_must_links = ending_line(true).value;
    while (takes("dominant")) {
      if (evidence_.dominant_edges.size() == kMostRounds)
        fail(text("there are more than ", kMostRounds, " rounds of dominant edges"));
      evidence_.dominant_edges.push_back(list([this] { return nodes<2>(); }));
    }
  }

  /// A count, and so many lines. No room is made on the count's word alone.
  template <class Item>
  auto list(Item item) -> Stated::Statement<std::vector<decltype(item())>> {
    constexpr std::int32_t kMostItems = 350'000'000;  // their sides and the edges fit 31 bits
    const auto [count, line] = ending_line(whole(0, kMostItems));
    std::vector<decltype(item())> items;
    while (std::ssize(items) < count) items.push_back(ending_line(item()).value);
    return {std::move(items), line};
  }

  template <std::size_t Count>
  std::array<Node, Count> nodes() {
    std::array<Node, Count> found{};
    for (Node& node : found) node = whole(0, evidence_.nodes.value - 1);
    return found;
  }

  std::array<std::int64_t, 3> multipliers() {
    constexpr std::int64_t kLargest = std::numeric_limits<std::int64_t>::max();
    std::array<std::int64_t, 3> found{};
    for (std::int64_t& multiplier : found) multiplier = whole(-kLargest, kLargest);
    return found;
  }

  template <class T>
  T whole(T least, T most) {
    T value{};
    const std::from_chars_result parsed =
        std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (value < least || value > most || !takes_number(parsed))
      fail_expecting(text("a whole number from ", least, " to ", most));
    return value;
  }

  double real(double least, double most) {
    double value = 0;
    const std::from_chars_result parsed =
        read_double(rest_.data(), rest_.data() + rest_.size(), value);
    if (!(value >= least && value <= most) || !takes_number(parsed))
      fail_expecting(text("a number from ", least, " to ", most));
    return value;
  }

  bool takes_number(std::from_chars_result parsed) {
    const auto length = static_cast<std::size_t>(parsed.ptr - rest_.data());
    if (parsed.ec != std::errc{} || (length < rest_.size() && !is_blank(rest_[length])))
      return false;
    pass(length);
    return true;
  }

  bool takes(std::string_view words) {
    if (!rest_.starts_with(words)) return false;
    pass(words.size());
    return true;
  }

  void require(std::string_view words) {
    if (!takes(words)) fail_expecting(text('"', words, '"'));
  }

  void pass(std::size_t length) {
    while (length < rest_.size() && is_blank(rest_[length])) ++length;
    rest_.remove_prefix(length);
  }

  template <class T>
  Stated::Statement<T> ending_line(T value) {
    const std::int64_t line = text_.line();
    next_line();
    return {value, line};
  }

  void require_end_of_line() const {
    if (!rest_.empty()) fail_expecting("the end of the line");
  }

  void next_line() {
    require_end_of_line();
    const std::optional<std::string_view> line = text_.next_line();
    if (!line) fail_at_line(text_.line() + 1, "the certificate was cut off before its end");
    rest_ = *line;
  }

  [[noreturn]] void fail_expecting(const std::string& wanted) const {
    fail(
        text("expected ", wanted, ", but found ", rest_.empty() ? "nothing more" : excerpt(rest_)));
  }
  [[noreturn]] void fail(const std::string& cause) const { fail_at_line(text_.line(), cause); }

  TextReader text_;
  std::string_view rest_;  ///< of the line
  Stated evidence_;
};

void write_pairs(OutputFile& file, std::string_view word, const Stated::Pairs& pairs) {
  file.write(word, ' ', pairs.value.size(), '\n');
  for (const auto [u, v] : pairs.value) file.write(u, ' ', v, '\n');
}

}  // namespace

Stated read_certificate(const std::filesystem::path& path) {
  InputFile file(path);
  return CertificateReader(file).read();
}

void write_certificate(const std::filesystem::path& path, const Stated& evidence) {
  OutputFile file(path);
  file.write(kCertificateTitle, ' ', kCertificateVersion, "\nnodes ", evidence.nodes.value,
             "\nscale 2^", evidence.scale.value, '\n');
  if (evidence.factor.value != 1) file.write("factor ", evidence.factor.value, '\n');
  if (std::isfinite(evidence.hard.value)) file.write("hard ", evidence.hard.value, '\n');
  if (evidence.has_all_pairs.value) file.write("pairs all\n");
  if (!evidence.formed_pairs.value.empty()) write_pairs(file, "pairs", evidence.formed_pairs);
  if (evidence.joins_must_links) file.write("must-link\n");
  for (const Stated::Pairs& moves : evidence.dominant_edges) write_pairs(file, "dominant", moves);
  file.write("triangles ", evidence.triangles.value.size(), '\n');
  for (const auto& [nodes, multipliers] : evidence.triangles.value) {
    file.write(nodes[0], ' ', nodes[1], ' ', nodes[2], ' ', multipliers[0], ' ', multipliers[1],
               ' ', multipliers[2], '\n');
  }
  if (evidence.rounding.value == Stated::Rounding::Total) file.write("round total\n");
  if (evidence.rounding.value == Stated::Rounding::Components) file.write("round components\n");
  file.write("end\n");
  file.commit();
}

}  // namespace lacut::io
