"""The solver's proposals against a claim: in its case, and with ever less slack.

A claim is a Python function that no solver can read. So it is asked how its slack would change if one of the paper's
numbers were off by one, and the solver must then improve the sum with those weights.
"""

from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple, cast

from adversary.claims.claim import Claim, Outcome, Truth
from adversary.claims.falsification.focused import AroundFocus
from adversary.claims.falsification.pivots import Quantity
from adversary.claims.falsification.trials import Trial, UnitOnGrid
from adversary.claims.focus import Focus, Reading
from adversary.values.errors import BadInput
from adversary_solvers.engines.catalog import solve
from adversary_solvers.engines.formula import Formula
from adversary_solvers.engines.outcome import Satisfied

GREATEST_WEIGHT = 4
LONG_SHOT = 4  # A climb's start, and a leap, get this many times the effort of a step.
LONGEST_CLIMB = 30  # Where the weights vary from place to place, a climb could go in circles.


class Slope(NamedTuple):
    """About how much slack a claim loses as each number grows, and how much it must lose to fail."""

    weights: Mapping[Quantity, int]
    missing: int = 1


class Leaning:
    """One model, asked many times."""

    def __init__(self, model: AroundFocus, swept: bool, reading: Reading, random: Random) -> None:
        self.swept, self.reading, self.random = swept, reading, random
        self.placements, self.pivoted = model.build(swept)
        self.pivoted.require_full_omega()
        self.pivoted.wall.require_support()
        self.quantities = self.pivoted.quantities(reading)

    def climbs(self, claim: Claim, effort: float, leaps: bool) -> Iterator[list[Trial]]:
        """The first starts anywhere. Engines favor plain rows, so each later one has more rows of some kind.

        A climb asks for one unit of slack at a time, or, if it `leaps`, for all that is missing.
        """
        plain = list(self._climb(claim, self.pivoted.formula, effort, leaps))
        yield list(map(self._decode, plain))
        kinds = [ladder for quantity, ladder in self.quantities.items() if plain and not quantity.of]
        for ladder in self.random.sample(kinds, len(kinds)):
            more = _fork(self.pivoted.formula)
            more.add(*ladder[sum(plain[-1][literal] for literal in ladder) :][:1])
            yield list(map(self._decode, self._climb(claim, more, effort, leaps)))

    def _climb(self, claim: Claim, formula: Formula, effort: float, leaps: bool) -> Iterator[Satisfied]:
        """If no number seems to matter to the claim, it goes in a random direction."""
        aimless = Slope({q: self.random.choice((-1, 1)) for q in self.random.sample(list(self.quantities), 3)})
        step, solution = self.random.choice((-1, 1)), self._solve(formula, effort * LONG_SHOT)
        for _ in range(LONGEST_CLIMB):
            if solution is None:
                return
            yield solution
            outcome = claim.evaluate(next(self._decode(solution).foci(self.reading)))
            if outcome.status is Truth.FAILS:
                return
            slope = _slope(claim, outcome, self.quantities, step)
            if slope and leaps:
                solution = self._solve(self._gaining(formula, solution, *slope), effort * LONG_SHOT)
            else:
                solution = self._solve(self._gaining(formula, solution, (slope or aimless).weights, 1), effort)

    def _gaining(self, formula: Formula, solution: Satisfied, weights: Mapping[Quantity, int], gain: int) -> Formula:
        losses = [
            -literal if weight > 0 else literal
            for quantity, weight in weights.items()
            for literal in self.quantities[quantity] * abs(weight)
        ]
        formula = _fork(formula)
        formula.at_most(sum(solution[literal] for literal in losses) - gain, losses)
        return formula

    def _solve(self, formula: Formula, effort: float) -> Satisfied | None:
        outcome = solve(formula, "cadical", effort, self.random.getrandbits(30))  # CP-SAT takes many times as long.
        return outcome if isinstance(outcome, Satisfied) else None

    def _decode(self, solution: Satisfied) -> Trial:
        pivoted, focus = self.pivoted, self.pivoted.focus_slot(solution)
        return Trial(
            [
                UnitOnGrid(
                    self.placements[slot[0]], slot == focus, None if self.swept else pivoted.row_of(slot, solution)
                )
                for slot in pivoted.wall.decode(solution)
            ]
        )


def _fork(formula: Formula) -> Formula:
    fork = copy(formula)
    fork.clauses, fork.greatest_values = list(formula.clauses), list(formula.greatest_values)
    return fork


def _slope(claim: Claim, outcome: Outcome, quantities: Iterable[Quantity], step: int) -> Slope | None:
    """In small whole numbers, or None if no number matters here."""
    _, focus, now = outcome
    if now is None:
        return None
    slopes = {}
    for quantity in (q for q in quantities if q.of in ("", "I", *focus.pivots)):
        try:
            nudged = claim.evaluate(cast(Focus, _Nudged(focus, quantity, step))).tightest
        except BadInput:  # The numbers no longer fit together, which is not the claim's fault.
            continue
        if nudged and nudged.slack != now.slack:
            slopes[quantity] = Fraction(now.slack - nudged.slack, step)
    if not slopes:
        return None
    sizes = [abs(slope) for slope in slopes.values()]
    unit = max(min(sizes), max(sizes) / GREATEST_WEIGHT)
    return Slope({quantity: round(slope / unit) for quantity, slope in slopes.items()}, now.slack // unit + 1)


@dataclass(frozen=True)
class _Nudged:
    """Answers as the focus does, but for one number."""

    focus: Focus
    quantity: Quantity
    step: int

    def __getattr__(self, name: str) -> Any:
        true = getattr(self.focus, name)
        if name != self.quantity.name:
            return true
        if not self.quantity.of:
            return true + self.step
        return lambda arrival: true(arrival) + self.step * (arrival == getattr(self.focus, self.quantity.of))
