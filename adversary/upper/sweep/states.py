"""The states of a sweep, and an index for comparing them. Colors count from 0 here."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from adversary.values.interval import Ends

STRIDE = 24  # More colors than FirstFit uses at any omega that a sweep takes.
ROW = (1 << STRIDE) - 1
COLUMN = sum(1 << color * STRIDE for color in range(STRIDE))

# Two active colors, the lower first, whose meeting can still turn out badly; the outcomes that are bad; and the
# outcome that this is for a sweep from the other side. An outcome is one bit of six: see `outcome`.
Pair = tuple[int, int, int, int]
# The active colors, their needs, and their pairs. Bit c of the first: an interval of color c lies over this point. Its
# next two rows say which are open on the left, and on the right. Bit c * STRIDE + d of the second: c needs the inactive d.
State = tuple[int, int, tuple[Pair, ...]]
EMPTY: State = (0, 0, ())


def outcome(right: int, is_alone: bool) -> int:
    """How the lower's right end compares with the higher's, and whether no later one of its color is a support."""
    return 1 << right + 1 + 3 * is_alone


def start(active: int, needs: int, color: int) -> tuple[int, int]:
    bit = 1 << color
    return active | bit, needs & ~(COLUMN << color) | (bit - 1 & ~active) << color * STRIDE


def needs_of(needs: int, color: int) -> int:
    return needs >> color * STRIDE & ROW


def ends_of(active: int, color: int) -> Ends:
    return not active >> STRIDE + color & 1, not active >> 2 * STRIDE + color & 1


def without_layer(state: State, color: int) -> State:
    """The state if there were no intervals of this color, and the higher colors moved down."""
    (active, needs, pairs), (lower, higher) = state, _columns(color)
    needs = needs & (1 << color * STRIDE) - 1 | needs >> (color + 1) * STRIDE << color * STRIDE
    if pairs:
        pairs = tuple((a - (a > color), b - (b > color), x, y) for a, b, x, y in pairs if a != color != b)
    return active & lower | active >> 1 & higher, needs & lower | needs >> 1 & higher, pairs


@cache
def _columns(color: int) -> tuple[int, int]:
    return COLUMN * ((1 << color) - 1), COLUMN * (ROW >> 1 >> color << color)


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


class Rack:
    """States with the same active colors and ends. A set of them is an integer, as on a shelf."""

    def __init__(self, active: int, states: Iterable[State] = ()) -> None:
        self.states: list[State] = []
        self._shelf, self._having = Shelf(active & ROW), defaultdict[Pair, int](int)
        for state in states:
            self.add(state)

    def add(self, state: State) -> None:
        for pair in state[2]:
            self._having[pair] |= 1 << len(self.states)
        self._shelf.add(state[1])
        self.states.append(state)

    def partners(self, state: State) -> int:
        """Of a state of the other direction."""
        found = self._shelf.lacking(state[1])
        return self._unafraid(found, {pair[:2]: pair[3] for pair in state[2]}, 0) if found and self._having else found

    def dominating(self, state: State) -> int:
        found = self._shelf.dominating(state[1])
        return self._unafraid(found, {pair[:2]: ~pair[2] for pair in state[2]}, -1) if found and self._having else found

    def _unafraid(self, found: int, outcomes: dict[tuple[int, int], int], otherwise: int) -> int:
        for (low, high, bad, _), having in self._having.items():
            if bad & outcomes.get((low, high), otherwise):
                found &= ~having
        return found

    def undominated(self) -> list[State]:
        return sorted(state for state in self.states if self.dominating(state).bit_count() == 1)
