"""Which marks are worth trying, and the types that they give."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, islice
from math import ceil
from typing import NamedTuple

from adversary.values.family import Family
from adversary.verifier.checkers.pairs import LEEWAY, MAX_MARKS, MAX_TYPES

Type = tuple[range, ...]  # The marks of each interval, by their numbers.

# How many greatest lengths the marks reach to the left and to the right. Stopping between two of these gained nothing
# in trials, and neither did marks half a unit apart.
EXTENTS = (1, 0), (1, 1), (2, 1), (2, 2)


class Marking(NamedTuple):
    marks: list[Fraction]
    types: list[Type]


def layouts(family: Family) -> list[Marking]:
    """Those that the checker takes, coarse first. There are none if the lengths are all alike, or too far apart."""
    if family.longest is None or family.longest == family.shortest:
        return []
    sigma = family.longest / family.shortest + LEEWAY * (len(family.ends) > 1)
    found = []
    for reach in sorted({Fraction(ceil(2 * sigma), 2), Fraction(ceil(sigma))}):
        for left, right in EXTENTS:
            if (left + right) * reach < MAX_MARKS:
                marks = [-mark for mark in reversed(_side(reach, left))] + [Fraction(0)] + _side(reach, right)
                types = list(islice(_types(marks, family, sigma), MAX_TYPES + 1))
                if len(marks) <= MAX_MARKS and len(types) <= MAX_TYPES:
                    found.append(Marking(marks, types))
    return sorted(found, key=lambda layout: len(layout.types))


def _side(reach: Fraction, extent: int) -> list[Fraction]:
    """Marks a unit apart, of which `reach` is one.

    >>> print(*_side(Fraction(3, 2), 2))
    1/2 3/2 5/2 7/2
    """
    first = reach % 1 or Fraction(1)
    return [first + step for step in range(ceil(reach * extent - first) + 1)] if extent else []


def _types(marks: list[Fraction], family: Family, sigma: Fraction) -> Iterator[Type]:
    listed = [length / family.shortest for length in family.lengths] if len(family.ends) == 1 else []
    fenced = [marks[0] - 2 * sigma, *marks, marks[-1] + 2 * sigma]  # Beyond the marks there is room for any length.
    runs = []
    for first, last in combinations_with_replacement(range(len(marks)), 2):
        span, room = marks[last] - marks[first], fenced[last + 2] - fenced[first]
        if any(span < length < room for length in listed) if listed else span < sigma and room > 1:
            runs.append(range(first, last + 1))
    left = {i for i, mark in enumerate(marks) if mark <= 0 and fenced[i + 2] > -sigma}
    right = {i for i, mark in enumerate(marks) if mark >= 0 and fenced[i] < sigma}

    def extensions(layer: Type, free: int) -> Iterator[Type]:
        held = {mark for run in layer for mark in run}
        if held & left and (held & right or marks[-1] < sigma):
            yield layer
        for run in runs:
            if run.start >= free:
                yield from extensions((*layer, run), run.stop)

    return extensions((), 0)
