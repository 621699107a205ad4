"""The states of a sweep, its moves, and an index for comparing states. Colors count from 0 here."""

from collections.abc import Iterator
from functools import cache

STRIDE = 24  # More colors than any sweep reaches.
ROW = (1 << STRIDE) - 1
COLUMN = sum(1 << color * STRIDE for color in range(STRIDE))

# The active colors and their needs. Bit c of the first: an interval of color c lies over this point.
# Bit c * STRIDE + d of the second: it has yet to meet color d.
State = tuple[int, int]


def start(active: int, needs: int, color: int) -> State:
    bit = 1 << color
    return active | bit, needs & ~(COLUMN << color) | (bit - 1 & ~active) << color * STRIDE


def needs_of(needs: int, color: int) -> int:
    return needs >> color * STRIDE & ROW


def without_layer(active: int, needs: int, color: int) -> State:
    """The state if there were no intervals of this color, and the higher colors moved down."""
    lower = (1 << color) - 1
    needs = needs & (1 << color * STRIDE) - 1 | needs >> (color + 1) * STRIDE << color * STRIDE
    return active & lower | active >> 1 & ~lower, needs & COLUMN * lower | needs >> 1 & COLUMN * (ROW >> 1 & ~lower)


@cache
def members(bits: int) -> tuple[int, ...]:
    return tuple(place for place in range(bits.bit_length()) if bits >> place & 1)


class Shelf:
    """The needs of states with the same active colors. A set of them is an integer with a bit for each, in order."""

    def __init__(self, active: int) -> None:
        self.needs: list[int] = []
        self._having = {color: [0] * color for color in members(active)}  # The states with each single need.

    def add(self, needs: int) -> None:
        for color, having in self._having.items():
            for need in members(needs_of(needs, color)):
                having[need] |= 1 << len(self.needs)
        self.needs.append(needs)

    def lacking(self, needs: int) -> int:
        """The states that have none of these needs."""
        excluded = 0
        for color, having in self._having.items():
            for need in members(needs >> color * STRIDE & (1 << color) - 1):
                excluded |= having[need]
        return excluded ^ (1 << len(self.needs)) - 1

    def dominating(self, needs: int) -> int:
        """The states that have no needs but these."""
        return self.lacking(~needs)

    def undominated(self) -> Iterator[int]:
        return (needs for needs in self.needs if self.dominating(needs).bit_count() == 1)
