"""The ways in which two intervals may meet under a rule, as plain data. docs/proofs/ways.md has the arguments."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from functools import cached_property
from itertools import product, starmap
from typing import NamedTuple

from adversary.values.errors import CheckFailed, excerpt
from adversary.values.family import FAMILIES
from adversary.values.interval import CLOSED, Ends, Interval
from adversary.values.statement import Certificate

SIGNS = (-1, 0, 1)


class Way(NamedTuple):
    """How an interval lies against one that it meets. It is written as an example, the earlier arrival first.

    >>> print(Way.of(Interval.parse("(5,6]"), Interval.parse("[5,9]")))
    (0,2] [0,3]
    """

    left: int  # The sign of the first's left endpoint minus the second's.
    right: int
    first: Ends = CLOSED
    second: Ends = CLOSED

    @classmethod
    def of(cls, a: Interval, b: Interval) -> "Way":
        return cls((a.left > b.left) - (a.left < b.left), (a.right > b.right) - (a.right < b.right), a.ends, b.ends)

    def swapped(self) -> "Way":
        return Way(-self.left, -self.right, self.second, self.first)

    def mirrored(self) -> "Way":
        return Way(-self.right, -self.left, (self.first[1], self.first[0]), (self.second[1], self.second[0]))

    def closing(self, left: bool, right: bool) -> "Way":
        """Once the open ends on these sides have moved a little inward, and are closed."""
        (a, b), (c, d) = self.first, self.second
        signs = self.left or left * (c - a), self.right or right * (b - d)
        return Way(*signs, (a or left, b or right), (c or left, d or right))

    def __str__(self) -> str:
        sides = (1, self.first), (-1, self.second)
        laid = (Interval(Fraction(self.left == s), Fraction(2 + (self.right == s)), *ends) for s, ends in sides)
        return " ".join(map(str, laid))


class Fit(IntEnum):
    """What an interval of a wall can be to one of a higher color that it meets."""

    BARRED = 0
    LATER = 1
    SUPPORT = 2


@dataclass(frozen=True)
class Ways:
    """A table: any two arrivals that meet lie in one of these ways."""

    allowed: frozenset[Way]

    @classmethod
    def among(cls, kinds: Sequence[Ends] = FAMILIES["any"].ends) -> "Ways":
        """The table that bars nothing."""
        return cls(frozenset(starmap(Way, product(SIGNS, SIGNS, kinds, kinds))))

    @classmethod
    def parse(cls, texts: object) -> "Ways":
        known = {str(way): way for way in cls.among().allowed}
        if not isinstance(texts, list | tuple) or not all(isinstance(each, str) and each in known for each in texts):
            raise CheckFailed(f"{excerpt(texts)} is not a list of ways such as '[0,2] (1,3)'")
        return cls(frozenset(known[each] for each in texts))

    def texts(self) -> list[str]:
        return [str(way) for way in sorted(self.allowed)]

    @cached_property
    def kinds(self) -> tuple[Ends, ...]:
        """The ends of the intervals that may meet another, closed first."""
        return tuple(sorted({ends for way in self.allowed for ends in (way.first, way.second)}, reverse=True))

    def fit(self, way: Way) -> Fit:
        """Of the way in which the lower interval lies against the higher."""
        return Fit.SUPPORT if way in self.allowed else Fit.LATER if way.swapped() in self.allowed else Fit.BARRED

    def mirrored(self) -> "Ways":
        return Ways(frozenset(way.mirrored() for way in self.allowed))

    def closing(self, left: bool = True, right: bool = True) -> "Ways":
        return Ways(frozenset(way.closing(left, right) for way in self.allowed))

    @cached_property
    def stand_in(self) -> Ends | None:
        """Ends that all intervals of a wall may as well have, if there are such."""
        signs = {(way.left, way.right) for way in self.closing().allowed}
        serving = (ends for ends in self.kinds if all(Way(*each, ends, ends) in self.allowed for each in signs))
        return next(serving, None if self.allowed else CLOSED)

    @cached_property
    def plainest(self) -> "Ways":
        """With ends closed wherever that allows no more colors. Any wall of this table gives one of that."""
        if self.stand_in:
            return self.closing()
        closed = self.closing(left=False), self.closing(right=False)
        return next((table for table in closed if table.allowed <= self.allowed), self)

    @cached_property
    def is_closed(self) -> bool:
        return set(self.kinds) <= {CLOSED}

    @cached_property
    def is_blind(self) -> bool:
        """Whether it reads only the endpoints, so that an end may be closed, or open if any on its side is."""
        signs = {(way.left, way.right) for way in self.allowed}
        kinds = list(product({True, *(left for left, _ in self.kinds)}, {True, *(right for _, right in self.kinds)}))
        return len(self.allowed) == len(signs) * len(kinds) ** 2

    @cached_property
    def needs_left_ties(self) -> bool:
        """If not, equal left ends can be moved apart in the order of their colors, and no pair fits worse."""
        parted = (all(self.fit(Way(0, right)) <= self.fit(Way(side, right)) for right in SIGNS) for side in (-1, 1))
        return not (self.is_closed and any(parted))

    @cached_property
    def is_free(self) -> bool:
        """Whether closed intervals with no common endpoint may meet in any way. Then the table saves no color."""
        return all(Way(left, right) in self.allowed for left, right in product((-1, 1), repeat=2))


def tables_in(certificate: Certificate) -> dict[str, Ways]:
    """Those that it takes as given, by the names of their rules."""
    tables = certificate.proof.get("ways", {})
    if not isinstance(tables, dict) or not set(tables) <= set(certificate.statement.constraints):
        raise CheckFailed("the ways must be an object, whose keys are constraints that the statement names")
    if any(name != name.strip() for name in tables):
        raise CheckFailed("a name of a constraint is padded")
    return {name: Ways.parse(texts) for name, texts in tables.items()}


def joined(tables: Iterable[Ways]) -> Ways:
    return Ways(Ways.among().allowed.intersection(*(table.allowed for table in tables)))


def brackets(ends: Ends) -> str:
    return "(["[ends[0]] + ")]"[ends[1]]
