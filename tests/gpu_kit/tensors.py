"""tensors.py numpy|torch|cupy first|last: lacut on that library's arrays, in that order of import.

It exits with 77 if the library is not installed, or sees no GPU.
"""

import importlib
import importlib.util
import sys
from unittest.mock import MagicMock

SKIPPED = 77


def import_lacut():
    """SciPy is too large for the kit, and tensors do not use it."""
    if importlib.util.find_spec("scipy") is not None:
        return importlib.import_module("lacut")
    sys.modules["scipy"] = MagicMock(**{"sparse.issparse.return_value": False})
    try:
        return importlib.import_module("lacut")
    finally:
        del sys.modules["scipy"]


class Torch:
    def __init__(self, torch):
        self.xp = torch
        self.devices = torch.cuda.device_count()

    def upload(self, array, device):
        return self.xp.as_tensor(array, device=f"cuda:{device}")

    def download(self, tensor):
        return tensor.cpu().numpy(), tensor.device.index

    def side_stream(self, device):
        return self.xp.cuda.stream(self.xp.cuda.Stream(device))

    def current_device(self):
        return self.xp.cuda.current_device()

    def sum_of_sparse_square(self):
        a = self.xp.eye(4, device="cuda").to_sparse_csr()
        return float((a @ a).values().sum())


class CuPy:
    def __init__(self, cupy):
        self.xp = cupy
        self.devices = cupy.cuda.runtime.getDeviceCount() if cupy.is_available() else 0

    def upload(self, array, device):
        with self.xp.cuda.Device(device):
            return self.xp.asarray(array)

    def download(self, tensor):
        return tensor.get(), tensor.device.id

    def side_stream(self, device):
        return self.xp.cuda.Stream(non_blocking=True)

    def current_device(self):
        return self.xp.cuda.Device().id

    def sum_of_sparse_square(self):
        a = importlib.import_module("cupyx.scipy.sparse").eye(4, format="csr")
        return float((a @ a).data.sum())


def solve_on(library, lacut):
    np = importlib.import_module("numpy")
    graph = lacut.generate("grid2d", edges=1_000_000)
    edges, costs = np.array(graph.edges), np.array(graph.costs)
    chances = 1 / (1 + np.exp(-costs))

    def require_same(result, device, *arrays, **options):
        expected = lacut.solve(*arrays, mode="PD", backend="cpu", **options)
        labels, their_device = library.download(result.labels)
        assert (result.backend, result.notes) == ("cuda", [])
        assert (their_device, library.current_device()) == (device, 0)
        assert np.array_equal(labels, expected.labels)
        assert result.lower_bound == expected.lower_bound

    for device in sorted({0, library.devices - 1}):
        arrays = library.upload(edges.T.copy(), device), library.upload(chances, device)
        result = lacut.solve(*arrays, mode="PD", probabilities=True)
        require_same(result, device, edges, chances, probabilities=True)

    with library.side_stream(0):
        arrays = library.upload(edges, 0), library.upload(costs, 0)
        late = arrays[1]
        for _ in range(2000):  # the stream is still busy with these when the call begins
            late = -late
        require_same(lacut.solve(arrays[0], late, mode="PD"), 0, edges, costs)


def segment_on(library, lacut):
    np = importlib.import_module("numpy")
    rng = np.random.default_rng(0)
    boxes = np.add.outer(np.arange(600) // 23 * 100, np.arange(700) // 31)
    offsets = [(1, 0), (0, 1), (4, 0), (0, 4)]
    same = [boxes == np.roll(boxes, np.negative(offset), (0, 1)) for offset in offsets]
    logits = (np.where(same, 2, -2) + rng.normal(0, 1, (4, 600, 700))).astype(np.float16)
    shades = np.where(same[0] & same[1], 20, 240).astype(np.uint8)
    mask = rng.random(boxes.shape) < 0.99
    for call, arrays, options in (
        (lacut.segment, {"affinities": logits, "mask": mask}, {"logits": True, "min_size": 9}),
        (lacut.segment, {"affinities": logits, "superpixels": boxes + 1}, {"logits": True}),
        (lacut.segment_boundaries, {"boundaries": shades, "seeds": 1 * (boxes == 3)}, {}),
    ):
        expected = call(offsets=offsets, backend="cpu", **arrays, **options)
        uploaded = {name: library.upload(array, 0) for name, array in arrays.items()}
        labels, _ = library.download(call(offsets=offsets, backend="cuda", **uploaded, **options))
        assert np.array_equal(labels, expected)


def main(name, order):
    for needed in (name, "numpy"):
        if importlib.util.find_spec(needed) is None:
            print(f"{needed} is not installed")
            return SKIPPED
    if order == "first":
        importlib.import_module(name)
    lacut = import_lacut()
    usable = lacut.backends()
    if name == "numpy":
        graph = lacut.generate("grid2d", edges=1_000_000)
        found, expected = (lacut.solve(graph, mode="PD", backend=on) for on in ("cuda", "cpu"))
        assert (found.labels == expected.labels).all()
        return 0
    library = {"torch": Torch, "cupy": CuPy}[name](importlib.import_module(name))
    if library.devices == 0:
        print(f"this {name} sees no GPU")
        return SKIPPED
    assert "cuda" in usable
    solve_on(library, lacut)
    segment_on(library, lacut)
    assert library.sum_of_sparse_square() == 4, "the library's own cuSPARSE is broken"
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
