"""The meaning of a constraint. docs/plugins.md is the manual."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from enum import Enum
from typing import Any

from adversary.values.family import Family
from adversary.values.instance import Instance


class Reduction(Enum):
    """A change that the search makes "without loss of generality"."""

    REORDER = "changing the arrival order"
    DROP = "dropping intervals"
    SHIFT = "shifting all intervals"


class Constraint(ABC):
    """Only `holds` is required."""

    survives: Collection[Reduction] = ()  # The changes after which an instance that holds still holds.

    @abstractmethod
    def holds(self, instance: Instance) -> bool:
        """Whether the instance is allowed."""

    def encode(self, wall: Any) -> None:  # noqa: B027
        """Optionally, for speed, says the same as `holds` to an `adversary.WallView`."""


def located(function: object) -> str:
    """Its file and line in brackets, for a message."""
    code = getattr(getattr(function, "func", function), "__code__", None)
    return f" ({code.co_filename}, line {code.co_firstlineno})" if code else ""


class SelfSeeking(Constraint):
    """One that no model takes. It offers strategies of its own, and only a search without it can refute."""

    @property
    def least_grid(self) -> int:
        """The default grid of a question with it."""
        return 1

    def require_family(self, family: Family) -> None:
        """Raises `BadInput` for a family of which it cannot speak."""

    @abstractmethod
    def offer(self, goal: Any) -> Iterator[Any]:
        """As that of a file in `searches/strategies`."""
