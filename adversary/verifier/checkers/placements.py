"""The cells of the line, the placements on them, and what constraints say of those. See docs/proofs/weighings.md."""

from collections.abc import Mapping, Sequence
from math import ceil, floor
from typing import Any

from adversary.values.errors import CheckFailed
from adversary.values.family import Family
from adversary.values.interval import Interval
from adversary.values.rows import Quota, Rows

MAX_PLACEMENTS = 5_000  # Also of cells, and of quotas.
MAX_STAGES = 20
Run = tuple[int, int]  # A placement, as the first and the last cell that it holds.


class Line:
    """A unit has `marks` marks. Each has two cells on a grid, and three with real endpoints."""

    def __init__(self, family: Family, marks: int, is_real: bool, proof: Mapping[str, Any]) -> None:
        self.family, self.marks, self.is_real, self.step = family, marks, is_real, 3 if is_real else 2
        require(family.is_unit if is_real else family.longest is not None, "this start does not cover these lengths")
        within(ceil(self.step * marks * (family.longest or 0)), MAX_PLACEMENTS, "cells")
        between = [(2, 3 * marks + 1)] * is_real  # It starts strictly between two marks.
        self.shapes = [self._run(shape) for shape in family.shapes(marks)] + between
        self.index = {run: index for index, run in enumerate(self.read(proof["placements"]))}
        self.rows = sum(map(_read_rows, proof["rows"].values()), Rows())
        within(len(self.rows.quotas), MAX_PLACEMENTS, "quotas")
        within(len(self.rows.stages), MAX_STAGES, "lists of stages")

    def read(self, texts: Sequence[str]) -> list[Run]:
        within(len(texts), MAX_PLACEMENTS, "placements")
        runs = [self._run(Interval.parse(text)) for text in texts]
        require(len(set(runs)) == len(runs), "a placement is listed twice")
        return runs

    def _run(self, interval: Interval) -> Run:
        left, right = interval.left * self.marks, interval.right * self.marks
        is_marked = left % 1 == right % 1 == 0
        require(self.family.admits(interval) and (is_marked or self.is_real), f"{interval} is no placement")
        if not is_marked:
            return 3 * ceil(left) - 1, 3 * floor(right) + 1
        return self.step * int(left) + (not interval.left_closed), self.step * int(right) - (not interval.right_closed)

    def reach(self, run: Run) -> Run:
        """Whatever meets an interval of this placement holds one of these cells."""
        return (run[0] - 1, run[1] + 1) if run[0] % self.step == 2 else run

    def meeting(self, low: int, high: int) -> list[Run]:
        """Every placement with a cell from `low` to `high`."""
        within(high - low, MAX_PLACEMENTS, "cells")
        shifts = {(a, b): range(-((b - low) // self.step), (high - a) // self.step + 1) for a, b in self.shapes}
        within(sum(map(len, shifts.values())), MAX_PLACEMENTS, "placements")
        return [(a + self.step * shift, b + self.step * shift) for a, b in shifts for shift in shifts[a, b]]

    def serves(self, lower: Run, upper: Run) -> bool:
        """Whether the one can be the other's earlier neighbor."""
        has_stages = lower in self.index and upper in self.index
        in_time = not has_stages or self.rows.may_precede(self.index[lower], self.index[upper])
        first, last = self.reach(upper)
        return lower[0] <= last and first <= lower[1] and in_time

    def charges(self, run: Run) -> tuple[tuple[int, int], ...]:
        """The quotas that count it, each with its coefficient."""
        at, quotas = self.index.get(run), enumerate(self.rows.quotas)
        return tuple((j, quota.coefficients[at]) for j, quota in quotas if at is not None and at in quota.coefficients)


def _read_rows(rows: Mapping[str, Any]) -> Rows:
    quotas = tuple(Quota(pairs(quota["coefficients"]), int(str(quota["most"]))) for quota in rows["caps"])
    forbidden = tuple(frozenset(map(int, together.split())) for together in rows["forbidden"])
    return Rows(quotas, forbidden, tuple(tuple(map(int, stage.split())) for stage in rows["stages"]))


def pairs(text: str) -> dict[int, int]:
    """
    >>> pairs("-1:2 3:1")
    {-1: 2, 3: 1}
    """
    return {int(key): int(value) for key, value in (pair.split(":") for pair in text.split())}


def within(amount: int, limit: int, what: str) -> None:
    require(amount <= limit, f"it passes the limit of {limit:,} {what}")


def require(holds: bool, complaint: str) -> None:
    if not holds:
        raise CheckFailed(complaint)
