"""Unit intervals with real endpoints.

Two that start in the same unit [j, j+1) meet, so there is at most one for each color and unit.
Whether two meet then depends only on the order of their starts' fractional parts, which Booleans can hold.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations
from typing import NamedTuple

from adversary.constraint.rules import Rule
from adversary.core.instance import Instance
from adversary.core.interval import Interval
from adversary.encodings.model import Encoded, require_room
from adversary.searches.question import Question
from adversary_solvers.engines.formula import Formula
from adversary_solvers.engines.outcome import Satisfied


class _Slot(NamedTuple):
    color: int
    unit: int


@dataclass(frozen=True)
class InOrder:
    """The intervals that start in [-hops, hops], around a top that starts at 0.

    If `relaxed`, only those that start in [1-hops, hops-1] need support. No constraint is encoded.
    """

    question: Question
    colors: int
    top_closed: bool
    hops: int
    relaxed: bool

    def encode(self, engine: str, rules: Sequence[Rule], memory: int) -> Encoded:
        if not self.question.scope.family.is_unit:
            raise ValueError("the order model holds unit intervals only")
        require_room(45 * self.hops * self.colors**3, memory)
        order = _Order(self)
        # Middle colors split the work most evenly, and add least to it.
        middle_first = sorted(range(1, self.colors), key=lambda color: (color % 2 == 0, abs(2 * color - self.colors)))
        split = [order.used[_Slot(color, 0)] for color in middle_first]
        return Encoded(order.formula, order.decode, split)

    def __str__(self) -> str:
        top = Interval.unit(0, self.top_closed)
        return f"real endpoints, {self.hops} hops from {top}" + (", relaxed" if self.relaxed else "")


class _Order:
    def __init__(self, model: InOrder) -> None:
        self.model, self.formula = model, Formula()
        self.top = _Slot(model.colors, 0)
        self.units = range(-model.hops, model.hops + 1)
        slots = [_Slot(color, unit) for color in range(1, model.colors) for unit in self.units]
        self.used = {slot: self.formula.new() for slot in slots} | {self.top: self.formula.true}
        self.closed = {slot: self.formula.new() for slot in self.used}
        self.not_after = cache(self._not_after)
        self.holds_start = cache(self._holds_start)
        self._fix_ends()
        self._order_fractions()
        self._separate_layers_and_limit_load()
        self._require_support()
        if model.question.scope.max_size is not None:
            self.formula.at_most(model.question.scope.max_size, list(self.used.values()))

    def _not_after(self, a: _Slot, b: _Slot) -> int:
        """The fractional part of a is at most that of b. The top's is 0, and so is that of the last unit's slots."""
        return self.formula.true if a == self.top or a.unit == self.units[-1] else self.formula.new()

    def _fix_ends(self) -> None:
        allowed = self.model.question.scope.family.closed
        for slot, closed in self.closed.items():
            choices = (self.model.top_closed,) if slot == self.top else allowed
            self.formula.add(*(closed if choice else -closed for choice in choices))

    def _order_fractions(self) -> None:
        """Orders on neighboring units that agree where they overlap extend to one order of all."""
        for unit in self.units[:-1]:
            group = [slot for slot in self.used if slot.unit in (unit, unit + 1) or slot == self.top]
            for a, b in combinations(group, 2):
                self.formula.add(self.not_after(a, b), self.not_after(b, a))
            for a, b, c in permutations(group, 3):
                if self.not_after(a, c) != self.formula.true:
                    self.formula.add(-self.not_after(a, b), -self.not_after(b, c), self.not_after(a, c))

    def _holds_start(self, a: _Slot, b: _Slot) -> int:
        """The interval a is used, and holds the first points of b, which starts in the same or the next unit."""
        formula = self.formula
        if a.unit == b.unit:
            surely, at_tie = (
                -self.not_after(b, a),
                [self.not_after(a, b), formula.any_of([self.closed[a], -self.closed[b]])],
            )
        else:
            surely, at_tie = -self.not_after(a, b), [self.not_after(b, a), self.closed[a], self.closed[b]]
        return formula.all_of([self.used[a], formula.any_of([surely, formula.all_of(at_tie)])])

    def _layer_at_start(self, color: int, slot: _Slot) -> list[int]:
        others = [_Slot(color, slot.unit - 1), _Slot(color, slot.unit)]
        return [self.holds_start(other, slot) for other in others if other in self.used and other != slot]

    def _separate_layers_and_limit_load(self) -> None:
        """Every clique shares the first points of one of its intervals."""
        for slot, used in self.used.items():
            covering = []
            for color in range(1, self.model.colors + 1):
                layer = self.formula.all_of([used, self.formula.any_of(self._layer_at_start(color, slot))])
                if color == slot.color:
                    self.formula.add(-layer)
                else:
                    covering.append(layer)
            self.formula.at_most(self.model.question.omega - 1, covering)

    def _require_support(self) -> None:
        reach = self.model.hops - self.model.relaxed
        for slot, used in self.used.items():
            if abs(slot.unit) > reach:
                continue
            needs = [used, self.not_after(slot, self.top)] if slot.unit == reach else [used]
            for color in range(1, slot.color):
                left, same, right = (_Slot(color, slot.unit + step) for step in (-1, 0, 1))
                supports = [self.used[same]]
                if left in self.used:
                    supports.append(self.holds_start(left, slot))
                if right in self.used:
                    supports.append(self.formula.all_of([self.used[right], self.holds_start(slot, right)]))
                self.formula.add(*(-need for need in needs), *supports)

    def decode(self, solution: Satisfied) -> Instance:
        """Each slot's fractional part is the length of the longest rising chain below it."""
        slots = [slot for slot, used in self.used.items() if solution[used]]
        steps = [
            (a, b, 1 - solution[self.not_after(b, a)])
            for a, b in permutations(slots, 2)
            if (abs(a.unit - b.unit) <= 1 or self.top in (a, b)) and solution[self.not_after(a, b)]
        ]
        level = dict.fromkeys(slots, 0)
        for _ in slots:
            for a, b, rise in steps:
                level[b] = max(level[b], level[a] + rise)
        grid = max(level.values()) + 1
        return Instance(Interval.unit(s.unit + Fraction(level[s], grid), bool(solution[self.closed[s]])) for s in slots)
