"""The model as a constraint's encoding sees it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from adversary.core.interval import Interval
from adversary.core.numbers import Exact, exact
from adversary_solvers.walls.arrivals import Arrivals

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr


@dataclass
class Habits:
    """What an encoding has been seen to use. It decides where the encoding is valid."""

    cpsat: bool = False
    colors: bool = False
    order: bool = False


class Slot:
    """A place for one interval of the instance: a placement with one FirstFit color."""

    def __init__(self, interval: Interval, key: tuple[int, int], habits: Habits) -> None:
        self.interval = interval
        self._key, self._habits = key, habits

    @property
    def color(self) -> int:
        self._habits.colors = True
        return self._key[1]


class WallView:
    """`placements` are the intervals that this model may use, each any number of times.

    `at_most`, `at_least`, `forbid` and `arrive_by` suit every engine. The other methods need CP-SAT.
    """

    def __init__(self, placements: Sequence[Interval], arrivals: Arrivals, habits: Habits) -> None:
        self.placements = tuple(placements)
        self.slots = tuple(Slot(placements[key[0]], key, habits) for key in arrivals.wall.slots)
        self._index = {placement: index for index, placement in enumerate(placements)}
        self._arrivals, self._wall, self._formula = arrivals, arrivals.wall, arrivals.wall.formula
        self._habits = habits

    def at_most(self, most: int, among: Iterable[Interval | Slot]) -> None:
        """At most this many intervals stand on these placements or slots."""
        self._formula.at_most(most, self._literals(among))

    def at_least(self, least: int, among: Iterable[Interval | Slot]) -> None:
        literals = self._literals(among)
        self._formula.add(self._formula.tally(literals, up_to=max(least, 0))[-1])

    def forbid(self, together: Iterable[Interval | Slot]) -> None:
        """These are not all used."""
        self._formula.add(*(-self._in_use(item) for item in together))

    def arrive_by(self, key: Callable[[Interval], Any]) -> None:
        """An interval with a smaller key arrives before one with a greater key."""
        self._habits.order = True
        keys = [key(placement) for placement in self.placements]
        stages = sorted(set(keys))
        self._arrivals.require_stages([stages.index(own) for own in keys])

    @property
    def model(self) -> "CpModel":
        self._habits.cpsat = True
        return self._formula.native_model()

    def used(self, item: Interval | Slot) -> "IntVar":
        """Whether an interval stands on this placement or slot."""
        return self._variable(self._in_use(item))

    def count(self, among: Iterable[Interval | Slot]) -> "LinearExpr":
        """How many intervals stand on these placements or slots."""
        from ortools.sat.python.cp_model import LinearExpr

        return LinearExpr.sum([self._variable(literal) for literal in self._literals(among)])

    def load(self, point: Exact) -> "LinearExpr":
        """How many intervals hold this point."""
        probe = Interval(exact(point), exact(point))
        return self.count(placement for placement in self.placements if placement.meets(probe))

    def before(self, first: Slot, second: Slot) -> "IntVar":
        """Whether the first arrives before the second. It means something only where both are used."""
        self._habits.order = True
        return self._variable(self._arrivals.before(first._key, second._key))

    def _literals(self, items: Iterable[Interval | Slot]) -> list[int]:
        """An interval that is not among the placements is never used."""
        literals = []
        for item in items:
            if isinstance(item, Slot):
                literals.append(self._wall.slots[item._key])
            elif not isinstance(item, Interval):
                raise TypeError(f"expected a placement or a slot, not {item!r}")
            elif item in self._index:
                literals += self._wall.uses(self._index[item])
        return list(dict.fromkeys(literals))

    def _in_use(self, item: Interval | Slot) -> int:
        if isinstance(item, Interval) and item in self._index:
            return self._wall.used(self._index[item])
        return self._formula.any_of(self._literals([item]))

    def _variable(self, literal: int) -> "IntVar":
        self._habits.cpsat = True
        if literal < 0:
            positive = self._formula.new()
            self._formula.add(positive, -literal)
            self._formula.add(-positive, literal)
            literal = positive
        return self._formula.native_variable(literal)
