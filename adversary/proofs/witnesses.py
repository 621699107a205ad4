"""Walls against a bound: those that need no search, and what repeating them gives."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import floor
from typing import Any

from adversary.lower.library import best_wall
from adversary.lower.patterns.blueprint import Construction
from adversary.lower.patterns.catalog import CONSTRUCTIONS
from adversary.rules.loaded import Loaded
from adversary.values.errors import InternalError
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.scope import Scope
from adversary.values.statement import Statement
from adversary.values.witness import Witness
from adversary.verifier.fit import first_fit_colors, misfit
from adversary.verifier.replay import omega
from adversary.verifier.report import accept

MAX_OMEGA = 1000
MAX_SIZE = 1_000_000
STARTING_OMEGAS, STARTING_SIZE = (1, 2, 4, 8, 32), 10_000
TRIAL_REPEATS = (2, 3, 10, 100)


def ratio_of(wall: Instance | None) -> Fraction:
    return Fraction(first_fit_colors(wall), omega(wall)) if wall else Fraction(0)


def repeated(wall: Instance, times: int) -> Instance:
    """The copies of an interval arrive in a row. That multiplies both omega and the colors."""
    return Instance(interval for interval in wall for _ in range(times))


def is_repeatable(wall: Instance, rules: Sequence[Loaded]) -> bool:
    """Whether the constraints allow it however often it is repeated. A bare predicate can only be tried."""
    uses = Counter(wall)
    counts = list(uses.values())
    for rule in rules:
        if not rule.holds(wall):
            return False
        if (rows := rule.rows(list(uses))) is None:
            if not all(rule.holds(repeated(wall, times)) for times in TRIAL_REPEATS):
                return False
        elif any(sum(counts[p] * factor for p, factor in cap.coefficients.items()) > 0 for cap in rows.quotas):
            return False  # Only a cap tells one use of a placement from many.
    return True


def starting_walls(scope: Scope, challenge: bool) -> Iterator[Instance]:
    """One interval, and unless it is a challenge the library's best wall and small constructions."""
    family, grid = scope.family, scope.family.coarsest_grid if scope.grid == "real" else scope.grid
    shapes = family.shapes(grid) if family.longest else [Interval(Fraction(0), Fraction(1), *e) for e in family.ends]
    yield from (Instance([shape]) for shape in shapes[-len(family.ends) :])
    if challenge:
        return
    for each in STARTING_OMEGAS:
        for construction in CONSTRUCTIONS:
            yield from _built(construction, scope, each, construction.most_colors(family, each), STARTING_SIZE)
    if wall := best_wall(scope):
        yield wall


def known_counterexample(statement: Statement, rules: Sequence[Loaded] = ()) -> Instance | None:
    scope = statement.scope

    def candidates() -> Iterator[Instance]:
        for construction in CONSTRUCTIONS:
            for each in [statement.omega] if statement.omega else range(1, MAX_OMEGA + 1):
                colors = max(1, (statement.colors_allowed(each) or 0) + 1)
                if construction.most_colors(scope.family, each) >= colors:
                    yield from _built(construction, scope, each, colors, MAX_SIZE)
                    break
        yield from starting_walls(scope, challenge=False)

    return next(filter(None, (counterexample(wall, statement, rules) for wall in candidates())), None)


def counterexample(wall: Instance, statement: Statement, rules: Sequence[Loaded]) -> Instance | None:
    """The wall, repeated just often enough to break the statement, if that can be done within the constraints."""
    colors, load = first_fit_colors(wall), omega(wall)
    if statement.omega:
        times = (statement.colors_allowed(statement.omega) or 0) // colors + 1
    else:
        gain = colors - statement.ratio * load
        times = floor(statement.plus / gain) + 1 if 0 < gain <= statement.plus else 1
    allowed = statement.colors_allowed(times * load)
    if allowed is None or times * colors <= allowed or times * len(wall) > MAX_SIZE:
        return None
    instance = repeated(wall, times)
    return instance if all(rule.holds(instance) for rule in rules) else None


def accept_counterexample(instance: Instance, statement: Statement, provenance: Mapping[str, Any]) -> Witness:
    if why := misfit(instance, statement.scope):
        raise InternalError(f"a proposed counterexample is none: {why}")
    load = statement.omega or omega(instance)
    colors = (statement.colors_allowed(load) or 0) + 1
    return accept(instance, omega=load, colors=colors, provenance=provenance, constraints=statement.constraints)


def _built(construction: Construction, scope: Scope, load: int, colors: int, most: int) -> Iterator[Instance]:
    blueprint = construction.blueprint(scope.family, load, colors) if colors else None
    if blueprint and blueprint.size <= most and scope.admits(wall := Instance(blueprint.build())):
        yield wall
