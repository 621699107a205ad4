"""Real endpoints, by the order of their fractional parts. It needs finitely many lengths, and takes no constraints."""

from collections.abc import Iterator
from functools import partial

from adversary.models.asking import Solving, hops_from
from adversary.models.goal import Goal
from adversary.models.order import InOrder
from adversary.values.interval import Interval
from adversary.values.steps import Strategy


def offer(goal: Goal) -> Iterator[Strategy]:
    if goal.scope.grid == "real" and goal.scope.family.listed_lengths:
        refuting, finding, scope = Solving(goal), Solving(goal), goal.scope_under((), window=None)
        steps = partial(refuting.refute, relaxations(goal), scope)
        yield Strategy(f"relaxed order of real endpoints ({refuting.engine_name})", steps, scope)
        models = (InOrder(goal.demand, _tops(goal)[0], hops, relaxed=False) for hops in hops_from(3, goal))
        yield Strategy(f"order of real endpoints ({finding.engine_name})", partial(finding.find, models))


def relaxations(goal: Goal) -> Iterator[list[InOrder]]:
    for hops in hops_from(2, goal):
        yield [InOrder(goal.demand, top, hops, relaxed=True) for top in _tops(goal)]


def _tops(goal: Goal) -> list[Interval]:
    return goal.scope.family.shapes(goal.scope.family.coarsest_grid)
