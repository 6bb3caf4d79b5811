"""Measurements as Markdown tables and plots."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt

from measure import MODES, SOLVERS, Entrant, Run

Runs = Mapping[str, Run | None]
PHASES = ("read", "assemble", "select", "contract", "cycles", "messages", "refine", "finish")
PEER_MARKERS = "s^vP+xD*<>"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] + ["---:"] * (len(header) - 1), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def solvers(runs: Runs, single_threaded: Runs) -> str:
    def row(name: str, run: Run | None) -> list[str]:
        if run is None:
            return [name, "", "", "timed out", "", ""]
        values = (run.report.get(key) for key in ("objective", "lower_bound"))
        single = single_threaded.get(name)
        return [
            f"lacut `{name}`" if name in MODES else name,
            *("" if value is None else f"{value:,.1f}" for value in values),
            f"{run.seconds:.3g}",
            f"{single.seconds:.3g}" if single else "",
            f"{run.peak_bytes / 1e6:,.0f}",
        ]

    header = ["solver", "objective", "bound", "seconds", "on 1 thread", "peak MB"]
    return table(header, (row(name, run) for name, run in runs.items()))


def speedups(results: Mapping[str, Runs]) -> str:
    """Against the faster of the two GAECs, and against SCC."""
    modes = [
        mode
        for mode in ("P", "PD", "fast", "balanced")
        if all(runs.get(mode) for runs in results.values())
    ]

    def ratio(runs: Runs, mode: str, *peers: str) -> str:
        times, own = [run.seconds for peer in peers if (run := runs.get(peer))], runs[mode]
        return f"{min(times) / own.seconds:.1f}" if times and own else "–"

    rows = (
        [
            name,
            *(
                f"{ratio(runs, mode, 'GAEC', 'GAEC (package)')} / {ratio(runs, mode, 'SCC')}"
                for mode in modes
            ),
        ]
        for name, runs in results.items()
    )
    return table(["times faster than GAEC / SCC", *(f"`{mode}`" for mode in modes)], rows)


def phases(runs: Runs) -> str:
    rows = (
        [f"`{mode}`", *(f"{run.report['seconds'][phase]:.2f}" for phase in PHASES)]
        for mode in MODES
        if (run := runs.get(mode))
    )
    return table(["seconds", *PHASES], rows)


def kernels(seconds: Mapping[tuple[str, str], float]) -> str:
    def row(kernel: str, implementation: str) -> list[str]:
        copy = seconds["copy of A", "cuda" if implementation == "cuda" else "cpu"]
        time = seconds[kernel, implementation]
        return [f"{kernel}, {implementation}", f"{time:.3g}", f"{time / copy:.1f}"]

    return table(["kernel", "seconds", "copies of A"], (row(*key) for key in sorted(seconds)))


def scaling(runs: Mapping[str, Sequence[Run]], picture: Path) -> str:
    plt.figure(figsize=(6, 3.6))
    rows = []
    for mode, series in runs.items():
        edges = [run.report["edges"] for run in series]
        plt.loglog(edges, [run.seconds for run in series], "o-", label=mode)
        for count, run in zip(edges, series, strict=True):
            per_edge = (f"{1e9 * run.seconds / count:.0f}", f"{run.peak_bytes / count:.0f}")
            rows.append([f"`{mode}`", f"{count:,}", f"{run.seconds:.3g}", *per_edge])
    plt.xlabel("edges")
    plt.ylabel("seconds")
    plt.legend()
    plt.savefig(picture, bbox_inches="tight")
    return table(["mode", "edges", "seconds", "ns per edge", "bytes per edge"], rows)


def crossover(races: Mapping[int, Mapping[Entrant, Run | None]], modes: Sequence[str]) -> str:
    def speedup(edges: int, mode: str) -> float:
        cpu, gpu = (races[edges][Entrant(mode, backend=side)] for side in ("cpu", "cuda"))
        return cpu.seconds / gpu.seconds if cpu and gpu else float("nan")

    rows = ([f"{edges:,}", *(f"{speedup(edges, mode):.2f}" for mode in modes)] for edges in races)
    ahead = [edges for edges in races if all(speedup(edges, mode) > 1 for mode in modes)]
    advice = f"Try `--min-device-edges {ahead[0]}`." if ahead else "The GPU leads at no size."
    return f"{table(['edges', *(f'`{mode}`: CPU / GPU' for mode in modes)], rows)}\n{advice}\n"


def _style(solver: str) -> dict[str, Any]:
    """Our modes are coloured dots, and the peers grey shapes."""
    if solver in MODES:
        return {"marker": "o", "color": f"C{MODES.index(solver)}", "label": f"lacut {solver}"}
    marker = PEER_MARKERS[SOLVERS.index(solver) - len(MODES)]
    return {"marker": marker, "color": "dimgray", "fillstyle": "none", "label": solver}


def plot_objectives(results: Mapping[str, Runs], picture: Path) -> None:
    """One panel for each instance: how far above the best objective found, against time."""
    columns = min(len(results), 3)
    rows = -(-len(results) // columns)
    figure = plt.figure(figsize=(4.4 * columns, 3.5 * rows), layout="constrained")
    marks = {}
    for number, (instance, runs) in enumerate(results.items(), 1):
        panel = figure.add_subplot(rows, columns, number, xscale="log", title=instance)
        panel.set(xlabel="seconds", ylabel="% above the best objective")
        panel.set_yscale("symlog", linthresh=0.01)
        panel.margins(0.2)
        panel.tick_params(axis="x", which="minor", labelbottom=False)
        solved = {
            name: run
            for name, run in runs.items()
            if run and run.report.get("objective") is not None
        }
        best = min((run.report["objective"] for run in solved.values()), default=0)
        for name, run in solved.items():
            point = (run.seconds, 100 * (run.report["objective"] - best) / (abs(best) or 1))
            (marks[name],) = panel.plot(*point, linestyle="", markersize=8, **_style(name))
        panel.set_ylim(bottom=-0.002)
    handles = [marks[solver] for solver in SOLVERS if solver in marks]
    figure.legend(handles=handles, loc="outside lower center", ncols=2 * columns)
    figure.savefig(picture, dpi=80)
