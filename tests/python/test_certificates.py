"""Certificates in Python, on the command line, and by the second definition of their format."""

import gzip
import json
import pickle
import re
import runpy
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import lacut


@pytest.fixture
def second_opinion(root, capsys):
    main = runpy.run_path(str(root / "docs/examples/verify.py"))["main"]

    def bound(graph, proof):
        main(str(graph), str(proof))
        return float(capsys.readouterr().out)

    return bound


def write_multicut(path, seed):
    """With gaps in the ids, and by the seed with fractions, constraints or huge costs."""
    rng = np.random.default_rng(seed)
    edges = 3 * rng.integers(-5, 35, (50 + 9 * seed, 2))
    costs = rng.integers(-4, 7, len(edges)) + (seed % 2) * rng.normal(size=len(edges))
    alike = edges[:, 0] % 2 == edges[:, 1] % 2
    hard = [0, np.inf, 1e20][seed // 2 % 3]
    costs = np.where(hard > 0, np.r_[np.where(alike, hard, -hard)[:5], costs[5:]], costs)
    rows = [f"{u + 15} {v + 15} {float(c)!r}\n" for (u, v), c in zip(edges, costs, strict=True)]
    path.write_text("MULTICUT\n" + "".join(rows))


def test_both_definitions_give_the_bound_of_the_solve(cli, tmp_path, second_opinion):
    words = set()
    for seed in range(18):
        write_multicut(tmp_path / "g", seed)
        mode = ("balanced", "balanced", "PD", "D", "fast")[seed % 5]
        solved = json.loads(
            cli("solve", "g", "--mode", mode, "--certificate", "p.gz", "--json").stdout
        )
        bound = json.loads(cli("verify", "g", "p.gz", "--json").stdout)["lower_bound"]
        assert (
            bound == solved["certified_bound"] == second_opinion(tmp_path / "g", tmp_path / "p.gz")
        )
        assert bound == pytest.approx(solved["lower_bound"], rel=1e-15)
        words.update(
            re.findall("[a-z-]{4,}", gzip.decompress((tmp_path / "p.gz").read_bytes()).decode())
        )
    assert {"hard", "must-link", "dominant", "total"} <= words


def test_both_definitions_treat_forgeries_alike(tmp_path, second_opinion):
    rng = np.random.default_rng(0)
    outcomes = []
    for seed in range(6):
        write_multicut(tmp_path / "g", seed)
        graph = lacut.read_graph(tmp_path / "g")
        lacut.solve(graph, certificate=True).certificate.write(tmp_path / "p")
        honest = (tmp_path / "p").read_text().replace("round total", "round components")
        numbers = list(re.finditer(r"\d+", honest))
        for _ in range(40):
            one = numbers[rng.integers(len(numbers))]
            forged = f"{honest[: one.start()]}{rng.integers(45)}{honest[one.end() :]}"
            (tmp_path / "p").write_text(forged)
            try:
                bound = lacut.verify(graph, tmp_path / "p").lower_bound
            except ValueError:
                with pytest.raises(SystemExit, match="line"):
                    second_opinion(tmp_path / "g", tmp_path / "p")
                outcomes.append("refused")
            else:
                assert second_opinion(tmp_path / "g", tmp_path / "p") == bound
                outcomes.append("valid")
    assert min(outcomes.count("refused"), outcomes.count("valid")) > 40


def test_the_manuals_certificate_proves_what_it_says(root, cli, tmp_path):
    page = (root / "docs/certificates.md").read_text()
    (tmp_path / "p").write_text(re.search(r"```text\n(.*?)```", page, re.DOTALL)[1])
    (tmp_path / "g").write_text("MULTICUT\n0 1 2\n1 2 1\n0 2 -3\n")
    script = [sys.executable, "-I", "-S", root / "docs/examples/verify.py", "g", "p"]
    assert subprocess.check_output(script, cwd=tmp_path, text=True) == "-2.0\n"
    cli("solve", "g", "-o", "labels")
    found = json.loads(cli("verify", "g", "p", "--labels", "labels", "--json").stdout)
    assert [found[key] for key in ("objective", "gap", "status")] == [-2, 0, "optimal"]
    assert "lower bound  -2\n" in cli("verify", "g", "p").stdout
    assert "g: line 1: this is no certificate" in cli("verify", "g", "g", status=1).stderr
    assert "named twice" in cli("solve", "g", "--certificate", "g", status=1).stderr


def test_cluster_editing_from_a_file(root, cli):
    path = root / "tests/inputs/cluster-editing.gr"
    solved = json.loads(cli("solve", path, "--certificate", "p", "--json").stdout)
    assert (
        json.loads(cli("verify", path, "p", "--json").stdout)["lower_bound"]
        == solved["lower_bound"]
    )
    graph = lacut.read_graph(path)
    assert len(lacut.solve(graph, certificate=True).certificate.decided) == len(graph.edges)


@pytest.mark.parametrize(
    "keywords",
    [
        {},
        {"num_nodes": 70},
        {"lifted_edges": [(0, 9), (3, 4)], "lifted_costs": [5, -2]},
        {"objective": "cpm", "resolution": 0.25, "node_sizes": np.arange(60) % 3},
        {"probabilities": True, "bias": 0.4},
    ],
)
def test_verify_check_and_evaluate_take_the_keywords_of_solve(random_graph, keywords):
    edges, costs = random_graph
    costs = (costs + 5) / 12 if "bias" in keywords else costs
    result = lacut.solve(edges, costs, mode="PD", certificate=True, **keywords)
    found = lacut.verify(edges, costs, result.certificate, labels=result.labels, **keywords)
    assert found.lower_bound == pytest.approx(result.lower_bound, rel=1e-12)
    assert found.objective == pytest.approx(result.objective, rel=1e-12)
    assert lacut.evaluate(edges, costs, result.labels, **keywords).objective == result.objective
    report = lacut.check(edges, costs, mode="P", **keywords)
    assert report.agrees
    assert report.operations[0].nodes == len(result.labels)


def test_decided_edges_follow_the_input():
    network = nx.Graph()
    network.add_weighted_edges_from([("a", "b", 2), ("a", "c", -3), ("b", "c", 1), ("c", "d", 4)])
    result = lacut.solve(network, certificate=True)
    proof = result.certificate
    assert lacut.verify(network, proof, labels=result.labels).status == "optimal"
    assert proof.decided[3]
    is_cut = np.array([edge in result.cut for edge in network.edges])
    assert (is_cut == (proof.reparametrised_costs < 0))[proof.decided].all()
    matrix = sparse.csr_array(nx.to_numpy_array(network))
    assert len(lacut.solve(matrix, certificate=True).certificate.edges) == 4

    assert lacut.solve(network).certificate is None
    with pytest.raises(TypeError, match="certificate=True"):
        lacut.verify(network, lacut.solve(network).certificate)
    with pytest.raises(TypeError, match="use its `write`"):
        pickle.dumps(result)
    with pytest.raises(ValueError, match="it is for 4 nodes, and the graph has 2"):
        lacut.verify([(0, 1)], [1], proof)
