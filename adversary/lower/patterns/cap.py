"""A cap: the top layers of a wall, with sockets where whole smaller walls supply the lower colors."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from textwrap import dedent
from typing import NamedTuple

from adversary.lower.patterns.walls import Brick, Wall, width


class Socket(NamedTuple):
    depth: int  # Of the top of the wall that goes here.
    cell: int
    load: int  # How many of the cap's bricks lie above it.


@dataclass(frozen=True)
class Cap:
    bricks: tuple[Brick, ...]
    sockets: tuple[Socket, ...]
    load: int

    @classmethod
    def parse(cls, picture: str) -> "Cap":
        """One line for each depth and two columns for each cell. Dashes are a brick, and # is the top of a socket.

        >>> Cap.parse("---\\n# -").sockets
        (Socket(depth=1, cell=0, load=1),)
        """
        lines = list(enumerate(dedent(picture).strip("\n").splitlines()))
        bricks = [Brick(d, run.start() // 2, run.end() // 2) for d, line in lines for run in re.finditer("-+", line)]
        loads = [sum(b.first <= cell <= b.last for b in bricks) for cell in range(width(bricks))]
        marks = [(depth, mark.start() // 2) for depth, line in lines for mark in re.finditer("#", line)]
        return cls(tuple(bricks), tuple(Socket(depth, cell, loads[cell]) for depth, cell in marks), max(loads))

    def over(self, walls: Sequence[Wall]) -> Wall:
        """The cap with a wall in each socket. A socket's cell widens to hold it."""
        widths = [1] * width(list(self.bricks))
        for socket, wall in zip(self.sockets, walls, strict=True):
            widths[socket.cell] = width(wall)
        start = [0, *accumulate(widths)]
        bricks = [Brick(depth, start[first], start[last + 1] - 1) for depth, first, last in self.bricks]
        for socket, wall in zip(self.sockets, walls, strict=True):
            shift = start[socket.cell]
            bricks += [Brick(depth + socket.depth, first + shift, last + shift) for depth, first, last in wall]
        return bricks
