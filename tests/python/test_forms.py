"""Matrices, tables and graphs of other libraries."""

import igraph
import numpy as np
import pandas as pd
import pytest

import lacut

NAMES = ["ash", "birch", "cedar"]
MATRIX = pd.DataFrame([[0, 2, -3], [2, 0, 1], [-3, 1, 0]], NAMES, NAMES, float)
EDGES = pd.DataFrame(
    {"source": ["ash", "birch", "ash"], "target": ["birch", "cedar", "cedar"], "weight": [2, 1, -3]}
)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_matrix_that_is_symmetric_up_to_rounding_counts_once(dtype):
    rounded = np.corrcoef(np.random.default_rng(0).normal(size=(30, 50)), dtype=dtype)
    assert (rounded != rounded.T).any()
    exact = np.triu(rounded, 1) + np.triu(rounded, 1).T
    assert lacut.solve(rounded, mode="P").objective == pytest.approx(
        lacut.solve(exact, mode="P").objective
    )


def test_nan_is_ignored_on_the_diagonal_and_named_elsewhere():
    values = MATRIX.to_numpy(copy=True)
    np.fill_diagonal(values, np.nan)
    assert lacut.solve(values).objective == -2
    values[1, 2] = np.nan
    with pytest.raises(ValueError, match="row 1, column 2"):
        lacut.solve(values)
    with pytest.raises(ValueError, match="row 'birch', column 'cedar'"):
        lacut.solve(pd.DataFrame(values, NAMES, NAMES))


@pytest.mark.filterwarnings("ignore:.*is read as")
def test_a_square_frame_is_aligned_by_its_labels():
    assert lacut.solve(MATRIX[["cedar", "ash", "birch"]]).labels.tolist() == [0, 0, 1]
    assert lacut.solve(MATRIX.reset_index(drop=True)).labels.tolist() == [0, 0, 1]
    with pytest.raises(ValueError, match="same labels"):
        lacut.solve(MATRIX.rename(columns={"ash": "elm"}))


@pytest.mark.parametrize(
    "frame",
    [
        EDGES,
        EDGES.convert_dtypes(),
        EDGES.convert_dtypes(dtype_backend="pyarrow"),
        EDGES.astype({"source": "category", "target": "category"}),
        EDGES.assign(time=[1.5e9] * 3)[["weight", "time", "target", "source"]],
        EDGES.set_axis(["id_l", "id_r", "match_weight"], axis=1),
    ],
)
def test_a_frame_of_edges_gives_labels_by_name(frame):
    result = lacut.solve(frame)
    assert result.labels.to_dict() == {"ash": 0, "birch": 0, "cedar": 1}
    assert result.cut.tolist() == [False, True, True]
    assert lacut.solve(frame, init=result.labels[::-1]).labels["birch"] == 0


def test_three_edges_are_no_matrix():
    frame = pd.DataFrame({"u": [10, 20, 10], "v": [20, 30, 30], "cost": [2, 1, -3]})
    assert lacut.solve(frame).labels.to_dict() == {10: 0, 20: 0, 30: 1}


def test_a_doubtful_or_missing_cost_is_refused():
    two = EDGES.assign(sign=np.sign(EDGES.weight), weight=EDGES.weight.abs())
    with pytest.raises(ValueError, match="`columns`"):
        lacut.solve(two)
    assert lacut.solve(two, columns=["source", "target", "sign"]).objective == 0
    assert lacut.solve(two, weight="sign").objective == 0
    with pytest.raises(ValueError, match="row 1: 'weight' is missing"):
        lacut.solve(EDGES.assign(weight=pd.array([2, None, 1])))


def test_igraph():
    network = igraph.Graph(4, [(0, 1), (1, 2), (0, 2)], edge_attrs={"weight": [2, 1, -3]})
    assert lacut.solve(network).labels.tolist() == [0, 0, 1, 2]
    with pytest.raises(ValueError, match="no attribute 'cost'"):
        lacut.solve(network, weight="cost")


def test_read_graph_has_the_commands_options_under_its_own_names(tmp_path):
    path = tmp_path / "edges.txt"
    path.write_bytes("я\tb\t0,900\nb\tc\t0,100\n".encode("cp1251"))
    graph = lacut.read_graph(path, encoding="cp1251", decimal=",", probabilities=True, bias=0.4)
    assert dict(zip(graph.names, lacut.solve(graph).labels, strict=True)) == {
        "b": 0,
        "c": 1,
        "я": 0,
    }
    path.write_text("0 1 2 0\n3 0 0 1\n1 1 0 5\n0 2 2 0\n")
    with pytest.raises(ValueError, match=r'format="matrix".*columns=\[1, 2, 3\]'):
        lacut.read_graph(path)
