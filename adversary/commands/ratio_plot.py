"""Both sides of the ratio for closed intervals with lengths in [1, sigma], and the published bound, as steps."""

import re
from collections.abc import Sequence
from fractions import Fraction

from adversary.lower.library import StoredWall, best_among
from adversary.lower.patterns.clusters import FINEST
from adversary.upper.known import line_of
from adversary.values.family import Family, family_named
from adversary.values.scope import Scope
from adversary.verifier.bounds import Traits, upper_bounds

GREATEST_SIGMA = 10
UNBOUNDED = 11.5  # Where the axis shows intervals of any length.


def published_ratio(family: Family) -> Fraction:
    far = 3 * 10**6  # Each bound is a line in omega, rounded to thirds at worst.

    def colors(omega: int) -> int:
        bounds = upper_bounds(Traits.of_family(family, "real"), omega)
        return min(bound.value for bound in bounds if bound.status != "certified" and not bound.open_only)

    return Fraction(colors(2 * far) - colors(far), far)


def ratio_plot(walls: Sequence[StoredWall]) -> str:
    """An SVG whose description holds the exact steps, for `plotted` to compare."""
    from adversary.pictures.plot import GRAY, INKS, sheet  # matplotlib is slow to import.

    def lower(family: Family) -> Fraction:
        # A wall that fits at the end of a step need not fit all along it.
        laid_anew = [wall for wall in walls if family.sigma and wall.above < family.sigma]
        best = best_among(laid_anew, Scope(family, "real"))
        return best.ratio if best else Fraction(2)

    # Each value holds for the sigmas above the last one, up to and including its own.
    sigmas = [Fraction(n, FINEST) for n in range(FINEST, FINEST * GREATEST_SIGMA + 1)]
    families = [family_named("bounded", sigma) for sigma in sigmas[1:]]
    below, above = [lower(each) for each in families], [line_of(each).ratio for each in families]
    published, edges = [published_ratio(each) for each in families], list(map(float, sigmas))
    exact = {1: line_of(family_named("closed")).ratio, UNBOUNDED: line_of(family_named("any")).ratio}
    with sheet("svg") as figure:
        axes = figure.subplots()
        lows, highs, theirs = ([float(value) for value in each] for each in (below, above, published))
        axes.stairs(highs, edges, baseline=lows, fill=True, color="#EEEEEE")
        axes.stairs(theirs, edges, baseline=None, color=GRAY, linestyle=":", label="published upper bound")
        axes.stairs(highs, edges, baseline=None, color=INKS[1], linewidth=1.5, label="upper bound, machine-checked")
        axes.stairs(lows, edges, baseline=None, color=INKS[0], linewidth=1.5, label="lower bound, by a witness")
        axes.plot(list(exact), list(map(float, exact.values())), "o", color="black", label="exact")
        ticks = {n: str(n) for n in range(1, GREATEST_SIGMA + 1)} | {UNBOUNDED: "\N{INFINITY}"}
        axes.set_xticks(list(ticks), list(ticks.values()))
        axes.set_xlabel("closed intervals with lengths from 1 to \N{GREEK SMALL LETTER SIGMA}")
        axes.set(ylabel="FirstFit's competitive ratio", ylim=(1.85, 5.4), yticks=range(2, 6))
        figure.legend(loc="outside lower center", ncols=2)
        data = (sigmas, below, above, published, exact.values())
        return figure.content("; ".join(" ".join(map(str, each)) for each in data)).decode()


def plotted(text: str) -> str:
    """The data of `ratio_plot`, which unlike its bytes are the same with every matplotlib. Other text is unchanged."""
    found = re.search("<dc:description>(.*)</dc:description>", text)
    return found[1] if found else text
