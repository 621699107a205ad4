"""From fractional counts to an instance."""

from fractions import Fraction
from math import floor

import numpy as np

from adversary.lower.patterns.rounding import coverage, rounded
from adversary.lower.simplex.rounds import Round
from adversary_solvers.engines.formula import Formula
from adversary_solvers.engines.outcome import Satisfied

MOST_OMEGA = 1000
SLIP = 1e-5  # What floats and uneven loads may add to a wall's value, or take from it.
EFFORT = 0.05  # For each integer program.
PROGRAMS = 3


def promise(found: Round, omega: int) -> int:
    """The colors that whole counts may be hoped to give. The more layers there are, the more rounding loses."""
    return floor((found.best.value + SLIP) * omega - max(len(found.best.layers) - 40, 0) / 400)


def best_counts(found: Round, beat: Fraction) -> list[int] | None:
    """Counts with the greatest ratio that we can find, at the least omega, if that ratio is above `beat`."""
    layers, shares = found.best
    table = rounded(layers, shares, MOST_OMEGA)
    colors = table.sum(axis=1)
    for charges, most in found.site.charges(layers):
        colors[table @ charges > most] = 0
    omega = 1 + int(np.argmax(colors[1:] / np.arange(1, MOST_OMEGA + 1)))
    ratio = Fraction(int(colors[omega]), omega)
    # An integer program loses less than the table does, so it may reach as much at a smaller omega.
    aims = ((w, promise(found, w)) for w in range(1, omega if ratio > beat else MOST_OMEGA))
    hopeful = [(w, aim) for w, aim in aims if aim >= ratio * w and aim > beat * w]
    for _ in range(PROGRAMS):
        if hopeful and (counts := exact_counts(found, *hopeful[0])):
            return counts
        hopeful = [(w, aim) for w, aim in hopeful if 3 * w > 4 * hopeful[0][0]]
    return table[omega].tolist() if ratio > beat else None


def exact_counts(found: Round, omega: int, colors: int) -> list[int] | None:
    """Counts that reach these colors within omega and the caps, if a short integer program finds some."""
    from adversary_solvers.engines.cpsat import solve  # Slow to import.

    layers, formula = found.best.layers, Formula()
    formula.wants_lp = True
    counts = [formula.new(omega) for _ in layers]
    formula.add_sum(dict.fromkeys(counts, 1), colors, colors)
    for charges, most in [*((clique, omega) for clique in coverage(layers).T.tolist()), *found.site.charges(layers)]:
        formula.add_sum(dict(zip(counts, charges, strict=True)), omega * sum(c for c in charges if c < 0), most)
    outcome = solve(formula, EFFORT, 0, 1)
    return [outcome.values[count - 1] for count in counts] if isinstance(outcome, Satisfied) else None
