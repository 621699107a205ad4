"""Runs an algorithm on an instance, and checks what it did."""

from itertools import pairwise
from typing import Literal, overload

from adversary.algorithms.catalog import ALGORITHMS, Task
from adversary.algorithms.online import OnlineAlgorithm
from adversary.algorithms.plugins import run_plugin
from adversary.algorithms.results import Coloring, SideBySide
from adversary.core.errors import AdversaryError, BadInput, InternalError, PluginError, unknown
from adversary.core.family import family_named
from adversary.core.instance import Instance, Intervals
from adversary.core.numbers import Exact, whole
from adversary.core.witness import Witness
from adversary.plugins.files import PluginFile
from adversary.verifier.replay import integer_ranges, omega
from adversary.verifier.report import require_true_claims

Algorithm = str | OnlineAlgorithm | type[OnlineAlgorithm]
Blocks = int | str | None


@overload
def color(  # type: ignore[overload-overlap]
    intervals: Intervals, algorithm: Literal["all"], *, sigma: Exact | None = None, b: Blocks = None
) -> SideBySide: ...
@overload
def color(
    intervals: Intervals, algorithm: Algorithm = "first-fit", *, sigma: Exact | None = None, b: Blocks = None
) -> Coloring: ...
def color(
    intervals: Intervals, algorithm: Algorithm = "first-fit", *, sigma: Exact | None = None, b: Blocks = None
) -> Coloring | SideBySide:
    """Colors by a built-in's name, `all`, `file.py:Name`, a class or an object. `sigma` and `b` tune short-intervals.

    >>> color(["[0,1]", "[5/2,7/2]", "(3/4,7/4)", "[3/2,5/2]"]).coloring
    [1, 1, 2, 3]
    """
    if isinstance(algorithm, str) and algorithm not in (*ALGORITHMS, "all") and ":" not in algorithm:
        raise unknown("algorithm", algorithm, [*ALGORITHMS, "all", "file.py:Name"])
    if (sigma is not None or b is not None) and algorithm not in ("short-intervals", "all"):
        raise BadInput("sigma and b belong to the algorithm short-intervals")
    task = _task(intervals, sigma, b)
    if algorithm == "all":
        return _side_by_side(task)
    if not isinstance(algorithm, str) or algorithm not in ALGORITHMS:
        return _plugin(algorithm, task)
    try:
        return _built_in(algorithm, task)
    except BadInput as error:
        raise BadInput(f"{algorithm} does not apply: {error}") from error


def _task(intervals: Intervals, sigma: Exact | None, b: Blocks) -> Task:
    longest = None if sigma is None else family_named("bounded", sigma).sigma
    if isinstance(intervals, Witness) and (intervals.omega, intervals.colors) != (None, None):
        require_true_claims(intervals)
    instance = Instance(intervals)
    if b == "best":
        return Task(instance, omega(instance), longest, "best")
    return Task(instance, omega(instance), longest, None if b is None else whole("b, unless it is best,", b))


def _side_by_side(task: Task) -> SideBySide:
    colorings, reasons = {}, {}
    for name in ALGORITHMS:
        try:
            colorings[name] = _built_in(name, task)
        except BadInput as error:
            reasons[name] = str(error)
    return SideBySide(task.omega, colorings, reasons)


def _built_in(name: str, task: Task) -> Coloring:
    return _proper(Coloring(name, task.omega, *ALGORITHMS[name](task)), task.instance, InternalError)


def _plugin(plugin: object, task: Task) -> Coloring:
    if isinstance(plugin, str):
        path, _, defined = plugin.rpartition(":")
        name, plugin = plugin, PluginFile.read(path).load(defined)
    else:
        name = getattr(plugin, "__name__", type(plugin).__name__)
    return _proper(Coloring(name, task.omega, run_plugin(name, plugin, task.instance)), task.instance, PluginError)


def _proper(result: Coloring, instance: Instance, fault: type[AdversaryError]) -> Coloring:
    starts, ends = integer_ranges(instance)
    by_color = sorted(zip(result.coloring, starts, range(len(instance)), strict=True))
    for (one, _, a), (other, start, b) in pairwise(by_color):
        if one == other and start <= ends[a]:
            raise fault(f"{result.algorithm} gave color {one} to #{a} {instance[a]} and #{b} {instance[b]}, which meet")
    return result
