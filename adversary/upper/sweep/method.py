"""Lists the states that a sweep can be in, one top color after another. docs/sweep.md has the argument."""

from collections.abc import Generator, Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from heapq import heappop, heappush
from itertools import count

from adversary.proofs.aim import Aim
from adversary.upper.sweep.states import Shelf, State, members, needs_of, start, without_layer
from adversary.values.family import FAMILIES
from adversary.values.statement import Certificate, Statement
from adversary.verifier.checkers.sweep import MAX_OMEGA

STATES_PER_REPORT = 10_000


def applies(aim: Aim) -> bool:
    return aim.omega is not None and aim.omega <= MAX_OMEGA and aim.scope.family.longest is None


def certificates(aim: Aim) -> Iterator[Certificate]:
    assert aim.omega is not None
    sweep = Sweep(aim.omega)
    while not sweep.certificate:
        aim.tell(sweep.advance())
    yield sweep.certificate


class Sweep:
    def __init__(self, omega: int) -> None:
        self.omega = omega
        self.reached = 0  # Some instance has this many colors.
        self.certificate: Certificate | None = None  # At last, that none has more.
        self.shelves = {0: _shelf(0, [0])}
        self.has_partner = lru_cache(2**16)(self._has_partner)
        self._work = self._stages()

    def advance(self) -> str:
        """Works for a moment, and says at what."""
        return next(self._work, "the sweep is complete")

    def _stages(self) -> Iterator[str]:
        seeds = [(0, 0)]
        for top in count():
            stage = yield from self._stage(top, seeds)
            self.shelves |= stage
            self.has_partner.cache_clear()
            live = [(active, needs) for active, shelf in stage.items() for needs in shelf.needs if shelf.lacking(needs)]
            # A clique reaches omega colors even if it leaves no room for a state.
            if not live and top >= self.omega:
                break
            seeds += live
            self.reached = top + 1
        statement = Statement(Fraction(self.reached, self.omega), "real", self.omega, FAMILIES["any"])
        states = [_text(active, needs) for active, shelf in sorted(self.shelves.items()) for needs in shelf.needs]
        self.certificate = Certificate(statement, method="sweep", proof={"states": states})

    def _stage(self, top: int, seeds: list[State]) -> Generator[str, None, dict[int, Shelf]]:
        """The states under an interval of color `top`. Those with few needs go first, as they dominate most."""
        shelves: dict[int, Shelf] = {}
        queue: list[tuple[int, int, int]] = []
        seen: set[State] = set()

        def push(states: Iterable[State]) -> None:
            for state in states:
                if state not in seen:
                    seen.add(state)
                    heappush(queue, (state[1].bit_count(), *state))

        for seed in seeds:
            push(self._after_start(*seed, top))
        for taken in count():
            if taken % STATES_PER_REPORT == 0:
                yield f"sweeping under color {top + 1}, with {len(queue):,} states to go"
            if not queue:
                break
            _, active, needs = heappop(queue)
            shelf = shelves.get(active) or shelves.setdefault(active, Shelf(active))
            if shelf.dominating(needs):
                continue
            if all(self.has_partner(*without_layer(active, needs, color)) for color in range(top + 1)):
                shelf.add(needs)
                push(_after_end(active, needs))
                for color in members(~active & (1 << top) - 1):
                    push(self._after_start(active, needs, color))
        return {active: _shelf(active, sorted(shelf.undominated())) for active, shelf in shelves.items()}

    def _after_start(self, active: int, needs: int, color: int) -> list[State]:
        """At full load the next move is an end, so such a state is passed through, and never stored."""
        state = start(active, needs, color)
        return [state] if state[0].bit_count() < self.omega else _after_end(*state)

    def _has_partner(self, active: int, needs: int) -> bool:
        return active in self.shelves and bool(self.shelves[active].lacking(needs))


def _after_end(active: int, needs: int) -> list[State]:
    return [(active ^ 1 << color, needs) for color in members(active)[:-1] if not needs_of(needs, color)]


def _shelf(active: int, states: Iterable[int]) -> Shelf:
    shelf = Shelf(active)
    for needs in states:
        shelf.add(needs)
    return shelf


def _text(active: int, needs: int) -> str:
    def word(color: int) -> str:
        return f"{color + 1}:" + ",".join(str(need + 1) for need in members(needs_of(needs, color)))

    return " ".join(map(word, reversed(members(active))))
