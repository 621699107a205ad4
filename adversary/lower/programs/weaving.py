"""Joins every two pieces in every way, so that their colors may interleave. This gives 19 colors at omega 6.

A piece is known by its three loads, and by the colors that a block meets if it comes from the left or from the right
and ends on the seam. A piece is dropped if another has no greater load and all its colors. That may lose a run, as
a block that meets fewer colors takes a lower one. The middle part of a join is a whole run of a smaller omega, so the
search raises omega one step at a time.
"""

from collections.abc import Iterator
from functools import cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

from adversary.lower.programs.search import JoinSearch
from adversary.values.programs import Join
from adversary_solvers.numeric.compiling import compiled

Table = NDArray[np.int64]

# A row of `pieces` is the piece, and then how it was made. Rows 2n and 2n + 1 are mirror images, and row 0 is empty.
LEFT_COLORS, RIGHT_COLORS, LEFT_LOAD, SEAM_LOAD, RIGHT_LOAD, IS_KEPT = range(6)
MADE = 6  # From here on: the copies, the left part, the colors of the middle one, the right part, and the seam.
MOST_PIECES = 1 << 20
REMEMBERED = (1 << 20) + 7  # Most joins give a piece that was given shortly before.
JOINS_PER_EFFORT = 3e7


class Weaving:
    """
    >>> weaving = Weaving(JoinSearch(3), 3)
    >>> effort = sum(weaving.work())
    >>> weaving.colors
    7
    """

    def __init__(self, plain: JoinSearch, omega: int) -> None:
        self._plain, self._omega = plain, omega
        self._pieces = np.zeros((MOST_PIECES, MADE + 5), np.int64)
        self._pieces[0, IS_KEPT] = 1
        self._kept = np.zeros(MOST_PIECES, np.int64)  # The rows that are not dropped.
        self._counts = np.array([2, 1])  # Of the rows, and of those that are kept.
        while plain.size(omega, plain.colors) < np.inf and plain.add_color():
            pass
        # By colors: the least omega of a run that has them, and its row. The row is 0 if the plain joins make it.
        self._walls = np.full((5 * omega + 1, 2), (omega + 1, 0))
        for least, colors in product(reversed(range(omega + 1)), range(min(plain.colors, 5 * omega) + 1)):
            if plain.size(least, colors) < np.inf:
                self._walls[colors, 0] = least

    @property
    def colors(self) -> int:
        return int(np.flatnonzero(self._walls[:, 0] <= self._omega)[-1])

    def work(self) -> Iterator[float]:
        """Yields the effort of each short stretch, until no join gives a new piece."""
        seen = np.zeros((REMEMBERED, 2), np.int64)
        for omega in range(1, self._omega + 1):
            row = joins = 0
            while row < self._counts[0]:
                joins += _join_with_earlier(self._pieces, self._kept, self._counts, self._walls, seen, row, omega)
                row += 1
                if joins > JOINS_PER_EFFORT / 10 or row == self._counts[0]:
                    yield joins / JOINS_PER_EFFORT
                    joins = 0

    def wall(self) -> int:
        """Adds the run with the most colors so far to the plain search's lines, and gives the number of its last."""
        numbers = self._plain.lines

        def wall(colors: int) -> int:
            omega, row = self._walls[colors].tolist()
            return line(row) if row else self._plain.wall(omega, colors)

        @cache
        def line(row: int) -> int:
            if row % 2 or not row:
                return row and -line(row - 1)
            copies, left, middle, right, seam = self._pieces[row, MADE:].tolist()
            return numbers.setdefault(Join(copies, line(left), wall(middle), line(right), seam), len(numbers) + 1)

        return wall(self.colors)


