"""Which GPUs `make` builds for."""

import os
import re
import subprocess

import pytest


@pytest.mark.parametrize(
    ("target", "asked", "has_gpu", "flag"),
    [
        ("all", "", False, "-UCMAKE_CUDA_ARCHITECTURES"),
        ("all", "86;90", False, "'-DCMAKE_CUDA_ARCHITECTURES=86;90'"),
        ("demo", "86", False, "'-DCMAKE_CUDA_ARCHITECTURES=86'"),
        ("demo", "", False, "-DCMAKE_CUDA_ARCHITECTURES=75"),
        ("demo", "", True, "-UCMAKE_CUDA_ARCHITECTURES"),
    ],
)
def test_cmake_is_always_told(root, tmp_path, target, asked, has_gpu, flag):
    (tmp_path / "build").mkdir()
    (tmp_path / "Makefile").symlink_to(root / "Makefile")
    lister = tmp_path / "nvidia-smi"
    lister.write_text(f"#!/bin/sh\necho {'GPU 0: any' if has_gpu else 'No devices were found'}\n")
    lister.chmod(0o755)
    environment = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "CUDAARCHS": asked}
    planned = subprocess.check_output(
        ["make", "-n", target], cwd=tmp_path, env=environment, text=True
    )
    if target == "demo":
        planned = (tmp_path / "build/build.log").read_text()
    assert re.findall(r"cmake --preset release (\S+)", planned) == [flag]
