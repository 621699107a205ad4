"""The fewest colors that some online algorithm is known to need at most. No strategy of Builder can force more."""

from collections.abc import Iterator
from math import ceil

from adversary.values.interval import CLOSED
from adversary.values.scope import Scope
from adversary.verifier.bounds import Bound, stopping_bound


def algorithm_bound(scope: Scope, omega: int) -> Bound:
    """For real endpoints. At a tie, a theorem goes first."""
    return min(_bounds(scope, omega), key=lambda bound: (bound.value, bound.status != "proven"))


def _bounds(scope: Scope, w: int) -> Iterator[Bound]:
    own = stopping_bound(scope.family, "real", w)
    yield Bound(f"FirstFit's {own.name}", own.value, own.status, own.source)
    if "proper" in scope.constraints:
        # No neighbor lies strictly inside an interval, so each holds its first point or its last.
        yield Bound("FirstFit's 2w-1 for proper intervals", 2 * w - 1, "proven", "Chrobak and Ślusarek 1988")
    yield Bound("3w-2", 3 * w - 2, "proven", "the algorithm of Kierstead and Trotter 1981")
    if scope.family.longest and scope.family.ends == (CLOSED,):
        sigma = scope.family.longest / scope.family.shortest
        # Their guarantee for b small blocks to the unit. Past b = sqrt(w), b = 1 is better.
        value = min(ceil(b * (1 + sigma)) * (w + b * (b - 1)) // b for b in range(1, w + 1) if b * b <= w)
        yield Bound("ceil(b(1+s))(w/b+b-1)", value, "proven", "the algorithm of Chybowska-Sokół et al. 2024")
