"""The samples of a batch, side by side."""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

_Input = TypeVar("_Input")
_Output = TypeVar("_Output")

Poll = Callable[[], None] | None


def side_by_side(
    count: int,
    workers: int,
    prepare: Callable[[int], _Input],
    work: Callable[[_Input, Poll], _Output],
) -> list[_Output]:
    """work(prepare(i), poll) for each sample. This thread prepares, and so gives the warnings.

    The poll raises once a sample has failed or Ctrl-C was pressed. An error names its sample.
    """
    results: list[_Output] = []
    try:
        if workers == 1:
            results.extend(work(prepare(number), None) for number in range(count))
        else:
            results.extend(_in_threads(count, workers, prepare, work))
    except ValueError as error:
        raise ValueError(f"sample {len(results)}: {error}") from None
    return results


def _in_threads(
    count: int,
    workers: int,
    prepare: Callable[[int], _Input],
    work: Callable[[_Input, Poll], _Output],
) -> Iterator[_Output]:
    is_over = threading.Event()

    def poll() -> None:
        if is_over.is_set():
            raise InterruptedError

    def submit(number: int) -> Future[_Output]:
        try:
            return pool.submit(work, prepare(number), poll)
        except ValueError as error:
            failed: Future[_Output] = Future()
            failed.set_exception(error)
            return failed

    pending: deque[Future[_Output]] = deque()
    with ThreadPoolExecutor(workers) as pool:
        try:
            for number in range(count):
                if len(pending) > 2 * workers:  # so that few prepared samples take memory
                    yield pending.popleft().result()
                pending.append(submit(number))
            yield from (future.result() for future in pending)
        finally:
            is_over.set()
