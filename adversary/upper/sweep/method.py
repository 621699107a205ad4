"""Lists the states that a sweep can be in, one top color after another. docs/proofs/sweep.md has the argument."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from heapq import heappop, heappush
from itertools import count

from adversary.upper.sweep.moves import Moves, text
from adversary.upper.sweep.states import EMPTY, ROW, STRIDE, Rack, State, without_layer
from adversary.values.interval import Interval
from adversary.values.steps import TooMany, Working
from adversary.values.ways import Ways
from adversary.verifier.checkers.sweep import MAX_PAIRS, MAX_STATES, MAX_STEPS

STEPS_PER_EFFORT = 50_000
STEPS_PER_REPORT = 5_000
MOST_WAITING = 2_000_000  # States. They take about a gigabyte.

Colored = list[tuple[int, Interval]]


class Sweep:
    """From both sides, unless the table is its own mirror image. It works as `work` is advanced."""

    def __init__(self, ways: Ways, omega: int) -> None:
        self.omega = omega
        self.reached = 0  # If above omega, some wall of the table has this many colors.
        self.proof: dict[str, list[str]] | None = None  # At last, that none has more.
        self.onward = self.back = _Side(ways, omega)
        if ways.mirrored() != ways:
            self.back = _Side(ways.mirrored(), omega)
        self._middle: State | None = None
        self.work = self._stages()

    def _stages(self) -> Iterator[Working]:
        sides = {self.onward: self.back, self.back: self.onward}
        for top in count():
            for side, other in sides.items():
                yield from side.stage(top, other)
            live = {side: side.keep_live(other) for side, other in sides.items()}[self.onward]
            if not live and top >= self.omega:
                break
            if live:
                self._middle = min(live, key=self.onward.distance)
            self.reached = top + 1
        self.proof = {"states": self.onward.texts()}
        if self.back is not self.onward:
            self.proof["mirrored"] = self.back.texts()

    def wall(self) -> Colored:
        """One with the most colors so far: the way to a state, and the way back from a partner of it."""
        if not self._middle:
            return []
        rack = self.back.racks[_mirrored(self._middle[0])]
        found = rack.partners(self._middle)
        partner = min((each for n, each in enumerate(rack.states) if found >> n & 1), key=self.back.distance)
        (left, starts), (right, ends) = self.onward.trace(self._middle), self.back.trace(partner)
        across = [(c, replace(each, right=-ends[c].left)) for c, each in starts.items()]
        return sorted([*left, *across, *((c, each.mirrored()) for c, each in right)], key=lambda each: each[0])


class _Side:
    def __init__(self, ways: Ways, omega: int) -> None:
        self.moves, self.steps = Moves(ways, omega), 0
        self.racks = {0: Rack(0, [EMPTY])}
        self.latest: list[State] = []  # Under the highest color so far.
        self.seeds = [EMPTY]  # The states that have a partner.
        self.before: dict[State, tuple[State, int]] = {EMPTY: (EMPTY, 0)}  # The last state, and the steps so far.

    def stage(self, top: int, other: "_Side") -> Iterator[Working]:
        """The states under an interval of color `top`. Those that fear least go first, as they dominate most."""
        racks: dict[int, Rack] = {}
        queue: list[tuple[int, State, State]] = []
        seen: set[State] = set()
        has_partner = lru_cache(2**16)(other.has_partner_of)

        def expand(state: State) -> Iterator[Working]:
            for after, _ in self.moves.steps(state, top):
                if after not in seen:
                    seen.add(after)
                    heappush(queue, (after[1].bit_count() + sum(p[2].bit_count() for p in after[2]), after, state))
                yield from self._count(top, len(queue))

        for seed in self.seeds:
            yield from expand(seed)
        while queue:
            _, state, last = heappop(queue)
            rack = racks.get(state[0]) or racks.setdefault(state[0], Rack(state[0]))
            if not rack.dominating(state) and all(has_partner(without_layer(state, c)) for c in range(top + 1)):
                rack.add(state)
                self.before[state] = last, self.distance(last) + 1
                yield from expand(state)
            yield from self._count(top, len(queue))
        racks = {active: Rack(active, rack.undominated()) for active, rack in racks.items() if rack.states}
        self.racks |= racks
        self.latest = [state for rack in racks.values() for state in rack.states]
        sizes = [len(rack.states) for rack in self.racks.values()]
        if sum(sizes) > MAX_STATES or sum(size**2 for size in sizes) > MAX_PAIRS:
            raise TooMany("the sweep has more states than its checker takes")

    def _count(self, top: int, waiting: int) -> list[Working]:
        self.steps += 1
        if self.steps % STEPS_PER_REPORT:
            return []
        if self.steps >= MAX_STEPS or waiting > MOST_WAITING:
            raise TooMany("the sweep has more states than its checker takes")
        doing = f"sweeping under color {top + 1}, with {waiting:,} states to go"
        return [Working(STEPS_PER_REPORT / STEPS_PER_EFFORT, doing)]

    def keep_live(self, other: "_Side") -> list[State]:
        live = list(filter(other.has_partner_of, self.latest))
        self.seeds += live
        return live

    def has_partner_of(self, state: State) -> bool:
        rack = self.racks.get(state[0] if state[0] <= ROW else _mirrored(state[0]))
        return bool(rack and rack.partners(state))

    def distance(self, state: State) -> int:
        return self.before[state][1]

    def texts(self) -> list[str]:
        return [text(state) for _, rack in sorted(self.racks.items()) for state in rack.states]

    def trace(self, state: State) -> tuple[Colored, dict[int, Interval]]:
        """A wall left of 0 that leads to the state: the intervals that have ended, and the others, cut off at 0."""
        moves = []
        while state != EMPTY:
            last, top = self.before[state][0], (state[0] & ROW).bit_length() - 1
            moves += reversed(next(step for after, step in self.moves.steps(last, top) if after == state))
            state = last
        ended: Colored = []
        active: dict[int, Interval] = {}
        for x, move in enumerate(reversed(moves), -len(moves)):
            for color, ends in move:
                if ends:
                    active[color] = Interval(Fraction(x), Fraction(0), *ends)
                else:
                    ended.append((color, replace(active.pop(color), right=Fraction(x))))
        return ended, active


def _mirrored(active: int) -> int:
    return active & ROW | active >> 2 * STRIDE << STRIDE | (active >> STRIDE & ROW) << 2 * STRIDE
