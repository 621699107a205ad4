"""The paper's notation around one interval. The one-letter names are those of docs/proofs/paper.md."""

from bisect import bisect_right
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import Any

from adversary.claims.rows import Rows
from adversary.claims.run import Run
from adversary.values.errors import BadInput, unknown
from adversary.values.interval import Interval

ALPHAS = ("literal", "color")
DELTAS = ("any", "all", "half")


@dataclass(frozen=True)
class Reading:
    alpha: str = ALPHAS[0]
    delta: str = DELTAS[0]

    def __post_init__(self) -> None:
        if self.alpha not in ALPHAS:
            raise unknown("reading of alpha", self.alpha, ALPHAS)
        if self.delta not in DELTAS:
            raise unknown("reading of delta", self.delta, DELTAS)


DEFAULT_READING = Reading()

# Each name that can be asked for, and the values of `Focus.case` that it covers.
CASES = {
    "any": ("easy", "1", "2.a", "2.b.i", "2.b.ii"),
    "easy": ("easy",),
    "hard": ("1", "2.a", "2.b.i", "2.b.ii"),
    "1": ("1",),
    "2": ("2.a", "2.b.i", "2.b.ii"),
    "2.a": ("2.a",),
    "2.b": ("2.b.i", "2.b.ii"),
    "2.b.i": ("2.b.i",),
    "2.b.ii": ("2.b.ii",),
}


