"""The placements on a grid that a wall may use. docs/proofs/models.md says why they are enough."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from adversary.models.model import Demand
from adversary.values.family import Family
from adversary.values.interval import Interval

LITERALS_PER_PLACEMENT = 200  # No model takes fewer.


@dataclass(frozen=True)
class Placements:
    """What a wall may use, and what of it needs support. If all does, every solution is an instance."""

    name: str
    intervals: Sequence[Interval]
    supported: frozenset[Interval]
    top: Interval | None = None  # If set, it is alone in the highest layer.
    highest_color: int | None = None  # Set to allow colors above the one asked for.
    # Only a look for witnesses may leave some out, or fix how some rank by their highest use, lowest first.
    barred: frozenset[Interval] = frozenset()
    ranking: Sequence[Interval] = ()


def count_within(family: Family, grid: int, width: Fraction | int) -> int:
    """At least the number of placements in a window of this width."""
    steps = family.steps(grid)
    return (
        ceil(width * grid) * len(family.ends) * (steps.start - steps.stop if isinstance(steps, range) else len(steps))
    )


def neighbors(demand: Demand, grid: int, connected: Collection[Interval]) -> list[Interval]:
    """The placements that meet one of these, whose union is an interval."""
    left, open_left = min((i.left, not i.left_closed) for i in connected)
    right, right_closed = max((i.right, i.right_closed) for i in connected)
    reach = demand.scope.family.longest or 0
    candidates = _within(demand, grid, left - reach, right + reach)
    return list(filter(Interval(left, right, not open_left, right_closed).meets, candidates))


def around(demand: Demand, grid: int, top: Interval, supported: Collection[Interval]) -> Placements:
    """The supported placements, and all that could support them. Every instance with this top gives a solution."""
    name = f"grid {grid}, {len(supported)} placements supported around {top}"
    return Placements(name, neighbors(demand, grid, supported), frozenset(supported), top)


def within_hops(demand: Demand, grid: int, top: Interval, hops: int, relaxed: bool) -> Placements:
    """If `relaxed`, those at the last hop need no support."""
    inner = every = [top]
    for _ in range(hops):
        inner, every = every, neighbors(demand, grid, every)
    name = f"grid {grid}, {hops} hops from {top}" + ", relaxed" * relaxed
    return Placements(name, every, frozenset(inner if relaxed else every), top)


def in_window(demand: Demand, grid: int, left: int, right: int) -> Placements:
    """Every instance within [left, right]. It assumes nothing "without loss of generality"."""
    family, every = demand.scope.family, _within(demand, grid, left, right)
    # A constraint may need colors above the one asked for. No color exceeds the number of intervals that meet one
    # interval, and those all hold one of its points at steps of half the shortest length.
    possible = demand.omega * (2 * ceil((family.longest or 1) / family.shortest) + 1)
    highest = max(demand.colors, min(possible, demand.scope.max_size or possible)) if demand.scope.constraints else None
    return Placements(f"grid {grid}, within [{left},{right}]", every, frozenset(every), highest_color=highest)


def _within(demand: Demand, grid: int, left: Fraction | int, right: Fraction | int) -> list[Interval]:
    demand.require_room(count_within(demand.scope.family, grid, right - left) * LITERALS_PER_PLACEMENT)
    return demand.scope.family.placements(grid, left, right)
