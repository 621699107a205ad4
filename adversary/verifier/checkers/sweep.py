"""Checks a list of sweep states, which bounds FirstFit at one omega for intervals of any kind. See docs/sweep.md."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

from adversary.values.errors import CheckFailed, excerpt
from adversary.values.statement import Certificate

MAX_OMEGA = 5
MAX_COLORS = 40
MAX_STATES = 200_000
MAX_PAIRS = 10**8  # Of states with the same colors. The time of a check is proportional to their number.

# The colors over a point, ascending, each with its needs: bit d is set if it has yet to meet color d.
State = tuple[tuple[int, int], ...]

_WORD = re.compile(r"(\d\d?):((?:\d\d?(?:,\d\d?)*)?)", re.ASCII)


def check_certificate(certificate: Certificate) -> None:
    """What holds for all intervals holds for every family, grid and constraint, so only omega and the bound matter."""
    omega = certificate.statement.omega
    if omega is None or not 1 <= omega <= MAX_OMEGA:
        raise CheckFailed(f"a sweep proves a bound at one omega, of at most {MAX_OMEGA}")
    allowed = certificate.statement.colors_allowed(omega)
    if allowed is None or not omega <= allowed < MAX_COLORS:
        raise CheckFailed(f"a sweep at omega {omega} proves a bound from {omega} to {MAX_COLORS - 1} colors")
    top, texts = allowed + 1, certificate.proof.get("states")
    if not isinstance(texts, list | tuple) or len(texts) > MAX_STATES:
        raise CheckFailed(f"the proof must have a list of at most {MAX_STATES:,} states")
    states = [_parse(text, omega, top) for text in texts]
    if () not in states:
        raise CheckFailed("the empty state is not listed")
    listed = _Listed(states, top)
    for state, text in zip(states, texts, strict=True):
        if state and state[-1][0] == top and listed.has_partner(state):
            raise CheckFailed(f"the state {text!r} has a partner, so color {top} is not ruled out")
    for state, text in zip(states, texts, strict=True):
        if not all(map(listed.covers, _successors(state, omega, top))):
            raise CheckFailed(f"a step from the state {text!r} leads out of the list")


def _successors(state: State, omega: int, top: int) -> Iterator[State]:
    yield from _ends(state)
    colors = {color for color, _ in state}
    met = sum(1 << color for color in colors)
    for new in set(range(1, top + 1)) - colors:
        others = [(color, needs & ~(1 << new)) for color, needs in state]
        after = tuple(sorted([*others, (new, (1 << new) - 2 & ~met)]))
        yield from [after] if len(after) < omega else _ends(after)


def _ends(state: State) -> Iterator[State]:
    """The highest color stays."""
    return (state[:place] + state[place + 1 :] for place, (_, needs) in enumerate(state[:-1]) if not needs)


def _deleted(state: State, gone: int) -> State:
    lower = (1 << gone) - 1
    return tuple((c - (c > gone), needs & lower | needs >> 1 & ~lower) for c, needs in state if c != gone)


class _Listed:
    def __init__(self, states: list[State], top: int) -> None:
        self.width = top + 1
        self.needs: dict[int, list[int]] = defaultdict(list)
        for colors, needs in map(self._packed, states):
            self.needs[colors].append(needs)
        if sum(len(alike) ** 2 for alike in self.needs.values()) > MAX_PAIRS:
            raise CheckFailed(f"more than {MAX_PAIRS:,} pairs of states have the same colors")
        self.covers = lru_cache(2**18)(self._covers)

    def has_partner(self, state: State) -> bool:
        colors, needs = self._packed(state)
        return 0 in map(needs.__and__, self.needs.get(colors, ()))

    def _covers(self, state: State) -> bool:
        colors, needs = self._packed(state)
        is_dominated = 0 in map((~needs).__and__, self.needs.get(colors, ()))
        return is_dominated or not all(self.has_partner(_deleted(state, c)) for c in range(state[-1][0], 0, -1))

    def _packed(self, state: State) -> tuple[int, int]:
        """The colors and all the needs, as two sets of bits."""
        colors = packed = 0
        for color, needs in state:
            colors, packed = colors | 1 << color, packed << self.width | needs
        return colors, packed


def _parse(text: object, omega: int, top: int) -> State:
    """
    >>> _parse("4:1,3 2:", omega=3, top=8)
    ((2, 0), (4, 10))
    """
    if not isinstance(text, str) or len(text) > 1000:
        raise CheckFailed(f"{excerpt(text)} is not a state such as '4:1,3 2:'")
    state: dict[int, int] = {}
    for word in text.split():
        if not (match := _WORD.fullmatch(word)):
            raise CheckFailed(f"{excerpt(text)} is not a state such as '4:1,3 2:'")
        color, needs = int(match[1]), {int(need) for need in match[2].split(",") if need}
        if color in state or not 1 <= color <= top or not needs <= set(range(1, color)) or len(state) + 1 >= omega:
            raise CheckFailed(f"{excerpt(text)} must have fewer than {omega} colors of 1 to {top}, needing lower ones")
        state[color] = sum(1 << need for need in needs)
    return tuple(sorted(state.items()))
