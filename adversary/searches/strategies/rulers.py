"""Closed intervals with lengths in a range, as runs of cells on a few rulers. This only finds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import count
from random import Random

from adversary.constraint.rules import Rule
from adversary.constructions.catalog import construct, constructed_colors
from adversary.core.constraint import SelfSeeking
from adversary.core.errors import BadInput
from adversary.core.interval import CLOSED, Interval
from adversary.core.scope import Scope
from adversary.core.verdict import Evidence, Refuted
from adversary.encodings.doubled import Doubled
from adversary.encodings.grid import Placements, around, in_window, neighbors, within_hops
from adversary.encodings.model import Demand, Model, Speedup, TooLarge
from adversary.encodings.order import InOrder
from adversary.encodings.placed import Boolean, Counted
from adversary.encodings.rulers import OnRuler, rulers
from adversary.encodings.runs import InCells, every_run
from adversary.searches.goal import Goal
from adversary.searches.question import Question
from adversary.searches.scheduler import all_of
from adversary.searches.solving import Blocking, End, Loose, Solving, Work, counts, grids_to_try, hops_from, refuting_effort
from adversary.searches.strategy import Exhausted, GaveUp, NotYet, Proposal, Steps, Strategy
from adversary.verifier.bounds import stopping_bound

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
    return [*([Doubled(model, spare) for model in models] for models in halves), *own]
