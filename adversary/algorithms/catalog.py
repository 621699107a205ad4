"""The built-in algorithms, and what each is told before the first interval arrives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from adversary.algorithms.kierstead_trotter import KiersteadTrotter
from adversary.algorithms.points import extent
from adversary.algorithms.short_intervals import ASSUMED_OMEGA, ShortIntervals, best_b
from adversary.values.errors import BadInput
from adversary.values.family import family_named
from adversary.values.instance import Instance
from adversary.values.scope import FIRST_FIT
from adversary.verifier.replay import first_fit, omega, optimal_rows

SHORT_INTERVALS = "short-intervals"
BLIND_TO_PLACES = (FIRST_FIT, "kierstead-trotter", "optimal")  # Their counts depend on the graph alone.


@dataclass(frozen=True)
class ToColor:
    instance: Instance
    sigma: Fraction | None
    b: int | str | None  # The only word is "best".


Proposal = tuple[list[int], Mapping[str, str | int]]  # The colors, and the parameters that they depend on.


def _first_fit(task: ToColor) -> Proposal:
    return first_fit(task.instance), {}


def _kierstead_trotter(task: ToColor) -> Proposal:
    extents = list(map(extent, task.instance))
    algorithm = KiersteadTrotter(sorted(first for first, _ in extents), sorted(last for _, last in extents))
    return list(map(algorithm.color, task.instance)), {}


def _short_intervals(task: ToColor) -> Proposal:
    sigma = task.sigma or max([Fraction(1), *(interval.length for interval in task.instance)])
    family = family_named("bounded", sigma)
    for arrival, interval in enumerate(task.instance, 1):
        if not family.admits(interval):
            fault = f"has length {interval.length}" if interval.is_closed else "is not closed"
            raise BadInput(f"it needs closed intervals with lengths in [1, {sigma}], but #{arrival} {interval} {fault}")
    b = (
        task.b
        if isinstance(task.b, int)
        else best_b(sigma, omega(task.instance) if task.b == "best" else ASSUMED_OMEGA)
    )
    return list(map(ShortIntervals(sigma, b).color, task.instance)), {"sigma": str(sigma), "b": b}


def _optimal(task: ToColor) -> Proposal:
    return optimal_rows(task.instance), {}


# Each raises BadInput, with the reason, if it does not apply.
ALGORITHMS: dict[str, Callable[[ToColor], Proposal]] = {
    FIRST_FIT: _first_fit,
    "kierstead-trotter": _kierstead_trotter,
    SHORT_INTERVALS: _short_intervals,
    "optimal": _optimal,
}
