"""Intervals of any length, as runs of cells."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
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


def offer(goal: Goal) -> Iterator[Strategy]:
    if goal.scope.family.longest is not None:
        return
    plain, ruled = Solving(goal), Solving(goal, goal.imposed)
    if most := most_cells(goal.scope):
        scope = goal.scope_under((), grid="real")
        steps = partial(plain.refute, [[InCells(goal.demand, most)]], scope)
        yield Strategy(f"runs of {most} cells ({plain.engine_name})", steps, scope)
    yield Strategy(f"runs of ever more cells ({ruled.engine_name})", partial(ruled.find, _widening(goal, most)))


def most_cells(scope: Scope) -> int | None:
    """An instance has no more maximal cliques than intervals."""
    return min((max(limit, 1) for limit in (scope.cells, scope.max_size) if limit is not None), default=None)


def _widening(goal: Goal, most: int | None) -> Iterator[Model]:
    for step in count():
        wanted = (2 + step % 2) << (1 + step // 2)  # 4, 6, 8, 12, 16, ...
        cells = min(wanted, most or wanted)
        yield Boolean(goal.demand, every_run(goal.demand, cells)) if goal.imposed else InCells(goal.demand, cells)
        if cells == most:
            return
