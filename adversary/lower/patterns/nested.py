"""More than 3w-2 colors from intervals of any length."""

from collections.abc import Iterator

from adversary.lower.patterns.blueprint import Blueprint
from adversary.lower.patterns.caps import CAPS
from adversary.lower.patterns.planner import SMALL_OMEGA, Planner
from adversary.lower.patterns.walls import integer_intervals, plain_ends
from adversary.values.family import Family
from adversary.values.interval import Interval

PLANNER = Planner(CAPS)


class Nested:
    """Smaller walls under caps."""

    def most_colors(self, family: Family, omega: int) -> int:
        if family.longest is not None:
            return 0
        small = min(omega, SMALL_OMEGA)
        return PLANNER.most_colors(small) + 4 * (omega - small)  # From there on, the last cap adds four each time.

    def blueprint(self, family: Family, omega: int, colors: int) -> Blueprint[Iterator[Interval]] | None:
        plan = PLANNER.smallest(omega, colors)
        return Blueprint(plan.size, lambda: integer_intervals(plan.build(), plain_ends(family))) if plan else None
