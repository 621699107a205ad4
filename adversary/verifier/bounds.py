"""The table of upper bounds on FirstFit's colors. docs/proofs/bounds.md gives each in words."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor, gcd, lcm
from operator import attrgetter, itemgetter
from typing import Literal

from adversary.values.family import FAMILIES, Family
from adversary.values.interval import CLOSED, OPEN, Ends, Interval
from adversary.values.scope import Grid, grid_holds
from adversary.values.verdict import Evidence
from adversary.verifier.certified import CERTIFIED, Certified

KREKELBERG_LIU = "Krekelberg and Liu 2025"
FORMAL_PROOF = "FirstFit.v, machine-checked and unrefereed"
FINEST_GRID = 10**6  # No bound is known for a finer one, so it counts as real.

# From below: published constructions whose colors / omega comes as close to the ratio as one likes.
APPROACHED: tuple[tuple[Family, Fraction, str], ...] = (
    (FAMILIES["closed"], Fraction(2), "2w-1 (Chrobak and Ślusarek 1988; Epstein and Levy 2005)"),
    (FAMILIES["open"], Fraction(2), "2w-1 (Chrobak and Ślusarek 1988; Epstein and Levy 2005)"),
    (Family("any", (CLOSED,)), Fraction(5), "caps (Kierstead, Smith and Trotter 2016, machine-checked in FirstFit.v)"),
)


@dataclass(frozen=True)
class Bound:
    name: str
    value: int
    status: Literal["proven", "certified", "published"]
    source: str
    open_only: bool = False  # It bounds the color of open intervals alone.
    erratum: bool = False  # It is known to be false here, so exceeding it is no news.

    @property
    def stops_search(self) -> bool:
        return self.status != "published" and not self.open_only

    @property
    def evidence(self) -> Evidence:
        """Of a refutation by it."""
        return Evidence.CERTIFICATE if self.status == "certified" else Evidence.THEOREM

    @property
    def citation(self) -> str:
        return f"{self.name} ({self.source})"


@dataclass(frozen=True)
class Traits:
    """What decides which bounds apply. Scaling and shifting change no color, so the shortest length counts as 1."""

    ends: frozenset[Ends]
    longest: Fraction | None  # None if the ratio of the lengths has no bound.
    grid: Grid

    @classmethod
    def of_family(cls, family: Family, grid: Grid) -> "Traits":
        if family.longest is None:
            return cls(frozenset(family.ends), None, "real")
        if grid == "real" or not (steps := family.steps(grid)):
            return cls(frozenset(family.ends), family.longest / family.shortest, "real")
        return cls(frozenset(family.ends), Fraction(steps[0], steps[-1]), steps[-1])

    @property
    def family(self) -> Family:
        return Family("scaled", tuple(self.ends), self.longest)

    @classmethod
    def of_instance(cls, intervals: Sequence[Interval]) -> "Traits":
        ends = frozenset(map(attrgetter("left_closed", "right_closed"), intervals))
        spans: dict[int, list[int]] = defaultdict(list)  # Lengths by denominator, as Fractions are slow.
        for interval in intervals:
            (a, b), (c, d) = interval.left.as_integer_ratio(), interval.right.as_integer_ratio()
            spans[b * d].append(c * b - a * d)
        lengths = {Fraction(pick(tops), bottom) for bottom, tops in spans.items() for pick in (min, max)}
        if not (shortest := min(lengths, default=0)):
            return cls(ends, None, "real")
        if len(lengths) > 1:
            return cls(ends, max(lengths) / shortest, "real")
        grid, (p, q), (a0, b0) = 1, shortest.as_integer_ratio(), intervals[0].left.as_integer_ratio()
        for a, b in (i.left.as_integer_ratio() for i in intervals):
            above, below = (a * b0 - a0 * b) * q, b * b0 * p  # Its distance from the first, in lengths.
            if (grid := lcm(grid, below // gcd(above, below))) > FINEST_GRID:
                return cls(ends, Fraction(1), "real")
        return cls(ends, Fraction(1), grid)


@lru_cache  # Every strategy asks for them, and every witness of a campaign.
def upper_bounds(traits: Traits, omega: int) -> tuple[Bound, ...]:
    """The published bounds that apply and the best certified one, tightest first. At a tie, a theorem goes first."""
    if omega == 0:
        return ()
    bounds = list(_general_bounds(traits, omega))
    if traits.longest == 1 and traits.ends <= {CLOSED, OPEN}:
        bounds += _unit_bounds(traits, omega)
    certified = [*_formal_bounds(traits, omega), *_certified_bounds(traits, omega)]
    certified.append(Bound("max(2w, 5w-8)", max(2 * omega, 5 * omega - 8), "certified", FORMAL_PROOF))
    bounds += sorted(certified, key=lambda bound: bound.value)[:1]
    return tuple(sorted(bounds, key=lambda b: (b.value, b.status == "published", b.status == "certified")))


def stopping_bound(family: Family, grid: Grid, omega: int) -> Bound:
    """The tightest bound that is a theorem or has a certificate."""
    return next(bound for bound in upper_bounds(Traits.of_family(family, grid), omega) if bound.stops_search)


def _general_bounds(traits: Traits, w: int) -> Iterator[Bound]:
    yield Bound("8w-3", 8 * w - 3, "proven", "Narayanaswamy and Subhash Babu 2008")
    if traits.longest is None:
        if w == 1:
            yield Bound("no neighbors", 1, "proven", "the neighborhood bound")
        return
    all_closed = traits.ends == {CLOSED}
    # Of the disjoint intervals that meet one interval, all but the outer two lie within it.
    # If all ends are alike, those cannot fill it exactly.
    m = ceil(traits.longest) + 1 if len(traits.ends) == 1 else floor(traits.longest) + 2
    yield Bound(f"1+{m}(w-1)", 1 + m * (w - 1), "proven", "the neighborhood bound")
    if all_closed:
        yield Bound("ceil(s+1)w", ceil(traits.longest + 1) * w, "proven", "Chybowska-Sokół et al. 2024")


def _unit_bounds(traits: Traits, w: int) -> Iterator[Bound]:
    if len(traits.ends) == 1:
        yield Bound("2w-1", 2 * w - 1, "proven", "Chrobak and Ślusarek 1988; Epstein and Levy 2005")
    elif OPEN in traits.ends:
        yield Bound("2w-1 for open intervals", 2 * w - 1, "proven", f"{KREKELBERG_LIU}, Theorem 10", open_only=True)
    if traits.grid == 1:
        yield Bound("2w", 2 * w, "proven", f"{KREKELBERG_LIU}, Theorem 1")
    if w >= 3:
        yield Bound("3w-3", 3 * w - 3, "proven", "Biró and Curbelo 2022")
    printed = ceil(Fraction(7 * w, 3)) - 2
    theorem_2 = f"{KREKELBERG_LIU}, Theorem 2"
    yield Bound("max(2w, ceil(7w/3)-2)", max(2 * w, printed), "published", f"{theorem_2}, with small w repaired")
    yield Bound("ceil(7w/3)-2", printed, "published", f"{theorem_2} as printed", erratum=w in (2, 3))


def _formal_bounds(traits: Traits, w: int) -> Iterator[Bound]:
    """The theorem of docs/proofs/two.md, and its corollaries."""
    if traits.longest == 1 and traits.ends <= {CLOSED, OPEN}:
        yield Bound("2w for real endpoints", 2 * w, "certified", FORMAL_PROOF)
    elif traits.longest:
        # The points cut [-s, s] into steps of at most 1, or of less than 1 if an end may be open.
        steps = ceil(2 * traits.longest) if traits.ends == {CLOSED} else floor(2 * traits.longest) + 1
        name = f"{steps + 2}w/2" if steps % 2 else f"{steps // 2 + 1}w"
        yield Bound(name, (steps + 2) * w // 2, "certified", FORMAL_PROOF)


def _certified_bounds(traits: Traits, w: int) -> Iterator[Bound]:
    """The best, if there is one."""
    values = ((each.statement.colors_allowed(w), each) for each in _certified_for(traits))
    applying = ((value, each) for value, each in values if value is not None)
    for value, (statement, file, _) in sorted(applying, key=itemgetter(0))[:1]:
        where = "real endpoints" if statement.grid == "real" else f"grid {statement.grid}"
        ratio = f"{statement.ratio.numerator}w/{statement.ratio.denominator}".removesuffix("/1")
        plus = f"+{statement.plus}" if statement.plus else ""
        name = f"{value} for w <= {statement.omega}" if statement.omega else f"{ratio}{plus} for {where}"
        yield Bound(name, value, "certified", f"{file}, machine-checked and unrefereed")


@lru_cache
def _certified_for(traits: Traits) -> list[Certified]:
    covering = (each for each in CERTIFIED if each.statement.family.covers(traits.family))
    return [
        each for each in covering if grid_holds(each.statement.grid, traits.grid) and not each.statement.constraints
    ]
