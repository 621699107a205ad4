"""Walls around an interval in a given case of the paper's proof. They serve to find, and never to refute."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from adversary.claims.falsification.pivots import PivotedWall
from adversary.models.asking import Solving
from adversary.models.goal import Goal
from adversary.models.model import Demand, Encoded
from adversary.models.placed import encode_wall
from adversary.rules.loaded import Loaded
from adversary.values.interval import Interval
from adversary.values.scope import grid_holds
from adversary.values.steps import GaveUp, Steps, Strategy
from adversary.verifier.replay import cliques
from adversary_solvers.walls.boolean import Wall
from adversary_solvers.walls.ground import Ground

WIDEST_REACH = 4  # Units on each side of the top.
LITERALS_PER_STAND = 40  # For each placement, color and row.


@dataclass(frozen=True)
class AroundFocus:
    """The instances within [left, right] that have at least `colors` colors, and `focus` in the case."""

    demand: Demand
    case: str
    focus: Interval
    grid: int
    left: Fraction | int
    right: Fraction | int

    @property
    def highest_color(self) -> int:
        """One more than any instance takes."""
        return max(self.demand.colors, 2 * self.demand.omega + 1)

    @property
    def literals(self) -> int:
        size, omega = int(self.right - self.left) * self.grid * len(self.demand.scope.family.ends), self.demand.omega
        return size * self.highest_color * (omega + self.grid) * (LITERALS_PER_STAND + omega)

    def build(self, swept: bool = True) -> tuple[list[Interval], PivotedWall]:
        """The wall still lacks its support."""
        demand = self.demand
        demand.require_room(self.literals)
        placements = demand.scope.family.placements(self.grid, self.left, self.right)
        supported = frozenset(range(len(placements)))
        ground = Ground(cliques(placements), supported, demand.colors, demand.omega, max_size=demand.scope.max_size)
        pivoted = PivotedWall(Wall(ground, self.highest_color), placements, placements.index(self.focus), swept)
        pivoted.require_case(self.case)
        return placements, pivoted

    def encode(self, rules: Sequence[Loaded]) -> Encoded:
        """For a search, in which the focus is the top."""
        placements, pivoted = self.build()
        pivoted.require_top()
        return encode_wall(pivoted.wall, placements, rules)

    def __str__(self) -> str:
        return f"grid {self.grid}, {self.focus} in case {self.case} within [{self.left},{self.right}]"


def offer(goal: Goal, case: str, least_grid: int, obstacle: str | None) -> Iterator[Strategy]:
    """Ever wider models whose solutions have their top in the case, on each promising grid."""
    scope = goal.scope

    def steps(grid: int) -> Steps:
        top = scope.family.shapes(1)[0]
        models = (AroundFocus(goal.demand, case, top, grid, *extent) for extent in _extents(grid, scope.window))
        yield from Solving(goal, goal.imposed).find(models)
        yield GaveUp(detail="only walls near the top were tried, and a case alone refutes nothing")

    if obstacle:
        yield Strategy(f"case {case}: {obstacle}", lambda: iter([GaveUp(detail=obstacle)]))
        return
    grids = {grid for grid in range(least_grid, 4) if grid_holds(scope.grid, grid)}
    for grid in sorted(grids if scope.grid == "real" else grids | {scope.grid}):
        yield Strategy(f"walls in case {case} on grid {grid}", partial(steps, grid))


def _extents(grid: int, window: int | None) -> Iterator[tuple[Fraction | int, Fraction | int]]:
    """Around a top at 0. Once the window is too narrow for that, the top takes each place within it."""
    for reach in range(1, WIDEST_REACH + 1):
        if window is not None and window <= 2 * reach + 1:
            yield from ((Fraction(-n, grid), window - Fraction(n, grid)) for n in range((window - 1) * grid + 1))
            return
        yield -reach, 1 + reach
