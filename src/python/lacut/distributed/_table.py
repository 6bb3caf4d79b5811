"""A Parquet table of edges to one of labels."""

import math
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from lacut.distributed._cluster import Cluster, connected
from lacut.distributed._hierarchy import Result, TooLargeError, solver_options
from lacut.distributed._output import checked_target, staged
from lacut.distributed._parquet import EdgeTable
from lacut.distributed._ranges import Ranges
from lacut.distributed._rounds import solve_in_rounds
from lacut.distributed._visibility import check_shared

# If more of the edges cross between ranges of ids, the ids say too little about the graph.
_MOST_CROSSING_SHARE = 0.1


def solve(
    edges: str | os.PathLike[str],
    output: str | os.PathLike[str],
    *,
    columns: Sequence[str] = ("u", "v", "cost"),
    mode: str = "fast",
    blocks: int | None = None,
    client: Any = None,
    max_edges: int | None = None,
    overwrite: bool = False,
    progress: bool = True,
    **options: Any,
) -> Result:
    """`lacut.solve` on a cluster. Writes `node, cluster` rows to the Parquet folder `output`.

    Args:
        edges: A Parquet file, or a folder of them. Ids are integers of up to 64 bits, or text.
        columns: The names of the two nodes and the cost.
        blocks: Solve so many ranges of ids apart, which needs close ids for neighbours. By default
            the method is chosen from the table.
        output, mode, client, max_edges, overwrite, progress, **options: As for `segment`.
    """
    settings = solver_options(mode, options)
    if blocks is not None and blocks < 1:
        raise ValueError(f"blocks must be positive, not {blocks}")
    source = Path(edges).resolve()
    table = EdgeTable(source, columns)
    files = [Path(file).resolve() for file in table.files]
    target = checked_target(output, overwrite, [source, *files])

    with staged(target) as stage, connected(client, max_edges, progress) as cluster:
        check_shared(cluster, files, stage)
        if blocks is not None or table.rows <= cluster.max_edges:
            result = Ranges(cluster, table, blocks or 1).solve(settings, stage)
        else:
            result = _solve_large(cluster, table, settings, stage)
    return replace(result, output=Path(output))


def _solve_large(
    cluster: Cluster, table: EdgeTable, options: Mapping[str, Any], stage: Path
) -> Result:
    if table.has_numbers:
        # An edge between two blocks is in both.
        ranges = Ranges(cluster, table, math.ceil(2 * table.rows / cluster.max_edges))
        if ranges.crossing_share <= _MOST_CROSSING_SHARE:
            with suppress(TooLargeError):
                return ranges.solve(options, stage)
    return solve_in_rounds(cluster, table, options, stage)
