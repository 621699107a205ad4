"""Real endpoints, by the order of their fractional parts. It needs finitely many lengths, and takes tables of ways."""

from collections.abc import Iterator
from functools import partial

from adversary.models.asking import Solving, hops_from
from adversary.models.goal import Goal
from adversary.models.order import InOrder
from adversary.rules.ways import takes_part
from adversary.values.interval import Interval
from adversary.values.steps import Strategy


def offer(goal: Goal) -> Iterator[Strategy]:
    if goal.scope.grid != "real" or not goal.scope.family.listed_lengths:
        return
    rules = [rule for rule in goal.rules if takes_part(rule, goal.scope.family)]
    refuting, finding, whole = (Solving(goal, rules) for _ in range(3))
    scope, engine = goal.scope_under(rules, window=None), refuting.engine_name
    steps = partial(refuting.refute, relaxations(goal), scope)
    yield Strategy(f"relaxed order of real endpoints ({engine})", steps, scope)
    if goal.scope.window:
        steps = partial(whole.refute, [[InOrder(goal.demand)]], scope := goal.scope_under(rules))
        yield Strategy(f"order of real endpoints in all of the window ({engine})", steps, scope)
    tops = _tops(goal) if rules else _tops(goal)[:1]  # A rule may make any shape the only good one.
    models = (InOrder(goal.demand, top, hops) for hops in hops_from(3, goal) for top in tops)
    yield Strategy(f"order of real endpoints ({engine})", partial(finding.find, models))


def relaxations(goal: Goal) -> Iterator[list[InOrder]]:
    for hops in hops_from(2, goal):
        yield [InOrder(goal.demand, top, hops, relaxed=True) for top in _tops(goal)]


def _tops(goal: Goal) -> list[Interval]:
    return goal.scope.family.shapes(goal.scope.family.coarsest_grid)
