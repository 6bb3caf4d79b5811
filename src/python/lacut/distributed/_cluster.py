"""The Dask client, and waiting for its tasks."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import distributed

# About twice a worker's measured peak in "balanced", since Dask spills from 60 % of the limit on.
BYTES_PER_EDGE = 300
_EDGES_WITHOUT_MEMORY_LIMIT = 20_000_000
_FOLDED_AT_ONCE = 4


@dataclass(frozen=True)
class Cluster:
    client: Any
    max_edges: int
    shows_progress: bool

    def gather(self, futures: Sequence[Any], title: str) -> list[Any]:
        """The results, with a progress line on standard error."""
        on_terminal = sys.stderr.isatty()
        completed = distributed.as_completed(futures, loop=self.client.loop)
        for done, future in enumerate(completed, 1):
            if future.status == "error":
                future.result()
            is_last = done == len(futures)
            if self.shows_progress and (on_terminal or is_last):
                print(
                    f"lacut: {title} {done}/{len(futures)}",
                    end="\n" if is_last else "\r",
                    file=sys.stderr,
                )
        return list(self.client.gather(list(futures)))

    def submit(self, function: Any, *arguments: Any) -> Any:
        return self.client.submit(function, *arguments, pure=False)

    def each(self, function: Any, items: Sequence[Any], *arguments: Any) -> list[Any]:
        """A future of function(item, *arguments) for each item."""
        return [self.submit(function, item, *arguments) for item in items]

    def fold(self, combine: Callable[[list[Any]], Any], futures: list[Any]) -> Any:
        """Combines a few at a time, so that no task needs them all."""
        while len(futures) > 1:
            starts = range(0, len(futures), _FOLDED_AT_ONCE)
            futures = [self.submit(combine, futures[at : at + _FOLDED_AT_ONCE]) for at in starts]
        return futures[0]


@contextmanager
def connected(client: Any, max_edges: int | None, progress: bool) -> Iterator[Cluster]:
    """With the caller's client, or else with a local cluster of one process for each core."""
    if max_edges is not None and max_edges < 1:
        raise ValueError(f"max_edges must be positive, not {max_edges}")
    if client is not None:
        yield Cluster(client, max_edges or _edges_that_fit(client), progress)
        return
    with distributed.Client(
        threads_per_worker=1,
        set_as_default=False,
        dashboard_address=None,
        # Even without a dashboard, the scheduler would claim port 8787 on every interface.
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as own:
        yield Cluster(own, max_edges or _edges_that_fit(own), progress)


def _edges_that_fit(client: Any) -> int:
    client.wait_for_workers(1)
    # Each worker is asked, since `scheduler_info` lists only the first few in some versions.
    per_task = [memory for memory in client.run(_memory_per_task).values() if memory]
    return int(min(per_task)) // BYTES_PER_EDGE if per_task else _EDGES_WITHOUT_MEMORY_LIMIT


def _memory_per_task(dask_worker: Any) -> int:
    return int((dask_worker.memory_manager.memory_limit or 0) // dask_worker.state.nthreads)
