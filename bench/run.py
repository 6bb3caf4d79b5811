"""lacut beside its peers, its kernels, and its scaling. Writes report.md and plots."""

import argparse
import os
import platform
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import photos
import report
from measure import LIFTED_PEERS, SOLVERS, Entrant, Runner

KINDS = ("grid2d", "grid3d", "planted", "powerlaw")
GRAPH_ENDINGS = {".txt", ".csv", ".gz", ".mtx", ".graph", ".npy"}
QUICK_MODES = ("P", "PD", "fast")
SHARING_MODES = ("fast", "balanced", "PD")
SOLVES_AT_ONCE = (2, 4)
MOST_EDGES_SIDE_BY_SIDE = 2_000_000
SIMULATED_THREADS = (16, 64)
LIFTED_SIDES = (128, 512)
CROSSOVER_EDGES = (10_000, 30_000, 100_000, 300_000, 1_000_000, 3_000_000)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "instances", nargs="*", type=Path, help="files or folders; default: graphs that it builds"
    )
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--out", type=Path, default=Path("build/bench/results"))
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS)
    parser.add_argument("--threads", type=int, default=os.cpu_count())
    parser.add_argument("--timeout", type=float, default=120, help="seconds for each process")
    parser.add_argument("--edges", type=float, default=1e6, help="of each generated graph")
    parser.add_argument(
        "--scaling", type=float, nargs="*", default=[1e6, 1e7, 1e8], help="edge counts"
    )
    parser.add_argument(
        "--lifted",
        type=Path,
        nargs="*",
        help="files with lifted edges; default: two that it builds",
    )
    return parser.parse_args()


def instances_in(paths: Sequence[Path]) -> Iterator[Path]:
    for path in paths:
        yield from (
            sorted(file for file in path.iterdir() if file.suffix in GRAPH_ENDINGS)
            if path.is_dir()
            else [path]
        )


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores"


def sections(arguments: argparse.Namespace, runner: Runner, out: Path) -> Iterator[str]:
    yield "# Benchmark\n"
    yield f"`{shlex.join(sys.argv)}` with {runner.threads} threads on {hardware()}.\n"
    files = list(instances_in(arguments.instances)) or [
        photos.write_graph(runner.scratch),
        photos.write_astronaut(runner.scratch),
        *(runner.generated(kind, arguments.edges) for kind in KINDS),
    ]
    threaded = [Entrant(solver) for solver in arguments.solvers]
    serial = [
        Entrant(mode, on_one_thread=True) for mode in QUICK_MODES if mode in arguments.solvers
    ]
    results = {}
    for file in files:
        name = Path(file.name.removesuffix(".gz")).stem
        best = runner.race(threaded + serial, file)
        runs = results[name] = {entrant.solver: best[entrant] for entrant in threaded}
        single = {entrant.solver: best[entrant] for entrant in serial}
        yield f"## {name}\n\n{report.solvers(runs, single)}"
    yield f"## Speed-ups\n\n{report.speedups(results)}"
    report.plot_objectives(results, out / "objectives.png")

    edges = {
        name: max(run.report.get("edges", 0) for run in runs.values() if run)
        for name, runs in results.items()
    }
    name, file = max(zip(results, files, strict=True), key=lambda pair: edges[pair[0]])
    yield f"## Phases on {name}\n\n{report.phases(results[name])}"
    yield f"## Kernels on {name}\n\n{report.kernels(runner.kernel_seconds(file))}"

    named = dict(zip(results, files, strict=True))
    yield f"## Time to ICP's bound\n\n{time_to_icp(runner, named, results)}"
    shared = {name: file for name, file in named.items() if edges[name] <= MOST_EDGES_SIDE_BY_SIDE}
    yield f"## Solves side by side\n\n{side_by_side(runner, shared)}"
    yield f"## Simulated cores\n\n{simulated(runner, named)}"
    yield from lifted_sections(runner, arguments.lifted)
    network = runner.generated("powerlaw", arguments.edges)
    yield f"## Communities\n\n{output_of('communities.py', network)}"
    yield f"## Matrices in Python on {name}\n\n{output_of('matrices.py', file)}"
    yield f"## A caller's arrays\n\n{output_of('borrowed.py', file)}"
    yield f"## Certificates\n\n{output_of('certificates.py', file)}"

    if arguments.scaling:
        yield f"## Volumes\n\n{output_of('volumes.py', '--build', arguments.build)}"
        graphs = [runner.generated("grid2d", count) for count in arguments.scaling]
        modes = [Entrant(mode) for mode in QUICK_MODES]
        races = [runner.race(modes, graph) for graph in graphs]
        series = {mode.solver: [run for race in races if (run := race[mode])] for mode in modes}
        yield f"## Scaling on grid2d\n\n{report.scaling(series, out / 'scaling.png')}"

    if runner.has_gpu():
        yield f"## Where the GPU overtakes the CPU\n\n{crossover(runner)}"


