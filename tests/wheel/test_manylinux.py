"""The wheel of `make wheel`, in a root folder that holds only glibc 2.28 and Python."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

PYTHON = "{}.{}".format(*sys.version_info)


def run(*arguments, **options):
    done = subprocess.run(list(map(str, arguments)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


@pytest.fixture(scope="module")
def wheel(root):
    is_stable = sys.version_info >= (3, 12)
    tag = "cp312-abi3" if is_stable else "cp{0}-cp{0}".format(PYTHON.replace(".", ""))
    wheels = root.glob(f"dist/lacut-*-{tag}-manylinux_2_28_x86_64.whl")
    return max(wheels, key=lambda path: path.stat().st_mtime)


class BareSystem:
    def __init__(self, folder, glibc):
        self.folder = folder
        channel = ("--override-channels", "--channel", "conda-forge")
        packages = (f"python={PYTHON}", "pip", "libstdcxx")
        run("micromamba", "create", "-y", "-p", folder / "py", *channel, *packages)
        for part in ("lib64", "usr/lib64/gconv"):
            shutil.copytree(glibc / part, folder / part, symlinks=True)
        for name in ("libstdc++.so.6", "libgcc_s.so.1", "libz.so.1"):  # for NumPy and cuSPARSE
            shutil.copy(folder / "py/lib" / name, folder / "lib64")
        for name in ("tmp", "dev"):
            (folder / name).mkdir()
        (folder / "dev/null").touch()

    def install(self, *requirements):
        run(self.folder / "py/bin/python", "-m", "pip", "install", *requirements)

    def __call__(self, *arguments):
        """Returns the output of a program that has nothing to say on standard error."""
        as_root = [] if os.geteuid() == 0 else [shutil.which("unshare"), "--map-root-user"]
        chroot = shutil.which("chroot", path="/usr/sbin:/usr/bin")
        environment = {"PATH": "/py/bin", "HOME": "/tmp", "PYTHONUTF8": "1"}
        done = run(*as_root, chroot, self.folder, *arguments, env=environment)
        assert done.stderr == ""
        return done.stdout

    def backend(self, name):
        backends = json.loads(self("lacut", "backends", "--json"))
        return next(backend for backend in backends if backend["name"] == name)


@pytest.fixture(scope="module")
def system(root, build, wheel, tmp_path_factory):
    folder = tmp_path_factory.mktemp("root")
    system = BareSystem(folder, build / "wheel/toolchain/x86_64-conda-linux-gnu/sysroot")
    system.install(wheel)
    shutil.copy(root / "tests/wheel/installed.py", folder)
    system("lacut", "generate", "grid2d", "--edges", "3000", "--noise", "1", "-o", "/graph.txt")
    yield system
    shutil.rmtree(folder)


def test_its_size_and_licences(wheel):
    assert wheel.stat().st_size <= 30e6
    with zipfile.ZipFile(wheel) as archive:
        files = [file for file in archive.infolist() if file.file_size > 500]  # no mere pointers
    names = "\n".join(file.filename for file in files)
    assert set(re.findall(r"licenses/bundled/(\w+)/", names)) == {
        *("cli11", "clp", "coinutils", "eigen3", "nlohmann_json", "zlib"),
        *("nanobind", "robin_map", "cub", "nvtx", "cuda", "gcc"),
    }
    assert re.findall(r"lacut\.libs/(lib[a-z]+)", names) == ["libgomp"]


def test_it_looks_into_no_folder_of_this_machine(wheel, build):
    with zipfile.ZipFile(wheel) as archive:
        for name in archive.namelist():
            assert str(build / "wheel/toolchain/lib\0").encode() not in archive.read(name), name


def test_it_works_alone_and_says_what_is_missing(system):
    assert (
        system("python", "-c", "import os; print(os.confstr('CS_GNU_LIBC_VERSION'))")
        == "glibc 2.28\n"
    )
    assert "works on linux" in system("python", "/installed.py")
    for name in ("cuda", "graphblas"):
        backend = system.backend(name)
        assert (backend["built"], backend["usable"]) == (True, False)
        assert f"is missing: it comes with lacut's extra [{name}]" in backend["detail"]


def test_threadpoolctl_sets_the_threads(system):
    system.install("threadpoolctl")
    script = """if True:
        import lacut, threadpoolctl
        with threadpoolctl.threadpool_limits(5):
            print(lacut.solve([(0, 1)], [1.0]).threads)"""
    assert system("python", "-c", script) == "5\n"


def test_the_extra_graphblas(system, wheel):
    system.install(f"{wheel}[graphblas]", "suitesparse-graphblas==10.5.*")
    assert re.search(r"site-packages/.*\.so\.10\.5", system.backend("graphblas")["detail"])
    for mode in ("PD+", "balanced"):
        report = system("lacut", "check", "/graph.txt", "--backend", "graphblas", "--mode", mode)
        assert "agree with the reference" in report
    script = """if True:
        import lacut
        print(lacut.check(lacut.read_graph("/graph.txt"), backend="graphblas").agrees)"""
    assert system("python", "-c", script) == "True\n"


def test_with_the_extra_cuda_only_the_driver_is_missing(system, wheel):
    system.install(f"{wheel}[cuda]")
    script = "from lacut import _core; print(_core.backends()[1].detail)"
    for detail in (system.backend("cuda")["detail"], system("python", "-c", script).strip()):
        assert re.fullmatch(r"no NVIDIA driver.*; cuSPARSE in /py/.*/libcusparse\.so\.12", detail)
