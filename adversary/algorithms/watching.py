"""Tells whether code ever looks at where intervals lie, or only at the order of their endpoints, or their distances.

Code that is repeatable and has only compared endpoints would have done the same on any instance whose endpoints are in
the same order. That lets finitely many instances stand for those of every position and width.
"""

import operator
from collections.abc import Callable
from copy import copy
from fractions import Fraction
from typing import Any

from adversary.values.interval import Interval

_COMPARISONS = operator.lt, operator.le, operator.gt, operator.ge, operator.eq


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


class _Watched(Fraction):
    """All that a `Fraction` does goes through its two private fields, which are never set here but always watched."""

    value: Fraction
    watch: "Watch | ShiftWatch | FarWatch"

    def __new__(cls, *arguments: Any) -> Any:
        return Fraction(*arguments)  # What is copied or pickled has been read, and is an ordinary number.

    def read(self) -> Fraction:
        self.watch.has_seen = True
        return self.value

    _numerator = property(lambda self: self.read().numerator)
    _denominator = property(lambda self: self.read().denominator)

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(self.read())


class _Endpoint(_Watched):
    steps: int  # Of the grid. They compare far quicker.
    interval: Interval
    watch: Watch

    __lt__, __le__, __gt__, __ge__, __eq__ = map(_comparison, _COMPARISONS)
    __hash__ = _Watched.__hash__

    def __sub__(self, other: Any) -> Any:
        is_length = type(other) is _Endpoint and other.interval is self.interval and not self.watch.hides_lengths
        return self.value - other.value if is_length else self.read() - other


class ShiftWatch:
    """Code of which it has seen nothing would have done the same with all intervals shifted by any one distance.

    >>> watch = ShiftWatch()
    >>> a, b = watch.disguised(Interval.unit(0)), watch.disguised(Interval.unit(3))
    >>> (a.left + a.right) / 2 < b.left - 2, abs(a.left - b.right), watch.has_seen
    (True, Fraction(4, 1), False)
    >>> a.left + a.right < b.left, watch.has_seen
    (True, True)
    """

    def __init__(self) -> None:
        self.has_seen = False

    def disguised(self, interval: Interval) -> Interval:
        twin = copy(interval)
        object.__setattr__(twin, "left", self.moving(interval.left, 1))
        object.__setattr__(twin, "right", self.moving(interval.right, 1))
        return twin

    def moving(self, value: Fraction, speed: Fraction | int) -> Fraction:
        """A number that a shift by s would change by `speed` times s."""
        if not speed:
            return value
        position = object.__new__(_Position)
        vars(position).update(value=value, speed=speed, watch=self)
        return position


def _at_equal_speed(compare: Callable[[Any, Any], bool]) -> Any:
    def compared(self: "_Position", other: Any) -> bool:
        is_safe = type(other) is _Position and other.speed == self.speed
        return compare(self.value, other.value) if is_safe else compare(self.read(), other)

    return compared


def _sum(combine: Callable[[Any, Any], Any]) -> Any:
    def combined(self: "_Position", other: Any) -> Any:
        if type(other) not in (int, Fraction, _Position):
            return combine(self.read(), other)
        value, speed = (other.value, other.speed) if type(other) is _Position else (other, 0)
        return self.watch.moving(combine(self.value, value), combine(self.speed, speed))

    return combined


def _scaling(scale: Callable[[Any, Any], Any]) -> Any:
    def scaled(self: "_Position", factor: Any) -> Any:
        if type(factor) not in (int, Fraction):
            return scale(self.read(), factor)
        return self.watch.moving(scale(self.value, factor), scale(Fraction(self.speed), factor))

    return scaled


class _Position(_Watched):
    speed: Fraction | int
    watch: ShiftWatch

    __lt__, __le__, __gt__, __ge__, __eq__ = map(_at_equal_speed, _COMPARISONS)
    __hash__ = _Watched.__hash__
    __add__ = __radd__ = _sum(operator.add)
    __sub__, __rsub__ = _sum(operator.sub), _sum(lambda a, b: b - a)
    __mul__ = __rmul__ = _scaling(operator.mul)
    __truediv__ = _scaling(operator.truediv)

    def __neg__(self) -> Fraction:
        return self.watch.moving(-self.value, -self.speed)


class FarWatch:
    """Code of which it has seen nothing would have done the same for every interval with these ends beyond an edge."""

    def __init__(self, edge: Fraction, side: int) -> None:
        self.edge, self.side = edge, side  # The side is 1 for the right, and -1 for the left.
        self.has_seen = False

    def disguised(self, interval: Interval) -> Interval:
        twin = copy(interval)
        for name in ("left", "right"):
            endpoint = object.__new__(_Beyond)
            vars(endpoint).update(value=getattr(interval, name), watch=self)
            object.__setattr__(twin, name, endpoint)
        return twin


def _by_side(compare: Callable[[Any, Any], bool]) -> Any:
    def compared(self: "_Beyond", other: Any) -> bool:
        edge, side = self.watch.edge, self.watch.side
        is_near = type(other) is Fraction and (other <= edge if side > 0 else other >= edge)
        return compare(side, 0) if is_near else compare(self.read(), other)

    return compared


class _Beyond(_Watched):
    watch: FarWatch

    __lt__, __le__, __gt__, __ge__, __eq__ = map(_by_side, _COMPARISONS)
    __hash__ = _Watched.__hash__
