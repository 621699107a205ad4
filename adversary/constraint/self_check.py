"""Compares a constraint's encoding and declarations with its predicate, which alone is its meaning."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise, product
from random import Random

from adversary.constraint.rules import Rule
from adversary.constraint.specs import ConstraintLike, specs_of
from adversary.core.constraint import Reduction
from adversary.core.errors import PluginError
from adversary.core.family import Family, family_named
from adversary.core.instance import Instance
from adversary.core.interval import Interval
from adversary.core.numbers import Exact
from adversary.core.scope import Scope
from adversary.encodings.grid import placements_within
from adversary.encodings.runs import run_of_cells
from adversary.verifier.replay import cliques, first_fit
from adversary_solvers.engines.catalog import solve
from adversary_solvers.engines.outcome import Satisfied
from adversary_solvers.walls.arrivals import Arrivals
from adversary_solvers.walls.boolean import Wall
from adversary_solvers.walls.ground import Ground

SPOT_CHECKS = 24


def check_constraint(
    constraint: ConstraintLike,
    *,
    family: str = "mixed",
    sigma: Exact | None = None,
    grid: int = 1,
    window: int = 3,
    max_size: int = 4,
) -> None:
    """For a user's tests: tries every instance in [0, window], in every order, and raises `PluginError` at a fault."""
    (rule,) = map(Rule, specs_of(constraint))
    placements = _placements(family_named(family, sigma), grid, window)
    for size in range(1, max_size + 1):
        for intervals in product(placements, repeat=size):
            _compare(rule, Instance(intervals), placements, grid)


def spot_check(rule: Rule, scope: Scope) -> None:
    """The same on a few random instances, before every search. It also shows the rule's habits."""
    grid = 2 if scope.grid == "real" or scope.grid % 2 == 0 else 1
    placements, random = _placements(scope.family, grid, 3), Random(0)
    for number in range(1 if rule.is_built_in else SPOT_CHECKS):
        _compare(rule, Instance(random.choices(placements, k=1 + number // 4)), placements, grid)


def _placements(family: Family, grid: int, window: int) -> list[Interval]:
    if family.longest is None:
        return [run_of_cells(*ends) for ends in combinations_with_replacement(range(window), 2)]
    return placements_within(family, grid, 0, window)


def _compare(rule: Rule, instance: Instance, placements: Sequence[Interval], grid: int) -> None:
    holds = rule.holds(instance)
    if rule.is_encoded and _encoding_allows(rule, instance, placements) != holds:
        raise rule.disagreement(instance, holds)
    for reduction in sorted(rule.survives, key=str) if holds else ():
        for reduced in _reduced(instance, reduction, grid):
            if not rule.holds(reduced):
                raise PluginError(
                    f"the plug-in {rule.name} declares that it survives {reduction.value}, "
                    f"but {rule.where('holds')} accepts {instance} and rejects {reduced}"
                )


def _reduced(instance: Instance, reduction: Reduction, grid: int) -> Iterator[Instance]:
    if reduction is Reduction.SHIFT:
        yield from (instance.shifted(sign * step) for sign in (1, -1) for step in (Fraction(1, grid), 1, 100))
    for n in range(len(instance) if len(instance) > 1 else 0):
        without = instance[:n] + instance[n + 1 :]
        if reduction is Reduction.DROP:
            yield Instance(without)
        if reduction is Reduction.REORDER:
            yield Instance((instance[n], *without))


def _encoding_allows(rule: Rule, instance: Instance, placements: Sequence[Interval]) -> bool:
    slots = list(zip(map(placements.index, instance), first_fit(instance), strict=True))
    wall = Wall(Ground(cliques(placements), frozenset(range(len(placements))), colors=1), len(instance) + 1)
    arrivals = Arrivals(wall)
    rule.encode(placements, arrivals)
    for slot, literal in wall.slots.items():
        wall.formula.add(literal if slot in slots else -literal)
    for earlier, later in pairwise(slots) if arrivals.times else ():
        wall.formula.add(arrivals.before(earlier, later))
    arrivals.require_support()
    in_stages = all(stage[p] <= stage[q] for stage in arrivals.stagings for (p, _), (q, _) in pairwise(slots))
    engine = "cadical" if wall.formula.is_clausal else "cpsat"
    return in_stages and isinstance(solve(wall.formula, engine), Satisfied)
