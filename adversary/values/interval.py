"""One interval, with exact endpoints."""

from collections import deque
from dataclasses import dataclass, fields
from fractions import Fraction
from itertools import repeat
from operator import le, lt
from typing import Any

from adversary.values.errors import BadInput, excerpt
from adversary.values.numbers import Exact, exact

Ends = tuple[bool, bool]  # Whether the left end is closed, and whether the right is.
CLOSED, OPEN, RIGHT_OPEN, LEFT_OPEN = (True, True), (False, False), (True, False), (False, True)


@dataclass(frozen=True, slots=True, init=False, repr=False)
class Interval:
    """A nonempty interval whose ends are each open or closed.

    >>> Interval.parse("[0,1]").meets(Interval.parse("[1,2]"))
    True
    >>> Interval.parse("[0,1]").meets(Interval.parse("(1,2)"))
    False
    """

    left: Fraction
    right: Fraction
    left_closed: bool = True
    right_closed: bool = True

    def __init__(self, left: Exact, right: Exact, left_closed: bool = True, right_closed: bool = True) -> None:
        if type(left) is not Fraction or type(right) is not Fraction:
            left, right = exact(left), exact(right)
        _set_left(self, left)
        _set_right(self, right)
        _set_left_closed(self, left_closed)
        _set_right_closed(self, right_closed)
        (a, b), (c, d) = left.as_integer_ratio(), right.as_integer_ratio()  # Far quicker than comparing Fractions.
        if not (a * d <= c * b if left_closed and right_closed else a * d < c * b):
            raise BadInput(f"the interval {self} is empty")

    @classmethod
    def many(
        cls, lefts: list[int], rights: list[int], left_closed: list[bool], right_closed: list[bool]
    ) -> list["Interval"]:
        """As `map(Interval, ...)`, in a third of the time.

        >>> Interval.many([0, -1], [2, 0], [True, False], [False, False])
        [[0,2), (-1,0)]
        """
        if not all(map(le if all(left_closed + right_closed) else lt, lefts, rights)):
            return list(map(cls, lefts, rights, left_closed, right_closed))
        ones = [1] * len(lefts)
        return _filled(cls, _filled(Fraction, lefts, ones), _filled(Fraction, rights, ones), left_closed, right_closed)

    @classmethod
    def unit(cls, left: Exact, closed: bool = True) -> "Interval":
        start = exact(left)
        return cls(start, start + 1, closed, closed)

    @classmethod
    def of_cells(cls, first: int, last: int, ends: Ends = CLOSED) -> "Interval":
        """Where any length is allowed, cell n is [2n, 2n+1]."""
        return cls(Fraction(2 * first), Fraction(2 * last + 1), *ends)

    @classmethod
    def parse(cls, text: str) -> "Interval":
        """Reads the notation that `str` writes. `adversary.read` takes many more."""
        text = text.strip()
        ends = text[1:-1].split(",")
        if len(ends) != 2 or text[0] not in "[(" or text[-1] not in "])":
            raise BadInput(f"{excerpt(text)} is not an interval such as [0,1] or (1/2,3/2)")
        return cls(exact(ends[0]), exact(ends[1]), text[0] == "[", text[-1] == "]")

    @property
    def length(self) -> Fraction:
        return self.right - self.left

    @property
    def ends(self) -> Ends:
        return self.left_closed, self.right_closed

    @property
    def is_closed(self) -> bool:
        return self.left_closed and self.right_closed

    @property
    def is_open(self) -> bool:
        return not self.left_closed and not self.right_closed

    def ends_before(self, other: "Interval") -> bool:
        """Whether every point of this interval lies left of every point of the other."""
        if self.right_closed and other.left_closed:
            return self.right < other.left
        return self.right <= other.left

    def meets(self, other: "Interval") -> bool:
        return not self.ends_before(other) and not other.ends_before(self)

    def contains(self, other: "Interval") -> bool:
        """Whether every point of the other is one of its own."""
        starts_first = self.left <= other.left if self.left_closed or not other.left_closed else self.left < other.left
        ends_last = (
            other.right <= self.right if self.right_closed or not other.right_closed else other.right < self.right
        )
        return starts_first and ends_last

    def shifted(self, distance: Fraction | int) -> "Interval":
        return Interval(self.left + distance, self.right + distance, self.left_closed, self.right_closed)

    def mirrored(self) -> "Interval":
        return Interval(-self.right, -self.left, self.right_closed, self.left_closed)

    def __str__(self) -> str:
        return f"{'[' if self.left_closed else '('}{self.left},{self.right}{']' if self.right_closed else ')'}"

    __repr__ = __str__


# A frozen class refuses plain assignment, and its slots' own setters take half the time of object.__setattr__.
_set_left, _set_right, _set_left_closed, _set_right_closed = (
    vars(Interval)[field.name].__set__ for field in fields(Interval)
)


def _filled(kind: Any, *columns: list[Any]) -> list[Any]:
    """Objects with these values in their slots, without the Python call that a constructor costs."""
    made = list(map(object.__new__, repeat(kind, len(columns[0]))))
    for slot, column in zip(kind.__slots__, columns, strict=True):
        deque(map(vars(kind)[slot].__set__, made, column), maxlen=0)
    return made
