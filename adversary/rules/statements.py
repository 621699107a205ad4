"""Rules: a constraint in one line, from which all else is derived."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise, permutations
from typing import Any, Literal

from adversary.rules.constraint import Constraint
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.verifier.replay import omega


@dataclass(frozen=True)
class Forbid(Constraint):
    """No different arrivals, in any order, are such that the function is true of them."""

    function: Callable[..., bool]

    @property
    def arity(self) -> int:
        return len(inspect.signature(self.function).parameters)

    def holds(self, instance: Instance) -> bool:
        return not any(self.function(*some) for some in permutations(instance, self.arity))


@dataclass(frozen=True)
class ArriveBy(Constraint):
    """An interval with a smaller key arrives earlier. Ties are free."""

    key: Callable[[Interval], Any]

    def holds(self, instance: Instance) -> bool:
        return all(not self.key(later) < self.key(earlier) for earlier, later in pairwise(instance))


@dataclass(frozen=True)
class Limit(Constraint):
    """At most this many intervals are such that `where` is true of them: in the instance, or through any point."""

    most: int
    where: Callable[[Interval], bool] = lambda interval: True
    per: Literal["instance", "point"] = "instance"

    def holds(self, instance: Instance) -> bool:
        counted = list(filter(self.where, instance))
        return (omega(counted) if self.per == "point" else len(counted)) <= self.most
