"""Intervals of any length, as runs of cells. The formula is linear in the number of cells."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import chain, combinations, combinations_with_replacement, pairwise, permutations

from adversary.models.choices import Choice, is_among, sign, truth
from adversary.models.grid import Placements
from adversary.models.model import Demand, Encoded
from adversary.rules.loaded import Loaded
from adversary.rules.ways import arranged, table_of
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.ways import Ways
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


@dataclass(frozen=True)
class InWays:
    """Every wall of the rules' table with at most this many different endpoints, up to how these compare."""

    demand: Demand
    endpoints: int

    @property
    def literals(self) -> int:
        return self.endpoints * self.demand.colors**2 * 150

    def encode(self, rules: Sequence[Loaded]) -> Encoded:
        ways = table_of(rules, self.demand.scope.family)
        runs = _RuledRuns(self.demand, self.endpoints, ways.plainest)
        if self.demand.scope.cells is not None:
            runs.limit_cliques(self.demand.scope.cells)
        encoded = runs.encoded(partial(Interval.of_cells, ends=ways.stand_in) if ways.stand_in else _of_points_and_gaps)
        return replace(encoded, decode=lambda solution: arranged(encoded.decode(solution), rules))

    def __str__(self) -> str:
        return f"{self.endpoints} endpoints"


def _of_points_and_gaps(first: int, last: int) -> Interval:
    return Interval(Fraction(first // 2), Fraction((last + 1) // 2), first % 2 == 0, last % 2 == 0)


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
        self._require_support(self._supports())
        formula.add(*self.covers[-1])
        for column in zip(*self.covers, strict=True):
            formula.at_most(demand.omega, column)
        if demand.scope.max_size is not None:
            formula.at_most(demand.scope.max_size, list(chain(*self._edges(0))))

    def _keep_runs_whole(self) -> None:
        for covers, continues in zip(self.covers, self.continues, strict=True):
            for cell in range(1, len(covers)):
                self.formula.add(-continues[cell], covers[cell - 1])
                self.formula.add(-continues[cell], covers[cell])

    def _supports(self) -> dict[tuple[int, int], list[int]]:
        """For a lower and a higher color and each cell, that the lower supports the higher there."""
        return {(low, high): self.covers[low] for low, high in combinations(range(len(self.covers)), 2)}

    def _require_support(self, supports: dict[tuple[int, int], list[int]]) -> None:
        """By its last cell, a run has seen every lower color."""
        for color, (covers, continues) in enumerate(zip(self.covers, self.continues, strict=True)):
            for lower in (supports[low, color] for low in range(color)):
                seen = -self.formula.true
                for cell, covered in enumerate(covers):
                    seen_before, seen = seen, self.formula.new()
                    self.formula.add(-seen, lower[cell], continues[cell])
                    self.formula.add(-seen, lower[cell], seen_before)
                    self.formula.add(-covered, continues[cell + 1], seen)

    def _edges(self, side: int) -> list[list[int]]:
        """For each color and cell, that a run starts there, or with side 1 that one ends."""
        return [
            [self.formula.all_of([covered, -continues[cell + side]]) for cell, covered in enumerate(covers)]
            for covers, continues in zip(self.covers, self.continues, strict=True)
        ]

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


class _RuledRuns(Runs):
    """If all ends are closed, a cell is a point. Otherwise the cells are points and the gaps between them, in turn."""

    def __init__(self, demand: Demand, points: int, ways: Ways) -> None:
        self.ways, self.stride = ways, 1 if ways.is_closed else 2
        super().__init__(demand, self.stride * (points - 1) + 1)
        self.starts, self.ends = ([*map(self.formula.any_of, zip(*self._edges(n), strict=True))] for n in (0, 1))
        self._leave_no_point_out(points)

    def _supports(self) -> dict[tuple[int, int], list[int]]:
        formula, colors = self.formula, range(len(self.covers))
        left_closed, starts_before = self._side(self.continues)
        right_closed, ends_after = self._side([each[::-1] for each in self.continues])
        table = frozenset((way.left, way.right, *way.first, *way.second) for way in self.ways.allowed)
        supports: dict[tuple[int, int], list[int]] = {pair: [] for pair in combinations(colors, 2)}

        def ends(color: int, cell: int) -> list[Choice]:
            return [truth(left_closed[color][cell]), truth(right_closed[color][~cell])]

        def may_precede(a: int, b: int, cell: int) -> int:
            left = sign(formula, starts_before[a, b][cell], starts_before[b, a][cell])
            right = sign(formula, ends_after[b, a][~cell], ends_after[a, b][~cell])
            return is_among(formula, table, [left, right, *ends(a, cell), *ends(b, cell)])

        for cell in range(len(self.covers[0])):
            for color in colors if self.stride > 1 else ():
                formula.add(-self.covers[color][cell], is_among(formula, frozenset(self.ways.kinds), ends(color, cell)))
            for low, high in supports:
                lower, is_first = self.covers[low][cell], may_precede(low, high, cell)
                formula.add(-lower, -self.covers[high][cell], is_first, may_precede(high, low, cell))
                supports[low, high].append(formula.all_of([lower, is_first]))
        return supports

    def _side(self, continues: list[list[int]]) -> tuple[list[list[int]], dict[tuple[int, int], list[int]]]:
        """Of the runs over each cell: that one has a closed start, and that one starts at an earlier point."""
        all_of, any_of, true = self.formula.all_of, self.formula.any_of, self.formula.true
        closed = [[true] for _ in continues]
        before = {pair: [-true] for pair in permutations(range(len(continues)), 2)}
        for cell in range(1, len(continues[0]) - 1):
            is_gap, goes_on = cell % self.stride, [each[cell] for each in continues]
            for own, on in zip(closed, goes_on, strict=True):
                own.append(all_of([on, own[-1]]) if is_gap else any_of([-on, own[-1]]))
            for (a, b), own in before.items():
                is_older = all_of([-goes_on[b], continues[a][cell - 1] if is_gap else true])
                own.append(all_of([goes_on[a], any_of([is_older, all_of([goes_on[b], own[-1]])])]))
        return closed, before

    def _leave_no_point_out(self, points: int) -> None:
        """A point that is no endpoint can be cut out, so all such come last."""
        used = []
        for cell in range(0, self.stride * points, self.stride):
            edges = self.starts[cell : cell + self.stride] + self.ends[max(cell + 1 - self.stride, 0) : cell + 1]
            used.append(self.formula.any_of(edges))
        for earlier, later in pairwise(used):
            self.formula.add(earlier, -later)

    def limit_cliques(self, most: int) -> None:
        """A maximal clique is complete at the first end after a start."""
        growing, complete = -self.formula.true, []
        for starts, ends in zip(self.starts, self.ends, strict=True):
            grown = self.formula.any_of([growing, starts])
            complete.append(self.formula.all_of([grown, ends]))
            growing = self.formula.all_of([grown, -ends])
        self.formula.at_most(most, complete)
