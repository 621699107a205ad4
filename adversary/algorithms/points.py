"""Endpoints as keys that compare quickly and exactly, with no knowledge of the other endpoints."""

from fractions import Fraction
from math import inf

from adversary.values.interval import Interval

Point = tuple[float | Fraction, ...]

FAR_LEFT: Point = (-inf,)
FAR_RIGHT: Point = (inf,)


def extent(interval: Interval) -> tuple[Point, Point]:
    """The first and last point. Two intervals meet exactly if the closed ranges between these do."""
    return _point(interval.left, int(not interval.left_closed)), _point(interval.right, -int(not interval.right_closed))


def _point(x: Fraction, nudge: int) -> Point:
    # The leading integer settles nearly every comparison, and the remainder keeps the others exact.
    whole, rest = divmod(x.numerator << 64, x.denominator)
    return whole, rest and Fraction(rest, x.denominator), nudge