@compiled
def _join_with_earlier(
    pieces: Table, kept: Table, counts: Table, walls: Table, seen: Table, row: int, omega: int
) -> int:
    """Gives the number of joins. Mirrored, the seam 7 is the seam 3."""
    joins, new = 0, np.zeros(MADE + 5, np.int64)
    for other in range(row + 1):
        for left, right in ((row, other), (other, row)):
            if not (pieces[left, IS_KEPT] and pieces[right, IS_KEPT]):
                continue
            p, q = pieces[left], pieces[right]
            for copies in range(1, omega - max(p[RIGHT_LOAD], q[LEFT_LOAD]) + 1):
                for middle in range(len(walls)):
                    supplied = (1 << middle) - 1
                    is_spare = (p[RIGHT_COLORS] | p[LEFT_COLORS] & q[LEFT_COLORS]) << 1 >> middle & 1  # Its top color.
                    if is_spare or walls[middle, 0] + copies > omega:
                        continue
                    under = max(p[RIGHT_LOAD], walls[middle, 0]) + copies
                    met = taken = p[RIGHT_COLORS] | supplied | q[LEFT_COLORS]
                    for _ in range(copies):
                        taken |= taken + 1
                    block, right_load = taken ^ met, max(q[LEFT_LOAD] + copies, q[RIGHT_LOAD])
                    for seam in (1, 7):
                        if seam == 1:
                            colors = p[LEFT_COLORS] | block, taken | q[RIGHT_COLORS]
                            on_seam = p[SEAM_LOAD] + copies
                            loads = max(p[LEFT_LOAD], on_seam), on_seam, max(under, right_load)
                        else:
                            on_left = p[LEFT_COLORS] | p[RIGHT_COLORS] | supplied
                            colors = on_left | block, q[LEFT_COLORS] | q[RIGHT_COLORS] | block
                            loads = max(p[LEFT_LOAD], under), copies, right_load
                        joins += 1
                        key = colors[0] << 12 | loads[0] << 8 | loads[1] << 4 | loads[2]
                        slot = (key + 7919 * colors[1]) % REMEMBERED
                        if seen[slot, 0] != key or seen[slot, 1] != colors[1]:
                            seen[slot, 0], seen[slot, 1] = key, colors[1]
                            for place, value in enumerate((*colors, *loads, 1, copies, left, middle, right, seam)):
                                new[place] = value
                            _consider(pieces, kept, counts, walls, new)
    return joins


@compiled
def _consider(pieces: Table, kept: Table, counts: Table, walls: Table, new: Table) -> None:
    if counts[0] == MOST_PIECES or _is_beaten(pieces, kept, counts, new):
        return
    row = counts[0]
    counts[0] += 2
    for place in range(len(new)):
        pieces[row, place] = new[place]
    for place, mirrored in enumerate((RIGHT_COLORS, LEFT_COLORS, RIGHT_LOAD, SEAM_LOAD, LEFT_LOAD, IS_KEPT)):
        pieces[row + 1, place] = new[mirrored]
    for added in (row, row + 1):
        if added > row and _is_beaten(pieces, kept, counts, pieces[added]):  # It is its own mirror image.
            pieces[added, IS_KEPT] = 0
            break
        staying = 0
        for at in range(counts[1]):
            if _beats(pieces[added], pieces[kept[at]]):
                pieces[kept[at], IS_KEPT] = 0
            else:
                kept[staying] = kept[at]
                staying += 1
        kept[staying], counts[1] = added, staying + 1
    colors, omega = 0, max(new[LEFT_LOAD], new[RIGHT_LOAD])
    while (new[LEFT_COLORS] | new[RIGHT_COLORS]) >> colors:
        colors += 1
    if omega < walls[colors, 0]:
        walls[colors, 0], walls[colors, 1] = omega, row


@compiled
def _is_beaten(pieces: Table, kept: Table, counts: Table, piece: Table) -> bool:
    for at in range(counts[1]):
        if _beats(pieces[kept[at]], piece):
            kept[at], kept[at // 2] = kept[at // 2], kept[at]  # What beats one piece tends to beat the next.
            return True
    return False


@compiled
def _beats(a: Table, b: Table) -> bool:
    lacking = (b[LEFT_COLORS] & ~a[LEFT_COLORS]) | (b[RIGHT_COLORS] & ~a[RIGHT_COLORS])
    fits = (a[LEFT_LOAD] <= b[LEFT_LOAD]) & (a[SEAM_LOAD] <= b[SEAM_LOAD]) & (a[RIGHT_LOAD] <= b[RIGHT_LOAD])
    return bool(fits & (lacking == 0))
