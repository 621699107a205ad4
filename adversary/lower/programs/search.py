"""Finds the smallest run that four kinds of join give, for every omega up to a limit, one color after another.

A *room* bounds the loads left of the seam, on it and right of it. In a room, a *piece* with k colors has them all on
or right of its seam. It *shows* h if its top h colors lie on or left of the seam: a block that ends there meets them.
The seam's load is at most each side's, and showing one more than that load stands for showing all. A *wall* is a piece
in a room with three equal loads. Every join adds colors, so the pieces with k colors need only those with fewer.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from adversary.values.programs import Join
from adversary_solvers.numeric.compiling import compiled

Room = tuple[int, int, int]

# COVER: the block covers the right side of one piece. In the others it lies on a high part, a low part and a wall,
# which supply the colors from the top down. RIGHT and LEFT say where the high part is. INSIDE is as RIGHT, but the
# new seam is a gap under the block.
COVER, RIGHT, LEFT, INSIDE = range(4)


class Sizes(NamedTuple):
    """The fewest intervals, or infinity. Single floats are exact far past any run that can be listed."""

    rooms: NDArray[np.int32]  # By its three loads, the number of a room.
    starts: NDArray[np.int64]  # By room, where its pieces start.
    pieces: NDArray[np.float32]  # By colors, and then by room and colors shown.
    # A low part and a wall that supply some colors together, by room and colors. The wall's omega is the room's left
    # load. In the second table the part's own left load is only that of its seam.
    bases: NDArray[np.float32]


def memory_needed(omega: int) -> int:
    """In bytes."""
    rooms = [(omega + 1 - seam) ** 2 for seam in range(omega + 1)]
    return 4 * 5 * omega * sum(count * (seam + 4) for seam, count in enumerate(rooms))


class JoinSearch:
    """
    >>> search = JoinSearch(4)
    >>> while search.add_color(): pass
    >>> search.colors, search.size(4, 10), search.size(2, 5)
    (11, 36.0, inf)
    """

    def __init__(self, omega: int) -> None:
        self.omega, self.colors = omega, 0
        loads = np.indices((omega + 1,) * 3).reshape(3, -1).T
        self._rooms = loads[loads[:, 1] == loads.min(axis=1)]
        numbers = np.zeros((omega + 1,) * 3, np.int32)
        numbers[tuple(self._rooms.T)] = np.arange(len(self._rooms))
        starts = np.concatenate([[0], np.cumsum(self._rooms[:, 1] + 2)])
        rows = 5 * omega + 1  # FirstFit uses no more colors. A row takes memory only once it is written.
        bases = np.zeros((2, len(self._rooms), rows), np.float32)
        self._sizes = Sizes(numbers, starts, np.zeros((rows, starts[-1]), np.float32), bases)
        self._choices = np.zeros((omega + 2, 3), np.int64)
        self.forget_lines()

    def forget_lines(self) -> None:
        self.lines: dict[Join, int] = {}  # Those made so far, with their numbers.
        self._line = cache(self._new_line)

    def add_color(self) -> bool:
        """Whether the joins give one more."""
        _fill(self._sizes, self.colors + 1, self._rooms, self._choices)
        is_found = self.size(self.omega, self.colors + 1) < np.inf
        self.colors += is_found
        return is_found

    def size(self, omega: int, colors: int) -> float:
        return float(self._sizes.pieces[colors, self._sizes.starts[self._sizes.rooms[omega, omega, omega]]])

    def wall(self, omega: int, colors: int) -> int:
        """Adds the lines of the smallest run to `lines`, and gives the number of its last."""
        return self._line(colors, 0, (omega, omega, omega))

    def _new_line(self, colors: int, shown: int, room: Room) -> int:
        if colors <= 0:
            return 0
        _fill_room(self._sizes, colors, *room, self._choices)
        kind, copies, high_shown = self._choices[shown].tolist()
        (left, seam, right), below = room, colors - copies
        under = right - copies
        left_room, right_room = (under, seam - copies, left), (under, under, right)

        def on_base(high_room: Room, low_room: Room, omega: int) -> tuple[int, int, int]:
            rest = _rest(below, high_shown, high_room[1])
            low_shown = _base(self._sizes, rest, *low_room, omega)[1]
            low = self._line(rest, low_shown, low_room) if low_shown else 0
            wall = self.wall(omega, _rest(rest, low_shown, low_room[1]))
            return self._line(below, high_shown, high_room) if high_shown else 0, low, wall

        if kind == COVER:
            line = Join(copies, self._line(below, max(shown - copies, 0), (left, seam - copies, under)), 0, 0, 1)
        elif kind == RIGHT:
            high, low, wall = on_base(right_room, left_room, under)
            line = Join(copies, -low, wall, high, 1)
        elif kind == LEFT:
            high, low, wall = on_base(left_room, right_room, under)
            line = Join(copies, -high, wall, low, 1)
        else:
            inner = left - copies
            high, low, wall = on_base(right_room, (inner, inner, left), max(under, inner))
            line = Join(copies, -low, wall, high, 3 if under >= inner else 7)  # The wall goes where it has more room.
        return self.lines.setdefault(line, len(self.lines) + 1)


@compiled
def _rest(colors: int, shown: int, seam: int) -> int:
    """The colors that a part leaves to those below it."""
    return 0 if shown > seam else max(colors - shown, 0)


@compiled
def _base(sizes: Sizes, colors: int, left: int, seam: int, right: int, omega: int) -> tuple[float, int]:
    """The least size of a low part and a wall, and what that part shows. If that is 0 there is none."""
    part, wall = sizes.starts[sizes.rooms[left, seam, right]], sizes.starts[sizes.rooms[omega, omega, omega]]
    least, choice = sizes.pieces[colors, wall], 0
    for shown in range(1, seam + 2):
        size = sizes.pieces[colors, part + shown]
        if size >= least:  # Showing more only costs more.
            break
        size += sizes.pieces[_rest(colors, shown, seam), wall]
        if size < least:
            least, choice = size, shown
    return least, choice


@compiled
def _fill_room(sizes: Sizes, colors: int, left: int, seam: int, right: int, choices: NDArray[np.int64]) -> None:
    """By colors shown, `choices` gets the best kind of join, its copies, and what its high part shows."""
    rooms, starts, pieces, bases = sizes
    row = starts[rooms[left, seam, right]]
    for shown in range(seam + 2):
        pieces[colors, row + shown] = np.inf
    for copies in range(1, min(seam, colors) + 1):
        below, under, inner = colors - copies, right - copies, left - copies
        covered = starts[rooms[left, seam - copies, under]]
        for shown in range(seam + 2):
            size = copies + pieces[below, covered + max(shown - copies, 0)]
            if size < pieces[colors, row + shown]:
                pieces[colors, row + shown] = size
                choices[shown, 0], choices[shown, 1], choices[shown, 2] = COVER, copies, 0
        for kind in range(RIGHT, INSIDE + 1):
            if kind == LEFT:  # The high part has all its colors on the left.
                high, high_seam, most_shown = rooms[under, seam - copies, left], seam - copies, seam + 1
                table, low = 0, rooms[under, under, right]
            else:
                high, high_seam, most_shown = rooms[under, under, right], under, copies
                table, low = 0, rooms[under, seam - copies, left]
                if kind == INSIDE:
                    table, low = 1, rooms[max(under, inner), inner, left]
            least, choice = pieces[colors, row + most_shown] - copies, -1
            for shown in range(0 if kind == RIGHT else 1, high_seam + 2):  # With 0, it is left out.
                size = pieces[below, starts[high] + shown] if shown else 0.0
                if size >= least:
                    break
                size += bases[table, low, _rest(below, shown, high_seam)]
                if size < least:
                    least, choice = size, shown
            for shown in range(most_shown + 1 if choice >= 0 else 0):
                if copies + least < pieces[colors, row + shown]:
                    pieces[colors, row + shown] = copies + least
                    choices[shown, 0], choices[shown, 1], choices[shown, 2] = kind, copies, choice


@compiled
def _fill(sizes: Sizes, colors: int, rooms: NDArray[np.int64], choices: NDArray[np.int64]) -> None:
    for room in range(len(rooms)):
        _fill_room(sizes, colors, rooms[room, 0], rooms[room, 1], rooms[room, 2], choices)
    for room in range(len(rooms)):
        left, seam, right = rooms[room, 0], rooms[room, 1], rooms[room, 2]
        sizes.bases[0, room, colors] = _base(sizes, colors, left, seam, right, left)[0]
        sizes.bases[1, room, colors] = _base(sizes, colors, seam, seam, right, left)[0]
