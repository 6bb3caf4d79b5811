"""Unweighted pairs, the columns beside them, and the warnings about both."""

import csv
import json
import subprocess
import warnings
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars
import pyarrow as pa
import pytest
import scipy.io
from scipy import sparse

import lacut

INPUTS = Path(__file__).parents[1] / "inputs/pairs"
with (INPUTS / "expected.tsv").open() as table:
    CASES = list(csv.DictReader(table, delimiter="\t"))

# Two triangles and a bridge.
PAIRS = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)]
QUALITY = 5 / 14
WEIGHTS = [1.0, 1.0, 1.0, 9.0, 1.0, 1.0, 1.0]

pytestmark = pytest.mark.filterwarnings("error")


def run(command, *arguments):
    return subprocess.run([command, *map(str, arguments)], capture_output=True, text=True)


def quality(*given, **keywords):
    return lacut.solve(*given, objective="modularity", **keywords).quality


@pytest.fixture
def read(tmp_path):
    def read(content, **keywords):
        (tmp_path / "graph").write_text(content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return lacut.read_graph(tmp_path / "graph", **keywords)

    return read


def listed(graph):
    ends = np.array(graph.names)[graph.edges].tolist()
    return [(u, v, cost) for (u, v), cost in zip(ends, graph.costs, strict=True)]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['flags']}")
def test_each_case_gives_its_recorded_result(case, command):
    flags = ["--objective", "modularity", "--json", *case["flags"].split()]
    done = run(command, "solve", INPUTS / case["file"], *flags)
    if case["file"] in ("out.bipartite", "incidence.csv"):
        assert done.returncode != 0
        assert "two kinds" in done.stderr
        return
    if case["file"] == "sizes-first.txt":
        assert "numbers of nodes and edges; for the edges below it use --header yes" in done.stderr
        done = run(command, "solve", INPUTS / case["file"], *flags, "--header", "yes")
    report = json.loads(done.stdout)
    assert report["nodes"] == int(case["nodes"])
    assert report["quality"] == pytest.approx(float(case["quality"]), abs=1e-6)
    assert case["doubt"] == "yes" or not report["warnings"]


def test_warnings_stand_apart_from_notes(command):
    flags = [INPUTS / "time-first.dat", "--objective", "modularity", "--quiet"]
    doubtful = run(command, "solve", *flags)
    assert doubtful.returncode == 0
    assert doubtful.stderr.startswith("warning: ")
    assert "--columns 1,2,3" in doubtful.stderr
    assert run(command, "solve", *flags, "--columns", "2,3").stderr == ""
    with pytest.warns(UserWarning, match=r"columns=\[1, 2, 3\]"):
        lacut.read_graph(INPUTS / "time-first.dat", unweighted=True)


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("x,y,z,p\n1,2,-3.5,0.01\n2,3,2.5,0.2\n", [("1", "2", -3.5), ("2", "3", 2.5)]),
        ("id1,id2,0,p\na,b,-3,0.1\nb,c,2,0.2\n", [("a", "b", -3), ("b", "c", 2)]),
        ("a|b|1,5\nb|c|-2,5\n", [("a", "b", 1.5), ("b", "c", -2.5)]),
        ("1 2 1,5\n2 3 -2,5\n", [("1", "2", 1.5), ("2", "3", -2.5)]),
        ("a 1,b 2,3\nb 2,c 3,-1\n", [("a 1", "b 2", 3), ("b 2", "c 3", -1)]),
        ("a|1\tb|2\t3\nb|2\tc|3\t-1\n", [("a|1", "b|2", 3), ("b|2", "c|3", -1)]),
        ("u,v,w\n#a,#b,3\n#b,#c,-1\n", [("#a", "#b", 3), ("#b", "#c", -1)]),
        ("7 8 3\n#1 2 3\n#2 3 4\n#3 4 1\n", [("7", "8", 3)]),
        (",,0\na,b,2\nb,c,1\n", [("a", "b", 2), ("b", "c", 1)]),
        ("u\tv\tw\tm\tn\n1\t2\t3\t\t5\n2\t3\t1\t4\t\n", [("1", "2", 3), ("2", "3", 1)]),
        ("node,parent,n\nb,a,3\nc,a,1\n", [("b", "a", 3), ("c", "a", 1)]),
        ("1 2  3\t1100000000\n2 3  1\t1100000007\n", [("1", "2", 3), ("2", "3", 1)]),
        ("x,1 x,2 0.5\nx,2 x,3 -1\n", [("x,1", "x,2", 0.5), ("x,2", "x,3", -1)]),
        ("x,1 x,2 5\nx,2 x,3 1\n", [("x,1", "x,2", 5), ("x,2", "x,3", 1)]),
        ("x,7 | x,8 | -4,47\nx,8 | x,9 | 1,5\n", [("x,7", "x,8", -4.47), ("x,8", "x,9", 1.5)]),
        ("n,u,v,w\n0,x;2,x;5,-1\n1,x;2,x;7,3\n", [("x;2", "x;5", -1), ("x;2", "x;7", 3)]),
        ("idx u v w\n0 a b -3,5\n1 b c 2,5\n", [("a", "b", -3.5), ("b", "c", 2.5)]),
        ("a\tb 2 q\nb c\t5\tq\n", [("a", "b", 2), ("b", "c", 5)]),
        ("u|v|w\na|b, c|-1,5\nd|b, c|2,5\n", [("a", "b, c", -1.5), ("d", "b, c", 2.5)]),
        ("a b 2\nb\tc\t5\n", [("a", "b", 2), ("b", "c", 5)]),
        ("a,b,2,\nb,c,5,q\n", [("a", "b", 2), ("b", "c", 5)]),
        ("u;v;w;note\nx,1;x,2;3;\nx,2;x,3;1;q\n", [("x,1", "x,2", 3), ("x,2", "x,3", 1)]),
        ("node,parent,n,note\n8,7,3,x\n9,7,1,x\n", [("8", "7", 3), ("9", "7", 1)]),
        ("index,other,n,note\n1,7,3,x\n1,8,2,x\n", [("1", "7", 3), ("1", "8", 2)]),
        ("u,v,time,n\na,b,5,3\nb,c,6,1\n", [("a", "b", 3), ("b", "c", 1)]),
        ("user_id,item_id,n\n1,7,3\n1,8,2\n", [("1", "7", 3), ("1", "8", 2)]),
    ],
)
@pytest.mark.parametrize("unweighted", [False, True])
def test_a_reason_leaves_no_doubt(read, content, edges, unweighted):
    graph = read(content, unweighted=unweighted)
    assert listed(graph) == edges
    assert not graph.warnings


