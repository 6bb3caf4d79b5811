"""The command of another system beside this machine's. LACUT_SYSTEM names its preset."""

import json
import os
import subprocess

import pytest

SYSTEM = os.environ.get("LACUT_SYSTEM")
LAUNCHERS = {
    "windows": ["setarch", "-R", "wine"],
    "arm": ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"],
}
KINDS = ("grid2d", "grid3d", "planted", "powerlaw")
MODES = ("fast", "balanced", "P", "PD", "PD+", "D")
TRIANGLE = "ж,b,2\nb,图,1\nж,图,-3\n"
LABELS = "b 0\nж 0\n图 1\n".encode()

pytestmark = pytest.mark.skipif(not SYSTEM, reason="run by `make test-windows` and its like")


def runner(program, folder):
    def run(*arguments, status=0, stdin=b""):
        done = subprocess.run(
            [*program, *map(str, arguments)], cwd=folder, input=stdin, capture_output=True
        )
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture
def ours(command, tmp_path):
    return runner([command], tmp_path)


@pytest.fixture
def theirs(build, tmp_path):
    program = build / SYSTEM / ("lacut.exe" if SYSTEM == "windows" else "lacut")
    return runner([*LAUNCHERS.get(SYSTEM, []), program], tmp_path)


@pytest.fixture
def assert_same(ours, theirs, tmp_path):
    def answer(run, threads, *arguments):
        output = () if "D" in arguments else ("-o", "labels.txt")
        solving = ("solve", *arguments, *output, "--json", "--backend", "cpu", "--threads", threads)
        report = json.loads(run(*solving).stdout)
        labels = output and (tmp_path / "labels.txt").read_bytes()
        return [*map(report.get, ("objective", "lower_bound", "quality", "status")), labels]

    def check(*arguments):
        assert answer(theirs, 3, *arguments) == answer(ours, 2, *arguments), arguments

    return check


@pytest.mark.parametrize("kind", KINDS)
def test_labels_and_bounds_are_the_same(ours, assert_same, kind):
    ours("generate", kind, "--edges", 20_000, "--noise", 1, "-o", "graph.txt")
    for mode in MODES:
        assert_same("graph.txt", "--mode", mode)


def test_so_are_those_of_a_graph_that_fills_slabs(ours, assert_same):
    ours("generate", "grid2d", "--edges", 1_500_000, "-o", "graph.npy")
    assert_same("graph.npy", "--mode", "fast")


def test_so_are_those_of_annealing_lifted_edges_and_absent_pairs(
    assert_same, tmp_path, random_graph
):
    pairs, costs = random_graph
    lines = [f"{u} {v} {cost / 7}\n" for (u, v), cost in zip(pairs, costs, strict=True) if u != v]
    (tmp_path / "lifted.txt").write_text(
        "".join(["LIFTED MULTICUT\n", *lines[:200], "LIFTED\n", *lines[200:]])
    )
    (tmp_path / "sparse.txt").write_text("".join(lines))
    dense = (f"{u} {v} {(u * v + u + v) % 23 - 11.2}\n" for u in range(120) for v in range(u))
    (tmp_path / "dense.txt").write_text("".join(dense))
    for mode in ("fast", "balanced"):
        assert_same("dense.txt", "--mode", mode)
        assert_same("lifted.txt", "--mode", mode)
        assert_same("sparse.txt", "--mode", mode, "--objective", "modularity")
        assert_same("sparse.txt", "--mode", mode, "--absent-cost", -0.1)


def test_exact_proves_the_optimum(theirs, root):
    wheel = (root / "tests/inputs/odd-wheel.txt").read_bytes()
    report = json.loads(theirs("solve", "-", "--mode", "exact", "--json", stdin=wheel).stdout)
    assert report["status"] == "optimal"


def test_paths_outside_ascii(theirs, tmp_path):
    folder = tmp_path / "données 图"
    folder.mkdir()
    (folder / "граф😀.csv").write_text(TRIANGLE, encoding="utf-16")
    theirs("solve", f"{folder.name}/граф😀.csv", "-o", folder / "метки.txt")
    assert (folder / "метки.txt").read_bytes() == LABELS
    theirs("convert", folder / "граф😀.csv", folder / "图.mtx")
    assert (folder / "图.mtx.ids.csv").exists()
    assert "нет.csv: cannot open it" in theirs("solve", "нет.csv", status=1).stderr.decode()


def test_standard_streams_are_binary(ours, theirs, tmp_path):
    generating = ("generate", "planted", "--edges", 2000, "--to", "npy", "-o", "-")
    array = ours(*generating).stdout
    assert all(byte in array for byte in b"\n\r\x1a")
    assert theirs("convert", "-", "-", "--to", "npy", stdin=array).stdout == array
    assert theirs("solve", "-", "-o", "-", stdin=TRIANGLE.encode()).stdout == LABELS
    theirs("solve", "-", "-o", "NUL" if SYSTEM == "windows" else os.devnull, stdin=array)
    assert not list(tmp_path.iterdir())


def test_an_output_is_replaced_whole_or_not_at_all(theirs, tmp_path):
    (tmp_path / "graph.csv").write_text(TRIANGLE, encoding="utf-8")
    labels = tmp_path / "метки.txt"
    labels.write_text("old, and longer than the new content")
    theirs("solve", "-", "-o", labels.name, stdin=b"a b nonsense\n" * 3, status=1)
    assert labels.read_text().startswith("old")
    theirs("solve", "graph.csv", "-o", labels.name)
    assert labels.read_bytes() == LABELS
    again = "GRAPH.csv" if SYSTEM == "windows" else "./graph.csv"
    assert b"named twice" in theirs("solve", "graph.csv", "-o", again, status=1).stderr
    assert sorted(file.name for file in tmp_path.iterdir()) == ["graph.csv", labels.name]
