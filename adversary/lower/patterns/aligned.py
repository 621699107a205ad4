"""2w colors from open and closed unit intervals with integer endpoints, or from any two lengths."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

from adversary.lower.patterns.blueprint import Blueprint, plain_ends
from adversary.values.family import Family
from adversary.values.instance import Instance
from adversary.values.interval import CLOSED, Interval

Layers = list[tuple[str, int]]  # From color 1 up: a layer, and how often it is repeated.


class Aligned:
    """Four kinds of layer, each repeated about w/2 times."""

    def most_colors(self, family: Family, omega: int) -> int:
        has_two_kinds = len(family.closed) == 2 or len(family.listed_lengths) != 1
        return 2 * omega if omega >= 2 and family.longest and has_two_kinds else 0

    def blueprint(self, family: Family, omega: int, colors: int) -> Blueprint:
        needed = (colors + 1) // 2
        layers = _layers(min(omega, needed + needed % 2))  # An even omega, if there is room, takes no more intervals.
        size = sum(len(layer.split()) * repeats for layer, repeats in layers)
        return Blueprint(size, lambda: _intervals(layers, family))


def _layers(omega: int) -> Layers:
    half = omega // 2
    if omega % 2 == 0:
        return [("(0,1) (1,2) (2,3) (3,4)", half), ("[0,1] [3,4]", half), ("[1,2]", half), ("[2,3]", half)]
    return [
        ("(0,1) (1,2) (2,3) (3,4) (4,5) (5,6)", 1),
        ("[0,1] (2,3) (3,4) [5,6]", half),
        ("[1,2] [4,5]", half + 1),
        ("[2,3]", half),
        ("[3,4]", half),
    ]


def _intervals(layers: Layers, family: Family) -> Iterator[Interval]:
    for layer, repeats in layers:
        yield from [_stand_in(interval, family) for interval in Instance(layer.split())] * repeats


def _stand_in(interval: Interval, family: Family) -> Interval:
    """Without both kinds of ends, a long interval plays the closed one, and a short one inside it the open one."""
    short = family.shortest
    if len(family.closed) == 2:
        return Interval(interval.left * short, interval.right * short, *interval.ends)
    long = 1 + Fraction(1, ceil(1 / (family.sigma - 1))) if family.sigma else family.lengths[1]
    ends = plain_ends(family)
    pitch = long if ends == CLOSED else (short + long) / 2  # Unless they are closed, long neighbors must overlap.
    length = long if interval.is_closed else short
    left = interval.left * pitch + (pitch - length) / 2
    return Interval(left, left + length, *ends)
