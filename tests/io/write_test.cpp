// Writing graphs and labels, and reading them back.
#include "io/text/output_file.hpp"
#include "lacut/blocks.hpp"
#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"

namespace lacut::test {

TEST_CASE("costs survive every format exactly") {
  const Folder folder;
  const std::string name =
      GENERATE("g.txt", "g.tsv", "g.csv", "g.mtx", "g.graph", "g.npy", "g.csv.gz", "g.npy.gz");
  CAPTURE(name);
  const std::vector<Edge> edges{
      {0, 1, 0.1 + 0.2}, {0, 3, -kInf}, {1, 2, 5e-324}, {2, 3, 1e290}, {3, 4, kInf}};
  write_graph(folder / name, graph_of(edges));
  const Graph back = read_graph(folder / name);
  CHECK((edges_of(contract(back, std::vector<Node>{0, 1, 2, 3, 4}).graph) == edges));
}

TEST_CASE("renumbering writes a map, and every loss has a note") {
  const Folder folder;
  const Graph named = read_graph(folder.write("b,a,1\na,b,2\n\"c,d\",\"c,d\",3\n"));
  const std::vector<std::string> notes = write_graph(folder / "g.mtx", named);
  CHECK(folder.read("g.mtx") == "%%MatrixMarket matrix coordinate real symmetric\n3 3 1\n2 1 3\n");
  CHECK(folder.read("g.mtx.ids.csv") == "node,id\na,1\nb,2\n\"c,d\",3\n");
  REQUIRE(notes.size() == 3);
  CHECK_THAT(notes[0], mentions("1 self-loops"));
  CHECK_THAT(notes[1], mentions("1 parallel"));
  CHECK_THAT(write_graph(folder / "g.txt", graph_of({{0, 2, 1}}, 4)).at(0),
             mentions("2 nodes without edges"));
  CHECK_THROWS_WITH(write_graph(folder / "g.xlsx", named), mentions(".xlsx"));
}

TEST_CASE("labels come back from each form, whatever the names") {
  const Folder folder;
  const Graph graph =
      read_graph(folder.write("u,v,cost\n=1+1,a b,1\n\"#x\",\"q\"\"\",1\nnode,7,1\n"));
  const std::vector<Node> labels{0, 1, 0, 2, 1, 2};
  const std::string name = GENERATE("l.txt", "l.csv", "l.npy", "l.txt.gz");
  write_labels(folder / name, graph, labels);
  CHECK(read_labels(folder / name, graph) == labels);
  if (name == "l.csv") CHECK_THAT(folder.read(name), mentions("\n\"'=1+1\",0\n"));
}

TEST_CASE("labels must name every node once") {
  const Folder folder;
  const Graph graph = read_graph(folder.write("5 9 1\n"));
  CHECK(read_labels(folder.write(",node,cluster\n0,9,x\n1,5,y\n"), graph) ==
        std::vector<Node>{1, 0});
  CHECK_THROWS_WITH(read_labels(folder.write("5 0\n"), graph), mentions("\"9\" has no label"));
  CHECK_THROWS_WITH(read_labels(folder.write("5 0\n5 1\n"), graph), mentions("line 2"));
  CHECK_THROWS_WITH(read_labels(folder.write("6 0\n5 0\n9 0\n"), graph), mentions("line 1"));
}

TEST_CASE("a header says which columns hold the labels, and an absent label is no cluster") {
  const Folder folder;
  const Graph graph = read_graph(folder.write("0 1 1\n1 2 1\n"));
  const std::string table = GENERATE("Cluster,Node\n1,0\n1,1\n0,2\n",
                                     "node;size;cluster;note\n0;2;7;x\n1;2;7;\n2;1;8;y\n",
                                     ",id,label\n0,0,a\n1,1,a\n2,2,b\n");
  CHECK(read_labels(folder.write(table), graph) == std::vector<Node>{0, 0, 1});
  CHECK_THROWS_WITH(read_labels(folder.write("0 1\n1 NaN\n2 NaN\n"), graph),
                    mentions("line 2: \"NaN\" is no cluster"));
  CHECK_THROWS_WITH(read_labels(folder.write("node,cluster\nx,1\n"), graph), mentions("line 2"));
}

TEST_CASE("cut edges follow the input's order") {
  const Folder folder;
  write_cut_edges(folder / "cut", read_graph(folder.write("9 5 1\n5 5 1\n7 9 -1\n")),
                  std::vector<Node>{0, 1, 0});
  CHECK(folder.read("cut") == "9 5 0\n5 5 0\n7 9 1\n");
}

TEST_CASE("an output appears whole or not at all") {
  const Folder folder;
  const std::string name = "résumé-граф-图";
  folder.write("old", name);
  io::OutputFile(folder / name).write("abandoned");
  CHECK(folder.read(name) == "old");

  io::OutputFile file(folder / name);
  file.write("new\n\x1A");
  file.commit();
  CHECK(folder.read(name) == "new\n\x1A");
  CHECK(folder.files() == 1);
  CHECK_THROWS_WITH(io::OutputFile::check_place(folder / name / "out"), mentions(name));
  CHECK_THROWS_AS(io::OutputFile::check_place(folder / "missing/out"), FileError);
  CHECK_THROWS_AS(io::OutputFile::check_place(folder / ""), FileError);
}

#ifndef _WIN32  // where MinGW makes no links
TEST_CASE("an output through a link replaces the file behind it") {
  const Folder folder;
  folder.write("old", "out");
  std::filesystem::create_symlink(folder / "out", folder / "link");
  io::OutputFile file(folder / "link");
  file.write("new");
  file.commit();
  CHECK(folder.read("out") == "new");
  CHECK(std::filesystem::is_symlink(folder / "link"));
}
#endif

}  // namespace lacut::test
