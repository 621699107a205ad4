"""The model as a constraint's encoding sees it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum
from functools import cached_property
from itertools import pairwise
from math import ceil, floor
from typing import TYPE_CHECKING, Any

from adversary.rules.constraint import located
from adversary.values.errors import PluginError, excerpt
from adversary.values.interval import Interval
from adversary.values.numbers import Exact, exact
from adversary_solvers.walls.arrivals import Arrivals
from adversary_solvers.walls.uses import Uses

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr


class Feature(Enum):
    """What an encoding has used of the view. It decides which models and engines can take the encoding."""

    CPSAT = "CP-SAT's own methods"
    SLOTS = "slots"
    COLORS = "the colors of slots"
    ORDER = "the arrival order"
    POSITIONS = "where intervals lie"


class NoSlots(BaseException):
    """A counted wall has none. A plug-in's `except Exception` does not catch this."""


class Slot:
    """A place for one interval of the instance: a placement with one FirstFit color."""

    def __init__(self, interval: Interval, key: tuple[int, int], features: set[Feature]) -> None:
        self.interval = interval
        self._key, self._features = key, features

    @property
    def color(self) -> int:
        self._features.add(Feature.COLORS)
        return self._key[1]


def stages_of(intervals: Iterable[Interval], key: Callable[[Interval], Any]) -> list[int]:
    """For each interval, how many different keys are smaller than its own. Keys are only compared."""
    keys = list(map(key, intervals))
    stages = [0] * len(keys)
    try:
        for earlier, later in pairwise(sorted(range(len(keys)), key=keys.__getitem__)):
            is_tie = keys[earlier] == keys[later]
            if not (is_tie or keys[earlier] < keys[later]):
                raise TypeError(f"neither of {excerpt(keys[earlier])} and {excerpt(keys[later])} is the smaller")
            stages[later] = stages[earlier] + (not is_tie)
    except TypeError as error:
        raise PluginError(f"the keys of the order{located(key)} cannot be sorted: {error}") from error
    return stages


class WallView:
    """`placements` are the intervals that this model may use, each any number of times.

    `at_most`, `at_least`, `forbid` and `arrive_by` suit every engine. The other methods need CP-SAT.
    """

    def __init__(self, placements: Sequence[Interval], wall: Uses | Arrivals) -> None:
        self.placements = tuple(placements)
        self.features: set[Feature] = set()
        self.counted: list[list[Interval]] = []  # The placements of each sum, for the self-check.
        self._index = {placement: index for index, placement in enumerate(placements)}
        self._given, self._wall = wall, wall.wall if isinstance(wall, Arrivals) else wall
        self._formula = self._wall.formula

    @property
    def _arrivals(self) -> Arrivals:
        self.features.add(Feature.SLOTS)
        if not isinstance(self._given, Arrivals):
            raise NoSlots
        return self._given

    @cached_property
    def slots(self) -> tuple[Slot, ...]:
        return tuple(Slot(self.placements[key[0]], key, self.features) for key in self._arrivals.wall.slots)

    def at_most(self, most: int, among: Iterable[Interval | Slot]) -> None:
        """At most this many intervals stand on these placements or slots."""
        self._wall.require_at_most(floor(most), self._variables(among))

    def at_least(self, least: int, among: Iterable[Interval | Slot]) -> None:
        self._wall.require_at_least(ceil(least), self._variables(among))

    def forbid(self, together: Iterable[Interval | Slot]) -> None:
        """These are not all used."""
        self._formula.add(*(-self._in_use(item) for item in together))

    def forbid_copies(self, copies: Mapping[Interval, int]) -> None:
        """These placements are not all used this often."""
        if len(copies) == 1:
            self.at_most(sum(copies.values()) - 1, copies)
        else:
            self._wall.forbid_at_least({self._index[placement]: count for placement, count in copies.items()})

    def arrive_by(self, key: Callable[[Interval], Any]) -> None:
        """An interval with a smaller key arrives before one with a greater key."""
        self.arrive_in(stages_of(self.placements, key))

    def arrive_in(self, stages: Sequence[int]) -> None:
        """The same, given a stage from 0 on for each placement."""
        self.features.add(Feature.ORDER)
        self._wall.stages.append(stages)

    @property
    def model(self) -> "CpModel":
        self.features.add(Feature.CPSAT)
        return self._formula.native_model()

    def used(self, item: Interval | Slot) -> "IntVar":
        """Whether an interval stands on this placement or slot."""
        return self._native(self._in_use(item))

    def count(self, among: Iterable[Interval | Slot]) -> "LinearExpr":
        """How many intervals stand on these placements or slots."""
        from ortools.sat.python.cp_model import LinearExpr

        return LinearExpr.sum([self._native(variable) for variable in self._variables(among)])

    def load(self, point: Exact) -> "LinearExpr":
        """How many intervals hold this point."""
        probe = Interval(exact(point), exact(point))
        return self.count(placement for placement in self.placements if placement.meets(probe))

    def before(self, first: Slot, second: Slot) -> "IntVar":
        """Whether the first arrives before the second. It means something only where both are used."""
        self.features.add(Feature.ORDER)
        return self._native(self._arrivals.before(first._key, second._key))

    def _variables(self, items: Iterable[Interval | Slot]) -> list[int]:
        """An interval that is not among the placements is never used."""
        variables, items = [], list(items)
        self.counted.append([item.interval if isinstance(item, Slot) else item for item in items])
        for item in items:
            if isinstance(item, Slot):
                variables.append(self._arrivals.wall.slots[item._key])
            elif not isinstance(item, Interval):
                raise TypeError(f"expected a placement or a slot, not {item!r}")
            elif item in self._index:
                variables += self._wall.uses(self._index[item])
        return list(dict.fromkeys(variables))

    def _in_use(self, item: Interval | Slot) -> int:
        if isinstance(item, Interval) and item in self._index:
            return self._wall.used(self._index[item])
        return self._formula.any_of(self._variables([item]))

    def _native(self, literal: int) -> "IntVar":
        self.features.add(Feature.CPSAT)
        if literal < 0:
            positive = self._formula.new()
            self._formula.add(positive, -literal)
            self._formula.add(-positive, literal)
            literal = positive
        return self._formula.native_variable(literal)
