"""Checks lists of sweep states, which bound FirstFit at one omega under a table of ways. See docs/proofs/sweep.md."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache, reduce
from itertools import combinations, product
from math import comb
from operator import or_
from typing import NamedTuple

from adversary.values.errors import CheckFailed, excerpt
from adversary.values.interval import CLOSED, Ends
from adversary.values.statement import Certificate
from adversary.values.ways import SIGNS, Fit, Way, Ways, joined, tables_in

MAX_OMEGA = 5
MAX_COLORS = 40
MAX_BATCHES = 10**6  # That may start at once.
MAX_STATES = 200_000
MAX_PAIRS = 10**8  # Of states with the same colors. The time of a check grows with their number, and with the steps.
MAX_STEPS = 10**8

Active = tuple[int, int, Ends]  # A color, its needs as bits, and its ends.
# Two active colors, the lower first; how its left end compares; and whether the higher still needs it.
Pair = tuple[int, int, int, bool]
Batch = Sequence[tuple[int, Ends]]

_ACTIVE = re.compile(r"(\d\d?)([\[(][\])])?:((?:\d\d?(?:,\d\d?)*)?)", re.ASCII)
_PAIR = re.compile(r"(\d\d?)([<=>])(\d\d?)", re.ASCII)


class _State(NamedTuple):
    actives: tuple[Active, ...] = ()  # Ascending. Their needs are of inactive colors.
    pairs: tuple[Pair, ...] = ()  # Those that can still turn out badly.

    @property
    def top(self) -> int:
        return self.actives[-1][0] if self.actives else 0


def check_certificate(certificate: Certificate) -> None:
    """The family and the grid matter only through the tables."""
    omega, proof = certificate.statement.omega, certificate.proof
    if omega is None or not 1 <= omega <= MAX_OMEGA:
        raise CheckFailed(f"a sweep proves a bound at one omega, of at most {MAX_OMEGA}")
    allowed = certificate.statement.colors_allowed(omega)
    if allowed is None or not omega <= allowed < MAX_COLORS:
        raise CheckFailed(f"a sweep at omega {omega} proves a bound from {omega} to {MAX_COLORS - 1} colors")
    ways = joined(tables_in(certificate).values()).plainest
    onward = back = _Listed(ways, omega, allowed + 1, proof.get("states"))
    if ways.mirrored() != ways:
        back = _Listed(ways.mirrored(), omega, allowed + 1, proof.get("mirrored"))
    for state, text in onward.texts.items():
        if state.top > allowed and back.has_partner_of(state):
            raise CheckFailed(f"the state {text!r} has a partner, so color {state.top} is not ruled out")
    for listed, other in {onward: back, back: onward}.items():
        listed.check_steps(other)


class _Listed:
    """The states of one direction."""

    def __init__(self, ways: Ways, omega: int, top: int, texts: object) -> None:
        if not isinstance(texts, list | tuple) or len(texts) > MAX_STATES:
            raise CheckFailed(f"the proof must have a list of at most {MAX_STATES:,} states")
        self.ways, self.omega, self.top, self.kinds = ways, omega, top, ways.kinds or (CLOSED,)
        self.fullest = omega - ways.is_closed
        self.left_ties, self.right_ties = ways.needs_left_ties, ways.mirrored().needs_left_ties
        self.is_plain = ways.is_free and not (self.left_ties or self.right_ties)  # Then no pair has a risk.
        if self.left_ties and comb(top, omega) * (1 if ways.is_blind else len(self.kinds)) ** omega > MAX_BATCHES:
            raise CheckFailed(f"under this table, a state has too many steps among {top} colors")
        self.risks = lru_cache(None)(self._risks)
        states = list(map(self._parse, texts))
        self.texts = dict(zip(states, texts, strict=True))
        if _State() not in self.texts:
            raise CheckFailed("the empty state is not listed")
        self.fears: dict[int, list[int]] = defaultdict(list)
        for actives, fears in map(self._packed, states):
            self.fears[actives].append(fears)
        if sum(len(alike) ** 2 for alike in self.fears.values()) > MAX_PAIRS:
            raise CheckFailed(f"more than {MAX_PAIRS:,} pairs of states have the same colors")

    def check_steps(self, other: "_Listed") -> None:
        @lru_cache(2**18)
        def is_covered(state: _State) -> bool:
            actives, fears = self._packed(state)
            is_dominated = 0 in map((~fears).__and__, self.fears.get(actives, ()))
            return is_dominated or not all(other.has_partner_of(_deleted(state, c)) for c in range(state.top, 0, -1))

        left = MAX_STEPS
        for state, text in self.texts.items():
            for top in range(max(state.top, 1), (self.top if other.has_partner_of(state) else state.top) + 1):
                for after in self._steps(state, top):
                    if not is_covered(after):
                        raise CheckFailed(f"a step from the state {text!r} leads out of the list")
                    if (left := left - 1) < 0:
                        raise CheckFailed(f"the states have more than {MAX_STEPS:,} steps")

    def has_partner_of(self, state: _State) -> bool:
        """Of a state of the other direction."""
        actives, facts = self._packed(state, is_mirrored=True)
        return 0 in map(facts.__and__, self.fears.get(actives, ()))

    def _packed(self, state: _State, is_mirrored: bool = False) -> tuple[int, int]:
        """The colors with their ends, and all that the rest of the wall must not be. If mirrored, what it is."""
        actives = bits = 0
        for color, needs, (left, right) in state.actives:
            actives |= (4 + (right + 2 * left if is_mirrored else left + 2 * right)) << 3 * color
            bits = bits << self.top | needs
        if state.pairs:
            places = {color: (place, ends) for place, (color, _, ends) in enumerate(state.actives)}
            for low, high, side, needed in state.pairs:
                (i, lower), (j, higher) = places[low], places[high]
                own = _bit(-side, needed) if is_mirrored else self.risks(lower, higher, side, needed)
                bits |= own << self.omega * self.top + 6 * (j * self.omega + i)
        return actives, bits

    def _risks(self, lower: Ends, higher: Ends, left: int, needed: bool) -> int:
        """The bad outcomes: how the right ends compare, and whether no later interval of the lower color helps."""
        rights = SIGNS if self.right_ties else (-1, 1)
        fits = {right: self.ways.fit(Way(left, right, lower, higher)) for right in rights}
        least = {False: Fit.LATER, True: Fit.SUPPORT if needed else Fit.LATER}
        return sum(_bit(right, alone) for right, alone in product(rights, least) if fits[right] < least[alone])

    def _steps(self, state: _State, top: int) -> Iterator[_State]:
        """Those after which `top` is the highest active color. An interval of that color does not end."""
        if not self.ways.is_closed:
            yield from (after for after in self._moves(state, top) if after.top == top)
            return
        yield from self._ends(state) if state.top == top else ()
        for batch in self._batches(state, top, self.kinds, is_last=True)[1:]:
            after = self._started(state, batch, ())
            yield from [after] if len(after.actives) < self.omega else self._ends(after)

    def _ends(self, state: _State) -> list[_State]:
        ready = tuple(color for color, needs, _ in state.actives[:-1] if not needs)
        endings = _subsets(ready, self.omega if self.right_ties else 1)[1:]
        return [after for ending in endings if (after := self._ended(state, ending, ()))]

    def _moves(self, state: _State, top: int) -> Iterator[_State]:
        """With open ends: all that can happen at one coordinate, unless no tie holds it together."""
        early, late = ([ends for ends in self.kinds if ends[0] == side] for side in (True, False))
        if self.ways.is_blind:  # The states then call every interval closed, and its ends are chosen as they come.
            early, late = [CLOSED], [CLOSED] if late else []
        for opened, closed in self._endings(state, top):
            if (one := self._ended(state, opened, closed)) is None:
                continue
            lacking = reduce(or_, (needs for color, needs, _ in one.actives if color in closed), 0)
            for first in self._batches(one, top, early if closed or not opened else [], is_last=not late):
                if lacking and lacking & ~sum(1 << color for color, _ in first):
                    continue
                two = self._started(one, first, ())
                brief = tuple(color for color, ends in first if ends[1] and color != top and (opened or late))
                for points in _subsets(brief, self.omega):
                    if (three := self._ended(two, [*closed, *points], ())) is None:
                        continue
                    if (opened and closed) or bool(first) != bool(opened or closed or points):
                        yield three
                    seconds = self._batches(three, top, late, True)[1:] if first or not (opened or closed) else []
                    yield from (self._started(three, second, dict(first)) for second in seconds)

    def _endings(self, state: _State, top: int) -> Iterator[tuple[Sequence[int], Sequence[int]]]:
        """The colors that end open at a coordinate, and those that end closed there."""
        is_free = self.ways.is_blind and not all(right for _, right in self.kinds)
        closed = {color: right for color, _, (_, right) in state.actives if color != top}
        for first in _subsets(tuple(color for color in closed if is_free or not closed[color]), self.omega):
            others = tuple(color for color in closed if closed[color] and color not in first)
            yield from ((first, second) for second in _subsets(others, self.omega))

    def _batches(self, state: _State, top: int, kinds: Sequence[Ends], is_last: bool) -> list[Batch]:
        """The sets that may start together, the empty one first. The last of a move must bring the top, if none has."""
        free = tuple(sorted(set(range(1, top + 1)).difference([color for color, _, _ in state.actives])))
        most = min(self.omega - len(state.actives), self.omega if self.left_ties else 1)
        every = _batches(free, most, tuple(kinds))
        return [each for each in every if not each or each[-1][0] == top] if is_last and state.top < top else every

    def _started(self, state: _State, batch: Batch, tied: Collection[int]) -> _State:
        """The `tied` colors have started at the same coordinate."""
        for new, ends in batch:
            actives, pairs, unmet = [], list(state.pairs), (1 << new) - 2
            for color, needs, its_ends in state.actives:
                actives.append((color, needs & ~(1 << new), its_ends))
                unmet &= ~(1 << color)
                if self.is_plain:
                    continue
                later = int(color not in tied)
                if color < new and self.risks(its_ends, ends, -later, True):
                    pairs.append((color, new, -later, True))
                if color > new and self.risks(ends, its_ends, later, needed := bool(needs >> new & 1)):
                    pairs.append((new, color, later, needed))
            state, tied = _State(tuple(sorted([*actives, (new, unmet, ends)])), tuple(sorted(pairs))), [*tied, new]
        return state

    def _ended(self, state: _State, ending: Collection[int], tied: Collection[int]) -> _State | None:
        """The `tied` colors end later, at the same coordinate. None if no wall goes on like this."""
        actives, pairs = {each[0]: each for each in state.actives}, []
        for low, high, left, needed in state.pairs:
            if low not in ending and high not in ending:
                pairs.append((low, high, left, needed))
                continue
            right = (high in ending or high in tied) - (low in ending or low in tied)
            (_, _, lower), (_, needs, higher) = actives[low], actives[high]
            risks = self.risks(lower, higher, left, needed)
            if risks & _bit(right, False):
                return None
            actives[high] = high, needs | bool(risks & _bit(right, True)) << low, higher
        for color in ending:
            if actives.pop(color)[1]:
                return None
        return _State(tuple(actives.values()), tuple(pairs))

    def _parse(self, text: object) -> _State:
        """In `4:1,2 2(]: 2<4`, color 2 is open on the left, has started first, and is one of the needs of color 4."""
        if not isinstance(text, str) or len(text) > 1000:
            raise CheckFailed(f"{excerpt(text)} is not a state such as '4:1,3 2:'")
        needs: dict[int, set[int]] = {}
        kinds: dict[int, Ends] = {}
        lefts: dict[tuple[int, int], int] = {}
        for word in text.split():
            if match := _PAIR.fullmatch(word):
                lefts[int(match[1]), int(match[3])] = "<=>".index(match[2]) - 1
            elif (match := _ACTIVE.fullmatch(word)) and (color := int(match[1])) not in needs:
                needs[color] = {int(need) for need in match[3].split(",") if need}
                kinds[color] = "(" not in word, ")" not in word
            else:
                raise CheckFailed(f"{excerpt(text)} is not a state such as '4:1,3 2:'")
        if len(needs) > self.fullest or not all(0 < c <= self.top and needs[c] <= {*range(1, c)} for c in needs):
            raise CheckFailed(f"{excerpt(text)} has too many colors, or one past {self.top}, or needs no lower one")
        pending = {(low, high) for high in needs for low in needs[high] if low in needs}
        if not pending <= set(lefts) <= set(combinations(sorted(needs), 2)):
            raise CheckFailed(f"{excerpt(text)} must compare active colors only, and all of them that are needed")
        actives = ((color, sum(1 << d for d in needs[color] if d not in needs), kinds[color]) for color in needs)
        pairs = ((*pair, left, pair in pending) for pair, left in lefts.items())
        return _State(tuple(sorted(actives)), tuple(sorted(pairs)))


def _bit(right: int, alone: bool) -> int:
    return 1 << 2 * (right + 1) + alone


@lru_cache(2**14)
def _subsets(colors: tuple[int, ...], most: int) -> list[tuple[int, ...]]:
    """The empty one comes first."""
    return [some for size in range(most + 1) for some in combinations(colors, size)]


@lru_cache(2**8)
def _batches(free: tuple[int, ...], most: int, kinds: tuple[Ends, ...]) -> list[Batch]:
    sets = _subsets(free, most if kinds else 0)
    return [tuple(zip(some, ends, strict=True)) for some in sets for ends in product(kinds, repeat=len(some))]


def _deleted(state: _State, gone: int) -> _State:
    lower = (1 << gone) - 1
    actives = [(c - (c > gone), n & lower | n >> 1 & ~lower, ends) for c, n, ends in state.actives if c != gone]
    pairs = [(a - (a > gone), b - (b > gone), left, n) for a, b, left, n in state.pairs if gone not in (a, b)]
    return _State(tuple(actives), tuple(pairs))
