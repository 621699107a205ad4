"""Runs a function on unknown endpoints, once for each way in which its comparisons can come out.

An unknown number is a linear form. A branch is a list of forms, each with a sign, and a point that has those signs.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from operator import eq, ge, gt, le, lt, mul
from typing import Any, Self, TypeVar

MOST_BRANCHES = 400
MOST_BOUNDS = 2000  # That one step of elimination may derive.

Form = tuple[Fraction | int, ...]  # A constant, and then the coefficient of each variable.
Bound = tuple[Form, bool]  # The form is at least 0, or with True greater than 0.
Point = tuple[Fraction, ...]
Answer = TypeVar("Answer")


class Unreadable(Exception):
    """A function has done more with an endpoint than to add, scale and compare it, or has too many branches."""


@dataclass
class Branch:
    point: Point
    signs: dict[Form, int] = field(default_factory=dict)  # In the order in which they were asked for.
    is_blurred: bool = False  # Then the signs do not determine the answer.

    def unknowns(self) -> list[Fraction]:
        places = range(len(self.point) + 1)
        return [_Unknown(tuple(int(place == own) for place in places), self) for own in places[1:]]

    def sign(self, form: Form) -> int:
        value = _value(form, self.point)
        sign = (value > 0) - (value < 0)
        if lead := next(filter(None, form[1:]), 0):
            self.signs.setdefault(_scaled(form, lead), sign if lead > 0 else -sign)
        return sign


def branches(run: Callable[[Branch], Answer], bounds: Sequence[Bound], variables: int) -> Iterator[Answer]:
    """Every point within the bounds has the signs of one branch. Raises `Unreadable` if that is not sure."""
    waiting: list[list[tuple[Form, int]]] = [[]]
    for _ in range(MOST_BRANCHES):
        while waiting and not (point := _point_with(frozenset([*bounds, *_as_bounds(waiting[-1])]), variables)):
            waiting.pop()
        if not waiting or not point:
            return
        forced, branch = waiting.pop(), Branch(point)
        yield run(branch)
        taken = list(branch.signs.items())
        if taken[: len(forced)] != forced or len(taken) > MOST_BRANCHES:
            break
        for place, (form, sign) in enumerate(taken[len(forced) :], len(forced)):
            waiting += [[*taken[:place], (form, other)] for other in (-1, 0, 1) if other != sign]
    raise Unreadable


def _as_bounds(signs: Sequence[tuple[Form, int]]) -> Iterator[Bound]:
    for form, sign in signs:
        yield from ((tuple(side * n for n in form), bool(sign)) for side in ((sign,) if sign else (-1, 1)))


@lru_cache(2**14)
def _point_with(bounds: frozenset[Bound], variables: int) -> Point | None:
    """Fourier-Motzkin elimination of the last variable."""
    if not variables:
        return () if all(form[0] > 0 or (form[0] == 0 and not strict) for form, strict in bounds) else None
    below, above = ([(form, strict) for form, strict in bounds if side * form[-1] > 0] for side in (1, -1))
    if len(below) * len(above) > MOST_BOUNDS:
        raise Unreadable
    others = {(form[:-1], strict) for form, strict in bounds if not form[-1]}
    for low, low_is_strict in below:
        for high, high_is_strict in above:
            between = tuple(low[-1] * h - high[-1] * n for n, h in zip(low[:-1], high[:-1], strict=True))
            others.add((_scaled(between, 1), low_is_strict or high_is_strict))
    if (point := _point_with(frozenset(others), variables - 1)) is None:
        return None
    lows, highs = ([-_value(form[:-1], point) / form[-1] for form, _ in side] for side in (below, above))
    least = max(lows, default=min(highs, default=Fraction(1)) - 2)
    return (*point, (least + min(highs, default=least + 2)) / 2)


def _value(form: Form, point: Point) -> Fraction:
    return sum(map(mul, point, form[1:]), Fraction(form[0]))


def _scaled(form: Form, side: Fraction | int) -> Form:
    """Its multiple in the least integers, by a factor with the sign of `side`."""
    scale = lcm(*(n.denominator for n in form)) * (1 if side > 0 else -1)
    whole = [int(n * scale) for n in form]
    return tuple(n // (gcd(*whole) or 1) for n in whole)


def _comparing(test: Callable[[int, int], bool]) -> Callable[["_Unknown", object], Any]:
    def compare(own: "_Unknown", other: object) -> Any:
        if isinstance(other, float) and abs(other) < float("inf"):
            other = Fraction(other)  # As a `Fraction` compares.
        return test(own.branch.sign((own - other).form), 0)

    return compare


class _Unknown(Fraction):
    """All that it inherits reads the numerator or the denominator, and so blurs the branch."""

    form: Form
    branch: Branch

    def __new__(cls, form: Form, branch: Branch) -> Self:
        new = object.__new__(cls)
        new.form, new.branch = form, branch
        return new

    def _blur(self) -> Any:
        self.branch.is_blurred = True  # The function might catch what is raised.
        raise Unreadable

    _numerator = _denominator = property(_blur)

    def _form_of(self, other: object) -> Form:
        if isinstance(other, _Unknown):
            return other.form if other.branch is self.branch else self._blur()
        return (other, *[0] * len(self.branch.point)) if isinstance(other, Fraction | int) else self._blur()

    def __add__(self, other: Any) -> Any:
        return _Unknown(tuple(a + b for a, b in zip(self.form, self._form_of(other), strict=True)), self.branch)

    def __mul__(self, other: Any) -> Any:
        factor, *rest = self._form_of(other)
        return self._blur() if any(rest) else _Unknown(tuple(n * factor for n in self.form), self.branch)

    def __sub__(self, other: Any) -> Any:
        return self + _Unknown(self._form_of(other), self.branch) * -1

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, other: Any) -> Any:
        return self * (1 / Fraction(other)) if type(other) in (Fraction, int) else self._blur()

    def __neg__(self) -> Any:
        return self * -1

    def __abs__(self) -> Any:
        return self * self.branch.sign(self.form)

    def __bool__(self) -> bool:
        return self.branch.sign(self.form) != 0

    def __hash__(self) -> int:  # type: ignore[override]
        return int(self._blur())

    __radd__, __rmul__ = __add__, __mul__
    __lt__, __le__, __eq__, __ge__, __gt__ = map(_comparing, (lt, le, eq, ge, gt))
