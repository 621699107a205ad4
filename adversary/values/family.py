"""Which intervals are allowed: the kinds of ends, and the lengths."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import ceil, floor, lcm

from adversary.values.errors import BadInput, excerpt, unknown
from adversary.values.interval import CLOSED, LEFT_OPEN, OPEN, RIGHT_OPEN, Ends, Interval
from adversary.values.numbers import Exact, exact

Lengths = str | int | Iterable[Exact]
MAX_LENGTHS = 100


@dataclass(frozen=True)
class Family:
    """Every length in [1, `sigma`], or else just the `lengths`, or with neither any length at all.

    >>> family_named("mixed", lengths="1,3/2").shapes(2)
    [[0,3/2], (0,3/2), [0,1], (0,1)]
    """

    name: str
    ends: tuple[Ends, ...]
    sigma: Fraction | None = None
    lengths: tuple[Fraction, ...] = ()  # Ascending.

    def __post_init__(self) -> None:
        is_ascending = all(a < b for a, b in pairwise((Fraction(0), *self.lengths)))
        if not is_ascending or (self.sigma is not None and (self.lengths or self.sigma < 1)):
            raise BadInput("a family has either a sigma of at least 1, or positive lengths in ascending order")

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Fractions are slow to hash. It holds numbers alone, so it is the same in every process."""
        return hash((self.ends, self.sigma or 0, self.lengths))

    @cached_property
    def longest(self) -> Fraction | None:
        return self.sigma or max(self.lengths, default=None)

    @property
    def shortest(self) -> Fraction:
        return Fraction(1) if self.sigma else min(self.lengths, default=Fraction(0))

    @property
    def is_unit(self) -> bool:
        return self.longest == self.shortest == 1

    @property
    def listed_lengths(self) -> tuple[Fraction, ...]:
        """All of them if they are finitely many, and otherwise none."""
        return (self.sigma,) if self.sigma == 1 else self.lengths

    @property
    def closed(self) -> tuple[bool, ...]:
        """Whether it has closed intervals (True) and open ones (False)."""
        return tuple(left for left, right in self.ends if left == right)

    @property
    def is_symmetric(self) -> bool:
        return set(self.mirrored().ends) == set(self.ends)

    @property
    def coarsest_grid(self) -> int:
        """The first that holds every listed length."""
        return lcm(*(length.denominator for length in self.lengths))

    def mirrored(self) -> "Family":
        return replace(self, ends=tuple((right, left) for left, right in self.ends))

    def allows_length(self, length: Fraction) -> bool:
        return 1 <= length <= self.sigma if self.sigma else not self.lengths or length in self.lengths

    def admits(self, interval: Interval) -> bool:
        return interval.ends in self.ends and self.allows_length(interval.length)

    def covers(self, other: "Family") -> bool:
        """Whether it admits all that the other does."""
        if other.listed_lengths:
            has_lengths = all(map(self.allows_length, other.listed_lengths))
        else:
            has_lengths = self.longest is None or bool(self.sigma and other.sigma and other.sigma <= self.sigma)
        return has_lengths and set(other.ends) <= set(self.ends)

    def steps(self, grid: int) -> range | list[int]:
        """The lengths that fit on a grid, in its steps, longest first."""
        if self.sigma:
            return range(floor(self.sigma * grid), grid - 1, -1)
        return [int(length * grid) for length in reversed(self.lengths) if grid % length.denominator == 0]

    def shapes(self, grid: int) -> list[Interval]:
        """Its intervals on the grid that start at 0, longest first."""
        return [Interval(Fraction(0), Fraction(n, grid), *ends) for n in self.steps(grid) for ends in self.ends]

    def placements(self, grid: int, left: Fraction | int, right: Fraction | int) -> list[Interval]:
        """Its intervals on the grid within [left, right], from left to right."""
        shapes, starts = self.shapes(grid), range(ceil(left * grid), floor(right * grid))
        shifted = (shape.shifted(Fraction(start, grid)) for start in starts for shape in shapes)
        return [interval for interval in shifted if interval.right <= right]

    def options(self) -> dict[str, str]:
        """The arguments with which `family_named` gives it back."""
        lengths = "" if self.lengths == _ONE and self.name in FAMILIES else ",".join(map(str, self.lengths))
        given = {"family": self.name, "sigma": str(self.sigma or ""), "lengths": lengths}
        return {name: value for name, value in given.items() if value}

    def __str__(self) -> str:
        given = [f"{name} {value}" for name, value in self.options().items() if name != "family"]
        return self.name + "".join(f" ({each})" for each in given)


_ONE, _EVERY_END = (Fraction(1),), (CLOSED, OPEN, RIGHT_OPEN, LEFT_OPEN)
FAMILIES = {
    family.name: family
    for family in (
        Family("mixed", (CLOSED, OPEN), lengths=_ONE),
        Family("closed", (CLOSED,), lengths=_ONE),
        Family("open", (OPEN,), lengths=_ONE),
        Family("unit", _EVERY_END, lengths=_ONE),
        Family("bounded", (CLOSED,), sigma=Fraction(1)),  # It has no default: the user gives sigma or lengths.
        Family("any", _EVERY_END),
    )
}


def family_named(family: str | Family = "mixed", sigma: object = None, lengths: object = None) -> Family:
    """The family that the options `--family`, `--sigma` and `--lengths` name."""
    if not isinstance(family, Family) and (not isinstance(family, str) or family not in FAMILIES):
        raise unknown("family", family, FAMILIES)
    base = family if isinstance(family, Family) else FAMILIES[family]
    if sigma is None and lengths is None:
        if base.sigma and base is not family:
            raise BadInput(f"the family {base.name} needs sigma, its greatest length, such as 3/2")
        return base
    if base.longest is None:
        raise BadInput(f"sigma and lengths do not go with the family {base.name}, which has every length")
    if sigma is None:
        listed = _lengths(lengths)
        if base.sigma and listed == _ONE:
            return replace(base, sigma=Fraction(1))
        return replace(base, sigma=None, lengths=listed)
    if lengths is not None:
        raise BadInput("give either sigma, for every length from 1 to it, or lengths, for just those")
    if exact(sigma) < 1:
        raise BadInput(f"sigma must be at least 1, not {sigma}")
    return replace(base, sigma=exact(sigma), lengths=())


def _lengths(given: object) -> tuple[Fraction, ...]:
    each = given.replace(",", " ").split() if isinstance(given, str) else given
    lengths = sorted({exact(length) for length in (each if isinstance(each, Iterable) else [each])})
    if not lengths or lengths[0] <= 0 or len(lengths) > MAX_LENGTHS:
        raise BadInput(f"lengths must be 1 to {MAX_LENGTHS} positive numbers, such as 1,2, not {excerpt(given)}")
    return tuple(lengths)