@dataclass(frozen=True)
class Focus:
    """The interval I, under one optimal coloring, one reading and one way to break ties.

    Intervals are arrival numbers. Everything is computed on first use, so a claim pays only for what it asks.
    """

    run: Run
    rows: Rows
    I: int  # noqa: E741
    reading: Reading = DEFAULT_READING
    ties: tuple[int, int, int] = (0, 0, 0)  # Which of the tied candidates is DA, DM and DAM; 0 is the earliest.
    _by_row: dict[int, dict[int, list[int]]] = field(default_factory=dict, init=False, compare=False, repr=False)

    @property
    def interval(self) -> Interval:
        return self.run.instance[self.I]

    @property
    def w(self) -> int:
        return self.run.omega

    def FF(self, arrival: int) -> int:
        return self.run.colors[arrival]

    # Neighbors.

    @cached_property
    def N(self) -> frozenset[int]:
        return frozenset(self.run.neighbors(self.I))

    @cached_property
    def T(self) -> frozenset[int]:
        return self.twins(self.I)

    @cached_property
    def A(self) -> frozenset[int]:
        if self.interval.is_open:
            return frozenset()
        # The closed neighbors that only touch I, and the open ones that start just after it does.
        starts, ends = self.run.starts, self.run.ends
        start, end = starts[self.I], ends[self.I]
        return frozenset(j for j in self.N if ends[j] == start or starts[j] in (start + 1, end))

    @cached_property
    def M(self) -> frozenset[int]:
        return self.N - self.T - self.A

    def twins(self, arrival: int) -> frozenset[int]:
        return frozenset(j for j in self.run.neighbors(arrival) if self.run.starts[j] == self.run.starts[arrival])

    # Rows.

    def met(self, arrival: int, row: int) -> list[int]:
        """The neighbors of an interval in one row."""
        if arrival not in self._by_row:
            by_row = self._by_row[arrival] = {}
            for j in self.run.neighbors(arrival):
                by_row.setdefault(self.rows[j], []).append(j)
        return self._by_row[arrival].get(row, [])

    def hits(self, arrival: int, row: int, without: Container[int] = ()) -> int:
        met = self.met(arrival, row)
        return sum(j not in without for j in met) if without else len(met)

    @property
    def every_row(self) -> range:
        return range(1, self.w + 1)

    @cached_property
    def R(self) -> tuple[list[int], ...]:
        """R[k] lists the rows that hold k neighbors of I."""
        hits = {row: self.hits(self.I, row) for row in self.every_row}
        return tuple([row for row in hits if hits[row] == k] for k in range(4))

    @property
    def r0(self) -> int:
        return len(self.R[0])

    @property
    def r1(self) -> int:
        return len(self.R[1])

    @property
    def r2(self) -> int:
        return len(self.R[2])

    @property
    def r3(self) -> int:
        return len(self.R[3])

    @cached_property
    def G(self) -> list[int]:
        return [row for row in self.every_row if self.hits(self.DM, row) == 3]

    @cached_property
    def Z(self) -> list[int]:
        return sorted({self.rows[j] for j in self.twins(self.DM)}.intersection(self.R[2]))

    @cached_property
    def O(self) -> list[int]:  # noqa: E743
        return sorted(set(self.R[2]).difference(self.G, self.Z))

    @property
    def g(self) -> int:
        return len(self.G)

    @property
    def b(self) -> int:
        return len(self.Z)

    # Pivots and cases.

    @cached_property
    def hard(self) -> bool:
        return self.interval.is_closed and self.r3 >= self.r1 + 2

    @cached_property
    def DA(self) -> int:
        return self._pivot("DA", self._tied_da, self.ties[0])

    @cached_property
    def DM(self) -> int:
        return self._pivot("DM", self._tied_dm, self.ties[1])

    @cached_property
    def DAM(self) -> int:
        return self._pivot("DAM", self._tied_dam, self.ties[2])

    @property
    def pivots(self) -> dict[str, int]:
        """Those that exist."""
        candidates = {"DA": self._tied_da, "DM": self._tied_dm, "DAM": self._tied_dam}
        return {name: getattr(self, name) for name, tied in candidates.items() if tied}

    @cached_property
    def case(self) -> str:
        if not self.hard:
            return "easy"
        if not self._tied_dm or self.FF(self.DM) <= self.FF(self.DA):
            return "1"
        if self.g <= self.b:
            return "2.a"
        return "2.b.i" if self.FF(self.DAM) >= self.FF(self.DA) else "2.b.ii"

    def every_tie(self) -> Iterator["Focus"]:
        """This focus under each choice of pivots. The candidates for DAM depend on DM."""
        if not self.hard:
            yield self
            return
        for da, dm in product(range(len(self._tied_da)), range(len(self._tied_dm) or 1)):
            chosen = self._with_ties((da, dm, 0))
            yield from (chosen._with_ties((da, dm, dam)) for dam in range(len(chosen._tied_dam) or 1))

    def _with_ties(self, ties: tuple[int, int, int]) -> "Focus":
        return self if ties == self.ties else replace(self, ties=ties)

    @cached_property
    def _tied_da(self) -> list[int]:
        return self._highest(self.A) if self.hard else []

    @cached_property
    def _tied_dm(self) -> list[int]:
        return self._highest(self.M.intersection(self._neighbors_in(self.R[2]))) if self.hard else []

    @cached_property
    def _tied_dam(self) -> list[int]:
        return self._highest(self._neighbors_in(self.G)) if self._tied_dm else []

    def _neighbors_in(self, rows: Iterable[int]) -> frozenset[int]:
        return frozenset(j for row in rows for j in self.met(self.I, row))

    def _highest(self, arrivals: frozenset[int]) -> list[int]:
        color = max(map(self.FF, arrivals), default=0)
        return sorted(j for j in arrivals if self.FF(j) == color)

    def _pivot(self, name: str, tied: list[int], choice: int) -> int:
        if not tied:
            raise BadInput(f"the focus {self.run.describe(self.I)} has no {name}; give the claim a case that has one")
        return tied[choice]

    # Counts for a pivot. An interval is low if its color is at most the pivot's, otherwise high.

    def s(self, pivot: int) -> int:
        """The high neighbors of I."""
        return len(self.N) - bisect_right(self._neighbor_colors, self.FF(pivot))

    def a(self, pivot: int) -> int:
        """The paper's alpha, times r1."""
        alone = self._neighbors_in(self.R[1])
        return sum(self._low(alone - self.A if self.reading.alpha == "literal" else alone, pivot))

    def d(self, pivot: int) -> int | Fraction:
        """The paper's delta, times r2 - g."""
        rows = set(self.R[2]).difference(self.G)
        if self.reading.delta == "half":
            return Fraction(sum(self._low(self._neighbors_in(rows), pivot)), 2)
        counts = any if self.reading.delta == "any" else all
        return sum(counts(self._low(self.N.intersection(self.met(self.DM, row)), pivot)) for row in rows)

    def u(self, pivot: int) -> int:
        """1 if I itself may have raised the pivot's color."""
        return int(self.FF(self.I) < self.FF(pivot))

    def _low(self, arrivals: Iterable[int], pivot: int) -> Iterator[bool]:
        return (self.FF(j) <= self.FF(pivot) for j in arrivals)

    @cached_property
    def _neighbor_colors(self) -> list[int]:
        return sorted(map(self.FF, self.N))

    def document(self) -> dict[str, Any]:
        return {"arrival": self.I, "interval": str(self.interval), "case": self.case, "pivots": self.pivots}
