"""Intervals of a few lengths with real endpoints. The unit is the greatest that divides every length.

Two that start in the same unit [j, j+1) meet, so there is at most one for each color and unit.
Whether two meet then depends only on the order of their starts' fractional parts, which Booleans can hold.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations, pairwise, permutations, product
from math import gcd, inf
from typing import NamedTuple

from adversary.models.choices import Choice, Combinations, is_among, sign, truth
from adversary.models.model import Demand, Encoded
from adversary.rules.loaded import Loaded
from adversary.rules.ways import arranged, table_at
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.ways import SIGNS, Way
from adversary_solvers.engines.formula import Formula
from adversary_solvers.engines.outcome import Satisfied


class _Place(NamedTuple):
    color: int
    unit: int


@dataclass(frozen=True)
class InOrder:
    """The intervals that start at most `hops` longest lengths from the top, which starts at 0.

    If `relaxed`, only those that start one such length nearer need support. With no top, it is all of the window.
    """

    demand: Demand
    top: Interval | None = None
    hops: int = 0
    relaxed: bool = False

    @cached_property
    def unit(self) -> Fraction:
        family = self.demand.scope.family
        return Fraction(
            gcd(*family.steps(family.coarsest_grid), self.window * family.coarsest_grid), family.coarsest_grid
        )

    @property
    def window(self) -> int:
        return 0 if self.top else self.demand.scope.window or 0

    @cached_property
    def units(self) -> range:
        """Those in which an interval may start. In the last, it starts at the very beginning."""
        reach = self.hops * self.lengths[-1]
        return range(-reach, reach + 1) if self.top else range(int(self.window / self.unit) - self.lengths[0] + 1)

    @cached_property
    def lengths(self) -> list[int]:
        return [int(length / self.unit) for length in self.demand.scope.family.listed_lengths]

    @property
    def literals(self) -> int:
        return 3 * len(self.units) * (self.demand.colors * (self.lengths[-1] + 1)) ** 3

    def encode(self, rules: Sequence[Loaded]) -> Encoded:
        order, colors = _Order(self, rules), self.demand.colors
        # Middle colors split the work most evenly, and add least to it.
        middle_first = sorted(range(1, colors), key=lambda color: (color % 2 == 0, abs(2 * color - colors)))
        middle = self.units[len(self.units) // 2 :][:1]
        split = [order.used[_Place(color, unit)] for color in middle_first for unit in middle]
        return Encoded(order.formula, order.decode, split, order.meanings)

    def __str__(self) -> str:
        where = f"{self.hops} hops from {self.top}" if self.top else f"within [0,{self.window}]"
        return f"real endpoints, {where}" + ", relaxed" * self.relaxed


class _Order:
    def __init__(self, model: InOrder, rules: Sequence[Loaded]) -> None:
        self.model, self.demand, self.rules, self.formula = model, model.demand, rules, Formula()
        self.longest, self.units, colors = model.lengths[-1], model.units, model.demand.colors
        self.origin = _Place(colors if model.top else 0, 0)  # The top, or else a mark for the window's left end.
        places = [_Place(color, unit) for color in range(1, colors + (not model.top)) for unit in self.units]
        self.used = {place: self.formula.new() for place in places}
        if model.top:
            self.used[self.origin] = self.formula.true
        self.left_closed, self.right_closed = {}, {}
        self.reaches: dict[_Place, list[int]] = {}  # Entry d is true if the length is at least d.
        for place in self.used:
            self.left_closed[place], self.right_closed[place] = self._choose_ends(place)
            self.reaches[place] = self._choose_length(place)
        self.not_after = cache(self._not_after)
        self.holds_start = cache(self._holds_start)
        self.meet, self.table = cache(self._meet), cache(self._table)
        self.may_precede = cache(self._may_precede) if rules else lambda a, b: self.formula.true
        self._order_fractions()
        self._separate_layers_and_limit_load()
        self._require_support()
        if not model.top:
            self._keep_within_window()
        if rules:
            self._obey_table()
        if self.demand.scope.max_size is not None:
            self.formula.at_most(self.demand.scope.max_size, list(self.used.values()))

    def _choose_ends(self, place: _Place) -> tuple[int, int]:
        allowed = [top.ends] if (top := self.model.top) and place == self.origin else self.demand.scope.family.ends
        left = self.formula.new()
        right = left if all(a == b for a, b in allowed) else self.formula.new()
        for a, b in set(product((True, False), repeat=2)).difference(allowed):
            if left != right or a == b:
                self.formula.add(*{-left if a else left, -right if b else right})
        return left, right

    def _choose_length(self, place: _Place) -> list[int]:
        top = self.model.top
        lengths = [int(top.length / self.model.unit)] if top and place == self.origin else self.model.lengths
        at_least = {length: self.formula.new() if length > lengths[0] else self.formula.true for length in lengths}
        for shorter, longer in pairwise(at_least.values()):
            self.formula.add(shorter, -longer)
        steps = range(self.longest + 2)
        return [next((at_least[length] for length in lengths if length >= d), -self.formula.true) for d in steps]

    def _not_after(self, a: _Place, b: _Place) -> int:
        """The fractional part of a is at most that of b. The origin's is 0, and so is that of all in the last unit."""
        return self.formula.true if a == self.origin or a.unit == self.units[-1] else self.formula.new()

    def _order_fractions(self) -> None:
        """Orders on neighboring units that agree where they overlap extend to one order of all."""
        for unit in self.units[: -self.longest] or self.units[:1]:
            group = [place for place in self.used if 0 <= place.unit - unit <= self.longest and place != self.origin]
            group.append(self.origin)
            for a, b in combinations(group, 2):
                self.formula.add(self.not_after(a, b), self.not_after(b, a))
            for a, b, c in permutations(group, 3):
                if self.not_after(a, c) != self.formula.true:
                    self.formula.add(-self.not_after(a, b), -self.not_after(b, c), self.not_after(a, c))

    def _holds_start(self, a: _Place, b: _Place) -> int:
        """The interval a is used, and holds the first points of b, which starts in the same or a later unit."""
        all_of, any_of = self.formula.all_of, self.formula.any_of
        if not (distance := b.unit - a.unit):
            at_tie = all_of([self.not_after(a, b), any_of([self.left_closed[a], -self.left_closed[b]])])
            return all_of([self.used[a], any_of([-self.not_after(b, a), at_tie])])
        at_tie = all_of([self.not_after(b, a), self.right_closed[a], self.left_closed[b]])
        just = all_of([self.reaches[a][distance], any_of([-self.not_after(a, b), at_tie])])
        return all_of([self.used[a], any_of([self.reaches[a][distance + 1], just])])

    def _near(self, color: int, place: _Place, steps: range) -> list[_Place]:
        others = (_Place(color, place.unit + step) for step in steps)
        return [other for other in others if other in self.used and other != place]

    def _separate_layers_and_limit_load(self) -> None:
        """Every clique shares the first points of one of its intervals."""
        for place, used in self.used.items():
            covering = []
            for color in range(1, self.demand.colors + 1):
                holding = [self.holds_start(a, place) for a in self._near(color, place, range(-self.longest, 1))]
                layer = self.formula.all_of([used, self.formula.any_of(holding)])
                if color == place.color:
                    self.formula.add(-layer)
                else:
                    covering.append(layer)
            self.formula.at_most(self.demand.omega - 1, covering)

    def _meet(self, a: _Place, b: _Place) -> int:
        """That b is used and meets a, if a is used."""
        if a.unit == b.unit:
            return self.used[b]
        return (
            self.holds_start(b, a) if b.unit < a.unit else self.formula.all_of([self.used[b], self.holds_start(a, b)])
        )

    def _require_support(self) -> None:
        reach = (self.model.hops - self.model.relaxed) * self.longest if self.model.top else inf
        around = range(-self.longest, self.longest + 1)
        for place, used in self.used.items():
            if abs(place.unit) > reach:
                continue
            needs = [used, self.not_after(place, self.origin)] if place.unit == reach else [used]
            for color in range(1, place.color):
                supports = ([self.meet(place, a), self.may_precede(a, place)] for a in self._near(color, place, around))
                self.formula.add(*(-need for need in needs), *map(self.formula.all_of, supports))

    def _keep_within_window(self) -> None:
        self.formula.add(*(used for place, used in self.used.items() if place.color == self.demand.colors))
        for place, used in self.used.items():
            if (room := int(self.model.window / self.model.unit) - place.unit) <= self.longest:
                self.formula.add(-used, -self.reaches[place][room + 1])
                self.formula.add(-used, -self.reaches[place][room], self.not_after(place, self.origin))

    def _obey_table(self) -> None:
        for place, used in self.used.items():
            for color in range(1, place.color):
                for a in self._near(color, place, range(-self.longest, self.longest + 1)):
                    self.formula.add(
                        -used, -self.meet(place, a), self.may_precede(a, place), self.may_precede(place, a)
                    )

    def _may_precede(self, a: _Place, b: _Place) -> int:
        """If the two meet."""

        def shape(place: _Place) -> list[Choice]:
            at_least = self.reaches[place]
            length = {n: self.formula.all_of([at_least[n], -at_least[n + 1]]) for n in self.model.lengths}
            return [length, truth(self.left_closed[place]), truth(self.right_closed[place])]

        fractions = sign(self.formula, -self.not_after(b, a), -self.not_after(a, b))
        return is_among(self.formula, self.table(a.unit - b.unit), [fractions, *shape(a), *shape(b)])

    def _table(self, distance: int) -> Combinations:
        """In the terms of `_may_precede`, where the first starts this many units after the second."""
        family, allowed = self.demand.scope.family, set[tuple[Hashable, ...]]()
        for m, n in product(self.model.lengths, repeat=2):
            ways = table_at(self.rules, family, m * self.model.unit, n * self.model.unit)
            for fractions, first, second in product(SIGNS, family.ends, family.ends):
                left, right = ((gap > 0) - (gap < 0) or fractions for gap in (distance, distance + m - n))
                if Way(left, right, first, second) in ways:
                    allowed.add((fractions, m, *first, n, *second))
        return frozenset(allowed)

    def meanings(self) -> Iterator[tuple[int, str]]:
        for place, used in self.used.items():
            name = f"the interval of color {place.color} that starts in unit {place.unit}"
            said = {used: "exists", self.right_closed[place]: "is closed on the right"}
            said[self.left_closed[place]] = "is closed" + " on the left" * (self.left_closed[place] not in said)
            said |= {literal: f"is at least {d} units long" for d, literal in enumerate(self.reaches[place])}
            yield from ((literal, f"{name} {text}") for literal, text in said.items() if literal > self.formula.true)

    def decode(self, solution: Satisfied) -> Instance:
        """Each fractional part is the length of the longest rising chain below it."""
        places = [place for place, used in self.used.items() if solution[used]]
        steps = [
            (a, b, 1 - solution[self.not_after(b, a)])
            for a, b in permutations(places, 2)
            if (abs(a.unit - b.unit) <= self.longest or self.origin in (a, b)) and solution[self.not_after(a, b)]
        ]
        level = dict.fromkeys(places, 0)
        for _ in places:
            for a, b, rise in steps:
                level[b] = max(level[b], level[a] + rise)
        grid, unit = max(level.values()) + 1, self.model.unit

        def interval(place: _Place) -> Interval:
            left, length = place.unit + Fraction(level[place], grid), sum(solution[d] for d in self.reaches[place][1:])
            ends = bool(solution[self.left_closed[place]]), bool(solution[self.right_closed[place]])
            return Interval(left * unit, (left + length) * unit, *ends)

        return arranged(list(map(interval, places)), self.rules)
