"""Running one solver on one instance, each in a process of its own."""

import csv
import json
import random
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

MODES = ("P", "PD", "PD+", "D", "fast", "balanced")
OWN_PEERS = {"GAEC": "gaec", "GEF": "gef", "BEC": "bec", "ICP": "icp"}
PACKAGED_PEERS = {
    "GAEC (package)": "gaec",
    "GEF (package)": "gef",
    "KLj": "klj",
    "SCC": "scc",
    "Leiden": "leiden",
    "mutex watershed": "mws",
}
LIFTED_PEERS = {"lifted GAEC": "lifted-gaec", "lifted KLj": "lifted-klj"}
SOLVERS = (*MODES, *OWN_PEERS, *PACKAGED_PEERS)

_TIMED_OUT = 124
_ROUNDS = 5
_SECONDS_WORTH_REPEATING = 25


def peak_bytes() -> int:
    """Of this process. That of getrusage would start at its parent's peak."""
    status = Path("/proc/self/status").read_text()
    return 1024 * int(status.split("VmHWM:")[1].split()[0])


@dataclass(frozen=True)
class Entrant:
    solver: str
    on_one_thread: bool = False
    backend: str = "cpu"
    simulated_threads: int | None = None


@dataclass(frozen=True)
class Run:
    report: dict[str, Any]
    peak_bytes: int

    @property
    def seconds(self) -> float:
        return float(self.report["seconds"]["solve"])


@dataclass(frozen=True)
class Runner:
    build: Path
    scratch: Path
    threads: int
    timeout: float

    def lacut(self, *arguments: object) -> None:
        subprocess.run([self.build / "lacut", *map(str, arguments), "--quiet"], check=True)

    def has_gpu(self) -> bool:
        backends = json.loads(subprocess.check_output([self.build / "lacut", "backends", "--json"]))
        return any(backend["name"] == "cuda" and backend["usable"] for backend in backends)

    def generated(self, kind: str, edges: float) -> Path:
        path = self.scratch / f"{kind}-{edges / 1e6:g}m.npy"
        if not path.exists():
            self.lacut("generate", kind, "--edges", edges, "-o", path)
        return path

    def race(self, entrants: Sequence[Entrant], instance: Path) -> dict[Entrant, Run | None]:
        """The fastest run of each entrant, or None if it timed out.

        They take turns, so that a slow spell of the machine does not fall on one alone, and in
        changing order, since memory that has lain idle is slower to touch.
        """
        runs: dict[Entrant, list[Run]] = {entrant: [] for entrant in entrants}
        racing = list(entrants)
        for seed in range(_ROUNDS):
            for entrant in random.Random(seed).sample(racing, len(racing)):
                run = self._run(self._command(entrant, instance))
                if run:
                    runs[entrant].append(run)
                    print(f"{instance.name} {entrant.solver}: {run.seconds:.3f} s", file=sys.stderr)
                spent = sum(earlier.seconds for earlier in runs[entrant])
                if not run or spent > _SECONDS_WORTH_REPEATING:
                    racing.remove(entrant)
        return {
            entrant: min(finished, key=lambda run: run.seconds, default=None)
            for entrant, finished in runs.items()
        }

    def side_by_side(self, entrant: Entrant, instance: Path, count: int) -> float:
        """The seconds of the slowest of so many solves at once: the median of three tries."""

        def once() -> float:
            with ThreadPoolExecutor(count) as pool:
                runs = pool.map(self._run, [self._command(entrant, instance)] * count)
                return max(run.seconds if run else self.timeout for run in runs)

        return sorted(once() for _ in range(3))[1]

    def seconds_to_bound(self, instance: Path, bound: float, time_limit: float) -> float | None:
        """When mode best first reports that bound, at the earliest in three tries."""
        trace = self.scratch / "trace.csv"
        options = ["--time-limit", time_limit, "--trace", trace]
        times = []
        for _ in range(3):
            self._run(self._command(Entrant("best"), instance) + options)
            rows = csv.DictReader(trace.read_text().splitlines())
            times += [float(row["seconds"]) for row in rows if float(row["lower_bound"]) >= bound]
        return min(times, default=None)

    def kernel_seconds(self, instance: Path) -> dict[tuple[str, str], float]:
        command = [self.build / "bench/lacut_kernel_times", instance, Path(str(self.threads))]
        rows = (
            line.split("\t") for line in subprocess.check_output(command, text=True).splitlines()
        )
        return {
            (kernel, implementation): float(seconds) for kernel, implementation, seconds in rows
        }

    def _command(self, entrant: Entrant, instance: Path) -> list[object]:
        solver = entrant.solver
        if solver in OWN_PEERS:
            return [self.build / "bench/lacut_peer", OWN_PEERS[solver], instance]
        script = [sys.executable, Path(__file__).with_name("packaged_peer.py")]
        if solver in LIFTED_PEERS:
            return [*script, LIFTED_PEERS[solver], instance]
        if solver in PACKAGED_PEERS:
            array = instance if instance.suffix == ".npy" else self.scratch / f"{instance.name}.npy"
            if not array.exists():
                self.lacut("convert", instance, array)
            return [*script, PACKAGED_PEERS[solver], array]
        threads = 1 if entrant.on_one_thread else self.threads
        threads = entrant.simulated_threads or threads
        program = "bench/lacut_simulated" if entrant.simulated_threads else "lacut"
        options = ["--mode", solver, "--threads", threads, "--backend", entrant.backend]
        return [self.build / program, "solve", instance, *options, "--json", "--quiet"]

    def _run(self, command: Sequence[object]) -> Run | None:
        # GNU time, because a child of this process would inherit its peak memory.
        watched = ["time", "--format=%M", "timeout", self.timeout, *command]
        done = subprocess.run(list(map(str, watched)), capture_output=True, text=True)
        if done.returncode == _TIMED_OUT:
            return None
        if done.returncode != 0:
            raise RuntimeError(f"{command} failed: {done.stderr}")
        return Run(json.loads(done.stdout), 1024 * int(done.stderr.split()[-1]))
