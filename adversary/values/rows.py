"""What a constraint says about some placements, as plain data. Models count with it, and certificates hold it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple


class Quota(NamedTuple):
    """The sum of each placement's uses times its coefficient is at most `most`. Either may be negative."""

    coefficients: Mapping[int, int]
    most: int


@dataclass(frozen=True)
class Rows:
    """A placement is its index in the list that the encoding was shown."""

    quotas: tuple[Quota, ...] = ()
    forbidden: tuple[frozenset[int], ...] = ()  # The placements of one set are not all used.
    stages: tuple[tuple[int, ...], ...] = ()  # In each, a placement of a lower stage arrives before one of a higher.

    def __add__(self, other: "Rows") -> "Rows":
        return Rows(self.quotas + other.quotas, self.forbidden + other.forbidden, self.stages + other.stages)

    def canonical(self) -> tuple[list[object], ...]:
        """Equal for rows that differ only in order: an encoding that walks a set need not repeat its order."""
        quotas = sorted((sorted(quota.coefficients.items()), quota.most) for quota in self.quotas)
        return [*quotas], [*sorted(map(sorted, self.forbidden))], [*sorted(self.stages)]

    def swapped(self, image: Sequence[int]) -> "Rows":
        """The same with each placement and its image exchanged."""
        quotas = (Quota({image[p]: c for p, c in charges.items()}, most) for charges, most in self.quotas)
        forbidden = (frozenset(image[p] for p in together) for together in self.forbidden)
        return Rows(tuple(quotas), tuple(forbidden), tuple(tuple(stage[p] for p in image) for stage in self.stages))

    def may_precede(self, first: int, second: int) -> bool:
        return all(stage[first] <= stage[second] for stage in self.stages)

    def allow(self, arrivals: Sequence[int]) -> bool:
        """Whether these placements may arrive in this order."""
        return (
            all(sum(quota.coefficients.get(p, 0) for p in arrivals) <= quota.most for quota in self.quotas)
            and not any(map(set(arrivals).issuperset, self.forbidden))
            and all(self.may_precede(first, second) for first, second in pairwise(arrivals))
        )