@pytest.mark.parametrize(
    ("content", "way_out"),
    [
        ("a,b,n,m\nx,y,1,2\ny,z,3,1\n", r"columns=[1, 2, 4]"),
        ("0,Site 1,Site 2\n1,Site 2,Site 3\n", "blanks split them alike too; `separator`"),
        ("a\tGO 7\nb\tGO 9\n", "tabs split them alike too"),
        ("a\tGO 7\t3\nb\tGO 9\t1\n", "blanks split them alike too"),
        ("Brca1,Brca2\nTp53,Mdm2\nMdm2,Atm\n", "header=False"),
        ("one,other\na,b\nb,c\n", "header=True"),
        ("0,1,2\n5,6,1\n6,7,2\n7,8,1\n", "header=False"),
        ("(1, 2)\n(2, 3)\n", "bracket"),
        ("1,2\n2,3\nn/a,1\n", '"n/a"'),
        ("Edges of 2019\na b 1\nb c 2\n", "header=True"),
        ("0,a,x\n1,b,y\n2,a,y\n", "may number the rows"),
        ("a,b,0\nb,c,0\n", "columns=[1, 2]"),
        ("".join(f"n{i},n{i + 1},{90 + i * i}\n" for i in range(9)), "columns=[1, 2]"),
    ],
)
def test_a_warning_names_the_other_reading(read, content, way_out):
    assert way_out in "\n".join(read(content, unweighted=True).warnings)


@pytest.mark.parametrize("separator", [",", "\t", "; ", " | "])
@pytest.mark.parametrize("header", ["", "source,target,note\n"])
@pytest.mark.parametrize("name", ["{}", "n{}", "Site {}"])
@pytest.mark.parametrize("notes", ["-qq-qqq", "q--q---", "qqqqqqq"])
def test_pairs_beside_a_note_that_may_be_empty(read, separator, header, name, notes):
    pairs = [(name.format(u + 20), name.format(v + 20)) for u, v in PAIRS]
    rows = (f"{u},{v},{note.strip('-')}\n" for (u, v), note in zip(pairs, notes, strict=True))
    graph = read((header + "".join(rows)).replace(",", separator), unweighted=True)
    assert listed(graph) == [(u, v, 1) for u, v in pairs]
    assert not graph.warnings


@pytest.mark.parametrize("separator", ",;\t| ")
@pytest.mark.parametrize("name", ["{}", "x,{}", "x|{}", "Site {}"])
@pytest.mark.parametrize("kept", [np.triu, np.tril, np.array])
def test_a_matrix_with_gaps_and_marks_in_its_names(read, separator, name, kept):
    names = [name.format(i) for i in range(1, 6)]
    costs = np.add.outer(range(5), range(5)) * (1 - np.eye(5)) / 2
    table = pd.DataFrame(kept(costs), names, names).replace(0, np.nan)
    graph = read(table.to_csv(sep=separator, index_label="id", na_rep="NA" * (separator == " ")))
    expected = {(names[u], names[v], costs[u, v]) for u in range(5) for v in range(u + 1, 5)}
    assert {(*sorted([u, v]), cost) for u, v, cost in listed(graph)} == expected
    assert not graph.warnings


