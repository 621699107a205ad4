"""Intervals of any length, as runs of cells. The formula is linear in the number of cells."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations_with_replacement

from adversary.constraint.rules import Rule
from adversary.core.instance import Instance
from adversary.core.interval import Interval
from adversary.encodings.model import Encoded, require_room
from adversary.encodings.placed import Site, encode_site, wall_literals
from adversary.searches.question import Question
from adversary_solvers.engines.formula import Formula
from adversary_solvers.engines.outcome import Satisfied


def run_of_cells(first: int, last: int) -> Interval:
    """Cell n is [2n, 2n+1]."""
    return Interval(Fraction(2 * first), Fraction(2 * last + 1))


@dataclass(frozen=True)
class InCells:
    """Every instance with at most this many maximal cliques, up to which intervals meet."""

    question: Question
    colors: int
    cells: int

    def encode(self, engine: str, rules: Sequence[Rule], memory: int) -> Encoded:
        if rules:
            # A constraint speaks of placements, so each run must be one.
            count = self.cells**2 // 2
            require_room(wall_literals(count, count // 2, self.colors, self.question.omega), memory)
            placements = [run_of_cells(*ends) for ends in combinations_with_replacement(range(self.cells), 2)]
            site = Site(placements, frozenset(range(len(placements))))
            return encode_site(site, self.question, self.colors, engine, rules, memory)
        return Runs(self.question, self.colors, self.cells, memory).encoded(run_of_cells)

    def __str__(self) -> str:
        return f"{self.cells} cells"


class Runs:
    def __init__(self, question: Question, colors: int, cells: int, memory: int) -> None:
        require_room(cells * colors * (5 * colors + 5 * question.omega), memory)
        self.formula = formula = Formula()
        self.covers = [[formula.new() for _ in range(cells)] for _ in range(colors)]
        # continues[color][n]: one interval covers both cell n-1 and cell n.
        false = -formula.true
        self.continues = [[false, *(formula.new() for _ in range(cells - 1)), false] for _ in range(colors)]
        self._keep_runs_whole()
        self._require_support()
        formula.add(*self.covers[-1])
        for column in zip(*self.covers, strict=True):
            formula.at_most(question.omega, column)
        if question.scope.max_size is not None:
            self._limit_size(question.scope.max_size)

    def _keep_runs_whole(self) -> None:
        for covers, continues in zip(self.covers, self.continues, strict=True):
            for cell in range(1, len(covers)):
                self.formula.add(-continues[cell], covers[cell - 1])
                self.formula.add(-continues[cell], covers[cell])

    def _require_support(self) -> None:
        """By its last cell, a run has seen every lower color."""
        for color, (covers, continues) in enumerate(zip(self.covers, self.continues, strict=True)):
            for lower in self.covers[:color]:
                seen = -self.formula.true
                for cell, covered in enumerate(covers):
                    seen_before, seen = seen, self.formula.new()
                    self.formula.add(-seen, lower[cell], continues[cell])
                    self.formula.add(-seen, lower[cell], seen_before)
                    self.formula.add(-covered, continues[cell + 1], seen)

    def _limit_size(self, most: int) -> None:
        starts = [
            self.formula.all_of([covered, -continues[cell]])
            for covers, continues in zip(self.covers, self.continues, strict=True)
            for cell, covered in enumerate(covers)
        ]
        self.formula.at_most(most, starts)

    def limit_lengths(self, lasts: Callable[[int], range]) -> None:
        """`lasts` gives the cells in which a run from a given cell may end. They never move left as it moves right."""
        for covers, continues in zip(self.covers, self.continues, strict=True):
            for cell, covered in enumerate(covers):
                for onward in continues[cell + 1 : lasts(cell).start + 1]:
                    self.formula.add(-covered, continues[cell], onward)
                self.formula.add(*(-onward for onward in continues[cell + 1 : lasts(cell).stop + 1]))

    def encoded(self, interval: Callable[[int, int], Interval]) -> Encoded:
        """`interval` makes one from the first and the last cell of a run."""
        split = [layer[len(layer) // 2] for layer in self.covers[::-1]]
        return Encoded(self.formula, partial(self._decode, interval), split)

    def _decode(self, interval: Callable[[int, int], Interval], solution: Satisfied) -> Instance:
        intervals: list[Interval] = []
        for covers, continues in zip(self.covers, self.continues, strict=True):
            used = [cell for cell, covered in enumerate(covers) if solution[covered]]
            firsts = [cell for cell in used if not solution[continues[cell]]]
            lasts = [cell for cell in used if not solution[continues[cell + 1]]]
            intervals += map(interval, firsts, lasts)
        return Instance(intervals)
