"""Tells whether code ever looks at where intervals lie, or only at the order of their endpoints.

Code that is repeatable and has only compared endpoints would have done the same on any instance whose endpoints are in
the same order. That lets finitely many instances stand for those of every position and width.
"""

import operator
from collections.abc import Callable
from copy import copy
from fractions import Fraction
from typing import Any

from adversary.values.interval import Interval


class Watch:
    def __init__(self, grid: int, hides_lengths: bool) -> None:
        self.grid, self.hides_lengths = grid, hides_lengths
        self.has_seen = False

    def disguised(self, interval: Interval) -> Interval:
        """An equal interval that tells this watch when the value of an endpoint is read.

        >>> watch = Watch(grid=1, hides_lengths=False)
        >>> a, b = watch.disguised(Interval.unit(0)), watch.disguised(Interval.unit(1))
        >>> a.meets(b), a.length, watch.has_seen
        (True, Fraction(1, 1), False)
        >>> b.left > 100, watch.has_seen
        (False, True)
        """
        twin = copy(interval)
        for name in ("left", "right"):
            endpoint = object.__new__(_Endpoint)
            value = getattr(interval, name)
            vars(endpoint).update(value=value, steps=int(value * self.grid), interval=interval, watch=self)
            object.__setattr__(twin, name, endpoint)
        return twin


def _comparison(compare: Callable[[Any, Any], bool]) -> Any:
    return lambda self, other: (
        compare(self.steps, other.steps) if type(other) is _Endpoint else compare(self.read(), other)
    )


class _Endpoint(Fraction):
    """All that a `Fraction` does goes through its two private fields, which are never set here but always watched."""

    value: Fraction
    steps: int  # Of the grid. They compare far quicker.
    interval: Interval
    watch: Watch

    def __new__(cls, *arguments: Any) -> Any:
        return Fraction(*arguments)  # What is copied or pickled has been read, and is an ordinary number.

    def read(self) -> Fraction:
        self.watch.has_seen = True
        return self.value

    _numerator = property(lambda self: self.read().numerator)
    _denominator = property(lambda self: self.read().denominator)
    __lt__, __le__, __gt__, __ge__ = map(_comparison, (operator.lt, operator.le, operator.gt, operator.ge))
    __eq__ = _comparison(operator.eq)

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(self.read())

    def __sub__(self, other: Any) -> Any:
        is_length = type(other) is _Endpoint and other.interval is self.interval and not self.watch.hides_lengths
        return self.value - other.value if is_length else self.read() - other
