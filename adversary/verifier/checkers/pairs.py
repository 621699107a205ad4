"""The checker of pair weighings. docs/proofs/pairs.md gives the argument.

It trusts a certificate for the choice of marks, weights and vectors, and for nothing else.

A type is written with one sign for each mark: `.` if the layer misses it, `[` if it is the first mark of an interval,
and `=` if the interval over the mark before goes on.
"""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import compress, islice, pairwise
from math import inf
from operator import mul
from typing import NamedTuple

from adversary.values.errors import CheckFailed, excerpt
from adversary.values.family import Family
from adversary.values.statement import Certificate, Statement

MAX_MARKS = 15
MAX_TYPES = 12_000
MAX_RANK = 16
LEEWAY = Fraction(1, 1000)  # What it costs to close ends of several kinds. Any positive number is sound.

MARK = re.compile(r"-?\d{1,9}(/[1-9]\d{0,8})?", re.ASCII)
ROW = re.compile(rf"((?:\d{{1,30}} ){{1,{3 * MAX_MARKS}}})\|((?: -?\d{{1,15}}){{0,{MAX_RANK}}})", re.ASCII)
RUN = re.compile(r"\[=*")


class Weighing(NamedTuple):
    """A type with its weights. An end is filed under the mark next to it in its interval, and weighs 0 if absent."""

    signs: str
    inner: list[tuple[int, int]]  # The first and the last mark of each inner interval.
    lefts: list[int]
    rights: list[int]
    points: list[int]  # The weights of the marks, the left ends and the right ends.
    holds: list[bool]  # Which of those points it holds, whichever layer they belong to.
    total: int
    vector: list[int]


