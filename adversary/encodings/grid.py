"""Walls of intervals with bounded lengths on a grid. docs/model.md says why they are complete."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from adversary.constraint.rules import Rule
from adversary.core.family import Family
from adversary.core.interval import Interval
from adversary.encodings.model import Encoded, require_room
from adversary.encodings.placed import Site, encode_site, wall_literals
from adversary.searches.question import Question
from adversary_solvers.walls.counted import MAX_SUPPORTED


def longest_on(family: Family, grid: int) -> Fraction:
    return Fraction(floor((family.longest or 1) * grid), grid)


def tops(family: Family, grid: int) -> list[Interval]:
    """Every interval of the family that starts at 0, longest first."""
    steps = range(int(longest_on(family, grid) * grid), grid - 1, -1)
    return [Interval(Fraction(0), Fraction(n, grid), closed, closed) for n in steps for closed in family.closed]


def placements_within(family: Family, grid: int, left: Fraction | int, right: Fraction | int) -> list[Interval]:
    shapes, starts = tops(family, grid), range(ceil(left * grid), floor(right * grid))
    shifted = (shape.shifted(Fraction(start, grid)) for start in starts for shape in shapes)
    return [interval for interval in shifted if interval.right <= right]


def require_room_for(family: Family, grid: int, width: Fraction | int, colors: int, memory: int) -> None:
    """Refuses a hopeless size before even listing the placements."""
    longest = longest_on(family, grid)
    per_unit = grid * len(family.closed) * (int(longest * grid) - grid + 1)
    layers = 1 if per_unit <= MAX_SUPPORTED else colors  # Few placements can have their layers counted.
    require_room(wall_literals(int(per_unit * width), int(per_unit * longest), layers, 1), memory)


@dataclass(frozen=True)
class AroundTop:
    """The placements within `hops` hops of the top.

    If `relaxed`, those at the last hop need no support. Every instance with this top then gives a solution.
    Otherwise every solution is an instance.
    """

    question: Question
    colors: int
    grid: int
    top: Interval
    hops: int
    relaxed: bool

    def encode(self, engine: str, rules: Sequence[Rule], memory: int) -> Encoded:
        family = self.question.scope.family
        reach = self.hops * longest_on(family, self.grid)
        require_room_for(family, self.grid, 2 * reach + self.top.right, self.colors, memory)
        candidates = placements_within(family, self.grid, -reach, self.top.right + reach)
        inner = placements = [self.top]
        for _ in range(self.hops):
            inner, placements = placements, list(filter(_hull(placements).meets, candidates))
        index = {placement: number for number, placement in enumerate(placements)}
        supported = inner if self.relaxed else placements
        site = Site(placements, frozenset(map(index.__getitem__, supported)), index[self.top], self._twins(index))
        return encode_site(site, self.question, self.colors, engine, rules, memory)

    def _twins(self, index: dict[Interval, int]) -> tuple[int, int] | None:
        """The top's leftmost neighbor and its mirror image, which both need support."""
        leftmost = next(filter(self.top.meets, index))
        image = leftmost.mirrored().shifted(self.top.right)
        return None if image == leftmost else (index[leftmost], index[image])

    def __str__(self) -> str:
        return f"grid {self.grid}, {self.hops} hops from {self.top}" + (", relaxed" if self.relaxed else "")


@dataclass(frozen=True)
class InWindow:
    """Every instance within [left, right]. It assumes nothing "without loss of generality"."""

    question: Question
    colors: int
    grid: int
    left: int
    right: int

    def encode(self, engine: str, rules: Sequence[Rule], memory: int) -> Encoded:
        scope = self.question.scope
        require_room_for(scope.family, self.grid, self.right - self.left, self.colors, memory)
        placements = placements_within(scope.family, self.grid, self.left, self.right)
        # A constraint may need colors above the one asked for. No color exceeds the number of intervals
        # that meet one interval, and those all hold one of its 2 * length + 1 points at steps of a half.
        possible = self.question.omega * (2 * ceil(longest_on(scope.family, self.grid)) + 1)
        highest = max(self.colors, min(possible, scope.max_size or possible)) if rules else None
        site = Site(placements, frozenset(range(len(placements))), highest_color=highest)
        return encode_site(site, self.question, self.colors, engine, rules, memory)

    def __str__(self) -> str:
        return f"grid {self.grid}, within [{self.left},{self.right}]"


def _hull(connected: Sequence[Interval]) -> Interval:
    left, open_left = min((i.left, not i.left_closed) for i in connected)
    right, right_closed = max((i.right, i.right_closed) for i in connected)
    return Interval(left, right, not open_left, right_closed)
