"""Images and volumes to label images."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import Any, Literal, overload

from lacut import _core
from lacut._batch import Poll, side_by_side
from lacut._boundaries import axis_offsets
from lacut._options import make_options
from lacut._pixels import HostPixels, pixels_of
from lacut._solve import progress_callback
from lacut._task import Task
from lacut._warn import warn


@dataclass(frozen=True, eq=False)
class Segmentation:
    """A label image with its objective, after any clean-up. The rest is as in `Result`."""

    labels: Any = field(repr=False)
    objective: float
    lower_bound: float
    status: str


@overload
def segment(
    affinities: Any, offsets: Any, *, return_result: Literal[False] = False, **options: Any
) -> Any: ...
@overload
def segment(
    affinities: Any,
    offsets: Any,
    *,
    return_result: Literal[True],
    batch: Literal[False] = False,
    **options: Any,
) -> Segmentation: ...
@overload
def segment(
    affinities: Any,
    offsets: Any,
    *,
    return_result: Literal[True],
    batch: Literal[True],
    **options: Any,
) -> list[Segmentation]: ...
def segment(
    affinities: Any,
    offsets: Any,
    *,
    strides: Any = None,
    mask: Any = None,
    superpixels: Any = None,
    superpixel_costs: str = "sum",
    seeds: Any = None,
    min_size: int = 0,
    lifted: bool = False,
    one_means: str = "together",
    bias: Any = 0.5,
    mode: str = "fast",
    return_result: bool = False,
    logits: bool = False,
    batch: bool = False,
    **options: Any,
) -> Any:
    """Turn 2-D or 3-D affinities into a label image, with segments from 1.

    Args:
        affinities: affinities[k][x] is the probability that x and x + offsets[k] belong together.
            Its log-odds is the cost of that edge. uint8 and uint16 stand for 0 to 1 over their
            whole range, unless they hold only 0 and 1. For a CUDA tensor, the labels are one too.
        offsets: One row of 2 or 3 integers for each channel.
        strides: Edges longer than one step start only at multiples of these. With a row for each
            offset, every offset has its own.
        mask: Where it is False there are no edges, and the label is 0.
        superpixels: A label image whose regions stay whole. Their adjacency graph is solved.
            0 is a region like any other; `mask` leaves a background out.
        superpixel_costs: "sum" adds the costs of all edges between two superpixels. "mean" takes
            the mean affinity where they touch, less the bias, and suits boundary maps better.
        seeds: A partial label image, with 0 elsewhere. Equal seeds end in one segment, and
            different ones never do.
        min_size: Segments of fewer pixels, unless they hold a seed, are absorbed by their
            neighbours along the strongest affinities.
        lifted: Whether edges longer than one step are lifted, so that every segment is one piece.
        one_means: "together", or "boundary" for arrays that hold 1 - affinity, as those of elf and
            torch-em do.
        bias: The probability of belonging together that costs 0. A higher one gives more segments.
            There may be one for each offset.
        mode: As for `solve`, but not "D".
        return_result: Whether to return a `Segmentation`, and not the labels alone.
        logits: Whether the affinities are log-odds already, as before a network's sigmoid.
        batch: Whether the first axis counts samples, also in `mask`, `superpixels` and `seeds`.
            Each is segmented as in a call of its own, and `return_result` gives a list.
        **options: `backend`, `threads`, `time_limit`, `seed`, `device`, `tuning` and `progress`.
    """
    task = Task(offsets, strides, superpixel_costs, min_size, lifted, one_means, bias, logits)
    images = {"mask": mask, "superpixels": superpixels, "seeds": seeds}
    return _segment(
        task, affinities, images, mode=mode, return_result=return_result, batch=batch, **options
    )


@overload
def segment_boundaries(
    boundaries: Any, offsets: Any = None, *, return_result: Literal[False] = False, **options: Any
) -> Any: ...
@overload
def segment_boundaries(
    boundaries: Any,
    offsets: Any = None,
    *,
    return_result: Literal[True],
    batch: Literal[False] = False,
    **options: Any,
) -> Segmentation: ...
@overload
def segment_boundaries(
    boundaries: Any,
    offsets: Any = None,
    *,
    return_result: Literal[True],
    batch: Literal[True],
    **options: Any,
) -> list[Segmentation]: ...
def segment_boundaries(boundaries: Any, offsets: Any = None, **options: Any) -> Any:
    """`segment` for a 2-D or 3-D map of boundary probabilities.

    By default, edges have the lengths 1, 3 and 9 along each axis.
    """
    if "one_means" in options:
        raise TypeError("one_means is for affinities; in a boundary map, 1 is always a boundary")
    if options.pop("logits", False):
        raise TypeError("logits is for affinities; a boundary map holds probabilities")
    if offsets is None:
        axes = pixels_of(boundaries).array(boundaries, "boundaries").ndim - bool(
            options.get("batch")
        )
        offsets = axis_offsets(max(axes, 1), (1, 3, 9))
    task, images = task_of(offsets, options, is_boundary_map=True)
    return _segment(task, boundaries, images, **options)


def task_of(
    offsets: Any, options: dict[str, Any], is_boundary_map: bool = False
) -> tuple[Task, dict[str, Any]]:
    """Takes what states the problem out of `options`: the settings, and the images."""
    names = {one.name for one in fields(Task)} - {"offsets", "is_boundary_map"}
    settings = {name: options.pop(name) for name in names & options.keys()}
    images = {name: options.pop(name, None) for name in ("mask", "superpixels", "seeds")}
    return Task(offsets, **settings, is_boundary_map=is_boundary_map), images


def _segment(
    task: Task,
    values: Any,
    images: dict[str, Any],
    *,
    mode: str = "fast",
    return_result: bool = False,
    batch: bool = False,
    progress: Any = None,
    **options: Any,
) -> Any:
    place = pixels_of(values)
    options = {"mode": mode, **options}
    checked = make_options(**options)
    _core.check_options(checked)
    if checked.mode == "D":
        raise ValueError('mode "D" gives a bound alone, and no labels')

    def solve(image: _core.Image, labels: Any, poll: Poll = None) -> Segmentation:
        settings = make_options(**options)
        place.prepare(image, settings)
        if not return_result:
            image.skip_objective()
        found = _core.segment(image, labels, settings, progress_callback(progress), poll)
        return Segmentation(labels, found.objective, found.lower_bound, found.status)

    with place.selected():
        values = place.array(values, task.name)
        if batch:
            labels, results = _segment_batch(task, place, values, images, options, solve)
        else:
            labels = place.empty(task.shape_of(values), place.xp.int32)
            results = [solve(task.image(place, values, **images, scratch=labels), labels)]
    if any(result.status == "time_limit" for result in results):
        warn("time_limit ended the solve, so segments may be unfinished")
    if not return_result:
        return labels
    return results if batch else results[0]


def _segment_batch(
    task: Task,
    place: HostPixels,
    samples: Any,
    images: dict[str, Any],
    options: dict[str, Any],
    solve: Callable[..., Segmentation],
) -> tuple[Any, list[Segmentation]]:
    """Shares the threads in `options` out among the samples."""
    if samples.ndim < 3:
        raise ValueError(
            f"with batch=True, {task.name} must have an axis of samples first,"
            f" not the shape {tuple(samples.shape)}"
        )
    count = samples.shape[0]
    shape = (count, *samples.shape[1 if task.is_boundary_map else 2 :])
    given = {
        name: place.image(image, name, shape) for name, image in images.items() if image is not None
    }
    labels = place.empty(shape, place.xp.int32)

    def prepare(i: int) -> tuple[_core.Image, Any]:
        return task.image(
            place, samples[i], **{name: one[i] for name, one in given.items()}
        ), labels[i]

    threads = options.get("threads") or _core.default_threads()
    workers = (
        1 if place.is_on_device or options.get("backend") == "cuda" else max(1, min(count, threads))
    )
    options["threads"] = threads // workers
    return labels, side_by_side(count, workers, prepare, lambda sample, poll: solve(*sample, poll))
