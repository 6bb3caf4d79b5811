"""The GPU kit's script, at small sizes on the double of the CUDA libraries."""

import os
import re
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent
ON_DOUBLE = {
    "lacut": "tests/lacut_cuda_on_host",
    "lacut_gpu_tests": "tests/lacut_cuda_on_host_tests",
    "lacut_gpu_trial": "tests/lacut_trial_on_host",
}


@pytest.fixture
def kit(build, tmp_path):
    if not (build / ON_DOUBLE["lacut"]).exists():
        pytest.skip("this build has no CUDA")
    (tmp_path / "kit/bin").mkdir(parents=True)
    for name in ("verify", "tables.awk", "tensors.py"):
        (tmp_path / "kit" / name).symlink_to(HERE / name)
    for name, program in ON_DOUBLE.items():
        (tmp_path / "kit/bin" / name).symlink_to(build / program)
    return tmp_path / "kit"


def replace(program, script):
    program.unlink(missing_ok=True)
    program.write_text(f"#!/bin/sh\n{script}\n")
    program.chmod(0o755)


def verify(kit, status, **variables):
    """The sanitizer only starts its program, and the double is the cuSPARSE."""
    replace(kit / "bin/compute-sanitizer", 'shift 4; exec "$@"')
    subprocess.run(["tar", "czf", "programs.tar.gz", "bin"], cwd=kit, check=True)
    path = f"{kit / 'bin'}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "LACUT_CUSPARSE_LIBRARY": "", **variables}
    environment["PYTHON"] = "false"  # since the Python module is not linked with the double
    command = [kit / "verify", "--small", kit.parent / "report"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout


def test_every_step_passes_on_the_double(kit):
    report = verify(kit, 0)
    assert report == (kit.parent / "report/report.md").read_text()
    assert report.endswith("PASSED on a test double on the host, not a GPU.\n")
    assert len(re.findall(r"^\| check .* passed \|$", report, re.M)) == 9
    for mode in ("P", "PD", "fast", "balanced"):
        assert re.search(rf"^\| `{mode}` \| \d+ (\| [\d.]+ ){{5}}\|", report, re.M)
    assert re.search(r"^\| `PD` \| \d{5} \| \| [\d.]+ \| \| [\d.]+ \|", report, re.M)
    assert re.search(r"^\| `segment` \| \d{6} \| [\d.]+ \| [\d.]+ \| \| [\d.]+ \|", report, re.M)
    assert "| two hubs |" in report
    assert "Not run: Python, PyTorch and CuPy.\n" in report
    assert re.search(r"--min-device-edges \d+", report)

    verify(kit, 2)
    assert report == (kit.parent / "report/report.md").read_text()


def test_it_goes_on_after_a_step_that_fails_or_hangs(kit):
    script = (HERE / "verify").read_text().replace('"GPU tests" 90', '"GPU tests" 1')
    (kit / "verify").unlink()
    (kit / "verify").write_text(script)
    (kit / "verify").chmod(0o755)
    replace(kit / "bin/lacut_gpu_tests", "exec sleep 100")
    replace(kit / "bin/lacut", "echo MISMATCH in contraction; exit 1")
    report = verify(kit, 1)
    assert "FAILED: no result within 1 s" in report
    assert "FAILED with status 1: MISMATCH in contraction" in report
    assert re.search(r"the largest graph \| \d+ \| passed", report)
    assert "not a GPU: GPU tests; check plain, PD;" in report.splitlines()[-1]


def test_without_a_gpu_it_says_so_and_fails(kit, build):
    (kit / "bin/lacut_gpu_trial").unlink()
    (kit / "bin/lacut_gpu_trial").symlink_to(build / "tests/lacut_gpu_trial")
    report = verify(kit, 1, CUDA_VISIBLE_DEVICES="")
    assert report.splitlines()[-1].startswith("FAILED: no usable GPU")
