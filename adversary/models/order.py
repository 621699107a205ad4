"""Intervals of a few lengths with real endpoints. The unit is the greatest that divides every length.

Two that start in the same unit [j, j+1) meet, so there is at most one for each color and unit.
Whether two meet then depends only on the order of their starts' fractional parts, which Booleans can hold.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations, pairwise, permutations, product
from math import gcd
from typing import NamedTuple

from adversary.models.model import Demand, Encoded
from adversary.rules.loaded import Loaded
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary_solvers.engines.formula import Formula
from adversary_solvers.engines.outcome import Satisfied


class _Place(NamedTuple):
    color: int
    unit: int


@dataclass(frozen=True)
class InOrder:
    """The intervals that start at most `hops` longest lengths from the top, which starts at 0. It takes no rules.

    If `relaxed`, only those that start one such length nearer need support.
    """

    demand: Demand
    top: Interval
    hops: int
    relaxed: bool

    @cached_property
    def unit(self) -> Fraction:
        family = self.demand.scope.family
        return Fraction(gcd(*family.steps(family.coarsest_grid)), family.coarsest_grid)

    @cached_property
    def lengths(self) -> list[int]:
        return [int(length / self.unit) for length in self.demand.scope.family.listed_lengths]

    @property
    def literals(self) -> int:
        return 6 * self.hops * self.lengths[-1] * (self.demand.colors * (self.lengths[-1] + 1)) ** 3

    def encode(self, rules: Sequence[Loaded]) -> Encoded:
        order, colors = _Order(self), self.demand.colors
        # Middle colors split the work most evenly, and add least to it.
        middle_first = sorted(range(1, colors), key=lambda color: (color % 2 == 0, abs(2 * color - colors)))
        return Encoded(
            order.formula, order.decode, [order.used[_Place(color, 0)] for color in middle_first], order.meanings
        )

    def __str__(self) -> str:
        return f"real endpoints, {self.hops} hops from {self.top}" + ", relaxed" * self.relaxed


class _Order:
    def __init__(self, model: InOrder) -> None:
        self.model, self.demand, self.formula = model, model.demand, Formula()
        self.longest, self.top = model.lengths[-1], _Place(model.demand.colors, 0)
        self.units = range(-model.hops * self.longest, model.hops * self.longest + 1)
        places = [_Place(color, unit) for color in range(1, self.top.color) for unit in self.units]
        self.used = {place: self.formula.new() for place in places} | {self.top: self.formula.true}
        self.left_closed, self.right_closed = {}, {}
        self.reaches: dict[_Place, list[int]] = {}  # Entry d is true if the length is at least d.
        for place in self.used:
            self.left_closed[place], self.right_closed[place] = self._choose_ends(place)
            self.reaches[place] = self._choose_length(place)
        self.not_after = cache(self._not_after)
        self.holds_start = cache(self._holds_start)
        self._order_fractions()
        self._separate_layers_and_limit_load()
        self._require_support()
        if self.demand.scope.max_size is not None:
            self.formula.at_most(self.demand.scope.max_size, list(self.used.values()))

    def _choose_ends(self, place: _Place) -> tuple[int, int]:
        allowed = [self.model.top.ends] if place == self.top else self.demand.scope.family.ends
        left = self.formula.new()
        right = left if all(a == b for a, b in allowed) else self.formula.new()
        for a, b in set(product((True, False), repeat=2)).difference(allowed):
            if left != right or a == b:
                self.formula.add(*{-left if a else left, -right if b else right})
        return left, right

    def _choose_length(self, place: _Place) -> list[int]:
        lengths = [int(self.model.top.length / self.model.unit)] if place == self.top else self.model.lengths
        at_least = {length: self.formula.new() if length > lengths[0] else self.formula.true for length in lengths}
        for shorter, longer in pairwise(at_least.values()):
            self.formula.add(shorter, -longer)
        steps = range(self.longest + 2)
        return [next((at_least[length] for length in lengths if length >= d), -self.formula.true) for d in steps]

    def _not_after(self, a: _Place, b: _Place) -> int:
        """The fractional part of a is at most that of b. The top's is 0, and so is that of all in the last unit."""
        return self.formula.true if a == self.top or a.unit == self.units[-1] else self.formula.new()

    def _order_fractions(self) -> None:
        """Orders on neighboring units that agree where they overlap extend to one order of all."""
        for unit in self.units[: -self.longest]:
            group = [place for place in self.used if 0 <= place.unit - unit <= self.longest or place == self.top]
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
            for color in range(1, self.top.color + 1):
                holding = [self.holds_start(a, place) for a in self._near(color, place, range(-self.longest, 1))]
                layer = self.formula.all_of([used, self.formula.any_of(holding)])
                if color == place.color:
                    self.formula.add(-layer)
                else:
                    covering.append(layer)
            self.formula.at_most(self.demand.omega - 1, covering)

    def _require_support(self) -> None:
        reach = (self.model.hops - self.model.relaxed) * self.longest
        for place, used in self.used.items():
            if abs(place.unit) > reach:
                continue
            needs = [used, self.not_after(place, self.top)] if place.unit == reach else [used]
            for color in range(1, place.color):
                supports = [self.used[_Place(color, place.unit)]]
                supports += [self.holds_start(a, place) for a in self._near(color, place, range(-self.longest, 0))]
                for b in self._near(color, place, range(1, self.longest + 1)):
                    supports.append(self.formula.all_of([self.used[b], self.holds_start(place, b)]))
                self.formula.add(*(-need for need in needs), *supports)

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
            if (abs(a.unit - b.unit) <= self.longest or self.top in (a, b)) and solution[self.not_after(a, b)]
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

        return Instance(map(interval, places))
