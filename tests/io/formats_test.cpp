// That each format is told from the others, and that a doubtful guess is refused.
#include "support/catch.hpp"
#include "support/reading.hpp"

namespace lacut::test {

TEST_CASE("matrices as their writers spell them") {
  const Case given = GENERATE(
      Case{"0 2 -1\n2 0 3\n-1 3 0\n", "0~1:2 0~2:-1 1~2:3 "},
      Case{"# note\n1.0e+00,2.0e+00,-1.0e+00\n2.0e+00,1.0e+00,3.0e+00\n-1.0e+00,3.0e+00,1.0e+00\n",
           "0~1:2 0~2:-1 1~2:3 "},
      Case{",0,1,2\n0,nan,2,-1\n1,2,,3\n2,-1,3,\n", "0~1:2 0~2:-1 1~2:3 "},
      Case{"0,1,2\n0,2,-1\n2,0,3\n-1,3,0\n", "0~1:2 0~2:-1 1~2:3 "},
      Case{"a,b,c\n0,2,-1\n2,0,3\n-1,3,0\n", "a~b:2 a~c:-1 b~c:3 "},
      Case{"a\t0\t2\t-1\nb\t2\t0\t3\nc\t-1\t3\t0\n", "a~b:2 a~c:-1 b~c:3 "},
      Case{"\"a\" \"b\" \"c\"\n\"a\" NA 2 -1\n\"b\" 2 NA 3\n\"c\" -1 3 NA\n",
           "a~b:2 a~c:-1 b~c:3 "},
      Case{"\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,2,-1\n\"2\",2,0,3\n\"3\",-1,3,0\n",
           "1~2:2 1~3:-1 2~3:3 "},
      Case{"Trees\nname;a;b;c\na;1;2,5;-1\nb;2,5;1;3\nc;-1;3;1\n", "a~b:2.5 a~c:-1 b~c:3 "},
      Case{",c,a,b\na,-1,0,2\nb,3,2,0\nc,0,-1,3\n", "a~b:2 a~c:-1 b~c:3 "},
      Case{",a,b,c\na,1,,\nb,2,1,\nc,-1,3,1\n", "b~a:2 c~a:-1 c~b:3 "},
      Case{"1 0.30000000000000004 1e-17\n0.3 1 -1\n-1e-17 -1 1\n", "0~1:0.3 0~2:0 1~2:-1 "},
      Case{",a,b\na,0,2\nb,-5,0\n", "a~b:2 b~a:-5 "});
  CAPTURE(given.content);
  CHECK(spelled(parse(given.content)) == given.expected);
}

TEST_CASE("a matrix beyond the first block of its file") {
  constexpr int kOrder = 1500;
  std::string content;
  for (int i = 0; i < kOrder; ++i) {
    for (int j = 0; j < kOrder; ++j) content += (i + j) % 7 == 0 ? "-1 " : "2 ";
    content += '\n';
  }
  CHECK(parse(content).costs().size() == kOrder * (kOrder - 1) / 2);
  CHECK_THROWS_WITH(parse(content.substr(0, content.rfind('\n', content.size() - 2))),
                    mentions("only 1499 rows"));
}

TEST_CASE("a matrix with a flaw is refused, and never read as edges") {
  const Case given =
      GENERATE(Case{",a,b,c\na,0,2,1\nb,2,0,3\nc,1,3,0\nTotal,3,5,4\n", "line 1 names the rows"},
               Case{",a,b,c,kind\na,0,2,1,x\nb,2,0,3,y\nc,1,3,0,x\n", "line 1 names the rows"},
               Case{"Costs,of,,\n,a,b,c\na,0,2,1\nb,2,0,3\nc,1,3,0\n", "line 2 names the rows"},
               Case{"a,b,c,\n0,2,1,a\n2,0,3,b\n1,3,0,c\n", "line 1 names the rows"},
               Case{"0,1,2,3\n1,0,4,#DIV/0!\n2,4,0,6\n3,5,6,0\n", "#DIV/0!"});
  CAPTURE(given.content);
  CHECK_THROWS_WITH(parse(given.content), mentions(given.expected));
}

TEST_CASE("square tables of edges are still edges") {
  const Case given =
      GENERATE(Case{"0 1 2\n1 2 1\n", "0~1:2 1~2:1 "}, Case{"7 9 0\n1 2 1\n", "7~9:0 1~2:1 "},
               Case{"1 2 4\n2 1 3\n0 2 1\n", "1~2:4 2~1:3 0~2:1 "},
               Case{",0,1,2\n0,0,1,2.5\n1,1,2,-1\n2,0,2,3\n", "0~1:2.5 1~2:-1 0~2:3 "},
               Case{"u,v,w\n0,1,2\n1,0,3\n2,3,0\n", "0~1:2 1~0:3 2~3:0 "},
               Case{"a,b,c\n0,1,2\n1,2,3\n", "0~1:2 1~2:3 "},
               Case{"a,b,c\na,b,2\nb,c,3\nc,a,-1\n", "a~b:2 b~c:3 c~a:-1 "},
               Case{"-1 2 4\n2 3 -3\n-1 3 1\n", "-1~2:4 2~3:-3 -1~3:1 "},
               Case{"0 1 -2 7\n1 2 3 7\n2 3 4 8\n3 0 1 9\n", "0~1:-2 1~2:3 2~3:4 3~0:1 "},
               Case{"3\n0 1 2\n1 2 -3\n0 2 1\n", "0~1:2 1~2:-3 0~2:1 "});
  CAPTURE(given.content);
  CHECK(spelled(parse(given.content)) == given.expected);
}

TEST_CASE("formats that announce themselves, and other spellings of edges") {
  const Case given = GENERATE(
      Case{"% c\n*Network x\n*vertices 3\n1 b 0.1 0.2\n2 \"a a\"\n3 c\n*Arcs\n1 2 2 c "
           "Blue\n*Edges\n2 3 -1\n1 3\n",
           "b~a a:2 a a~c:-1 b~c:1 "},
      Case{"*Vertices 3\n*Edgeslist\n1 2 3\n", "1~2:1 1~3:1 "},
      Case{"c x\np sp 3 2\nn 1 5\na 1 2 2\nc y\na 2 3 -1\n", "1~2:2 2~3:-1 "},
      Case{"p cep 3 2\n2 1\n2 3\n", "1~2:1 1~3:-1 2~3:1 "},
      Case{"p q 2 7\nq r -1 8\n", "p~q:2 q~r:-1 "},
      Case{"4\n1 -2\n3 4 0 -6\n", "1~2:1 1~3:-2 1~4:3 2~3:4 3~4:-6 "},
      Case{"3 2\n1 2 2\n2 3 3\n", "1~2:2 2~3:3 "},
      Case{"4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", "1~2:1 1~3:1 1~4:1 2~3:1 2~4:1 3~4:1 "},
      Case{"0 1 {'color': 'red', 'weight': np.float64(2.5)}\n1 2 {'weight': -1}\n",
           "0~1:2.5 1~2:-1 "},
      Case{"level_0,level_1,0.0\na,b,2\n", "a~b:2 "},
      Case{"u,v,sign\n0,1,+\n1,2,-\n", "0~1:1 1~2:-1 "},
      Case{"a\tb\t2\nb\tc\t-1\na c\t3\nc\t\td\t1\n", "a~b:2 b~c:-1 a~c:3 c~d:1 "},
      Case{"  0  1  0.25D+01\n  1  2 -0.1-100\n", "0~1:2.5 1~2:-1e-101 "},
      Case{"1d2 2d4 1\n", "1d2~2d4:1 "}, Case{"u,v,w\n\"a\r\nb\",c,2\r\n", "a  b~c:2 "},
      Case{"match_weight,match_probability,unique_id_l,unique_id_r,name_l,name_r\n-2,0.2,7,9,x,y\n",
           "7~9:-2 "},
      Case{"0 1 1289241911 -2\n1 2 1289241941 3\n", "0~1:-2 1~2:3 "},
      Case{"a,b,p,r\nx,y,0.05,-0.5\n", "x~y:-0.5 "});
  CAPTURE(given.content);
  CHECK(spelled(parse(given.content)) == given.expected);
}

TEST_CASE("what is doubtful, broken or foreign is refused with its cause") {
  const Case given = GENERATE(
      Case{"0 1 2 0\n3 0 0 1\n1 1 0 5\n0 2 2 0\n", "--format matrix --header no, or for edges"},
      Case{"0 1 2\n1 2 3\n2 3 4\n", "use --columns 1,2,3 --header no"},
      Case{"4\n1\n2 3\n4 5 6\n", "lower triangle"},
      Case{"4\n0 1 2\n1 2 3\n", "--format edges or --format triangle"},
      Case{",a,b,c\na,0,2,-1\nb,2,0,\nc,-1,3,0\n", "row \"b\", column \"c\""},
      Case{",a,b,c\na,0,2,-1\nb,2,0,3\n", "only 2 rows"},
      Case{"5\n4 3 -2 0\n-1 0 -3\n-5\n", "before row 3, column 5"},
      Case{"3 3\n1 2 2\n2 3 -3\n", "promises 3 nodes and 3 edges"},
      Case{"3 2\n1 2 2\n2 7 -3\n", "from 1 to 7"}, Case{"p edge 3 2\ne 1 2\n", "promises 2 edges"},
      Case{"*Vertices 2\n*Edges\n1 3 1\n", "line 3"}, Case{"a b {}\n", "'weight'"},
      Case{"a,b,NA\nb,c,1\n", "line 1"}, Case{"0 1 2\n1 2 -\n0 2 -\n", "line 2"},
      Case{"0 1 1289241911\n1 2 1289241941\n", "times"},
      Case{"from,to,p.value\na,b,0.01\n", "p-values"},
      Case{"0 1 4 -1\n1 2 3 1\n", "column 3 or column 4"},
      Case{"source_dataset_l,unique_id_l,source_dataset_r,unique_id_r,match_weight\na,1,b,1,2\n",
           "data sets"},
      Case{"u,v,w,note\na,b,1,\"x\ny\"\nb,c,oops,\n", "line 4"},
      Case{"<?xml version=\"1.0\"?>\n<graphml>\n", "GraphML"},
      Case{"<gexf version=\"1.2\">\n", "GEXF"}, Case{"Creator \"x\"\ngraph\n[\n", "GML"},
      Case{"strict graph G {\n1 -- 2 [weight=3];\n}\n", "dot"},
      Case{"DL N=3\nformat = edgelist1\ndata:\n1 2 3\n", "UCINET"},
      Case{"[[0, 1, 2],\n[1, 2, 3]]\n", "JSON"});
  CAPTURE(given.content);
  CHECK_THROWS_WITH(parse(given.content), mentions(given.expected));
}

TEST_CASE("the flags that a refusal names decide it") {
  const std::string square = "0 1 2 0\n3 0 0 1\n1 1 0 5\n0 2 2 0\n";
  CHECK(parse(square, {.format = Format::Matrix}).costs().size() == 9);
  CHECK(parse(square, {.columns = {"1", "2", "3"}}).costs().size() == 4);
  CHECK(parse("4\n0 1 2\n1 2 3\n", {.format = Format::UpperTriangle}).costs().size() == 5);
  CHECK(parse("4\n0 1 2\n1 2 3\n", {.format = Format::EdgeList}).costs().size() == 2);
}

TEST_CASE("a header can be declared, or denied") {
  const std::string content = "0,1,2\n50,60,1\n";
  CHECK(spelled(parse(content, {.header = true})) == "50~60:1 ");
  CHECK(spelled(parse(content, {.header = false})) == "0~1:2 50~60:1 ");
  CHECK(spelled(parse("#a #b 2\n", {.header = false})) == "#a~#b:2 ");
  CHECK(parse("row,column,r,p\na,b,-1,0.5\n").read_as() ==
        "edges in the columns row, column, r, under a header");
}

TEST_CASE("what the first lines suggest is tested on the last") {
  std::string start;
  for (int i = 0; i < 1500; ++i)
    start += "a" + std::to_string(i) + ";b" + std::to_string(i) + ";1;1\n";
  CHECK_THROWS_WITH(parse(start + "x;y;1;-1\n"), mentions("column 3 or column 4"));
  CHECK(parse(start + "x;y;-0,5;-1\n").costs().back() == -0.5);
  CHECK(parse("ltable_id;rtable_id;score;n\n" + start).nodes() == 3000);
  CHECK_THROWS_WITH(parse("ltable_id;rtable_id;score;n\n" + start + "b7;a9;1;1\n"),
                    mentions("data sets"));
}

TEST_CASE("counts keep the nodes that have no edge") {
  CHECK(parse("5 1\n1 2 -1\n").nodes() == 5);
}

TEST_CASE("labels may stand one on each line") {
  const Graph graph = parse("5 6 1\n6 9 -1\n");
  CHECK(read_labels(Folder().write(GENERATE("7\n7\n2\n", "cluster\n7.0\n7\n2\n")), graph) ==
        std::vector<Node>{0, 0, 1});
  CHECK_THROWS_WITH(read_labels(Folder().write("7\n7\n"), graph), mentions("2 labels for 3 nodes"));
  CHECK_THROWS_WITH(read_labels(Folder().write("7\n7\n"), parse("b a 1\n")),
                    mentions("no known order"));
}

}  // namespace lacut::test
