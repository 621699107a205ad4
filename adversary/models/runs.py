"""Intervals of any length, as runs of cells. The formula is linear in the number of cells."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations_with_replacement

from adversary.models.grid import Placements
from adversary.models.model import Demand, Encoded
from adversary.rules.loaded import Loaded
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary_solvers.engines.formula import Formula
from adversary_solvers.engines.outcome import Satisfied


@dataclass(frozen=True)
class InCells:
    """Every instance with at most this many maximal cliques, up to which intervals meet. It takes no rules."""

    demand: Demand
    cells: int

    @property
    def literals(self) -> int:
        return self.cells * self.demand.colors * 5 * (self.demand.colors + self.demand.omega)

    def encode(self, rules: Sequence[Loaded]) -> Encoded:
        return Runs(self.demand, self.cells).encoded(Interval.of_cells)

    def __str__(self) -> str:
        return f"{self.cells} cells"


def every_run(demand: Demand, cells: int) -> Placements:
    """For constraints, which speak of placements."""
    demand.require_room(cells**3)
    runs = [Interval.of_cells(*ends) for ends in combinations_with_replacement(range(cells), 2)]
    return Placements(f"{cells} cells", runs, frozenset(runs))


class Runs:
    def __init__(self, demand: Demand, cells: int) -> None:
        colors = demand.colors
        self.formula = formula = Formula()
        self.covers = [[formula.new() for _ in range(cells)] for _ in range(colors)]
        # continues[color][n]: one interval covers both cell n-1 and cell n.
        false = -formula.true
        self.continues = [[false, *(formula.new() for _ in range(cells - 1)), false] for _ in range(colors)]
        self._keep_runs_whole()
        self._require_support()
        formula.add(*self.covers[-1])
        for column in zip(*self.covers, strict=True):
            formula.at_most(demand.omega, column)
        if demand.scope.max_size is not None:
            self._limit_size(demand.scope.max_size)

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
        return Encoded(self.formula, partial(self._decode, interval), split, self._meanings)

    def _meanings(self) -> Iterator[tuple[int, str]]:
        for color, (covers, continues) in enumerate(zip(self.covers, self.continues, strict=True), 1):
            for cell, covered in enumerate(covers):
                yield covered, f"color {color} covers cell {cell}"
                if cell:
                    yield continues[cell], f"one interval of color {color} covers cells {cell - 1} and {cell}"

    def _decode(self, interval: Callable[[int, int], Interval], solution: Satisfied) -> Instance:
        intervals: list[Interval] = []
        for covers, continues in zip(self.covers, self.continues, strict=True):
            used = [cell for cell, covered in enumerate(covers) if solution[covered]]
            firsts = [cell for cell in used if not solution[continues[cell]]]
            lasts = [cell for cell in used if not solution[continues[cell + 1]]]
            intervals += map(interval, firsts, lasts)
        return Instance(intervals)
