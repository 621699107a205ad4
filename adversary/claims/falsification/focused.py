"""Walls around an interval in a given case of the paper's proof. They serve to find, and never to refute."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from adversary.claims.falsification.cases import InCase
from adversary.claims.falsification.pivots import PivotedWall
from adversary.constraint.rules import Rule
from adversary.core.instance import Instance
from adversary.core.interval import Interval
from adversary.core.scope import Scope, grid_holds
from adversary.encodings.grid import placements_within
from adversary.encodings.model import Encoded, Model, require_room
from adversary.searches.question import Question
from adversary.verifier.replay import cliques
from adversary_solvers.walls.arrivals import Arrivals
from adversary_solvers.walls.boolean import Wall
from adversary_solvers.walls.ground import Ground

WIDEST_REACH = 4  # Units on each side of the top.
LITERALS_PER_STAND = 40  # For each placement, color and row.


@dataclass(frozen=True)
class AroundFocus:
    """The instances within [left, right] that have at least `colors` colors, and `focus` in the case."""

    scope: Scope
    omega: int
    colors: int
    case: str
    focus: Interval
    grid: int
    left: Fraction | int
    right: Fraction | int

    def build(self, memory: int, swept: bool = True) -> tuple[list[Interval], PivotedWall]:
        """The wall still lacks its support. It has room for one color more than any known instance takes."""
        family, highest = self.scope.family, max(self.colors, 2 * self.omega + 1)
        size = int(self.right - self.left) * self.grid * len(family.closed)
        require_room(size * highest * (self.omega + self.grid) * (LITERALS_PER_STAND + self.omega), memory)
        placements = placements_within(family, self.grid, self.left, self.right)
        supported = frozenset(range(len(placements)))
        ground = Ground(cliques(placements), supported, self.colors, self.omega, max_size=self.scope.max_size)
        pivoted = PivotedWall(Wall(ground, highest), placements, placements.index(self.focus), swept)
        pivoted.require_case(self.case)
        return placements, pivoted

    def encode(self, engine: str, rules: Sequence[Rule], memory: int) -> Encoded:
        """For a search, in which the focus is the top."""
        placements, pivoted = self.build(memory)
        pivoted.require_top()
        arrivals = Arrivals(wall := pivoted.wall)
        for rule in rules:
            rule.encode(placements, arrivals)
        arrivals.require_support()
        return Encoded(
            wall.formula, lambda s: Instance(placements[p] for p, _ in arrivals.decode(s)), wall.split, wall, placements
        )

    def __str__(self) -> str:
        return f"grid {self.grid}, {self.focus} in case {self.case} within [{self.left},{self.right}]"


def case_ladders(question: Question, colors: int, wanted: InCase) -> list[Iterator[Model]]:
    """Sequences of ever wider models whose solutions have their top in the case, one for each promising grid."""
    scope = question.scope
    if not scope.family.is_unit or wanted.obstacle(question.omega, scope):
        return []

    def ladder(grid: int) -> Iterator[Model]:
        top = Interval.unit(0, scope.family.closed[0])
        for left, right in _extents(grid, scope.window):
            yield AroundFocus(scope, question.omega, colors, wanted.case, top, grid, left, right)

    grids = {grid for grid in range(wanted.least_grid, 4) if grid_holds(scope.grid, grid)}
    return [ladder(grid) for grid in sorted(grids if scope.grid == "real" else grids | {scope.grid})]


def _extents(grid: int, window: int | None) -> Iterator[tuple[Fraction | int, Fraction | int]]:
    """Around a top at 0. Once the window is too narrow for that, the top takes each place within it."""
    for reach in range(1, WIDEST_REACH + 1):
        if window is not None and window <= 2 * reach + 1:
            yield from ((Fraction(-n, grid), window - Fraction(n, grid)) for n in range((window - 1) * grid + 1))
            return
        yield -reach, 1 + reach
