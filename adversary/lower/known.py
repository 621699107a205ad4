"""What is known from below without a search: constructions and the library, also those of narrower families."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import floor

from adversary.lower.game.strategy import stored_strategies
from adversary.lower.library import stored_walls
from adversary.lower.patterns.catalog import constructed_colors, unverified
from adversary.models.goal import Goal
from adversary.models.serving import served
from adversary.question import MAX_OMEGA
from adversary.values.errors import BadInput
from adversary.values.family import FAMILIES, Family
from adversary.values.instance import Instance
from adversary.values.interval import CLOSED, OPEN, Interval
from adversary.values.scope import Scope
from adversary.values.steps import Lower, Steps, Strategy, Working
from adversary.values.witness import Approach, Witness
from adversary.verifier.bounds import APPROACHED

CONSTRUCTION, LIBRARY = "a construction", "the library"
STARTING_OMEGAS = (2, 4, 8)
MOST_LISTED = 10_000  # Intervals of a witness against a statement, where a cap says the same.


def offer(goal: Goal) -> Iterator[Strategy]:
    if not goal.question.is_afresh or not goal.omega:
        # One pass serves every aim.
        steps = goal.notes.setdefault(__name__, _steps(goal))
        yield Strategy("the constructions and the library", lambda: steps, share=8)


def _steps(goal: Goal) -> Steps:
    question = goal.question
    if question.command == "game":
        stored = sorted(stored_strategies(), key=lambda strategy: -strategy.colors)
        yield from filter(None, (served(Lower(strategy, LIBRARY), goal) for strategy in stored))
    elif goal.omega:
        yield from _at_omega(goal)
    else:
        for candidate in _against_statement(goal) if question.ratio else _for_ratio(goal):
            yield from filter(None, [served(candidate, goal)])
            yield _tried(candidate.size)


def _tried(size: int) -> Working:
    return Working(0.02 + size / 50_000)


def _families(scope: Scope) -> list[Family]:
    """The scope's own first. A constraint or a limit may allow only what is built for fewer ends or lengths."""
    family = scope.family
    if not scope.is_limited:
        return [family]
    lengths = [family, *(wall.family for wall in stored_walls() if not wall.family.is_unit), FAMILIES["unit"]]
    ends = [family.ends, (CLOSED, OPEN), *((ends,) for ends in family.ends)]
    narrower = (replace(each, name=family.name, ends=kinds) for each in lengths for kinds in ends)
    return [each for each in dict.fromkeys(narrower) if family.covers(each)]


def _built(family: Family, omega: int, colors: int | None) -> Iterator[Lower]:
    with suppress(BadInput):  # It is too large to build.
        built = unverified(family, omega, colors)
        yield Lower(built.instance if isinstance(built, Witness) else built, CONSTRUCTION)


def _at_omega(goal: Goal) -> Steps:
    """For each family, bisects down from the most colors that it reaches to what fits the scope."""
    target = goal.question.colors
    for family in sorted(_families(goal.scope), key=lambda each: -constructed_colors(each, goal.omega)):
        most = constructed_colors(family, goal.omega)
        aim = target or most
        while most >= aim >= (least := target or _colors_so_far(goal) + 1):
            size = 0
            for candidate in _built(family, goal.omega, aim):
                yield from filter(None, [served(candidate, goal)])
                size = len(candidate.instance)
            yield _tried(size)
            if _colors_so_far(goal) < aim:
                most = aim - 1
            aim = (max(least, _colors_so_far(goal) + 1) + most + 1) // 2


def _for_ratio(goal: Goal) -> Iterator[Lower]:
    """One interval; and unless it is a challenge, small constructions, known limits and the library's walls."""
    family, grid = goal.scope.family, goal.scope.grid
    length = Fraction(family.steps(grid)[-1], grid) if grid != "real" else family.shortest or Fraction(1)
    yield from (Lower(Instance([Interval(Fraction(0), length, *ends)]), "one interval") for ends in family.ends)
    if goal.question.challenge:
        return
    yield from _built(family, 2, None)  # If it reaches a limit, it says more than that.
    yield from (Lower(Approach(*known), known[2]) for known in APPROACHED if not goal.question.ratio)
    # For any other sigma the library's walls follow, with their full ratio.
    families = [each for each in _families(goal.scope) if each.sigma in (None, family.sigma)]
    for omega in STARTING_OMEGAS:
        for each in families:
            if constructed_colors(each, omega) > omega * _ratio_so_far(goal):
                yield from _built(each, omega, None)
    for wall in sorted(stored_walls(), key=lambda wall: (-wall.ratio, wall.sizes[-1])):
        if wall.fits(goal.scope) and wall.ratio > _ratio_so_far(goal):
            yield Lower(wall.build(goal.scope, wall.omega), LIBRARY)


def _colors_so_far(goal: Goal) -> int:
    return goal.sides.lower.colors if goal.sides.lower else 0


def _ratio_so_far(goal: Goal) -> Fraction:
    return goal.sides.lower.ratio if goal.sides.lower else Fraction(0)


def _against_statement(goal: Goal) -> Iterator[Lower]:
    """The first construction of each family that breaks it, a cap where that is large, and then the library."""
    said, large = goal.question.statement, list[Lower]()
    for family in _families(goal.scope):
        for omega in range(1, MAX_OMEGA + 1):
            if constructed_colors(family, omega) >= (colors := max(1, floor(said.ratio * omega + said.plus) + 1)):
                for built in _built(family, omega, colors):
                    if built.size <= MOST_LISTED:
                        yield built
                    else:
                        large.append(built)
                break
        if family.longest is None and family == goal.scope.family:
            from adversary.lower.programs.caps import cap_above

            yield from (Lower(cap, "a cap") for cap in filter(None, [cap_above(said.ratio)]))
    yield from large
    yield from _for_ratio(goal)