@pytest.mark.parametrize("name", ["n{}", "Site {}"])
@pytest.mark.parametrize("diagonal", [0, np.nan])
def test_a_matrix_between_tabs_without_a_corner(read, name, diagonal):
    names = [name.format(i) for i in range(4)]
    table = pd.DataFrame(np.where(np.eye(4), diagonal, 2), names, names)
    graph = read(table.to_csv(sep="\t", index_label=False))
    assert (list(graph.names), list(graph.costs), graph.warnings) == (names, [2] * 6, [])


def test_a_tree_keeps_its_children_though_they_run_as_an_index_does(read):
    edges = list(zip("12345678", "01120420", [1, 4, 3, 5, 5, 3, 3, 5], strict=True))
    graph = read("id,parent,n\n" + "".join(f"{u},{v},{n}\n" for u, v, n in edges), unweighted=True)
    assert listed(graph) == edges
    assert "columns=[2, 3]" in graph.warnings[0]


@pytest.mark.parametrize(("nodes", "degree"), [(3000, 2999), (300, 299), (10**5, 12), (90, 30)])
@pytest.mark.parametrize("heaviest", [1, 5, 90, 300])
def test_whole_weights_of_a_sorted_list_are_no_nodes(read, nodes, degree, heaviest):
    random = np.random.default_rng(0)
    rows = [
        f"{u} {v} {random.integers(heaviest) + 1}\n"
        for u in range(3000 // degree)
        for v in np.sort(random.choice(nodes, degree, replace=False))
        if u != v
    ]
    graph = read("".join(rows), unweighted=True)
    assert graph.read_as.startswith("edges in the columns 1, 2, 3")
    assert not graph.warnings


def test_records_of_two_data_sets_are_not_fused(read):
    header = "Left Record Dataset,Left Record ID,Right Record Dataset,Right Record ID,Weight\n"
    assert listed(read(header + "a,1,b,7,2\na,2,b,7,-1\n")) == [("1", "7", 2), ("2", "7", -1)]
    with pytest.raises(ValueError, match="several data sets"):
        read(header + "a,1,b,2,2\na,2,b,7,-1\n")


def test_a_broken_line_does_not_change_the_separator(read):
    rows = "".join(f"Site {i},Site {i + 1}\n" for i in range(12))
    with pytest.raises(ValueError, match="line 13: expected 2 fields"):
        read(rows + "Rows in 12\n", unweighted=True)


@pytest.mark.parametrize(
    "content",
    [
        "Site 1,Site 2\nSite 2,Site 3\n",
        "Site 1\tSite 2\nSite 2\tSite 3\n",
        "a|1\tb|2\nb|2\tc|3\n",
        "from,to\nLe Mans,Route 66\nLe Havre,Route 7\n",
    ],
)
def test_the_numbers_in_the_names_of_pairs_are_no_costs(read, content):
    with pytest.raises(ValueError, match="for pairs without a cost"):
        read(content)


def test_a_time_is_no_cost(read):
    with pytest.raises(ValueError, match=r"times and not costs.*columns=\[1, 2\]"):
        read("source,target,timestamp\na,b,4\nb,c,7\n")


def test_a_separator_can_be_chosen(read, command, tmp_path):
    assert listed(read("a,1:b,2:3\n", separator=":")) == [("a,1", "b,2", 3)]
    done = run(command, "solve", tmp_path / "graph", "--separator", ":", "--json")
    assert json.loads(done.stdout)["nodes"] == 2
    with pytest.raises(ValueError, match="separator"):
        read("1 2 3\n", separator="1")


def test_a_label_file_has_one_separator(command, tmp_path):
    (tmp_path / "graph").write_text('u,v,w\na,"a;b",2\n"a;b",#c,-1\n')
    (tmp_path / "labels").write_text("a,x\na;b,x\n#c,y\n")
    done = run(command, "eval", tmp_path / "graph", tmp_path / "labels", "--json")
    assert json.loads(done.stdout)["objective"] == -1


def with_diagonal():
    matrix = np.eye(6)
    matrix[tuple(np.transpose(PAIRS))] = 1
    return matrix


@pytest.mark.parametrize(
    "save",
    [
        lambda file, m: scipy.io.mmwrite(file, sparse.coo_array(m)),
        lambda file, m: scipy.io.mmwrite(file, sparse.coo_array(m + m.T), symmetry="symmetric"),
        lambda file, m: scipy.io.mmwrite(file, m + m.T, symmetry="symmetric"),
        np.savetxt,
        lambda file, m: np.savetxt(file, m + m.T),
        np.save,
    ],
)
def test_a_diagonal_is_ignored_with_a_note(command, tmp_path, save):
    with (tmp_path / "graph").open("wb") as file:
        save(file, with_diagonal())
    done = run(command, "solve", tmp_path / "graph", "--objective", "modularity", "--json")
    report = json.loads(done.stdout)
    assert report["quality"] == pytest.approx(QUALITY)
    assert any("diagonal" in note for note in report["notes"])
    plain = json.loads(run(command, "solve", tmp_path / "graph", "--json").stdout)
    assert not [note for note in plain["notes"] if "modularity" in note]


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array, pd.DataFrame])
def test_a_diagonal_is_ignored_in_memory(form):
    for matrix in (with_diagonal(), with_diagonal() + with_diagonal().T):
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*(is read as|not symmetric)")
            result = lacut.solve(form(matrix), objective="modularity")
        assert result.quality == pytest.approx(QUALITY)
        assert any("diagonal" in note for note in result.notes)


