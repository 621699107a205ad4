"""Which models answer a question, from narrow to wide. There is one space for each kind of scope."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import count
from math import isqrt
from typing import ClassVar

from adversary.core.scope import Scope
from adversary.encodings.doubled import Doubled
from adversary.encodings.grid import AroundTop, InWindow, require_room_for, tops
from adversary.encodings.model import Model
from adversary.encodings.order import InOrder
from adversary.encodings.rulers import OnRuler, rulers
from adversary.encodings.runs import InCells
from adversary.searches.question import Question, Speedup
from adversary.verifier.bounds import stopping_bound

WIDEST_WINDOW = 8  # Under constraints, the search gives up beyond this many hops or units.
RULER_WIDTHS = (6, 9, 12, 18, 24)
LEAST_HALF = 3  # A smaller omega has too few colors to be worth doubling.


@dataclass(frozen=True)
class Space:
    question: Question
    colors: int
    relaxations_take_rules: ClassVar[bool] = False  # Whether they keep the endpoints, which a rule may care about.

    def relaxations(self) -> Iterator[list[Model]]:
        """Ever tighter lists of models. Every instance gives a solution of some model in each list."""
        yield from ()

    def ladders(self) -> list[Iterator[Model]]:
        """Sequences of ever wider models whose solutions are instances."""
        return []

    def shortcuts(self) -> list[Iterator[Model]]:
        """Ladders that are meant for CaDiCaL, which satisfies their models many times sooner."""
        return []

    def windows(self) -> Iterator[tuple[Model, Scope]]:
        """Ever wider models that assume nothing of the constraints, each with a scope that it covers."""
        yield from ()

    def whole(self) -> Model | None:
        """If the user has made the scope finite, a model with just its instances."""
        return None

    def require_room(self, memory: int) -> None:
        """Raises `TooLarge`, at once, if not even the placements would fit."""

    def _hops(self, first: int) -> range:
        # Color 1 lies at most colors - 1 hops from the top, so the last of these is exact.
        return range(first, max(first, self.colors) + 1)


@dataclass(frozen=True)
class GridSpace(Space):
    grid: int
    relaxations_take_rules = True

    def relaxations(self) -> Iterator[list[Model]]:
        shapes = tops(self.question.scope.family, self.grid)
        for hops in self._hops(2):
            yield [AroundTop(self.question, self.colors, self.grid, top, hops, relaxed=True) for top in shapes]

    def ladders(self) -> list[Iterator[Model]]:
        coarser = [n for n in range(1, isqrt(self.grid) + 1) if self.grid % n == 0]
        coarser = sorted({*coarser, *(self.grid // n for n in coarser)} - {self.grid})
        return [self.ladder(grid) for grid in [*filter(self.is_promising, coarser), self.grid]]

    def is_promising(self, coarser_grid: int) -> bool:
        bound = stopping_bound(self.question.scope.family, coarser_grid, self.question.omega)
        return Speedup.COARSE_FIRST in self.question.speedups and self.colors <= bound.value

    def ladder(self, grid: int) -> Iterator[Model]:
        """The longest closed top is the likeliest. The relaxations find instances with any other."""
        shapes = tops(self.question.scope.family, grid)
        hops = self._hops(2)[: WIDEST_WINDOW if self.question.constraints else None]
        for reach in hops:
            for top in shapes if self.question.constraints else shapes[:1]:
                yield AroundTop(self.question, self.colors, grid, top, reach, relaxed=False)

    def windows(self) -> Iterator[tuple[Model, Scope]]:
        if whole := self.whole():
            yield whole, replace(self.question.scope, grid=self.grid)
            return
        for right in range(2, WIDEST_WINDOW + 1, 2):
            covered = replace(self.question.scope, grid=self.grid, window=right)
            yield InWindow(self.question, self.colors, self.grid, -right // 2, right), covered

    def whole(self) -> Model | None:
        window = self.question.scope.window
        return None if window is None else InWindow(self.question, self.colors, self.grid, 0, window)

    def require_room(self, memory: int) -> None:
        family = self.question.scope.family
        require_room_for(family, self.grid, 5 * (family.longest or 1), self.colors, memory)


class RealSpace(Space):
    def relaxations(self) -> Iterator[list[Model]]:
        ends = self.question.scope.family.closed
        for hops in self._hops(2):
            yield [InOrder(self.question, self.colors, closed, hops, relaxed=True) for closed in ends]

    def ladders(self) -> list[Iterator[Model]]:
        closed = self.question.scope.family.closed[0]
        in_order: Iterator[Model] = (InOrder(self.question, self.colors, closed, n, False) for n in self._hops(3))
        if self.question.challenge and not self.question.constraints:
            return [in_order]  # A challenge takes the road that shares nothing with the grids.
        return [*self._on_small_grids(), in_order]

    def _on_small_grids(self) -> list[Iterator[Model]]:
        on_grids = GridSpace(self.question, self.colors, 1)
        return [on_grids.ladder(grid) for grid in (1, 2, 3, 4) if on_grids.is_promising(grid)]

    def windows(self) -> Iterator[tuple[Model, Scope]]:
        return GridSpace(self.question, self.colors, 2).windows()


class BoundedSpace(GridSpace):
    """Placements are many here. They still refute sooner than runs do, and constraints need them."""

    @property
    def uses_runs(self) -> bool:
        return Speedup.RUNS in self.question.speedups and not self.question.constraints

    def ladders(self) -> list[Iterator[Model]]:
        return [] if self.uses_runs else super().ladders()

    def shortcuts(self) -> list[Iterator[Model]]:
        return _on_rulers(self.question, self.colors) if self.uses_runs else []


class BoundedRealSpace(RealSpace):
    """No model holds all of it, so only a bound refutes."""

    def relaxations(self) -> Iterator[list[Model]]:
        yield from ()

    def ladders(self) -> list[Iterator[Model]]:
        return self._on_small_grids() if self.question.constraints else []

    def shortcuts(self) -> list[Iterator[Model]]:
        return _on_rulers(self.question, self.colors)


def _on_rulers(question: Question, colors: int) -> list[Iterator[Model]]:
    scope = question.scope
    chosen = rulers(scope.family.longest or Fraction(1), scope.grid)
    ladders: list[Iterator[Model]] = [iter([OnRuler(question, colors, r, n) for n in RULER_WIDTHS]) for r in chosen]
    half, spare = divmod(question.omega, 2)
    if half < LEAST_HALF or colors < 2 * LEAST_HALF or scope.max_size:
        return ladders
    halves = _on_rulers(replace(question, omega=half), (colors - spare + 1) // 2)
    return [*(map(partial(Doubled, spare=spare), ladder) for ladder in halves), *ladders]


class AnyLengthSpace(Space):
    @property
    def most_cells(self) -> int | None:
        """An instance has no more maximal cliques than intervals."""
        scope = self.question.scope
        return min((max(limit, 1) for limit in (scope.cells, scope.max_size) if limit is not None), default=None)

    def relaxations(self) -> Iterator[list[Model]]:
        if cells := self.most_cells:
            yield [InCells(self.question, self.colors, cells)]

    def ladders(self) -> list[Iterator[Model]]:
        most = self.most_cells

        def widening() -> Iterator[Model]:
            for step in count():
                cells = (2 + step % 2) << (1 + step // 2)  # 4, 6, 8, 12, 16, ...
                yield InCells(self.question, self.colors, min(cells, most or cells))
                if most and cells >= most:
                    return

        return [widening()]


def space_of(question: Question, colors: int) -> Space:
    scope = question.scope
    if scope.family.longest is None:
        return AnyLengthSpace(question, colors)
    if scope.grid == "real":
        return (RealSpace if scope.family.is_unit else BoundedRealSpace)(question, colors)
    return (GridSpace if scope.family.is_unit else BoundedSpace)(question, colors, scope.grid)
