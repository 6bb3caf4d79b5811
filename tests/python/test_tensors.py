"""The conversion of tensors on a CUDA device.

There is no GPU here, so NumPy arrays stand in for CuPy's, and a solve on the host for the one on
the device. The GPU kit runs the real libraries.
"""

import sys
from contextlib import contextmanager
from types import SimpleNamespace

import array_api_compat
import numpy as np
import pytest

import lacut
from lacut import _core, _device, _pixels, _solve


@pytest.fixture
def cupy(monkeypatch):
    """All arrays lie on device 1, and the current one is 0."""
    seen = SimpleNamespace(current=0, calls=[], allocated_on=set())

    @contextmanager
    def select(number):
        before, seen.current = seen.current, number
        yield
        seen.current = before

    class Array(np.ndarray):
        device = SimpleNamespace(id=1)

    def empty(shape, dtype, device):
        seen.allocated_on.add(seen.current)
        return np.empty(shape, dtype).view(Array)

    def solve_on_device(u, v, costs, found, options, initial, callback, stream):
        seen.calls.append((seen.current, stream))
        raw = _core.solve(_core.from_edges(u, v, costs, len(found)), options, initial, callback)
        found[...] = raw.labels
        return raw

    def asarray(values, device):
        seen.allocated_on.add(seen.current)
        return values.view(Array)

    def current_stream():
        return SimpleNamespace(ptr=70 + seen.current)

    xp = SimpleNamespace(**{**vars(np), "empty": empty, "asarray": asarray})
    cuda = SimpleNamespace(Device=select, get_current_stream=current_stream)
    monkeypatch.setitem(sys.modules, "cupy", SimpleNamespace(cuda=cuda))
    monkeypatch.setattr(array_api_compat, "array_namespace", lambda *_: xp)
    monkeypatch.setattr(array_api_compat, "device", lambda array: array.device)
    monkeypatch.setattr(array_api_compat, "is_cupy_array", lambda array: isinstance(array, Array))
    for module in (_device, _solve):
        monkeypatch.setattr(module, "is_on_cuda", lambda array: isinstance(array, Array))
    monkeypatch.setattr(_core, "solve_on_device", solve_on_device)
    seen.array = lambda values: values.view(Array)
    return seen


def test_all_happens_on_the_inputs_device_after_its_current_stream(cupy, random_graph):
    result = lacut.solve(*map(cupy.array, random_graph), mode="fast")
    assert cupy.calls == [(1, 71)]
    assert cupy.allocated_on == {1}
    assert cupy.current == 0
    expected = lacut.solve(*random_graph, mode="fast")
    assert np.array_equal(result.labels, expected.labels)
    assert np.array_equal(result.cut, expected.cut)


def test_an_edge_index_and_probabilities_are_taken_as_on_the_host(cupy, random_graph):
    edge_index = random_graph[0].T
    chances = np.random.default_rng(1).random(edge_index.shape[1], np.float32)
    options = {"mode": "PD", "probabilities": True, "bias": 0.4}
    result = lacut.solve(cupy.array(edge_index), cupy.array(chances), **options)
    expected = lacut.solve(edge_index, chances, **options)
    assert len(cupy.calls) == 1
    assert (result.objective, result.lower_bound) == (expected.objective, expected.lower_bound)
    assert np.array_equal(result.labels, expected.labels)
    with pytest.raises(ValueError, match="is no probability"):
        lacut.solve(cupy.array(edge_index), cupy.array(chances + 1), **options)


def test_an_image_is_segmented_where_it_lies(cupy, monkeypatch):
    on_device = type(cupy.array(np.empty(0)))
    streams = []

    class Image(_core.Image):
        def __init__(self, values, *arguments):
            assert isinstance(values, on_device) == arguments[-1]
            super().__init__(values, *arguments[:-1], False)

        def set_stream(self, stream):
            streams.append(stream)

    rng = np.random.default_rng(0)
    affinities = rng.random((3, 2, 20, 30))[..., ::-1]
    given = {"mask": rng.random((3, 20, 30)) < 2, "seeds": 1 * (rng.random((3, 20, 30)) < 0.01)}
    given["superpixels"] = np.arange(1800).reshape(3, 20, 30) // 2 + 1
    options = {"offsets": [(0, 1), (1, 0)], "min_size": 5, "batch": True}
    expected = lacut.segment(affinities, **given, **options)

    monkeypatch.setattr(_pixels, "is_on_cuda", lambda array: isinstance(array, on_device))
    monkeypatch.setattr(_core, "Image", Image)
    array_api_compat.array_namespace().ascontiguousarray = lambda array: cupy.array(array.copy())
    given["seeds"] = cupy.array(given["seeds"])
    labels = lacut.segment(cupy.array(affinities), **given, **options)
    assert isinstance(labels, on_device)
    assert np.array_equal(labels, expected)
    assert (streams, cupy.allocated_on, cupy.current) == ([71] * 3, {1}, 0)
