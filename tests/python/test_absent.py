"""A cost for the pairs that are not listed, against the formed matrix and against igraph."""

import dataclasses
import json
import pickle
import tracemalloc

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import lacut


def random_weights(seed, nodes, is_signed):
    random = np.random.default_rng(seed)
    weights = random.integers(1, 4, (nodes, nodes)) * (random.random((nodes, nodes)) < 4 / nodes)
    upper = np.triu(weights * (random.choice([1, 1, -1], weights.shape) if is_signed else 1), 1)
    return (upper + upper.T).astype(float)


def formed(a, options):
    if "absent_cost" in options:
        return np.where(a != 0, a, options["absent_cost"])
    if options["objective"] == "cpm":
        sizes = options["node_sizes"]
        return a - options["resolution"] * np.outer(sizes, sizes)
    costs = a.copy()
    for sign in (1, -1):
        degrees = np.maximum(sign * a, 0).sum(axis=1)
        costs -= sign * options["resolution"] * np.outer(degrees, degrees) / max(degrees.sum(), 1)
    return costs


def models(nodes):
    return [
        {"absent_cost": -0.5},
        {"objective": "cpm", "resolution": 0.1, "node_sizes": 1 + np.arange(nodes) % 3},
        {"objective": "modularity", "resolution": 1.5},
    ]


@pytest.mark.parametrize("seed", range(8))
def test_each_mode_agrees_with_the_formed_matrix(seed):
    a = random_weights(seed, 14, seed % 2)
    for options in models(len(a)):
        costs = formed(a, options)
        optimum = lacut.solve(costs, mode="exact").objective
        for mode in ("fast", "balanced", "PD", "exact"):
            result = lacut.solve(a, mode=mode, **options)
            assert result.objective == pytest.approx(lacut.evaluate(costs, result.labels).objective)
            assert result.lower_bound - 1e-7 <= optimum <= result.objective + 1e-7
        assert (result.status, result.objective) == ("optimal", pytest.approx(optimum))


def test_paths_of_three_nodes_are_proven_without_forming_all_pairs():
    paths = 300
    edges = [(3 * path + step, 3 * path + step + 1) for path in range(paths) for step in (0, 1)]
    result = lacut.solve(edges, absent_cost=-1)
    assert result.status == "optimal"
    assert result.lower_bound == lacut.solve(edges, absent_cost=-1, mode="fast").lower_bound + paths


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_from_near_pairs_is_valid(seed):
    """Lone nodes bring a small problem past the size up to which it is formed."""
    a = random_weights(seed, 14, seed % 2)
    small = lacut.solve(a, mode="exact", absent_cost=-0.5)
    large = lacut.solve(np.pad(a, (0, 700)), absent_cost=-0.5)
    trivial = lacut.solve(np.pad(a, (0, 700)), absent_cost=-0.5, mode="fast").lower_bound
    assert trivial < large.lower_bound <= small.objective - 0.5 * (714 * 713 - 14 * 13) / 2


def test_one_answer_for_any_threads_back_end_and_order():
    graph = lacut.generate("planted", edges=4000)
    order = np.random.default_rng(0).permutation(len(graph.costs))
    options = {"objective": "modularity", "mode": "fast"}
    expected = lacut.solve(graph, threads=1, **options)
    for backend in lacut.backends():
        result = lacut.solve(
            graph.edges[order], graph.costs[order], backend=backend, threads=3, **options
        )
        assert np.array_equal(result.labels, expected.labels)


def test_modularity_is_igraphs_with_self_loops_and_without_weights():
    network = igraph.Graph.Famous("Zachary")
    assert lacut.solve(
        nx.Graph(network.get_edgelist()), objective="modularity", mode="exact"
    ).quality_bound == pytest.approx(0.4197896, abs=1e-6)
    network.add_edges([(0, 0), (5, 5)])
    result = lacut.solve(network, objective="modularity", mode="fast")
    assert result.quality == pytest.approx(network.modularity(result.labels))
    assert (
        lacut.evaluate(network.get_edgelist(), result.labels, objective="modularity").quality
        == result.quality
    )
    assert all(
        part.is_connected() for part in igraph.VertexClustering(network, result.labels).subgraphs()
    )


