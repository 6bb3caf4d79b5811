"""An outside project, built both ways."""

import os
import shutil
import subprocess

import pytest


def run(*arguments, **options):
    done = subprocess.run(list(map(str, arguments)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def build_and_run_consumer(root, folder, *settings):
    run("cmake", "-S", root / "tests/package/consumer", "-B", folder, *settings)
    run("cmake", "--build", folder, "--parallel", os.cpu_count())
    assert run(folder / "from_cpp") == "-2\n-2\ncaught\n"
    assert run(folder / "from_c") == "-2 0 0 0 1\n1 unknown mode\n2\n"


@pytest.fixture(scope="module")
def moved_prefix(build, tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", build, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


def test_find_package_after_a_move(root, moved_prefix, tmp_path):
    build_and_run_consumer(root, tmp_path, f"-DCMAKE_PREFIX_PATH={moved_prefix}")
    assert "CUDA" not in (tmp_path / "CMakeCache.txt").read_text()
    assert "cpu" in run(moved_prefix / "bin/lacut", "backends")


def test_it_starts_without_the_optional_libraries(moved_prefix):
    for file in (moved_prefix / "bin/lacut", next(moved_prefix.rglob("liblacut.so"))):
        needed = run("readelf", "--dynamic", file)
        assert "libc.so" in needed
        assert "graphblas" not in needed
        assert "libcu" not in needed


def test_only_the_public_interface_is_exported(moved_prefix):
    library = next(moved_prefix.rglob("liblacut.so"))
    symbols = run("nm", "--dynamic", "--defined-only", "--demangle", library).splitlines()
    assert any("lacut::solve(" in symbol for symbol in symbols)
    internal = (
        "lacut::la::",
        "lacut::api::",
        "lacut::io::",
        "lacut::solver::",
        "lacut::reference::",
        "Eigen",
        "thrust",
    )
    assert not [
        symbol
        for symbol in symbols
        if "lacut" not in symbol or any(name in symbol for name in internal)
    ]
    assert not list(moved_prefix.rglob("*double*"))


def test_fetch_content_from_git(root, tmp_path):
    repository = tmp_path / "lacut"
    shutil.copytree(root, repository, ignore=shutil.ignore_patterns("build*", ".*"))
    git = ("git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.org")
    for step in (("init", "-b", "main"), ("add", "."), ("commit", "-m", "snapshot")):
        run(*git, *step)
    settings = (f"-DLACUT_GIT_URL={repository.as_uri()}", "-DLACUT_GIT_TAG=main")
    quicker = ("-DLACUT_CUDA=OFF", "-DLACUT_GRAPHBLAS=OFF")
    build_and_run_consumer(root, tmp_path / "out", *settings, *quicker)


def test_a_separate_iconv_beside_zlib_is_linked(root, tmp_path):
    prefix = tmp_path / "prefix"
    for name in ("include/zlib.h", "lib/libiconv.so"):
        (prefix / name).parent.mkdir(parents=True)
        (prefix / name).touch()
    settings = (f"-DZLIB_ROOT={prefix}", "-DLACUT_CUDA=OFF", "-DLACUT_TESTS=OFF")
    run("cmake", "-S", root, "-B", tmp_path / "out", "-G", "Unix Makefiles", *settings)
    assert "iconv" in (tmp_path / "out/src/CMakeFiles/lacut.dir/link.txt").read_text()
