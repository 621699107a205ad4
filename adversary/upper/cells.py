"""Intervals of any length, as runs of cells. For a range of lengths that is a relaxation."""

from collections.abc import Iterator
from functools import partial
from itertools import count

from adversary.models.asking import Solving
from adversary.models.goal import Goal
from adversary.models.placed import Boolean
from adversary.models.runs import InCells, InWays, every_run
from adversary.rules.ways import takes_part
from adversary.values.scope import Scope
from adversary.values.steps import Strategy


def offer(goal: Goal) -> Iterator[Strategy]:
    scope, demand = goal.scope, goal.demand
    if scope.family.longest is not None and (scope.grid != "real" or scope.family.listed_lengths):
        return
    rules = [rule for rule in goal.rules if takes_part(rule, scope.family)]
    refuting, finding, listing = Solving(goal, rules), Solving(goal, rules), Solving(goal, goal.imposed)
    if model := covering(goal):
        covered = goal.scope_under(rules, grid="real", window=None)
        steps = partial(refuting.refute, [[model]], covered)
        yield Strategy(f"runs of {model} ({refuting.engine_name})", steps, covered)
    if scope.family.longest is not None:
        return
    if rules:
        in_ways = (InWays(demand, size) for size in _growing(_most_endpoints(goal)))
        yield Strategy(f"runs with ever more endpoints ({finding.engine_name})", partial(finding.find, in_ways))
    sizes = _growing(_most_cells(scope))
    models = (Boolean(demand, every_run(demand, n)) if goal.imposed else InCells(demand, n) for n in sizes)
    yield Strategy(f"runs of ever more cells ({listing.engine_name})", partial(listing.find, models))


def covering(goal: Goal) -> InCells | InWays | None:
    """A model of which every instance gives a solution, if the size or the cells are limited."""
    if not ((cells := _most_cells(goal.scope)) and (endpoints := _most_endpoints(goal))):
        return None
    is_ruled = any(takes_part(rule, goal.scope.family) for rule in goal.rules)
    return InWays(goal.demand, endpoints) if is_ruled else InCells(goal.demand, cells)


def _most_cells(scope: Scope) -> int | None:
    """An instance has no more maximal cliques than intervals."""
    return min((max(limit, 1) for limit in (scope.cells, scope.max_size) if limit is not None), default=None)


def _most_endpoints(goal: Goal) -> int | None:
    """Each interval has two, and lies in a maximal clique."""
    sizes = goal.scope.max_size, goal.scope.cells and goal.scope.cells * goal.omega
    return min((2 * max(size, 1) for size in sizes if size is not None), default=None)


def _growing(most: int | None) -> Iterator[int]:
    for step in count():
        wanted = (2 + step % 2) << (1 + step // 2)  # 4, 6, 8, 12, 16, ...
        yield min(wanted, most or wanted)
        if most and wanted >= most:
            return