def test_constraints_and_initial_labels():
    path = [(i, i + 1) for i in range(999)]
    costs = np.ones(999)
    costs[:40], costs[500] = np.inf, -np.inf
    result = lacut.solve(path, costs, absent_cost=-1)
    assert len(set(result.labels[:41])) == 1
    assert result.labels[500] != result.labels[501]
    assert (
        lacut.solve(path, costs, absent_cost=-1, mode="fast", init=result.labels).objective
        <= result.objective
    )
    with pytest.raises(ValueError, match="lifted"):
        lacut.solve(path, costs, absent_cost=-1, lifted_edges=[(0, 9)], lifted_costs=[1])


def test_the_command_takes_two_columns(cli, tmp_path):
    (tmp_path / "pairs").write_text("from,to\na,b\nb,c\na,c\nc,d\nd,e\ne,f\nd,f\n")
    report = json.loads(
        cli("solve", "pairs", "--objective", "modularity", "-o", "labels", "--json").stdout
    )
    assert report["quality"] == pytest.approx(5 / 14)
    assert report["quality_bound"] >= report["quality"]
    assert (
        json.loads(cli("eval", "pairs", "labels", "--objective", "modularity", "--json").stdout)[
            "quality"
        ]
        == report["quality"]
    )
    assert "--resolution" in cli("solve", "pairs", "--objective", "cpm", status=2).stderr


def test_cluster_editing_of_any_size(cli, tmp_path):
    (tmp_path / "small").write_text("p cep 5 2\n1 2\n2 3\n")
    assert (
        json.loads(cli("solve", "small", "--json").stdout)["edges"]
        == len(lacut.read_graph(tmp_path / "small").costs)
        == 10
    )
    (tmp_path / "large").write_text("p cep 30000 2\n1 2\n2 3\n")
    objective = 1 - (30000 * 29999 // 2 - 2)
    assert (
        json.loads(cli("solve", "large", "--json", "--mode", "fast").stdout)["objective"]
        == objective
    )
    assert lacut.solve(lacut.read_graph(tmp_path / "large"), mode="fast").objective == objective
    assert "20000 nodes" in cli("solve", "large", "--mode", "exact", status=1).stderr


def test_a_file_of_cluster_editing_is_only_formed_when_its_arrays_are_asked_for(tmp_path):
    (tmp_path / "path").write_text("p cep 2000 2\n1 2\n2 3\n")
    tracemalloc.start()
    graph = lacut.read_graph(tmp_path / "path")
    result = lacut.solve(graph, mode="fast")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2e6
    assert result.objective == 1 - (2000 * 1999 // 2 - 2)

    (tmp_path / "small").write_text("p cep 3 2\n1 2\n2 3\n")
    graph = lacut.read_graph(tmp_path / "small")
    assert lacut.solve(graph).cut.shape == (3,)
    assert pickle.loads(pickle.dumps(graph)).costs.tolist() == [1, -1, 1]
    assert lacut.solve(dataclasses.replace(graph, costs=-np.ones(3))).objective == -3
    graph.costs[1] = -5
    assert lacut.solve(graph).objective == -4


def test_node_sizes_go_by_name_wherever_nodes_have_names(tmp_path):
    weights = pd.DataFrame([[0, 2, 0], [2, 0, 2], [0, 2, 0]], [7, 8, 9], [7, 8, 9])
    (tmp_path / "edges").write_text("7 8 2\n8 9 2\n")
    by_name = {9: 1, 8: 1, 7: 5}
    for graph in (weights, lacut.read_graph(tmp_path / "edges")):
        for sizes in (by_name, pd.Series(by_name), pd.Series([5, 1, 1])):
            result = lacut.solve(graph, objective="cpm", resolution=1, node_sizes=sizes)
            assert result.labels.tolist() == [0, 1, 1]
        with pytest.raises(ValueError, match="every node"):
            lacut.solve(graph, objective="cpm", resolution=1, node_sizes={7: 1})
