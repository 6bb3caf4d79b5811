"""lacut beside its peers, its kernels, and its scaling. Writes report.md and plots."""

import argparse
import os
import platform
import re
import shlex
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import photos
import report
from measure import SOLVERS, Entrant, Runner

KINDS = ("grid2d", "grid3d", "planted", "powerlaw")
GRAPH_ENDINGS = {".txt", ".csv", ".gz", ".mtx", ".graph", ".npy"}
QUICK_MODES = ("P", "PD", "fast")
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

    if arguments.scaling:
        graphs = [runner.generated("grid2d", count) for count in arguments.scaling]
        modes = [Entrant(mode) for mode in QUICK_MODES]
        races = [runner.race(modes, graph) for graph in graphs]
        series = {mode.solver: [run for race in races if (run := race[mode])] for mode in modes}
        yield f"## Scaling on grid2d\n\n{report.scaling(series, out / 'scaling.png')}"

    if runner.has_gpu():
        yield f"## Where the GPU overtakes the CPU\n\n{crossover(runner)}"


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
