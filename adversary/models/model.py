"""What a strategy needs of a model."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from adversary.rules.loaded import Loaded
from adversary.rules.view import Feature
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.scope import Scope
from adversary.values.steps import Speedup as Speedup
from adversary.values.steps import TooLarge
from adversary_solvers.engines.formula import Formula
from adversary_solvers.engines.outcome import Satisfied
from adversary_solvers.walls.uses import Uses

BYTES_PER_LITERAL = 150  # In Python's lists and in the engine together.


@dataclass(frozen=True)
class Demand:
    """A wall of at least `colors` layers under a load of `omega`, by a formula that fits in `memory` bytes."""

    scope: Scope
    omega: int
    colors: int
    memory: int
    speedups: frozenset[Speedup] = frozenset(Speedup)

    def require_room(self, literals: int) -> None:
        if literals * BYTES_PER_LITERAL > self.memory:
            raise TooLarge


@dataclass(frozen=True)
class Encoded:
    formula: Formula
    decode: Callable[[Satisfied], Instance]
    split: Sequence[int]  # Literals to divide the work on, best first.
    meanings: Callable[[], Iterable[tuple[int, str]]] = tuple  # Of the variables that are not merely auxiliary.
    wall: Uses | None = None  # Of a model that takes rules, so that a proposal that they reject can be forbidden.
    placements: Sequence[Interval] = ()
    features: dict[Loaded, frozenset[Feature]] = field(default_factory=dict)  # What each rule's encoding used here.
    ranking: Callable[[Satisfied], list[Interval]] = lambda solution: []  # Of a counted wall, lowest first.


class Model(Protocol):
    @property
    def literals(self) -> int:
        """About how many its formula has. This is quick, so that a model can be refused before it is built."""

    def encode(self, rules: Sequence[Loaded]) -> Encoded: ...
