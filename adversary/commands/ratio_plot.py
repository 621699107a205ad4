"""Both sides of the ratio for closed intervals with lengths in [1, sigma], and the published bound, as steps."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import groupby, pairwise

from adversary.lower.library import StoredWall, best_among
from adversary.lower.patterns.clusters import FINEST
from adversary.pictures.plot import Axis, Dot, line_plot
from adversary.pictures.svg import scene_svg
from adversary.upper.known import line_of
from adversary.values.family import Family, family_named
from adversary.values.scope import Scope
from adversary.verifier.bounds import Traits, upper_bounds

GREATEST_SIGMA = 8


def published_ratio(family: Family) -> Fraction:
    far = 3 * 10**6  # Each bound is a line in omega, rounded to thirds at worst.

    def colors(omega: int) -> int:
        bounds = upper_bounds(Traits.of_family(family, "real"), omega)
        return min(bound.value for bound in bounds if bound.status != "certified" and not bound.open_only)

    return Fraction(colors(2 * far) - colors(far), far)


def ratio_plot(walls: Sequence[StoredWall]) -> str:
    def lower(family: Family) -> Fraction:
        # A wall that fits at the end of a step need not fit all along it.
        laid_anew = [wall for wall in walls if family.sigma and wall.above < family.sigma]
        best = best_among(laid_anew, Scope(family, "real"))
        return best.ratio if best else Fraction(2)

    lines = {
        "published upper bound": _steps(published_ratio),
        "our upper bound": _steps(lambda family: line_of(family).ratio),
        "our walls": _steps(lower),
    }
    across = Axis("sigma", 1, GREATEST_SIGMA, {n: str(n) for n in range(1, GREATEST_SIGMA + 1)})
    up = Axis("colors / omega", 2, 8, {n: str(n) for n in range(2, 9)})
    return scene_svg(line_plot(across, up, lines, "a hollow end is not included"))


def _steps(value: Callable[[Family], Fraction]) -> list[Dot]:
    """Each value holds for the sigmas above the last step, up to and including its own."""
    sigmas = [Fraction(n, FINEST) for n in range(FINEST, FINEST * GREATEST_SIGMA + 1)]
    dots = []
    for height, group in groupby(pairwise(sigmas), key=lambda span: value(family_named("bounded", span[1]))):
        spans = list(group)
        dots += [Dot(float(spans[0][0]), float(height), filled=False), Dot(float(spans[-1][1]), float(height))]
    return dots
