"""Closed intervals with lengths in a range, as runs of cells on a few rulers. This only finds."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial

from adversary.models.asking import Solving
from adversary.models.doubled import Doubled
from adversary.models.goal import Goal
from adversary.models.model import Demand, Model, Speedup
from adversary.models.rulers import OnRuler, rulers
from adversary.values.interval import CLOSED
from adversary.values.steps import Strategy

WIDTHS = (6, 9, 12, 18, 24)
LEAST_HALF = 3  # A smaller omega has too few colors to be worth doubling.


def offer(goal: Goal) -> Iterator[Strategy]:
    family = goal.scope.family
    applies = CLOSED in family.ends and not family.listed_lengths and Speedup.RUNS in goal.question.speedups
    if applies and family.sigma and not goal.rules:
        for models in _on_rulers(goal.demand, family.sigma):
            # CaDiCaL satisfies these many times sooner, and no refutation rests on the choice.
            yield Strategy(f"{models[0]}, and wider (CaDiCaL)", partial(Solving(goal, engine="cadical").find, models))


def _on_rulers(demand: Demand, sigma: Fraction) -> list[list[Model]]:
    own: list[list[Model]] = [[OnRuler(demand, r, n) for n in WIDTHS] for r in rulers(sigma, demand.scope.grid)]
    half, spare = divmod(demand.omega, 2)
    if half < LEAST_HALF or demand.colors < 2 * LEAST_HALF or demand.scope.max_size:
        return own
    halves = _on_rulers(replace(demand, omega=half, colors=(demand.colors - spare + 1) // 2), sigma)
    doubled: list[list[Model]] = [[Doubled(model, spare) for model in models] for models in halves]
    return doubled + own
