"""The states of a sweep, and an index for comparing them. Colors count from 0 here."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from adversary.values.interval import Ends

STRIDE = 24  # More colors than FirstFit uses at any omega that a sweep takes.
ROW = (1 << STRIDE) - 1
COLUMN = sum(1 << color * STRIDE for color in range(STRIDE))

# Two active colors, the lower first, whose meeting can still turn out badly; the outcomes that are bad; and the
# outcome that this is for a sweep from the other side. An outcome is one bit of six: see `outcome`.
Pair = tuple[int, int, int, int]
# The active colors, their needs, and their pairs. Bit c of the first: an interval of color c lies over this point.
# Its next two rows say which are open on the left, and on the right.
# Bit c * STRIDE + d of the second: color c has yet to find support in d, which is not active.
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
    """States with the same active colors and ends. A set of them is an integer with a bit for each, in order."""

    def __init__(self, active: int, states: Iterable[State] = ()) -> None:
        self.states: list[State] = []
        self._needing = {color: [0] * color for color in members(active & ROW)}  # The states with each single need.
        self._having = defaultdict[Pair, int](int)
        for state in states:
            self.add(state)

    def add(self, state: State) -> None:
        bit = 1 << len(self.states)
        for color, needing in self._needing.items():
            for need in members(needs_of(state[1], color)):
                needing[need] |= bit
        for pair in state[2]:
            self._having[pair] |= bit
        self.states.append(state)

    def partners(self, state: State) -> int:
        """Of a state of the other direction."""
        return self._unafraid(state[1], {pair[:2]: pair[3] for pair in state[2]} if state[2] else {}, 0)

    def dominating(self, state: State) -> int:
        return self._unafraid(~state[1], {pair[:2]: ~pair[2] for pair in state[2]} if state[2] else {}, -1)

    def undominated(self) -> list[State]:
        return sorted(state for state in self.states if self.dominating(state).bit_count() == 1)

    def _unafraid(self, needs: int, outcomes: dict[tuple[int, int], int], otherwise: int) -> int:
        """The states that have none of these needs, and for which none of these outcomes is bad."""
        excluded = 0
        for color, needing in self._needing.items():
            for need in members(needs >> color * STRIDE & (1 << color) - 1):
                excluded |= needing[need]
        for (low, high, bad, _), having in self._having.items():
            if bad & outcomes.get((low, high), otherwise):
                excluded |= having
        return excluded ^ (1 << len(self.states)) - 1