def check_certificate(certificate: Certificate) -> None:
    """Returns only if the weighings prove the statement."""
    statement, rows = certificate.statement, certificate.proof.get("types")
    if statement != Statement(statement.ratio, family=statement.family) or statement.ratio <= 0:
        raise CheckFailed("pair weighings prove a positive ratio for real endpoints and every omega, and no more")
    every_type = list(islice(types(read_marks(certificate.proof.get("marks")), statement.family), MAX_TYPES + 1))
    if len(every_type) > MAX_TYPES:
        raise CheckFailed(f"these marks give more than the limit of {MAX_TYPES:,} types")
    if not isinstance(rows, dict) or rows.keys() != set(every_type):
        raise CheckFailed(f"the proof must weigh exactly the {len(every_type):,} types that its marks give")
    weighings = [read_weighing(signs, rows[signs]) for signs in every_type]
    if len({len(weighing.vector) for weighing in weighings}) > 1:
        raise CheckFailed("the vectors differ in length")
    colors, per_omega = statement.ratio.as_integer_ratio()
    for index, u in enumerate(weighings):
        for v in weighings[index:]:
            needed = -(-(u.total + v.total) * per_omega // colors)  # Rounded up, as the other side is whole.
            if not reaches(u, v, needed + sum(map(mul, u.vector, v.vector))):
                raise CheckFailed(f"the types {u.signs} and {v.signs} are too light for the ratio {statement.ratio}")


def read_marks(texts: object) -> list[Fraction]:
    if not isinstance(texts, list) or len(texts) > MAX_MARKS:
        raise CheckFailed(f"the proof needs a list of at most {MAX_MARKS} marks")
    if not all(isinstance(text, str) and MARK.fullmatch(text) for text in texts):
        raise CheckFailed("a mark must be a string with a whole number or a fraction, of at most 9 digits each")
    marks = [Fraction(text) for text in texts]
    if 0 not in marks or not all(0 < after - before <= 1 for before, after in pairwise(marks)):
        raise CheckFailed("the marks must include 0, and ascend by steps of at most 1")
    return marks


def length_ranges(family: Family) -> list[tuple[Fraction, Fraction]]:
    """Where the lengths lie once the intervals are closed and in general position, and the shortest allowed is 1."""
    if family.longest is None:
        raise CheckFailed("pair weighings need a family with a greatest length")
    sigma = family.longest / family.shortest
    if len(family.ends) > 1:
        return [(Fraction(1), sigma + LEEWAY)]
    return [(length / family.shortest,) * 2 for length in family.lengths] or [(Fraction(1), sigma)]


def types(marks: Sequence[Fraction], family: Family) -> Iterator[str]:
    """Every type that a layer can have when the center is at 0."""
    ranges, count = length_ranges(family), len(marks)
    sigma, center = ranges[-1][1], marks.index(Fraction(0))
    # A layer meets [-sigma, 0] and [0, sigma]. That shows in its type on each side where the marks reach so far.
    sides = [slice(i, center + 1) for i in range(count) if marks[i] <= -sigma][-1:]
    sides += [slice(center, i + 1) for i in range(count) if marks[i] >= sigma][:1]
    if not sides:
        raise CheckFailed(f"the marks must reach {sigma} away from 0")

    def can_hold_just(first: int, last: int) -> bool:
        room = marks[last + 1] - marks[first - 1] if first > 0 and last < count - 1 else inf
        return any(marks[last] - marks[first] < longest and shortest < room for shortest, longest in ranges)

    runs = [["[" + "=" * (last - i) for last in range(i, count) if can_hold_just(i, last)] for i in range(count)]

    def completions(signs: str) -> Iterator[str]:
        if len(signs) < count:
            for more in (*runs[len(signs)], "."):
                yield from completions(signs + more)
        elif all(signs[side].strip(".") for side in sides):
            yield signs

    return completions("")


def read_weighing(signs: str, row: object) -> Weighing:
    """A row has the weights of the marks, then of the two ends of each interval, then `|` and the vector."""
    count, runs = len(signs), [(run.start(), run.end() - 1) for run in RUN.finditer(signs)]
    if not isinstance(row, str) or not (match := ROW.fullmatch(row)):
        raise CheckFailed(f"the type {signs} needs whole, nonnegative weights and a short vector, not {excerpt(row)}")
    weights, vector = ([int(word) for word in part.split()] for part in match.groups())
    if len(weights) != count + 2 * len(runs) or not any(weights):
        raise CheckFailed(f"the type {signs} needs {count + 2 * len(runs)} weights, not all 0")
    lefts, rights, ends = [0] * count, [0] * count, iter(weights[count:])
    for first, last in runs:
        lefts[first], rights[last] = next(ends), next(ends)
    holds = [sign != "." for sign in signs] + [sign == "=" for sign in signs + signs[1:] + "."]
    inner = [(first, last) for first, last in runs if first > 0 and last < count - 1]
    return Weighing(signs, inner, lefts, rights, weights[:count] + lefts + rights, holds, sum(weights), vector)


def reaches(u: Weighing, v: Weighing, needed: int) -> bool:
    """Whether two layers of these types hold so much of each other's points, whichever is above."""
    needed -= sum(compress(u.points, v.holds)) + sum(compress(v.points, u.holds))
    if needed <= 0:
        return True
    # Of two intervals with the same first mark, one holds the left end of the other. Likewise on the right.
    needed -= sum(a if a < b else b for a, b in zip(u.lefts + u.rights, v.lefts + v.rights, strict=True))
    return needed <= 0 or (for_support(u, v) >= needed and for_support(v, u) >= needed)


def for_support(upper: Weighing, lower: Weighing) -> float:
    """What they hold besides, as every inner interval above meets the layer below. A whole number, or inf if never."""
    more: float = 0
    for first, last in upper.inner:
        if not lower.signs[first : last + 1].strip("."):
            ways = []
            if lower.signs[first - 1] != ".":
                ways.append(upper.lefts[first] + max(upper.rights[first - 1], lower.rights[first - 1]))
            if lower.signs[last + 1] != ".":
                ways.append(upper.rights[last] + max(upper.lefts[last + 1], lower.lefts[last + 1]))
            if not ways:
                return inf
            more += min(ways)
    return more
