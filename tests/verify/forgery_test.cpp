// Whatever a certificate holds, `verify` gives a valid bound or refuses.
#include <random>

#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/modes.hpp"
#include "verify/long_sum.hpp"

namespace lacut::test {
namespace {

using Lines = std::vector<std::string>;

Verification verify_text(const Graph& graph, const std::string& statements,
                         const std::vector<Node>& labels = {}) {
  const Folder folder;
  return verify(graph, folder.write("lacut certificate 1\n" + statements), labels);
}

Lines split(const std::string& text, char separator) {
  Lines parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

std::string joined(const Lines& parts, char separator) {
  std::string text;
  for (const std::string& part : parts) text += part + separator;
  return text;
}

/// Changes a number, or adds a statement that would raise the bound if it were believed.
void forge(Lines& lines, std::mt19937& random) {
  const auto below = [&](std::size_t limit) { return static_cast<int>(random() % limit); };
  const auto node = [&] { return std::to_string(below(6)); };
  const auto add_before = [&](const char* word, const std::string& line) {
    lines.insert(
        std::ranges::find_if(lines, [&](const std::string& one) { return one.starts_with(word); }),
        line);
  };
  switch (below(9)) {
    case 0:
      return add_before("triangles", "dominant 1\n" + node() + " " + node());
    case 1: {
      const std::string from = node() + " ";
      return add_before("triangles", "dominant 2\n" + from + node() + "\n" + from + node());
    }
    case 2:
      return add_before("end", below(2) == 0 ? "round total" : "round components");
    case 3:
      lines.insert(lines.begin() + 3, "hard " + std::to_string(1 + below(6)) + "\nmust-link");
      return;
    case 4:
      lines[2] = "scale 2^" + std::to_string(below(60) - 10);
      return;
    case 5:
      lines.insert(lines.begin() + 3,
                   "pairs 2\n" + node() + " " + node() + "\n" + node() + " " + node());
      return;
    default:
      std::string& line = lines[1 + below(lines.size() - 1)];
      Lines words = split(line, ' ');
      std::string& word = words[below(words.size())];
      const Lines others{node(),
                         "-" + word,
                         word + "0",
                         "-1",
                         word.substr(word.size() / 2),
                         "9223372036854775807"};
      word = others[below(others.size())];
      line = joined(words, ' ');
  }
}

}  // namespace

TEST_CASE("no forged certificate gives a bound above the optimum of brute force") {
  const Folder folder;
  int refused = 0;
  int changed = 0;
  for (std::uint32_t seed = 0; seed < 72; ++seed) {
    const Graph plain = random_graph(6, 7 + seed % 9, static_cast<Costs>(seed / 6 % 4), seed);
    const std::vector graphs{plain,
                             plain,
                             plain,
                             plain.with_absent_cost(-0.7),
                             plain.with_cpm(0.4),
                             plain.with_modularity()};
    const Graph& graph = graphs[seed % 6];
    const double optimum = brute_force_optimum(graph);
    const Mode mode =
        std::array{Mode::D, Mode::Fast, Mode::Balanced, Mode::Fast, Mode::D}[seed % 5];
    const Certificate honest = certified_solve(graph, {.mode = mode}).certificate.value();
    honest.write(folder / "honest");
    std::mt19937 random(seed);
    for (int trial = 0; trial < 150; ++trial) {
      Lines lines = split(folder.read("honest"), '\n');
      for (int changes = 1 + trial % 2; changes > 0; --changes) forge(lines, random);
      const std::string forged = joined(lines, '\n');
      CAPTURE(seed, forged);
      try {
        const double bound = verify(graph, folder.write(forged)).lower_bound;
        REQUIRE(bound <= optimum + 1e-13);
        changed += int{bound != honest.lower_bound()};
      } catch (const InvalidInput& error) {
        REQUIRE_THAT(error.what(), mentions(": line "));
        ++refused;
      }
    }
  }
  CHECK(refused > 2000);
  CHECK(changed > 1000);
}

TEST_CASE("each false statement is refused with its line and its cause") {
  const Graph graph = graph_of({{0, 1, 1}, {1, 2, 1}, {0, 2, -5.5}, {2, 3, -kInf}, {3, 4, 9}});
  const std::string start = "nodes 5\nscale 2^4\n";
  const auto [statements, message] = GENERATE_COPY(table<std::string, std::string>({
      {"nodes 4\nscale 2^4\ntriangles 0\nend", "line 2: it is for 4 nodes, and the graph has 5"},
      {"nodes 5\nscale 2^90\ntriangles 0\nend", "line 3: at this scale"},
      {start + "factor 2\ntriangles 0\nend", "line 4: only the costs of modularity"},
      {start + "pairs all\ntriangles 0\nend", "line 4: the pairs that are not listed have no cost"},
      {start + "dominant 1\n0 1\ntriangles 0\nend", "line 5: this edge does not outweigh"},
      {start + "dominant 2\n1 0\n1 2\ntriangles 0\nend",
       "line 6: node 1 has a cannot-link edge, or has just moved"},
      {start + "dominant 1\n3 4\ntriangles 0\nend", "line 5: node 3 has a cannot-link"},
      {start + "dominant 1\n1 0\ntriangles 1\n0 1 2 1 1 1\nend", "line 7: two of these nodes"},
      {start + "triangles 1\n0 1 5 1 1 1\nend", "line 5: expected a whole number from 0 to 4"},
      {start + "triangles 1\n0 1 2 1 1.5 1\nend", "line 5: expected a whole number"},
      {start + "triangles 1\n0 1 2 4000000000000000000 1 1\nend", "line 5: the multipliers"},
      {start + "triangles 0\nround total\nend",
       "line 5: the cost between nodes 0 and 2 is not whole"},
      {start + "triangles 300000000\n0 1 2 1 1 1", "line 6: the certificate was cut off"},
      {start + "triangles 0\nend\nend", "line 6: there is more after the end"},
  }));
  CHECK_THROWS_WITH(verify_text(graph, statements), mentions(message));
}

TEST_CASE("a certificate of the first version, written by hand, proves an optimum") {
  const Graph graph = graph_of({{0, 1, 2}, {1, 2, 1}, {0, 2, -3}});
  const std::string proof =
      "nodes 3\r\nscale 2^1\r\ntriangles 1\r\n0 1 2 2 -2 2\r\nround total\r\nend\r\n";
  const Verification best = verify_text(graph, proof, {7, 7, -1});
  CHECK(best.lower_bound == -2);
  CHECK(best.is_optimal);
  const Verification other = verify_text(graph, proof, {0, 1, 1});
  CHECK(other.gap == 1);
  CHECK(!other.is_optimal);
  const Folder folder;
  CHECK_THROWS_WITH(verify(graph, folder.write("lacut certificate 2\n")),
                    mentions("line 1: version 2 needs a newer"));
}

TEST_CASE("neither a coarse scale nor a huge cost makes a poor clustering optimal") {
  const Graph graph = graph_of({{0, 1, 0.25}, {1, 2, 0.5}, {2, 3, 1e30}});
  const std::string proof = "nodes 4\nscale 2^-90\ntriangles 0\nend";
  CHECK(!verify_text(graph, proof, {0, 1, 1, 1}).is_optimal);
  CHECK_THROWS_WITH(verify_text(graph_of({{0, 3, kInf}}), proof, {0, 0, 0, 1}),
                    mentions("break the constraint"));
  CHECK_THROWS_WITH(verify_text(with_lifted(graph, graph_of({{0, 2, 1}})), proof, {0, 1, 0, 0}),
                    mentions("do not connect"));
}

TEST_CASE("a long sum loses nothing, and rounds as it is told") {
  const double sign = GENERATE(1.0, -1.0);
  verification::LongSum sum;
  for (const double term : {1e290, 1.0, 5e-324, -1e290}) sum.add(sign * term);
  CHECK(sum.nearest() == sign);
  CHECK(sum.below() == (sign > 0 ? 1 : -1 - 0x1p-52));
  sum.add(static_cast<std::int64_t>(-sign * 0x1p60), -60);
  CHECK(sum.below() == sign * 5e-324);
}

}  // namespace lacut::test
