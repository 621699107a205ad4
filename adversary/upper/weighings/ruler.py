"""Placements as runs of cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from adversary.values.family import Family
from adversary.values.interval import Interval
from adversary.values.steps import TooMany

# Both are well within the checker's limits.
MAX_CELLS = 1_000
MAX_PLACEMENTS = 2_500


class CellRun(NamedTuple):
    first: int
    last: int

    def meets(self, other: "CellRun") -> bool:
        return self.first <= other.last and other.first <= self.last

    def widened(self, cells: int) -> "CellRun":
        return CellRun(self.first - cells, self.last + cells)


def hull(runs: Sequence[CellRun]) -> CellRun:
    return CellRun(min(run.first for run in runs), max(run.last for run in runs))


@dataclass(frozen=True)
class MarkedLine:
    """A mark has `step` cells: itself and one just after it, and with real endpoints also one just before it."""

    marks: int  # To the unit.
    step: int
    shapes: tuple[CellRun, ...]

    @classmethod
    def on_grid(cls, family: Family, grid: int, step: int = 2) -> "MarkedLine":
        if (family.longest or 0) * grid * step > MAX_CELLS:
            raise TooMany(f"more than {MAX_CELLS:,} cells")
        ends = [(steps, *ends) for steps in family.steps(grid) for ends in family.ends]
        return cls(grid, step, tuple(CellRun(1 - left, step * steps - 1 + right) for steps, left, right in ends))

    @classmethod
    def real(cls, family: Family, marks: int) -> "MarkedLine":
        return cls(marks, 3, (*cls.on_grid(family, marks, 3).shapes, CellRun(2, 3 * marks + 1)))

    def is_between(self, run: CellRun) -> bool:
        """Whether it stands for all unit intervals that start strictly between two marks."""
        return run.first % self.step == 2

    def meeting(self, span: CellRun) -> list[CellRun]:
        reach = max(shape.last for shape in self.shapes)
        marks = range((span.first - reach) // self.step * self.step, span.last + 1, self.step)
        moved = (CellRun(first + mark, last + mark) for mark in marks for first, last in self.shapes)
        runs = []
        for run in filter(span.meets, moved):
            runs.append(run)
            if len(runs) > MAX_PLACEMENTS:
                raise TooMany(f"more than {MAX_PLACEMENTS:,} placements")
        return runs

    def interval(self, run: CellRun) -> Interval:
        """One that the placement stands for, if the marks are evenly spaced."""
        left = Fraction(run.first // self.step, self.marks)
        if self.is_between(run):
            return Interval.unit(left + Fraction(1, 2 * self.marks))
        right = Fraction(-(-run.last // self.step), self.marks)
        return Interval(left, right, run.first % self.step == 0, run.last % self.step == 0)
