"""What an engine answers. `spent` is effort: repeatable, and roughly a second's work to the unit."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Satisfied:
    spent: float
    values: Sequence[int]

    def __getitem__(self, literal: int) -> int:
        return self.values[literal - 1] if literal > 0 else 1 - self.values[-literal - 1]


@dataclass(frozen=True)
class Unsatisfiable:
    spent: float


@dataclass(frozen=True)
class OutOfEffort:
    spent: float


Outcome = Satisfied | Unsatisfiable | OutOfEffort