def frame():
    return pd.DataFrame(PAIRS, columns=["source", "target"]).assign(weight=WEIGHTS)


def test_no_weight_means_pairs_in_every_form(read):
    matrix = sparse.coo_array((WEIGHTS, np.transpose(PAIRS)), shape=(6, 6))
    for given in [
        (PAIRS, WEIGHTS),
        (frame(),),
        (matrix + matrix.T,),
        ((matrix + matrix.T).toarray(),),
        (nx.from_pandas_edgelist(frame(), edge_attr=True),),
        (igraph.Graph(PAIRS, edge_attrs={"weight": WEIGHTS}),),
        (read(frame().to_csv(index=False)),),
    ]:
        assert quality(*given) != pytest.approx(QUALITY)
        assert quality(*given, weight=None) == pytest.approx(QUALITY)
    assert quality(frame(), columns=["source", "target"]) == pytest.approx(QUALITY)
    assert lacut.solve(PAIRS, weight=None).labels.tolist() == [0] * 6


def test_two_pairs_are_no_matrix():
    assert len(lacut.solve([(0, 1), (1, 2)], objective="modularity").labels) == 3
    assert len(lacut.solve([(0, 1), (1, 0)], objective="modularity").labels) == 2


def test_another_numeric_attribute_gives_a_warning():
    network = nx.from_pandas_edgelist(frame().rename(columns={"weight": "Weight"}), edge_attr=True)
    for graph in (network, igraph.Graph(PAIRS, edge_attrs={"Weight": WEIGHTS})):
        with pytest.warns(UserWarning, match="weight='Weight'"):
            assert quality(graph) == pytest.approx(QUALITY)
        assert quality(graph, weight=None) == pytest.approx(QUALITY)
        assert quality(graph, weight="Weight") == quality(frame())
    assert quality(igraph.Graph(PAIRS, edge_attrs={"kind": ["x"] * 7})) == pytest.approx(QUALITY)


@pytest.mark.parametrize("convert", [polars.from_pandas, pa.Table.from_pandas])
def test_other_tables_are_read_as_data_frames(convert):
    assert quality(convert(frame())) == quality(frame())
    assert quality(convert(frame().drop(columns="weight"))) == pytest.approx(QUALITY)
    ends = convert(frame().drop(columns="weight"))
    assert quality(ends, WEIGHTS) == quality(frame())
    with pytest.raises(TypeError, match="polars LazyFrame"):
        quality(polars.from_pandas(frame()).lazy())


def test_a_data_frame_gets_the_readers_objections_in_its_own_words():
    table = frame().set_axis(["a", "b", "n"], axis=1).assign(m=range(20, 13, -1))
    with pytest.warns(UserWarning, match=r"columns=\['a', 'b', 'm'\]"):
        quality(table)
    assert quality(frame().drop(columns="weight").assign(id=range(7))) == pytest.approx(QUALITY)
    with pytest.raises(ValueError, match=r"times and not costs.*columns=\['source', 'target'\]"):
        lacut.solve(frame().rename(columns={"weight": "time"}))


@pytest.mark.parametrize("init", [pd.Categorical([*"aaabbb"]), [{0, 1, 2}, frozenset({3, 4, 5})]])
def test_init_as_categories_or_sets(init):
    costs = [1, 1, 1, -1, 1, 1, 1]
    named = frame().assign(weight=costs)
    for given in [(PAIRS, costs), (named,), (nx.from_pandas_edgelist(named, edge_attr=True),)]:
        assert lacut.solve(*given, init=init, time_limit=0).objective == -1
    with pytest.raises(ValueError, match="node 5 in no set"):
        lacut.solve(PAIRS, costs, init=[{0, 1, 2}, {3, 4}])
    with pytest.raises(ValueError, match="node 2 in two sets"):
        lacut.solve(PAIRS, costs, init=[{0, 1, 2}, {2, 3, 4, 5}])
