"""The context of a step, and the steps for the masked product and the messages."""

import numpy as np
import pytest
from scipy import sparse

import lacut


@pytest.fixture(scope="module")
def graph():
    return lacut.generate("grid2d", edges=3000, noise=1.5)


def walks(a, hops):
    attraction = sparse.csr_array(a > 0).astype(float)
    product = attraction
    for _ in range(hops - 1):
        product = product @ attraction
    return product.multiply(a < 0)


def contracted(graph, labels):
    u, v = labels[graph.edges].T
    kept, order = (u != v) & (u >= 0) & (v >= 0), labels.max() + 1
    half = sparse.coo_array((graph.costs[kept], (u[kept], v[kept])), (order, order))
    return (half + half.T).toarray()


@pytest.mark.parametrize("mode", ["P", "PD"])
def test_the_context_maps_the_input_to_each_level(graph, mode):
    seen = []

    def contract(a, k, context):
        # Before its restart, PD has reparametrised costs and chords.
        expected = contracted(graph, context.labels)
        assert a.shape == expected.shape
        seen.append((context, np.allclose(a.toarray() / context.scale, expected, atol=1e-9)))
        return k.T @ a @ k

    lacut.solve(graph, mode=mode, steps={"contract": contract})
    contexts, are_plain = zip(*seen, strict=True)
    assert (contexts[0].labels == np.arange(len(graph.names))).all()
    assert (np.diff([context.level for context in contexts]) > 0).all()
    assert any((context.labels == -1).any() for context in contexts)
    assert are_plain[-1]
    assert all(are_plain) == (mode == "P")


def test_the_context_counts_must_links_and_nodes_without_edges():
    seen = []

    def select(a, *, context):
        seen.append(context)
        return np.arange(a.shape[0])

    lacut.solve([(7, 9), (9, 50_000)], [np.inf, 1], mode="P", steps={"select": select})
    (context,) = seen
    assert context.labels[[0, 7, 9, 50_000]].tolist() == [-1, 0, 0, 1]


def test_a_select_that_joins_nothing_is_not_called_again(graph):
    calls = []

    def select(a):
        calls.append(a.shape[0])
        return lacut.matching(a) if len(calls) < 3 else np.arange(a.shape[0])

    lacut.solve(graph, mode="PD", steps={"select": select})
    assert len(calls) == 3


def test_a_right_masked_product_changes_nothing_and_an_empty_one_finds_no_cycles(graph):
    plain = lacut.solve(graph, mode="PD+")
    own = lacut.solve(graph, mode="PD+", steps={"conflicted_walks": walks})
    assert (own.labels == plain.labels).all()
    assert own.lower_bound == plain.lower_bound
    blind = lacut.solve(graph, mode="D", steps={"conflicted_walks": lambda a, hops: 0 * a})
    assert blind.lower_bound == lacut.solve(graph, mode="P").lower_bound < plain.lower_bound


def test_check_compares_a_masked_product_on_every_level(graph, tmp_path):
    report = lacut.check(graph, steps={"conflicted_walks": walks})
    assert report.agrees
    assert len({row.level for row in report.operations}) > 3

    def wrong_later(a, hops, context):
        return walks(a, hops) * (2 if context.level == 2 else 1)

    report = lacut.check(graph, steps={"conflicted_walks": wrong_later}, operands=tmp_path)
    assert report.mismatch.startswith("conflicted walks at level 2: W(")
    assert (tmp_path / "W-reference.mtx").exists()
    idle = lacut.check(
        graph,
        steps={"conflicted_walks": walks},
        tuning={"iterations": 0, "contracted_iterations": 0},
    )
    assert not idle.agrees
    assert "never called" in idle.incomplete


def test_the_bound_is_that_of_the_multipliers(graph):
    bounds = []

    def messages(a, triangles, context):
        passed = lacut.pass_messages(a, triangles)
        if context.level == 0:
            bounds.append(passed.lower_bound / context.scale)
        return passed.multipliers

    result = lacut.solve(graph, mode="PD", steps={"messages": messages}, certificate=True)
    assert result.lower_bound == pytest.approx(max(bounds), rel=1e-8)
    assert result.lower_bound > lacut.solve(graph, mode="P").lower_bound + 10
    assert result.certificate.lower_bound == pytest.approx(result.lower_bound, rel=1e-14)


@pytest.mark.parametrize("first_bad_call", [0, 1, 4])
def test_no_multipliers_make_the_bound_wrong(random_graph, first_bad_call):
    rng, calls = np.random.default_rng(0), []

    def messages(a, triangles):
        calls.append(len(triangles))
        if len(calls) <= first_bad_call:
            return lacut.pass_messages(a, triangles).multipliers
        return rng.normal(size=triangles.shape) * a.max() / 20

    result = lacut.solve(*random_graph, mode="D", steps={"messages": messages}, certificate=True)
    assert len(calls) == 15
    assert lacut.verify(*random_graph, result.certificate).lower_bound == result.lower_bound


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ({"messages": lambda a, t: np.ones(3)}, "must have the shape"),
        ({"messages": lambda a, t: np.full(t.shape, np.nan)}, '"messages" gave -?nan'),
        ({"messages": lambda a, t: np.full(t.shape, 1e15)}, r"less than 2\^52"),
        ({"conflicted_walks": lambda a, h: a}, "counts no walks"),
        ({"conflicted_walks": lambda a, h: a[:5, :5]}, "gave 5 rows"),
        ({"conflicted_walks": walks, "cycles": lacut.conflicted_cycles}, "replaces the search"),
    ],
)
def test_a_malformed_result_names_its_step(graph, steps, message):
    with pytest.raises(ValueError, match=message):
        lacut.solve(graph, mode="D", steps=steps)


def test_tuning_that_a_mode_ignores_is_named(cli, random_graph):
    with pytest.warns(UserWarning, match='"fast" ignores the tuning of cycle_length') as caught:
        lacut.solve(*random_graph, mode="fast", tuning={"cycle_length": 5})
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="of iterations$"):
        lacut.solve(*random_graph, mode="P", tuning={"iterations": 3, "matching_floor": 0})
    flags = ("solve", "-", "--handshake-rounds", "2", "--mode")
    assert "mode D ignores --handshake-rounds" in cli(*flags, "D", input="0 1 -1\n").stderr
    assert not cli(*flags, "P", input="0 1 -1\n").stderr
