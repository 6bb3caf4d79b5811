"""The Python package as users get it: a wheel, built from the sdist in a clean environment."""

import os
import shutil
import subprocess
import sys


def test_the_wheel_brings_the_package_and_the_command(root, tmp_path):
    # Without a GPU it leaves out CUDA, which takes minutes to compile and could not run.
    cuda = "ON" if shutil.which("nvidia-smi") else "OFF"
    quicker = f"-DLACUT_CUDA={cuda} -DCMAKE_UNITY_BUILD=ON -DCMAKE_CXX_FLAGS_RELEASE=-O0"
    environment = {**os.environ, "CMAKE_ARGS": quicker, "PYTHONPATH": ""}

    def run(*arguments):
        done = subprocess.run(
            arguments, capture_output=True, text=True, env=environment, cwd=tmp_path
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run(sys.executable, "-m", "build", "--outdir", "dist", root)
    run(sys.executable, "-m", "venv", "clean")
    programs = tmp_path / "clean/bin"
    run(programs / "pip", "install", f"{next(tmp_path.glob('dist/*.whl'))}[distributed]")
    version, objective = run(
        programs / "python",
        "-c",
        "import lacut, lacut.distributed, lacut.compat.rama_py; print(lacut.__version__,"
        " lacut.solve([(0, 1), (1, 2), (0, 2)], [2, 1, -3]).objective)",
    ).split()
    assert float(objective) == -2
    assert run(programs / "lacut", "--version") == f"lacut {version}\n"
