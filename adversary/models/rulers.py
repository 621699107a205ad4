"""Intervals of bounded length as runs of cells. This finds witnesses far sooner than a wall of placements does."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from adversary.models.model import Demand, Encoded
from adversary.models.runs import InCells, Runs
from adversary.rules.loaded import Loaded
from adversary.values.interval import Interval
from adversary.values.scope import Grid

LONGEST_SHORT_RUN = 12  # For real endpoints. Finer rulers make formulas too hard to be of use.


@dataclass(frozen=True)
class Even:
    """Lays runs as closed intervals with lengths in [1, sigma], which meet just where the runs do.

    It cuts a grid into cells of `stride` points.

    A run goes from the first point of its first cell to that of its last, and on within that cell if it is too short.

    >>> ruler = Even(Fraction(2), grid=3, stride=2)
    >>> ruler.lasts(1), ruler.interval(3, 4), ruler.interval(1, 4)
    (range(2, 5), [2,3], [2/3,8/3])
    """

    sigma: Fraction
    grid: int
    stride: int

    def lasts(self, first: int) -> range:
        return range(first + self.grid // self.stride, first + floor(self.sigma * self.grid / self.stride) + 1)

    def interval(self, first: int, last: int) -> Interval:
        left = Fraction(first * self.stride, self.grid)
        return Interval(left, max(left + 1, Fraction(last * self.stride, self.grid)))

    def __str__(self) -> str:
        return f"runs of {self.lasts(1).start} to {self.lasts(1).stop - 1} cells"


def rulers(sigma: Fraction, grid: Grid) -> list[Even]:
    """A few that differ in their cells. On a grid, the last is the grid itself."""
    if grid != "real":
        strides = range(grid + 1, max(1, grid // (2 * LONGEST_SHORT_RUN)), -1 - grid // 200)  # Few, on any grid.
        coarser = _improving(Even(sigma, grid, stride) for stride in strides)
        return [*coarser[-3:], Even(sigma, grid, 1)]
    return _improving(_widest(sigma, shortest) for shortest in range(1, LONGEST_SHORT_RUN + 1))[:3]


def _widest(sigma: Fraction, shortest: int) -> Even:
    """The coarsest grid on which runs of `shortest` to ceil(sigma * shortest) cells fit."""
    steps = ceil(sigma * shortest) - 1
    stride = max(2, ceil(sigma / (sigma * shortest - steps)))
    return Even(sigma, shortest * stride - 1, stride)


def _improving(candidates: Iterable[Even]) -> list[Even]:
    """Those that make use of a greater sigma than all before them."""
    best, kept = Fraction(0), []
    for ruler in candidates:
        if (lasts := ruler.lasts(0)) and (used := Fraction(lasts[-1], lasts[0] + 1)) > best:
            best = used
            kept.append(ruler)
    return kept


@dataclass(frozen=True)
class OnRuler:
    """A window of cells with the top in its middle. Every solution is an instance. It takes no constraints."""

    demand: Demand
    ruler: Even
    width: int  # In longest runs.

    @property
    def cells(self) -> int:
        return self.width * self.ruler.lasts(0).stop

    @property
    def literals(self) -> int:
        return InCells(self.demand, self.cells).literals + self.cells * self.demand.colors * self.cells // self.width

    def encode(self, rules: Sequence[Loaded]) -> Encoded:
        runs = Runs(self.demand, self.cells)
        runs.limit_lengths(self.ruler.lasts)
        runs.formula.add(runs.covers[-1][self.cells // 2])
        return runs.encoded(self.ruler.interval)

    def __str__(self) -> str:
        return f"{self.ruler}, {self.width} wide"
