"""When one statement says all that another does."""

from fractions import Fraction
from math import floor

from adversary.core.statement import Statement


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
