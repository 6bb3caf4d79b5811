import os
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[1]

# A shell's background job starts with Ctrl-C ignored, and so would the commands that it runs.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def build():
    return Path(os.environ.get("LACUT_BUILD", ROOT / "build")).resolve()


@pytest.fixture(scope="session")
def command(build):
    return str(build / "lacut")


@pytest.fixture
def cli(command, tmp_path):
    """Runs the command in the test's folder."""

    def run(*arguments, status=0, **options):
        options.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run(
            [command, *map(str, arguments)],
            cwd=tmp_path,
            stderr=subprocess.PIPE,
            text=True,
            **options,
        )
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture
def ctrl_c():
    """A background job starts with SIGINT ignored, and so would its children."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.fixture
def random_graph():
    rng = np.random.default_rng(0)
    return rng.integers(0, 60, (300, 2)), rng.integers(-4, 7, 300).astype(float)
