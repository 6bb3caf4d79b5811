"""The libraries that are opened at run time. Each case needs a process of its own."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import suitesparse_graphblas

PACKAGED = next(
    Path(suitesparse_graphblas.__file__).parents[1].glob("suitesparse*.libs/libgraphblas*")
)
OURS = "assert lacut.check(lacut.generate('grid2d', edges=2000), backend='graphblas').agrees"
THEIRS = """
import graphblas
a = graphblas.Matrix.from_coo([0, 1], [1, 0], 2.0)
assert (a @ a).new()[0, 0] == 4"""


def python(script, **variables):
    done = subprocess.run(
        [sys.executable, "-c", script],
        env={**os.environ, **variables},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_solve_on_the_cpu_opens_neither():
    loaded = python("""if True:
        import lacut
        lacut.solve(lacut.generate("grid2d", edges=200_000), mode="fast", backend="cpu")
        print(open("/proc/self/maps").read())""")
    assert "_core" in loaded
    assert "libgraphblas" not in loaded
    assert "libcusparse" not in loaded


def test_without_a_driver_a_list_of_the_back_ends_leaves_cusparse_to_others():
    script = "import lacut; print(lacut.backends(), open('/proc/self/maps').read())"
    loaded = python(script, CUDA_VISIBLE_DEVICES="")
    assert "libgraphblas" in loaded
    assert "libcusparse" not in loaded


@pytest.mark.parametrize("steps", [(OURS, THEIRS, OURS), (THEIRS, OURS, THEIRS)])
def test_python_graphblas_shares_its_library_whoever_starts_it(steps):
    python("\n".join(["import lacut", *steps]), LACUT_GRAPHBLAS_LIBRARY=str(PACKAGED))


@pytest.mark.parametrize(
    ("file", "fault"),
    [
        ("/no/such.so", "No such file"),
        (str(next(PACKAGED.parent.glob("libgomp*"))), "has no GrB_init"),
    ],
)
def test_a_named_file_is_the_only_one_tried(cli, root, file, fault):
    environment = {**os.environ, "LACUT_GRAPHBLAS_LIBRARY": file, "LACUT_CUSPARSE_LIBRARY": file}
    listed = json.loads(cli("backends", "--json", env=environment).stdout)
    assert [backend["name"] for backend in listed if backend["usable"]] == ["cpu", "reference"]
    graph = root / "docs/examples/friends.csv"
    error = cli("solve", graph, "--backend", "graphblas", env=environment, status=1).stderr
    assert "LACUT_GRAPHBLAS_LIBRARY" in error
    assert fault in error


def test_auto_passes_over_a_device_without_cusparse_and_says_so(build, root):
    on_double = build / "tests/lacut_cuda_on_host"
    if not on_double.exists():
        pytest.skip("this build has no CUDA")
    solving = [
        on_double,
        "solve",
        root / "docs/examples/friends.csv",
        "--min-device-edges",
        "1",
        "--json",
    ]
    assert json.loads(subprocess.check_output(solving))["backend"] == "cuda"
    environment = {**os.environ, "LACUT_CUSPARSE_LIBRARY": "/no/such.so"}
    report = json.loads(subprocess.check_output(solving, env=environment))
    assert (report["backend"], report["objective"]) == ("cpu", -8)
    assert "no usable cuSPARSE" in report["notes"][-1]


def test_backends_says_whether_exact_is_there(cli):
    assert "Clp" in json.loads(cli("backends", "--json").stdout)[0]["exact"]["detail"]
    assert cli("backends").stdout.splitlines()[-1].startswith("mode exact")


def test_threadpoolctl_and_openmps_variable_set_the_threads():
    script = """if True:
        import lacut, threadpoolctl
        with threadpoolctl.threadpool_limits(5):
            print(lacut.solve([(0, 1)], [1.0]).threads)
        print(lacut.solve([(0, 1)], [1.0]).threads)"""
    assert python(script, OMP_NUM_THREADS="3").split() == ["5", "3"]
