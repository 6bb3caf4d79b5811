// Files as people have them.
#include <algorithm>
#include <cmath>

#include "support/catch.hpp"
#include "support/reading.hpp"

namespace lacut::test {
namespace {

using namespace std::string_literals;

}  // namespace

TEST_CASE("each awkward input gives its recorded result") {
  const std::filesystem::path folder = LACUT_TEST_INPUTS;
  std::ifstream table(folder / "expected.tsv");
  int rows = 0;
  std::string rest;
  std::getline(table, rest);
  for (std::string file, expected;
       std::getline(table, file, '\t') && std::getline(table, expected, '\t'); ++rows) {
    std::getline(table, rest);
    CAPTURE(file);
    const std::size_t error = expected.find("error: ");
    try {
      const double objective = solve(read_graph(folder / file)).objective;
      REQUIRE(error != 0);
      CHECK(objective == Approx(std::stod(expected)));
    } catch (const Error& failure) {
      REQUIRE(error != std::string::npos);
      CHECK_THAT(failure.what(), mentions(expected.substr(error + 7)));
    }
  }
  CHECK(rows == 44);
}

TEST_CASE("one table in many spellings") {
  const std::string content = GENERATE(
      "0 1 2.5\n1 2 -1", "0 1 2.5\r1 2 -1\r", "  0   1\t2.5 \n\n1 2 -1 # why\n",
      "0|1|+2.5\n1|2|\u22121\n", "multicut\n00 1 25e-1\n1 2.0 -1\n",
      "# about\nMULTICUT,,\n0,1,2.5\n1,2,-1\n", "sep=;\n0;1;2,5\n1;2;-1\n",
      "\"u\",\"v\",\"w\"\n\"0\",\"1\",\"2,5\"\n\"1\",\"2\",\"-1\"\n",
      "weight,target,source,\n2.5,1,0,0\n-1,2,1,1\n", ",0,1,2\n0,0.0,1.0,2.5\n1,1.0,2.0,-1.0\n",
      "0,1,2\n0.0,1.0,2.5\n1.0,2.0,-1.0\n", "Run 7 of 9, May 2024\n\na,b,c\n0,1,2.5\n1,2,-1\n",
      "0,1,2.5,1289241911.7\n1,2,-1,1289241941.5\n",
      "u\tv\tnote\tcost\n0\t1\tas seen\t2.5\n1\t2\t\t-1\n",
      "u,v,cost,note\n0,1,2.5,x\nu,v,cost,note\n1,2,-1\n");
  CAPTURE(content);
  CHECK(spelled(parse(content)) == "0~1:2.5 1~2:-1 ");
}

TEST_CASE("ids and names keep their spelling") {
  const Case test = GENERATE(Case{"-5 9223372036854775807 1\n", "-5~9223372036854775807:1 "},
                             Case{"007 7 1\n", "007~7:1 "},
                             Case{"a,b,1\n#rust,#cpp,2\n# a, comment\n", "a~b:1 #rust~#cpp:2 "},
                             Case{"New York\tSan Jose\t1\n", "New York~San Jose:1 "},
                             Case{"\"say \"\"hi\"\"\" b 1\n", "say \"hi\"~b:1 "},
                             Case{"Zo\xEB;\x80;1\n", "Zoë~€:1 "},
                             Case{"a nan 1\ninf 1e3 2\n", "a~nan:1 inf~1e3:2 "},
                             Case{"\0a\0 \0b\0 \0\x31\0\n"s, "a~b:1 "});
  CHECK(spelled(parse(test.content)) == test.expected);
}

TEST_CASE("nodes are ordered by number, or else by name") {
  CHECK(parse("10 9 1\n3000000000 -2 1\n").name(1) == "9");
  CHECK(parse("10 9 1\nb a 1\n").name(0) == "10");
}

TEST_CASE("one name in several spellings is one node") {
  CHECK(parse("Zoë A,b,1\nZo\xEB A,b,1\nZoë\u00A0A,b,1\n").nodes() == 2);
}

TEST_CASE("matrices give each edge once, or A + A^T") {
  const std::string banner = "%%MatrixMarket matrix ";
  const Case test =
      GENERATE(Case{"coordinate real symmetric\n2 2 2\n1 2 3\n2 1 3\n", "1~2:3 "},
               Case{"coordinate real general\n2 2 3\n1 2 1\n1 2 2\n2 1 3\n", "1~2:3 "},
               Case{"coordinate integer general\n2 2 2\n1 2 3\n2 1 4\n", "1~2:3 2~1:4 "},
               Case{"Coordinate Pattern Symmetric\r% c\r\r3 3 1\r3 1\r", "3~1:1 "},
               Case{"array real symmetric\n3 3\n0\n5\n0\n0\n-6\n0\n", "2~1:5 3~2:-6 "},
               Case{"array real general\n2 2\n9\n5\n5\n9\n", "1~2:5 "});
  CHECK(spelled(parse(banner + test.content)) == test.expected);
  CHECK_THAT(parse(banner + "array real general\n2 2\n0\n1\n2\n0\n").notes().at(0),
             mentions("A + A^T"));
  CHECK(spelled(Graph::from_csr(std::array{0, 1, 2}, std::array{1, 0}, std::array{2.0, 2.0})) ==
        "0~1:2 ");
  CHECK_THROWS_WITH(Graph::from_csr(std::array{0, 3}, std::array{0}, std::array{1.0}),
                    mentions("offsets"));
}

TEST_CASE("METIS with and without weights") {
  CHECK(spelled(parse("3 2\n2\n1 3\n2\n")) == "1~2:1 2~3:1 ");
  CHECK(spelled(parse("2 1 011 2\n7 7 2 -4\n8 8 1 -4\n", {.format = Format::Metis})) == "1~2:-4 ");
}

TEST_CASE("bad input is refused with its cause and place") {
  const std::string matrix = "%%MatrixMarket matrix ";
  const Case test = GENERATE_REF(
      Case{"", "empty"}, Case{"0 1 abc\n1 2 3\n", "line 1: the cost \"abc\""},
      Case{"0 1\n1 2\n2 0\n", "line 1"},
      Case{"3 3\n0 1 -1\n1 2 1.5\n", "promises 3 nodes and 3 edges"},
      Case{"0 1 1\n1 2 1 1\n2 3 1\n", "line 2"},
      Case{"MULTICUT\na b 1\n", "line 2: the node \"a\""},
      Case{"0 1 1\n1.5 2 1\n", "line 2: the node \"1.5\""}, Case{"0 1 1e999\n", "write inf"},
      Case{"u,v,cost\n0,1,\n", "line 2"}, Case{"u,v,cost\n,1,2\n", "node is missing"},
      Case{"u,v,cost\n0,1,2,5\n", "decimal commas"}, Case{"0\t1\t1,234\n", "ambiguous"},
      Case{"0;1;2,5\n1;2;1.000\n", "line 2"}, Case{"a,b,1\n\"c,d,2\n", "line 2: a quote"},
      Case{"just some words\n", "expected edges"}, Case{"PK\x03\x04zip", "zip archive"},
      Case{"\x01\0\0\x02\x03"s, "binary"}, Case{"\xFF\xFE\x30\0\x20"s, "cut off"},
      Case{matrix + "coordinate complex general\n1 1 0\n", "complex"},
      Case{matrix + "coordinate real skew-symmetric\n1 1 0\n", "skew-symmetric"},
      Case{matrix + "coordinate real general\n2 3 0\n", "rectangular"},
      Case{matrix + "coordinate real general\n2 2 1\n1 3 1\n", "line 3: the index 3"},
      Case{matrix + "coordinate real general\n2 2 1\n1 2 1\n2 1 1\n", "line 4"},
      Case{matrix + "coordinate real general\n2 2 2\n1 2 1\n", "after 1 of the 2"},
      Case{matrix + "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 2\n", "declared symmetric"},
      Case{matrix + "array real general\n900000 900000\n", "810000000000"},
      Case{"3 2 1\n2 1\n1 1 3 5\n2 6\n", "not listed alike"},
      Case{"9 2 1\n2 1\n1 1 3 5\n2 5\n", "promises 9 nodes"},
      Case{"\x93NUMPY\x01\0\xFF\xFF{"s, "ends after"});
  CAPTURE(test.content);
  CHECK_THROWS_WITH(parse(test.content), mentions(test.expected) && mentions("input: "));
  CHECK_THROWS_AS(read_graph("no/such/file"), FileError);
}

TEST_CASE("options settle what the content cannot") {
  CHECK(spelled(parse("0\t1\t1,234\n", {.decimal = ','})) == "0~1:1.234 ");
  CHECK(spelled(parse("a,b,c,d\n1,2,3,4\n", {.columns = {"D", "2", "a"}})) == "4~2:1 ");
  CHECK(spelled(parse("\xE6 b 1\n", {.encoding = "cp1251"})) == "ж~b:1 ");
  CHECK_THAT(parse("0 5 6 1\n1 6 7 1\n2 7 5 -1\n").notes().at(0), mentions("columns 2, 3, 4"));
  CHECK_THROWS_WITH(parse("a,b,c\n1,2,3\n", {.columns = {"a", "b", "x"}}),
                    mentions("no column \"x\""));

  const Graph odds = parse("0 1 0.8\n1 2 0\n", {.probabilities = true, .bias = 0.2});
  CHECK(odds.costs()[0] == Approx(std::log(16)));
  CHECK(std::isfinite(odds.costs()[1]));
  CHECK_THROWS_WITH(parse("0 1 1.5\n", {.probabilities = true}), mentions("line 1"));
}

TEST_CASE("a file of many blocks is read whole, and its errors have the right line") {
  constexpr int kLines = 330'000;
  const std::string ending = GENERATE("\n", "\r\n");
  std::string content;
  for (int i = 0; i < kLines; ++i) content += std::to_string(i) + " 1000000 -0.125" + ending;
  const Graph graph = parse(content, {.threads = 3});
  REQUIRE(graph.costs().size() == kLines);
  CHECK(std::ranges::is_sorted(graph.u()));
  CHECK(graph.nodes() == kLines + 1);
  CHECK_THROWS_WITH(parse(content + "1 2 x\n" + content), mentions("line 330001"));
}

TEST_CASE("an endless line is refused") {
  CHECK_THROWS_WITH(parse("0 1 1\n" + std::string(std::size_t{70} << 20U, '7')),
                    mentions("line 2: the line is longer"));
}

}  // namespace lacut::test
