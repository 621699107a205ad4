"""An instance with a focus and rows, on which to try a claim, and the small random changes to one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import NamedTuple

from adversary.claims.focus import Focus, Reading
from adversary.claims.rows import Rows
from adversary.claims.run import Run
from adversary.values.interval import Interval


class UnitOnGrid(NamedTuple):
    interval: Interval
    is_focus: bool = False
    wish: int | None = None  # The row that it takes if that is free. So the rows stay valid whatever changes.


@dataclass(frozen=True)
class Trial:
    pieces: Sequence[UnitOnGrid]  # In arrival order. One is the focus.

    @cached_property
    def run(self) -> Run:
        return Run([piece.interval for piece in self.pieces])

    @cached_property
    def wishes(self) -> int:
        """With none, the rows and ties are the audit's defaults."""
        return sum(piece.wish is not None for piece in self.pieces)

    @cached_property
    def rows(self) -> Rows:
        run, rows = self.run, [0] * len(self.pieces)
        last: dict[int, int | None] = dict.fromkeys(range(1, run.omega + 1))  # Where each row ends so far.
        for arrival in run.left_to_right:
            free = [row for row, end in last.items() if end is None or end < run.starts[arrival]]
            wish = self.pieces[arrival].wish
            rows[arrival] = wish if wish is not None and wish in free else free[0]
            last[rows[arrival]] = run.ends[arrival]
        return tuple(rows)

    def foci(self, reading: Reading) -> Iterator[Focus]:
        arrival = next(arrival for arrival, piece in enumerate(self.pieces) if piece.is_focus)
        focus = Focus(self.run, self.rows, arrival, reading)
        return focus.every_tie() if self.wishes else iter([focus])

    def simpler(self) -> Iterator["Trial"]:
        """With no wishes, with one piece fewer, and with one wish fewer."""
        if self.wishes:
            yield Trial([piece._replace(wish=None) for piece in self.pieces])
        for n, piece in enumerate(self.pieces):
            if not piece.is_focus:
                yield Trial([*self.pieces[:n], *self.pieces[n + 1 :]])
            if piece.wish is not None:
                yield Trial([*self.pieces[:n], piece._replace(wish=None), *self.pieces[n + 1 :]])


@dataclass(frozen=True)
class Perturber:
    placements: Sequence[Interval]  # From left to right.
    random: Random

    def perturbed(self, trial: Trial) -> Trial:
        """After one change, or now and then a few."""
        changes: list[Callable[[list[UnitOnGrid], int], None]] = [
            self._drop,
            self._add,
            self._copy,
            self._move,
            self._delay,
        ]
        changes += [self._trade_rows] * bool(trial.wishes)
        pieces = list(trial.pieces)
        for change in self.random.choices(changes, k=self.random.choice((1, 1, 2, 3))):
            change(pieces, self.random.randrange(len(pieces)))
        return Trial(pieces)

    def _drop(self, pieces: list[UnitOnGrid], n: int) -> None:
        if not pieces[n].is_focus:
            del pieces[n]

    def _add(self, pieces: list[UnitOnGrid], n: int) -> None:
        pieces.insert(n, UnitOnGrid(self.random.choice(self.placements)))

    def _copy(self, pieces: list[UnitOnGrid], n: int) -> None:
        pieces.insert(self.random.randint(0, len(pieces)), UnitOnGrid(pieces[n].interval))

    def _move(self, pieces: list[UnitOnGrid], n: int) -> None:
        """To a placement nearby in the list, which may be the same start with the other ends."""
        place = self.placements.index(pieces[n].interval)
        pieces[n] = pieces[n]._replace(interval=self.random.choice(self.placements[max(place - 3, 0) : place + 4]))

    def _delay(self, pieces: list[UnitOnGrid], n: int) -> None:
        """Or hastens."""
        pieces.insert(self.random.randrange(len(pieces)), pieces.pop(n))

    def _trade_rows(self, pieces: list[UnitOnGrid], n: int) -> None:
        m = self.random.randrange(len(pieces))
        pieces[n], pieces[m] = pieces[n]._replace(wish=pieces[m].wish), pieces[m]._replace(wish=pieces[n].wish)
