import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import lacut.distributed


@pytest.fixture
def solve(client, tmp_path):
    def run(u, v, costs, **options):
        table = pa.table({"u": u, "v": v, "cost": costs})
        pq.write_table(table, tmp_path / "edges.parquet", row_group_size=3000)
        return lacut.distributed.solve(
            tmp_path / "edges.parquet",
            tmp_path / "labels",
            client=client,
            overwrite=True,
            **options,
        )

    return run


@pytest.fixture
def hashes(graph):
    return np.random.default_rng(0).integers(0, 2**64, graph.nodes, np.uint64)


def labels_of(result, ids):
    table = pq.read_table(result.output)
    assert table["node"].to_pylist() == sorted(ids.tolist())
    return table["cluster"].to_numpy()[np.argsort(np.argsort(ids))]


def with_constraints(costs):
    return np.where(abs(costs) > 3.5, costs * np.inf, costs)


@pytest.mark.parametrize("options", [{"blocks": 5}, {"max_edges": 13000}])
def test_ranges_with_gaps_and_constraints(solve, graph, check_against_one_machine, capsys, options):
    u, v, costs = graph.u, graph.v, with_constraints(graph.costs)
    ids = np.arange(graph.nodes) * 10**10 - 5
    result = solve(ids[u], ids[v], costs, **options)
    assert "parts solved" in capsys.readouterr().err
    check_against_one_machine(result, labels_of(result, ids), u, v, costs)


def test_a_table_that_fits_is_solved_directly(solve, graph, hashes):
    result = solve(hashes[graph.u], hashes[graph.v], graph.costs, max_edges=len(graph.costs))
    ranks = np.argsort(np.argsort(hashes))
    whole = lacut.solve(np.c_[ranks[graph.u], ranks[graph.v]], graph.costs, mode="fast")
    assert np.array_equal(labels_of(result, hashes), whole.labels[ranks])


def test_hashed_ids_in_rounds(solve, graph, hashes, check_against_one_machine, kill_a_worker_after):
    u, v, costs = graph.u, graph.v, with_constraints(graph.costs)
    calm = solve(hashes[u], hashes[v], costs, max_edges=len(costs) // 3)
    labels = labels_of(calm, hashes)
    check_against_one_machine(calm, labels, u, v, costs)
    killed = kill_a_worker_after("level 1")
    shaken = solve(hashes[u], hashes[v], costs, max_edges=len(costs) // 3)
    assert killed
    assert np.array_equal(labels_of(shaken, hashes), labels)


def test_a_row_longer_than_a_task_is_split(client):
    leaves = np.arange(1, 1501)
    u, v = np.r_[0 * leaves, leaves], np.r_[leaves, 0 * leaves]
    star = lacut.distributed._rows.Rows.summed(u, v, np.ones(3000), 1501)
    with lacut.distributed._cluster.connected(client, 1000, False) as cluster:
        a = lacut.distributed._rows.assemble(cluster, [client.scatter(star)], "")
    assert a.edges == 1500
    assert max(rows.matrix.nnz for rows in client.gather(a.partitions)) <= 1000


@pytest.mark.parametrize("cost", [1, -1])
def test_a_hub_in_rounds(solve, cost):
    leaves = np.arange(1, 301)
    result = solve(0 * leaves, leaves, np.full(300, cost), max_edges=200)
    assert (result.clusters, result.objective) == ((1, 0) if cost > 0 else (301, -300))


@pytest.mark.parametrize("options", [{}, {"blocks": 2}, {"max_edges": 3}])
@pytest.mark.parametrize(
    "ids", [np.array(["007", "7", "a", "é"]), np.array([0, 7, 2**63, 2**64 - 1], "u8")]
)
def test_ids_stay_as_they_are(solve, ids, options):
    result = solve(ids[[0, 1, 2, 3]], ids[[1, 2, 3, 0]], [-1, 2, -1, 2], **options)
    first, second, third, fourth = labels_of(result, ids)
    assert first == fourth != second == third


def test_ranges_that_never_fit_name_the_setting(solve, graph, hashes, tmp_path):
    with pytest.raises(lacut.distributed.TooLargeError, match="change blocks"):
        solve(hashes[graph.u], hashes[graph.v], graph.costs, blocks=8, max_edges=5000)
    assert [path.name for path in tmp_path.iterdir()] == ["edges.parquet"]


@pytest.mark.parametrize(
    ("v", "costs", "message"),
    [
        ([1, 2, None], [1, 2, 3], "row 2: v is missing"),
        (["1", "2", "0"], [1, 2, 3], "of one kind"),
        ([1, 2, 0], [np.inf, np.inf, -np.inf], "join nodes 2 and 0"),
    ],
)
def test_bad_rows_are_named(solve, v, costs, message):
    with pytest.raises(ValueError, match=message):
        solve([0, 1, 2], v, costs, max_edges=2)
