"""A certificate, and what it proves."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from math import floor
from typing import Any

from adversary.values.family import FAMILIES, Family
from adversary.values.scope import Grid, Scope


class Line:
    ratio: Fraction
    plus: Fraction
    omega: int | None

    def colors_allowed(self, omega: int) -> int | None:
        """The bound at this omega, if it gives one."""
        if self.omega is not None and omega > self.omega:
            return None
        (a, b), (c, d) = self.ratio.as_integer_ratio(), self.plus.as_integer_ratio()  # Fractions are ten times slower.
        return (a * d * (omega if self.omega is None else self.omega) + c * b) // (b * d)


@dataclass(frozen=True)
class Statement(Line):
    """FirstFit uses at most `ratio` times omega, and `plus` more, colors on the family's intervals on the grid.

    With `omega` set, this is said only of instances with at most that omega, and the bound is the one at it.

    >>> print(Statement(Fraction(2), "real", 6))
    colors <= 12 for mixed unit intervals with real endpoints and omega <= 6
    """

    ratio: Fraction
    grid: Grid = "real"
    omega: int | None = None
    family: Family = FAMILIES["mixed"]
    plus: Fraction = Fraction(0)
    constraints: tuple[str, ...] = ()  # Names only. What a proof assumes of each stands in the proof, as data.

    @property
    def scope(self) -> Scope:
        return Scope(self.family, self.grid, constraints=self.constraints)

    def __str__(self) -> str:
        where = "mixed unit intervals" if self.family == FAMILIES["mixed"] else f"the family {self.family}"
        if self.family.longest is not None:
            where += " with real endpoints" if self.grid == "real" else f" on grid {self.grid}"
        if self.constraints:
            where += f" under {' and '.join(self.constraints)}"
        if self.omega is None:
            plus = f" {'+' if self.plus > 0 else '-'} {abs(self.plus)}" if self.plus else ""
            return f"colors <= {self.ratio} * omega{plus} for {where}, at every omega"
        return f"colors <= {self.colors_allowed(self.omega)} for {where} and omega <= {self.omega}"


@dataclass(frozen=True)
class Certificate:
    """The `method` names the checker, and the `proof` is plain JSON."""

    statement: Statement
    method: str
    proof: Mapping[str, Any] = field(default_factory=dict, repr=False, hash=False)
    provenance: Mapping[str, Any] = field(default_factory=dict, compare=False)

    def __str__(self) -> str:
        return f"a certificate by {self.method} that {self.statement}"


def implies(strong: Statement, weak: Statement) -> bool:
    """Constraints are compared by name.

    >>> two = Statement(Fraction(2))
    >>> implies(two, Statement(Fraction(9, 4), grid=3)), implies(two, Statement(Fraction(2), plus=Fraction(-1)))
    (True, False)
    """
    if not strong.scope.covers(weak.scope):
        return False
    if weak.omega is not None:
        given, wanted = strong.colors_allowed(weak.omega), weak.colors_allowed(weak.omega)
        return given is not None and wanted is not None and given <= wanted
    # Colors are whole, so the constant term counts only in the steps that the ratio takes.
    plus = Fraction(floor(strong.plus * strong.ratio.denominator), strong.ratio.denominator)
    # A line that is neither higher at omega 1 nor steeper stays below.
    return strong.omega is None and strong.ratio <= weak.ratio and strong.ratio + plus <= weak.ratio + weak.plus
