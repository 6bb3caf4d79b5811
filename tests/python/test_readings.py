"""Tables that could be read in more than one way."""

import csv
import json
import subprocess
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from writers import draw, written_files, written_pairs, written_with_further_columns

import lacut

INPUTS = Path(__file__).parents[1] / "inputs/readings"
with (INPUTS / "expected.tsv").open() as table:
    CASES = list(csv.DictReader(table, delimiter="\t"))

pytestmark = pytest.mark.filterwarnings("ignore:.*(is read as|looks like a comment|are split at)")


def edges_in(graph):
    found = {}
    for (u, v), cost in zip(graph.edges, graph.costs, strict=True):
        pair = frozenset((graph.names[u], graph.names[v]))
        found[pair] = found.get(pair, 0) + cost
    return found


@pytest.mark.parametrize(
    ("written", "unweighted"),
    [(written_files, False), (written_pairs, True), (written_with_further_columns, True)],
)
def test_what_real_writers_save_is_never_misread_without_a_warning(tmp_path, written, unweighted):
    path = tmp_path / "graph"
    outcomes = {"right": [], "in doubt": [], "misread": [], "refused": []}
    for name, expected in written(range(40), path):
        try:
            graph = lacut.read_graph(path, unweighted=unweighted)
        except ValueError:
            outcomes["refused"].append(name)
            continue
        wrong = "in doubt" if graph.warnings else "misread"
        outcomes["right" if edges_in(graph) == pytest.approx(expected) else wrong].append(name)
    files = sum(map(len, outcomes.values()))
    assert files > 800
    assert not outcomes["misread"]
    assert len(outcomes["refused"]) <= 0.03 * files
    assert len(outcomes["right"]) >= 0.95 * files


@pytest.mark.parametrize("seed", range(24))
def test_frames_follow_the_rules_of_files(seed):
    graph = draw(seed)
    expected = lacut.solve(graph.matrix(), mode="D").lower_bound
    for frame in (graph.frame(), graph.frame("abc"), graph.square(), graph.square().reset_index()):
        assert lacut.solve(frame, mode="P").lower_bound == pytest.approx(
            graph.costs.clip(max=0).sum()
        )
        assert lacut.solve(frame, mode="fast").objective >= expected - 1e-9


def outcome_of(case, command):
    verb, *rest = case["call"].split()
    if verb == "read_csv":
        index = [int(column) for column in rest] or None
        result = lacut.solve(pd.read_csv(INPUTS / case["file"], index_col=index))
        return len(result.labels), result.objective
    run = subprocess.run(
        [command, verb, case["file"], *rest, "--json"], cwd=INPUTS, capture_output=True, text=True
    )
    if run.returncode:
        raise ValueError(run.stderr)
    report = json.loads(run.stdout)
    assert report["read_as"]
    return report["nodes"], report["objective"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_case_gives_its_recorded_result(case, command):
    refusal, _, cause = case["refusal"].partition(": ")
    try:
        outcome = outcome_of(case, command)
    except ValueError as error:
        outcome = str(error).replace(case["file"], "")
    if isinstance(outcome, str):
        assert refusal != "no", outcome
        assert cause in outcome
    else:
        assert refusal != "required"
        assert outcome == pytest.approx((int(case["nodes"]), float(case["objective"])))


def test_only_a_real_guess_warns():
    edges = draw(3).frame(("a", "b", "c"))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        lacut.solve(edges)
        lacut.solve(draw(3).frame().assign(year=1990))
        lacut.solve(draw(3).square())
    with pytest.warns(UserWarning, match="edges in the columns a, b, c"):
        lacut.solve(edges.assign(year=1990))
    with pytest.warns(UserWarning, match="row, column, r"):
        assert "under a header" in lacut.read_graph(INPUTS / "sorted-r-p.csv").read_as


def test_an_index_that_only_numbers_the_edges_is_no_node():
    edges = draw(7).frame("abc")
    assert lacut.solve(pd.concat({"first": edges})).objective == lacut.solve(edges).objective
    assert len(lacut.solve(pd.DataFrame([[0.0]])).labels) == 1


def test_a_first_edge_that_became_the_header_is_not_lost():
    with pytest.raises(ValueError, match="header=None"):
        lacut.solve(pd.DataFrame([[1, 2, -1.5]], columns=["0", "1", "2.5"]))


def test_correlations_under_a_multi_index():
    columns = pd.MultiIndex.from_product([["a", "b"], [1, 2]])
    correlations = pd.DataFrame(np.random.default_rng(0).normal(size=(9, 4)), None, columns).corr()
    assert lacut.solve(correlations).objective == lacut.solve(correlations.to_numpy()).objective


@pytest.mark.parametrize("dtype", ["Int64", "int32[pyarrow]"])
def test_nullable_ids_beside_costs(dtype):
    pairs = pd.DataFrame({"u": [0, 1, 0], "v": [1, 2, 2]}, dtype=dtype)
    assert lacut.solve(pairs, pd.Series([2, 1, -3], dtype=dtype)).objective == -2


def test_probabilities_in_every_form():
    pairs, values = [(0, 1), (1, 2), (0, 2)], [0.9, 0.6, 0.1]
    assert "`probabilities`" in lacut.solve(pairs, values).notes[0]
    matrix = [[1, 0.9, 0.1], [0.9, 1, 0.6], [0.1, 0.6, 1]]
    frame = pd.DataFrame(pairs, columns=["u", "v"]).assign(p=values)
    for given in ((pairs, values), (matrix,), (frame,)):
        result = lacut.solve(*given, probabilities=True, bias=0.6)
        assert result.objective == pytest.approx(np.log(1 / 9 / 1.5))


def test_labels_without_nodes_get_a_note_if_the_rows_have_another_order(tmp_path, command):
    (tmp_path / "matrix").write_text(",9,5,7\n9,0,1,-1\n5,1,0,2\n7,-1,2,0\n")
    (tmp_path / "labels").write_text("0\n0\n1\n")
    run = subprocess.run([command, "eval", "matrix", "labels"], cwd=tmp_path, capture_output=True)
    assert b"another order" in run.stderr


def test_an_array_of_labels_by_vertex_number(tmp_path, command):
    np.save(tmp_path / "labels.npy", np.array([0, 0, 1, 1], np.int32))
    call = [command, "eval", INPUTS / "trees.net", tmp_path / "labels.npy", "--json"]
    assert json.loads(subprocess.check_output(call))["objective"] == -2


@pytest.mark.parametrize("graph", [draw(3).frame("abc").assign(year=1990), [[0, 1], [2, 0]]])
def test_a_warning_names_the_callers_line(graph):
    with pytest.warns(UserWarning, match="is read as|not symmetric") as caught:
        lacut.solve(graph)
    assert caught[0].filename == __file__
