"""What can happen at one coordinate of a wall that obeys a table of ways."""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import combinations, product

from adversary.upper.sweep.states import ROW, STRIDE, Pair, State, ends_of, members, needs_of, outcome, start
from adversary.values.interval import CLOSED, Ends
from adversary.values.ways import SIGNS, Fit, Way, Ways, brackets

Event = tuple[int, str]  # A color, and the bracket with which it starts or ends.
Move = tuple[Event, ...]
Begun = tuple[State, Move, int]  # Part of a move, and the colors that are tied to end in it.

# At one coordinate open ends come first, then closed starts, closed ends and open starts. Only ties hold these
# together, so any other combination is two moves.
PHASES = ("]", "[", ")[]", "[](", ")[](")
# If the table is blind to the kinds of ends, states call all intervals closed, and these do what "]" or "[" does.
PHASES_FOR_KINDS = (")", "(", ")]", "[(")


class Moves:
    def __init__(self, ways: Ways, omega: int) -> None:
        self.ways, self.omega = ways, omega
        self.most_starts = omega if ways.needs_left_ties else 1
        self.most_ends = omega if ways.mirrored().needs_left_ties else 1
        self.kinds = ways.kinds or (CLOSED,)
        marks = "".join(map(brackets, self.kinds))
        self.phases = [
            phases for phases in PHASES + PHASES_FOR_KINDS * (not ways.is_blind) if set(phases) <= set(marks)
        ]
        self.fate, self.batches = cache(self._fate), lru_cache(2**12)(self._batches)
        self.has_pairs = self.most_starts > 1 or self.most_ends > 1 or not ways.is_free

    def steps(self, state: State, top: int) -> Iterator[tuple[State, Move, Move]]:
        """Those under an interval of color `top`. Closed intervals at full load can only end, so that is one step."""
        for after, move, _ in self._moves(state, top):
            if self.ways.is_closed and after[0].bit_count() == self.omega:
                for last, ending, _ in self._ends(after, (), 0, top, "]", ""):
                    yield last, move, ending
            elif after[0] >> top & 1:
                yield after, move, ()

    def _moves(self, state: State, top: int) -> Iterator[Begun]:
        for phases in self.phases:
            begun: list[Begun] = [(state, (), 0)]
            for phase in phases:
                take, rest = self._starts if phase in "[(" else self._ends, phases.partition(phase)[2]
                begun = [more for each in begun for more in take(*each, top, phase, rest)]
            yield from begun

    def _starts(self, state: State, move: Move, doomed: int, top: int, phase: str, rest: str) -> Iterator[Begun]:
        room = min(self.most_starts, self.omega - (state[0] & ROW).bit_count())
        free = ~state[0] & (2 << top) - 1
        for batch in self.batches(free, room, 0 if "(" in rest else free & 1 << top, phase):
            after, longer = state, move
            for color, ends in batch:
                after, longer = self._start(after, color, ends, longer), (*longer, (color, phase))
            yield after, longer, doomed

    def _batches(self, free: int, most: int, forced: int, phase: str) -> list[list[tuple[int, Ends]]]:
        kinds = [CLOSED] if self.ways.is_blind else [ends for ends in self.kinds if phase in brackets(ends)]
        sets = map(members, _subsets(free, most, forced))
        return [list(zip(some, ends, strict=True)) for some in sets for ends in product(kinds, repeat=len(some))]

    def _start(self, state: State, new: int, ends: Ends, move: Move) -> State:
        active, needs, pairs = state
        if self.has_pairs:
            tied, met = [color for color, phase in move if phase in "[("], list(pairs)
            for color in members(active & ROW):
                later, its_ends = int(color not in tied), ends_of(active, color)
                if color < new:
                    met += ((color, new, *fate) for fate in self.fate(its_ends, ends, -later, True))
                else:
                    is_needed = bool(needs_of(needs, color) >> new & 1)
                    met += ((new, color, *fate) for fate in self.fate(ends, its_ends, later, is_needed))
            pairs = tuple(sorted(met))
        active, needs = start(active, needs, new)
        return active | (not ends[0]) << STRIDE + new | (not ends[1]) << 2 * STRIDE + new, needs, pairs

    def _fate(self, lower: Ends, higher: Ends, left: int, is_needed: bool) -> list[tuple[int, int]]:
        """The bad outcomes of a pair, and what it is to the other side. Pairs that fare alike get the same."""

        def bad(left: int, is_needed: bool) -> int:
            fits = [(r, self.ways.fit(Way(left, r, lower, higher))) for r in SIGNS if r or self.most_ends > 1]
            unhelpful = sum(outcome(r, True) for r, fit in fits if fit < Fit.LATER + is_needed)
            return unhelpful + sum(outcome(r, False) for r, fit in fits if fit == Fit.BARRED)

        own = bad(left, is_needed)
        alike = (each for each in product((-1, 1, 0), (False, True)) if bad(*each) == own)
        left, is_needed = next(alike)
        return [(own, outcome(-left, is_needed))] if own else []

    def _ends(self, state: State, move: Move, doomed: int, top: int, phase: str, rest: str) -> Iterator[Begun]:
        active = state[0] & ROW & ~(1 << top)
        opened = active & state[0] >> 2 * STRIDE
        able = active & ~opened if phase == "]" or self.ways.is_blind else opened
        for color in members(able):
            able ^= bool(state[1] >> color * STRIDE & ROW) << color
        if doomed & ~able:
            return
        if doomed:  # Any other that ends with them has only just started.
            able &= doomed | sum(1 << color for color, bracket in move if bracket == "[")
        for ending in _subsets(able, self.most_ends, doomed):
            for tied in _subsets(active & ~opened & ~ending, self.omega, 0) if "]" in rest else [0]:
                if after := _end(state, ending, tied):
                    yield after, (*move, *((color, phase) for color in members(ending))), tied


def _end(state: State, ending: int, tied: int) -> State | None:
    """Those that end have no needs."""
    active, needs, pairs = state
    here, kept = ending | tied, list[Pair]()
    for pair in pairs:
        low, high, bad, _ = pair
        right = (here >> high & 1) - (here >> low & 1)
        if not ending & (1 << low | 1 << high):
            kept.append(pair)
        elif bad & outcome(right, bool(ending >> high & 1)):
            return None
        elif bad & outcome(right, True):
            needs |= 1 << high * STRIDE + low
    return active & ~(ending | ending << STRIDE | ending << 2 * STRIDE), needs, tuple(kept)


@lru_cache(2**16)
def _subsets(colors: int, most: int, forced: int) -> list[int]:
    """The nonempty ones that hold the forced colors."""
    others, sizes = members(colors & ~forced), range(not forced, most + 1 - forced.bit_count())
    return [forced | sum(1 << color for color in some) for size in sizes for some in combinations(others, size)]


def text(state: State) -> str:
    """As the checker reads it."""
    (active, needs, pairs), words = state, []
    for low, high, _, seen in pairs:
        is_needed, side = divmod(seen.bit_length() - 1, 3)
        needs |= is_needed << high * STRIDE + low
        words.append(f"{low + 1}{'>=<'[side]}{high + 1}")
    for color in members(active & ROW):
        kind = brackets(ends_of(active, color)).removeprefix("[]")
        words.insert(0, f"{color + 1}{kind}:" + ",".join(str(need + 1) for need in members(needs_of(needs, color))))
    return " ".join(words)
