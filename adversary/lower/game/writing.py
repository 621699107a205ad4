"""Writes out a win that the search has left in its table.

The search blurs its boards, and the checker knows nothing of that. So the win is played again with real intervals,
and each node shows the board as it truly is. Places are whole numbers. An open end lies 1 inside of its place.
"""

from bisect import bisect_left
from collections.abc import Generator, Hashable
from dataclasses import dataclass, field
from string import ascii_lowercase as LETTERS
from typing import NamedTuple

import numpy as np

from adversary.values.game import MAX_NODES, POST, WALL, Game, Node, Reply
from adversary.values.steps import TooMany, Working
from adversary_solvers.game.boards import BOARD, BORDERS, KEY, PALETTE, POINTS, SIZE
from adversary_solvers.game.search import STACK, recall
from adversary_solvers.game.table import WON, Array, forget

NODES_PER_EFFORT = 4_000
NODES_AT_ONCE = 500


class Forgotten(Exception):
    """The table has lost a part of the win. The boards that led to it are forgotten too, so search again."""


class _Shown(NamedTuple):
    left: int
    right: int
    letter: str


class _Board(NamedTuple):
    """The stretch from `left` to `right`, the intervals that reach into it, and its points in all periods."""

    left: int
    right: int
    shown: list[_Shown]
    points: list[int]
    period: int

    def cell(self, place: int) -> int:
        index = bisect_left(self.points, place)
        return 2 * index - (self.points[index] != place)

    def runs(self) -> list[tuple[int, int, str]]:
        return [(self.cell(left), self.cell(right), letter) for left, right, letter in self.shown]

    def key(self) -> Hashable:
        """The same for two boards only if they differ in no more than their direction and the names of the colors."""
        end, rows = 2 * len(self.points) - 2, {WALL: [(self.cell(self.left), self.cell(self.right))]}
        for first, last, letter in self.runs():
            rows.setdefault(letter, []).append((first, last))
        forward = [(name * (name in WALL + POST), tuple(sorted(row))) for name, row in rows.items()]
        backward = [(name, tuple((end - last, end - first) for first, last in row[::-1])) for name, row in forward]
        return self.period, *min(sorted(forward), sorted(backward))

    def cells(self) -> tuple[str, ...]:
        cells = [""] * (2 * len(self.points) - 1)
        for first, last, letter in sorted(self.runs(), key=lambda run: run[2]):
            cells[first : last + 1] = [cell + letter for cell in cells[first : last + 1]]
        first, last = self.cell(self.left), self.cell(self.right)
        return (WALL,) * first + tuple(cells[first : last + 1]) + (WALL,) * (last % 2)


def _place(end: int) -> int:
    return end + 1 & ~3


@dataclass
class _Writer:
    game: Game
    rules: Array
    table: Array
    step: int  # The length of a period.
    stack: Array = field(default_factory=lambda: np.zeros(STACK, np.int64))
    nodes: list[Node] = field(default_factory=list)
    numbers: dict[Hashable, int] = field(default_factory=dict)

    def board(self, borders: list[int], shown: list[_Shown]) -> _Board:
        """A cell of the search is a point if its two borders have one place."""
        left, right = borders[0] + (borders[0] < borders[1]), borders[-1] - (borders[-2] < borders[-1])
        inside = [_Shown(max(a, left), min(b, right), letter) for a, b, letter in shown if a <= right and left <= b]
        return self.with_points(_Board(left, right, inside, [], 0), [])

    def with_points(self, board: _Board, more: list[int]) -> _Board:
        start, end = _place(board.left), _place(board.right)
        ends = [start, end, *more, *(place for shown in board.shown for place in shown[:2])]
        residues = sorted({(_place(place) - start) % self.step for place in ends})
        points = [at + residue for at in range(start, end + 1, self.step) for residue in residues]
        return board._replace(points=points[: bisect_left(points, end) + 1], period=2 * len(residues))

    def write(self, board: _Board, blurred: Array, value: int, borders: list[int]) -> Generator[Working, None, int]:
        """`borders` are the places of the blurred board's. Returns the number of the node."""
        if (key := board.key()) in self.numbers:
            return self.numbers[key]
        out = np.empty((self.rules[PALETTE] + 1, BOARD + 1), np.int64)
        if (covers := recall(self.rules, self.table, self.stack, blurred, value, out)) < 0:
            forget(self.table, blurred[KEY])
            raise Forgotten
        borders = self.split_borders(borders, int(out[-1, BORDERS]), value)
        first, last = (covers & -covers).bit_length() - 1, covers.bit_length()
        left, right = borders[first], borders[last]
        if self.game.family in ("mixed", "all"):
            left, right = left + (left < borders[first + 1]), right - (borders[last - 1] < right)
        split, gaps = board, list[int]()
        for end in (left, right):
            if (cell := split.cell(_place(end))) % 2:
                gaps.append(cell % split.period)
                split = self.with_points(split, [*split.points[: split.period // 2], end])
        replies = {}
        for letter, child in zip(LETTERS, out[:-1], strict=False):
            if child[BOARD]:
                mask = int(child[BORDERS])
                kept = [place for index, place in enumerate(borders) if mask >> index & 1]
                after = self.board(kept, [*board.shown, _Shown(left, right, letter)])
                try:
                    number = yield from self.write(after, child[:BOARD], int(child[BOARD]), kept)
                except Forgotten:
                    forget(self.table, blurred[KEY])
                    raise
                replies[letter] = Reply(split.cell(after.left), split.cell(after.right), number)
        self.numbers[key] = len(self.nodes)
        self.nodes.append(Node(board.period, board.cells(), tuple(gaps), split.cell(left), split.cell(right), replies))
        if len(self.nodes) > MAX_NODES:
            raise TooMany(f"Builder wins, but his strategy has more than {MAX_NODES:,} boards")
        if len(self.nodes) % NODES_AT_ONCE == 0:
            yield Working(NODES_AT_ONCE / NODES_PER_EFFORT, "writing the strategy")
        return self.numbers[key]

    def split_borders(self, old: list[int], new: int, value: int) -> list[int]:
        """A new border lies so close behind the last that no point is between them, since later wins are shorter."""
        borders, rest, has_points = list[int](), iter(old), self.game.family in ("mixed", "all")
        for index in range(len(old) + new.bit_count()):
            if not new >> index & 1:
                borders.append(next(rest))
            else:
                borders.append(borders[-1] + (0 if has_points and new >> index - 1 & 1 else 4 ** (value - WON)))
        return borders


def write_nodes(
    game: Game, rules: Array, root: Array, value: int, table: Array
) -> Generator[Working, None, tuple[Node, ...]]:
    unit, size, points = 4 ** (value - WON + 1), int(root[SIZE]), int(root[POINTS])
    borders = [unit * (index - (points & (1 << index) - 1).bit_count()) for index in range(size + 1)]
    posts = [_Shown(x, x, POST) for x in borders[1:-1:2]] if game.family == "near" else []
    writer = _Writer(game, rules, table, unit if game.shortest else borders[-1] + unit)
    yield from writer.write(writer.board(borders, posts), root, value, borders)
    return tuple(writer.nodes)
