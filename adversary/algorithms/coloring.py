"""`color`: runs an algorithm on an instance, and checks what it did."""

from typing import Literal, overload

from adversary.algorithms.catalog import ALGORITHMS, SHORT_INTERVALS
from adversary.algorithms.results import Coloring, SideBySide
from adversary.algorithms.running import Algorithm, BuiltIn, Plugin
from adversary.algorithms.specs import AlgorithmLike, algorithm_here, built_in_spec
from adversary.values.errors import BadInput, unknown
from adversary.values.instance import Instance, Intervals
from adversary.values.numbers import Exact
from adversary.values.scope import FIRST_FIT
from adversary.values.witness import Witness
from adversary.verifier.replay import omega, omega_and_coloring
from adversary.verifier.report import require_true_claims

Blocks = int | str | None


@overload
def color(  # type: ignore[overload-overlap]
    intervals: Intervals, algorithm: Literal["all"], *, sigma: Exact | None = None, b: Blocks = None
) -> SideBySide: ...
@overload
def color(
    intervals: Intervals, algorithm: AlgorithmLike = "first-fit", *, sigma: Exact | None = None, b: Blocks = None
) -> Coloring: ...
def color(
    intervals: Intervals, algorithm: AlgorithmLike = "first-fit", *, sigma: Exact | None = None, b: Blocks = None
) -> Coloring | SideBySide:
    """Colors by a built-in's name, `all`, `file.py:Name`, a class or an object. `sigma` and `b` tune short-intervals.

    >>> color(["[0,1]", "[5/2,7/2]", "(3/4,7/4)", "[3/2,5/2]"]).coloring
    [1, 1, 2, 3]
    """
    if isinstance(algorithm, str) and not (
        algorithm == "all" or built_in_spec(algorithm) or {".", ":"} & set(algorithm)
    ):
        raise unknown("algorithm", algorithm, [*ALGORITHMS, "all", "file.py:Name"])
    if (sigma is not None or b is not None) and algorithm not in (SHORT_INTERVALS, "all"):
        raise BadInput(f"sigma and b belong to the algorithm {SHORT_INTERVALS}")
    tuned = BuiltIn(SHORT_INTERVALS, sigma, b)
    if isinstance(intervals, Witness) and (intervals.omega, intervals.colors) != (None, None):
        require_true_claims(intervals)
    instance = Instance(intervals)
    if algorithm == FIRST_FIT:  # The verifier's own colors need no check.
        return Coloring(FIRST_FIT, *omega_and_coloring(instance))
    load = omega(instance)
    if algorithm != "all":
        return _colored(instance, load, tuned if algorithm == SHORT_INTERVALS else algorithm_here(algorithm))
    colorings, reasons = {}, {}
    for name in ALGORITHMS:
        try:
            colorings[name] = _colored(instance, load, tuned if name == SHORT_INTERVALS else BuiltIn(name))
        except BadInput as error:
            reasons[name] = str(error.__cause__)
    return SideBySide(load, colorings, reasons)


def _colored(instance: Instance, load: int, algorithm: Algorithm) -> Coloring:
    # A user's object does the work itself, so that what it has noted can be read afterwards.
    proposal = algorithm.propose(instance, copy=False) if isinstance(algorithm, Plugin) else algorithm.propose(instance)
    return Coloring(algorithm.name, load, *algorithm.checked(instance, proposal))
