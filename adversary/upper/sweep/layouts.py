"""From a sweep's wall to instances. A table knows no lengths, so these have to be chosen, and may not exist."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from adversary.models.goal import Goal
from adversary.rules.ways import arranged, table_of
from adversary.upper.sweep.method import Colored
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.steps import Working
from adversary.values.ways import Way, Ways
from adversary_solvers.engines.catalog import solve
from adversary_solvers.engines.formula import HUGE, Formula
from adversary_solvers.engines.outcome import Satisfied

WIDEST = 2**24
EFFORT = 1.0


def layouts(wall: Colored, goal: Goal) -> Iterator[Instance | Working]:
    """As it lies; then stretched to the family's lengths, with supports of any length, no longer, or no shorter."""
    family = goal.scope.family
    if not wall or family.listed_lengths:
        return
    ways = table_of(goal.rules, family)
    if all(each.is_closed for _, each in wall):
        left, right = ways.stand_in or ways.kinds[0]
        wall = [(color, replace(each, left_closed=left, right_closed=right)) for color, each in wall]
    yield arranged([each for _, each in wall], goal.rules).at_origin()
    for growth in (0, 1, -1) if family.sigma else (1, -1):
        formula, places, unit = _stretching(wall, ways, family.sigma, growth)
        outcome = solve(formula, "cpsat", EFFORT, goal.question.seed)
        yield Working(outcome.spent + len(wall) / 500, "stretching a wall")
        if isinstance(outcome, Satisfied):
            moved = {old: Fraction(outcome[place], outcome[unit]) for old, place in places.items()}
            laid = [Interval(moved[each.left], moved[each.right], *each.ends) for _, each in wall]
            yield arranged(laid, goal.rules).at_origin()


def _stretching(
    wall: Colored, ways: Ways, sigma: Fraction | None, growth: int
) -> tuple[Formula, dict[Fraction, int], int]:
    """New places for the endpoints, in the same order, and the length that counts as 1."""

    def terms(*scaled: tuple[Interval, int]) -> dict[int, int]:
        total = Counter[int]()
        for interval, factor in scaled:
            total[places[interval.right]] += factor
            total[places[interval.left]] -= factor
        return {place: factor for place, factor in total.items() if factor}

    formula = Formula()
    formula.wants_lp = True
    places = {x: formula.new(WIDEST) for x in sorted({x for _, each in wall for x in (each.left, each.right)})}
    unit = formula.new(WIDEST if sigma else 1)
    formula.add_sum({unit: 1}, 1, HUGE)
    for before, after in pairwise(places.values()):
        formula.add_sum({after: 1, before: -1}, 1, HUGE)
    for color, own in wall:
        if sigma:
            formula.add_sum(terms((own, 1)) | {unit: -1}, 0, HUGE)
            formula.add_sum(terms((own, -sigma.denominator)) | {unit: sigma.numerator}, 0, HUGE)
        supports = defaultdict[int, list[int]](list)
        for lower, other in wall if growth else ():
            if lower < color and other.meets(own) and Way.of(other, own) in ways.allowed:
                supports[lower].append(chosen := formula.new())
                formula.add_sum(terms((own, growth), (other, -growth)), 0, HUGE, [chosen])
        for choices in supports.values():
            formula.add(*choices)
    return formula, places, unit
