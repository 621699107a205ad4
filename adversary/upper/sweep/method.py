"""Lists the states that a sweep can be in, one top color after another. docs/proofs/sweep.md has the argument."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from heapq import heappop, heappush
from itertools import count

from adversary.upper.sweep.moves import Move, Moves, text
from adversary.upper.sweep.states import EMPTY, ROW, STRIDE, Shelf, State, without_layer
from adversary.values.interval import Interval
from adversary.values.steps import TooMany, Working
from adversary.values.ways import Ways
from adversary.verifier.checkers.sweep import MAX_PAIRS, MAX_STATES, MAX_STEPS

STEPS_PER_EFFORT = 60_000
STEPS_PER_REPORT = 10_000
MOST_SEEN = 3_000_000  # States under one color. They take about a gigabyte.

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
            yield Working(0, f"sweeping under color {top + 2}")
        self.proof = {"states": self.onward.texts()}
        if self.back is not self.onward:
            self.proof["mirrored"] = self.back.texts()

    def wall(self) -> Colored:
        """One with the most colors so far: the way to a state, and the way back from a partner of it."""
        if not self._middle:
            return []
        shelf = self.back.shelves[_mirrored(self._middle[0])]
        found = shelf.partners(self._middle)
        partner = min((each for n, each in enumerate(shelf.states) if found >> n & 1), key=self.back.distance)
        (left, starts), (right, ends) = self.onward.trace(self._middle), self.back.trace(partner)
        across = [
            (c, replace(each, right=-ends[c].left, right_closed=ends[c].left_closed)) for c, each in starts.items()
        ]
        return sorted([*left, *across, *((c, each.mirrored()) for c, each in right)], key=lambda each: each[0])


class _Side:
    def __init__(self, ways: Ways, omega: int) -> None:
        self.moves, self.steps, self.reported = Moves(ways, omega), 0, 0
        self.shelves = {0: Shelf(0, [EMPTY])}
        self.latest: list[State] = []  # Under the highest color so far.
        self.seeds = [EMPTY]  # The states that have a partner.
        self.before: dict[State, tuple[State, int]] = {EMPTY: (EMPTY, 0)}  # The last state, and the steps so far.

    def stage(self, top: int, other: "_Side") -> Iterator[Working]:
        """The states under an interval of color `top`. Those that fear least go first, as they dominate most."""
        shelves: dict[int, Shelf] = {}
        queue: list[tuple[int, State, State]] = []
        seen: set[State] = set()
        has_partner = lru_cache(2**16)(other.has_partner_of)

        def expand(state: State) -> None:
            for after, _, _ in self.moves.steps(state, top):
                self.steps += 1
                if after not in seen:
                    seen.add(after)
                    fears = after[1].bit_count() + (sum(pair[2].bit_count() for pair in after[2]) if after[2] else 0)
                    heappush(queue, (fears, after, state))

        seeds = list(self.seeds)
        while seeds or queue:
            if seeds:
                expand(seeds.pop())
            else:
                _, state, last = heappop(queue)
                shelf = shelves.get(state[0]) or shelves.setdefault(state[0], Shelf(state[0]))
                if not shelf.dominating(state) and all(has_partner(without_layer(state, c)) for c in range(top + 1)):
                    shelf.add(state)
                    self.before[state] = last, self.distance(last) + 1
                    expand(state)
            self.steps += 1
            if self.steps >= self.reported + STEPS_PER_REPORT:
                yield self._report(top, len(queue), len(seen))
        shelves = {active: Shelf(active, shelf.undominated()) for active, shelf in shelves.items() if shelf.states}
        self.shelves |= shelves
        self.latest = [state for shelf in shelves.values() for state in shelf.states]
        sizes = [len(shelf.states) for shelf in self.shelves.values()]
        if sum(sizes) > MAX_STATES or sum(size**2 for size in sizes) > MAX_PAIRS:
            raise TooMany("the sweep has more states than its checker takes")

    def _report(self, top: int, waiting: int, seen: int) -> Working:
        if self.steps > MAX_STEPS / 4 or seen > MOST_SEEN:
            raise TooMany("the sweep has too many states")
        effort, self.reported = (self.steps - self.reported) / STEPS_PER_EFFORT, self.steps
        return Working(effort, f"sweeping under color {top + 1}, with {waiting:,} states to go")

    def keep_live(self, other: "_Side") -> list[State]:
        live = list(filter(other.has_partner_of, self.latest))
        self.seeds += live
        return live

    def has_partner_of(self, state: State) -> bool:
        shelf = self.shelves.get(state[0] if state[0] <= ROW else _mirrored(state[0]))
        return bool(shelf and shelf.partners(state))

    def distance(self, state: State) -> int:
        return self.before[state][1]

    def texts(self) -> list[str]:
        return [text(state) for _, shelf in sorted(self.shelves.items()) for state in shelf.states]

    def trace(self, state: State) -> tuple[Colored, dict[int, Interval]]:
        """A wall left of 0 that leads to the state: the intervals that have ended, and the others, cut off at 0."""
        moves: list[Move] = []
        while state != EMPTY:
            last, top = self.before[state][0], (state[0] & ROW).bit_length() - 1
            moves += filter(None, next(step[:0:-1] for step in self.moves.steps(last, top) if step[0] == state))
            state = last
        ended: Colored = []
        active: dict[int, Interval] = {}
        for x, move in enumerate(reversed(moves), -len(moves)):
            for color, bracket in move:
                if bracket in "[(":
                    active[color] = Interval(Fraction(x), Fraction(0), bracket == "[")
                else:
                    ended.append((color, replace(active.pop(color), right=Fraction(x), right_closed=bracket == "]")))
        return ended, active


def _mirrored(active: int) -> int:
    return active & ROW | active >> 2 * STRIDE << STRIDE | (active >> STRIDE & ROW) << 2 * STRIDE
