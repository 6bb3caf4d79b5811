"""A local cluster over loopback, with workers in processes of their own."""

import os
import signal
from types import SimpleNamespace

import dask.array as da
import distributed
import numpy as np
import pytest

import lacut

SHAPE = (61, 83)


@pytest.fixture(scope="session")
def offsets():
    return [(1, 0), (0, -1), (3, 0), (0, 3), (-4, 4)]


@pytest.fixture(scope="session")
def client():
    with distributed.Client(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        set_as_default=False,  # or it would stand in wherever the code forgets its own client
    ) as local:
        yield local


@pytest.fixture(scope="session")
def affinities(offsets):
    rng = np.random.default_rng(0)
    points = np.indices(SHAPE).reshape(2, -1, 1)
    truth = (
        ((points - rng.uniform(0, 80, (2, 1, 14))) ** 2).sum(axis=0).argmin(axis=1).reshape(SHAPE)
    )
    same = [truth == np.roll(truth, np.negative(offset), (0, 1)) for offset in offsets]
    return 1 / (1 + np.exp(np.where(same, -1, 1) + rng.normal(0, 0.9, np.shape(same))))


@pytest.fixture(scope="session")
def graph(affinities, offsets, edges_of_image):
    u, v, costs = edges_of_image(affinities, offsets, strides=2)
    return SimpleNamespace(nodes=affinities[0].size, u=u, v=v, costs=costs)


@pytest.fixture
def check_against_one_machine():
    def check(result, labels, u, v, costs):
        is_cut = labels[u] != labels[v]
        assert not is_cut[costs == np.inf].any()
        assert is_cut[costs == -np.inf].all()
        assert result.objective == pytest.approx(costs[is_cut & np.isfinite(costs)].sum())
        assert result.clusters == len(np.unique(labels)) == np.ptp(labels) + 1
        whole = lacut.solve(np.c_[u, v], costs, mode="fast")
        assert result.lower_bound <= whole.objective
        assert result.objective == pytest.approx(whole.objective, rel=0.02)

    return check


@pytest.fixture
def kill_a_worker_after(client, monkeypatch):
    """Gives a list, which holds the worker once it is killed."""
    gather = lacut.distributed._cluster.Cluster.gather
    killed = []

    def arm(step):
        def gather_and_kill(cluster, futures, title):
            results = gather(cluster, futures, title)
            if title.startswith(step):
                killed.append(min(client.run(os.getpid).values()))
                os.kill(killed[0], signal.SIGKILL)
            return results

        monkeypatch.setattr(lacut.distributed._cluster.Cluster, "gather", gather_and_kill)
        return killed

    yield arm
    client.wait_for_workers(2)


@pytest.fixture
def segment(client, offsets):
    def run(affinities, output, client=client, **options):
        if isinstance(affinities, np.ndarray):
            affinities = da.from_array(affinities, (-1, 20, 25))
        return lacut.distributed.segment(
            affinities, offsets, output, strides=2, client=client, **options
        )

    return run