def output_of(script: str, *arguments: Path | str) -> str:
    """Of a benchmark that needs the Python package, and a process of its own."""
    return subprocess.check_output(
        [sys.executable, Path(__file__).with_name(script), *arguments], text=True
    )


def time_to_icp(
    runner: Runner, files: Mapping[str, Path], results: Mapping[str, report.Runs]
) -> str:
    rows = []
    for name, file in files.items():
        if icp := results[name].get("ICP"):
            own = runner.seconds_to_bound(file, icp.report["lower_bound"], 1.5 * icp.seconds)
            cells = [f"{own:.3g}", f"{icp.seconds / own:.1f}"] if own else ["not reached", ""]
            rows.append([name, f"{icp.seconds:.3g}", *cells])
    return report.table(["seconds", "ICP", "`best`", "times sooner"], rows)


def side_by_side(runner: Runner, files: Mapping[str, Path]) -> str:
    """The time with all threads, over that of the same solves with one thread each."""

    def ratio(file: Path, mode: str, count: int) -> str:
        entrants = (Entrant(mode), Entrant(mode, on_one_thread=True))
        threaded, serial = (runner.side_by_side(entrant, file, count) for entrant in entrants)
        return f"{threaded / serial:.2f}"

    cases = [(mode, count) for mode in SHARING_MODES for count in SOLVES_AT_ONCE]
    rows = ([name, *(ratio(file, *case) for case in cases)] for name, file in files.items())
    return report.table(["all threads / one", *(f"{n} × `{mode}`" for mode, n in cases)], rows)


def simulated(runner: Runner, files: Mapping[str, Path]) -> str:
    """Speed-ups over the real command on one thread. The simulation ignores memory bandwidth."""

    def cells(file: Path, mode: str) -> list[str]:
        one = Entrant(mode, on_one_thread=True)
        counts = (runner.threads, *SIMULATED_THREADS)
        others = [Entrant(mode), *(Entrant(mode, simulated_threads=count) for count in counts)]
        best = runner.race([one, *others], file)
        base = best[one]
        runs = (best[entrant] for entrant in others)
        return [f"{base.seconds / run.seconds:.1f}" if base and run else "" for run in runs]

    heads = [f"{count} simulated" for count in (runner.threads, *SIMULATED_THREADS)]
    rows = (
        [f"{name}, `{mode}`", *cells(file, mode)]
        for name, file in files.items()
        for mode in SHARING_MODES
    )
    return report.table(["speed-up", f"{runner.threads} real", *heads], rows)


def lifted_sections(runner: Runner, files: Sequence[Path] | None) -> Iterator[str]:
    if files is None:
        files = [photos.write_lifted(runner.scratch, side) for side in LIFTED_SIDES]
    for file in files:
        best = runner.race([Entrant(name) for name in ("fast", "balanced", *LIFTED_PEERS)], file)
        runs = {entrant.solver: run for entrant, run in best.items()}
        yield f"## {file.stem}\n\n{report.solvers(runs, {})}"
        yield simulated(runner, {file.stem: file})


def crossover(runner: Runner) -> str:
    entrants = [Entrant(mode, backend=side) for mode in QUICK_MODES for side in ("cpu", "cuda")]
    races = {
        edges: runner.race(entrants, runner.generated("grid2d", edges)) for edges in CROSSOVER_EDGES
    }
    return report.crossover(races, QUICK_MODES)


def main() -> None:
    arguments = parse_arguments()
    arguments.out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=arguments.out) as scratch:
        runner = Runner(arguments.build, Path(scratch), arguments.threads, arguments.timeout)
        text = ""
        for section in sections(arguments, runner, arguments.out):
            print(section, flush=True)
            text += section + "\n"
    (arguments.out / "report.md").write_text(text)


if __name__ == "__main__":
    main()
