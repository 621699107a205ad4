"""What the hunt needs of a model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from adversary.constraint.rules import Rule
from adversary.core.instance import Instance
from adversary.core.interval import Interval
from adversary_solvers.engines.formula import Formula
from adversary_solvers.engines.outcome import Satisfied
from adversary_solvers.walls.boolean import Wall

BYTES_PER_LITERAL = 150  # In Python's lists and in the engine together.


class TooLarge(Exception):
    """The formula would not fit in the memory limit."""


@dataclass(frozen=True)
class Encoded:
    formula: Formula
    decode: Callable[[Satisfied], Instance]
    split: Sequence[int]  # Literals to divide the work on, best first.
    wall: Wall | None = None  # Set whenever rules were given, so that a proposal that they reject can be forbidden.
    placements: Sequence[Interval] = ()


class Model(Protocol):
    def encode(self, engine: str, rules: Sequence[Rule], memory: int) -> Encoded:
        """Raises `TooLarge` before any long work."""


def require_room(literals: int, memory: int) -> None:
    if literals * BYTES_PER_LITERAL > memory:
        raise TooLarge
