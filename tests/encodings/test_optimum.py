"""The models are neither too loose nor too tight."""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, islice, product
from random import Random

import pytest

from adversary import Constraint, Instance, Interval, Reduction
from adversary.models.grid import around, within_hops
from adversary.models.model import Speedup
from adversary.models.order import InOrder
from adversary.models.placed import Boolean, Counted
from adversary.models.rulers import rulers
from adversary.plugins.spec import Spec
from adversary.question import Question
from adversary.upper import boolean_wall, real_order
from adversary.upper.covering import covering_models
from adversary.upper.parts import restrict
from adversary.values.family import Family
from adversary.values.interval import CLOSED, LEFT_OPEN, OPEN, RIGHT_OPEN
from adversary_solvers.engines.catalog import ENGINES, solve
from adversary_solvers.engines.formula import Formula
from adversary_solvers.engines.outcome import Satisfied
from tests.brute_force import intervals_within, most_colors
from tests.loop import goal_of, narrowed

EVERY = frozenset(Speedup)
SETTINGS = [EVERY, frozenset(), *(EVERY - {speedup} for speedup in Speedup)]

# Omega, family, sigma, grid, the most intervals, and a window that holds a worst case.
CASES = [
    (1, "mixed", None, 1, None, 3),
    (2, "mixed", None, 1, None, 5),
    (2, "mixed", None, 1, 7, 5),
    (2, "mixed", None, 2, 4, 4),
    (3, "mixed", None, 1, 5, 4),
    (2, "closed", None, 1, None, 6),
    (3, "closed", None, 1, None, 6),
    (3, "closed", None, 2, 7, 4),
    (3, "open", None, 1, None, 3),
    (2, "open", None, 2, None, 4),
    (2, "bounded", "2", 1, None, 7),
    (2, "bounded", "3/2", 2, 4, 4),
    (2, "unit", None, 1, 5, 4),
    (2, "open", "2", 1, None, 6),
]


def optimum(question):
    bracket = narrowed(question)
    assert bracket.is_refuted and bracket.upper.evidence in ("solver", "certificate")
    assert bracket.colors == 1 or goal_of(question, bracket.colors - 1).is_met_by(bracket.lower.instance)
    return bracket.colors - 1


def solution(model, engine="cadical", rules=()):
    encoded = model.encode(rules)
    outcome = solve(encoded.formula, engine if encoded.formula.is_clausal else "cpsat")
    return encoded.decode(outcome) if isinstance(outcome, Satisfied) else None


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("omega", "family", "sigma", "grid", "max_size", "window"), CASES)
def test_the_optimum_is_that_of_brute_force(omega, family, sigma, grid, max_size, window, engine):
    expected = most_colors(intervals_within(window, grid, family, sigma), omega, max_size)
    asked = Question.of(omega, family=family, sigma=sigma, grid=grid, max_size=max_size, engine=engine, challenge=True)
    for speedups in SETTINGS if engine == "cpsat" else SETTINGS[:2]:
        question = replace(asked, speedups=speedups)
        assert optimum(question) == expected
        # A search that finds first would hide a relaxation that is too tight.
        wall, widths = (Counted, 1) if engine == "cpsat" else (Boolean, 2)
        for models in islice(boolean_wall.relaxations(goal_of(question, expected), grid), widths):
            assert any(solution(wall(model.demand, model.placements), engine) for model in models)


class RandomRows(Constraint):
    """Caps, forbidden pairs and stages, by shapes and distances alone."""

    survives = frozenset({Reduction.DROP, Reduction.SHIFT})

    def __init__(self, seed, shapes, grid):
        random = Random(seed)
        self.capped, self.most = random.choice([None, *shapes]), random.randrange(4)
        self.copies = {shape: random.choice([1, 2, 99, 99]) for shape in shapes}
        self.pair = random.choice(shapes), random.choice(shapes).shifted(Fraction(random.randrange(2 * grid + 1), grid))
        self.stages = [{shape: random.randrange(2) for shape in shapes} for _ in range(random.choice([1, 1, 2]))]
        self.stages = self.stages if random.random() < 0.5 else [dict.fromkeys(shapes, 0)]
        self.is_native = random.random() < 0.3

    def pairs(self, intervals):
        first, second = self.pair
        return [(a, second.shifted(a.left)) for a in intervals if shape(a) == first and first != second]

    def holds(self, instance):
        return (
            sum(shape(i) == self.capped for i in instance) <= self.most
            and all(instance.count(i) <= self.copies[shape(i)] for i in instance)
            and not any(b in instance for _, b in self.pairs(instance))
            and all(stage[shape(a)] <= stage[shape(b)] for stage in self.stages for a, b in combinations(instance, 2))
        )

    def encode(self, wall):
        capped = [p for p in wall.placements if shape(p) == self.capped]
        wall.model.add(wall.count(capped) <= self.most) if self.is_native and capped else wall.at_most(
            self.most, capped
        )
        for p in wall.placements:
            wall.at_most(self.copies[shape(p)], [p])
        for pair in self.pairs(wall.placements):
            wall.forbid(pair)
        for stage in self.stages:
            wall.arrive_by(lambda p, stage=stage: stage[shape(p)])


def shape(interval):
    return interval.shifted(-interval.left)


def random_question(seed, omega, **options):
    family, lengths, grid = [("mixed", None, 1), ("mixed", None, 2), ("unit", None, 1), ("closed", "1,2", 1)][seed % 4]
    question = Question.of(omega, family=family, lengths=lengths, grid=grid, challenge=True, **options)
    constraint = RandomRows(seed, question.scope.family.shapes(grid), grid)
    spec = Given("random", given=constraint)
    return replace(question, constraints=(spec,), scope=replace(question.scope, constraints=(spec.name,))), constraint


@dataclass(frozen=True)
class Given(Spec):
    given: object = None

    def find(self):
        return self.given


@pytest.mark.parametrize("seed", range(12))
def test_under_constraints_the_optimum_is_that_of_brute_force(seed):
    question, constraint = random_question(seed, 2, window=3 + (seed % 4 in (0, 3)))
    scope = question.scope
    expected = most_colors(intervals_within(scope.window, scope.grid, scope.family), 2, None, constraint.holds)
    assert optimum(question) == optimum(replace(question, speedups=frozenset())) == expected


@pytest.mark.parametrize("seed", range(32))
def test_under_constraints_counting_and_pruning_change_no_relaxation(seed):
    question, _ = random_question(seed, 3 + seed % 3)
    goal, grid, random = goal_of(question, 2), question.scope.grid, Random(seed)
    top = random.choice(question.scope.family.shapes(grid))
    near = within_hops(goal.demand, grid, top, 2, relaxed=True)
    placements = around(
        goal.demand, grid, top, {top, *(p for p in near.intervals if p.meets(top) and random.random() < 0.8)}
    )

    def solves(wall, colors, speedups=EVERY):
        return bool(
            solution(wall(replace(goal.demand, colors=colors, speedups=speedups), placements), rules=goal.rules)
        )

    too_many = next(colors for colors in range(1, 99) if not solves(Counted, colors, frozenset()))
    for colors in range(max(1, too_many - 1), too_many + 1):
        assert solves(Counted, colors) == solves(Boolean, colors) == (colors < too_many)


@pytest.mark.parametrize("ends", [(CLOSED, RIGHT_OPEN), (OPEN, RIGHT_OPEN), (CLOSED, OPEN, LEFT_OPEN), (LEFT_OPEN,)])
@pytest.mark.parametrize(("omega", "grid", "lengths"), [(2, "real", (1,)), (4, 1, (1,)), (3, 2, (1,)), (2, 1, (1, 2))])
def test_a_family_and_its_mirror_image_get_the_same_answers(ends, omega, grid, lengths):
    family = Family("lopsided", ends, lengths=tuple(map(Fraction, lengths)))
    one, other = (Question.of(omega, family=each, grid=grid, challenge=True) for each in (family, family.mirrored()))
    assert optimum(one) == optimum(other) == optimum(replace(one, engine="cadical"))


@pytest.mark.parametrize(("family", "grid"), [("mixed", 1), ("closed", 2), ("open", 2)])
@pytest.mark.parametrize(("omega", "window"), [(2, 1), (2, 2), (2, 3), (3, 2), (3, 3)])
def test_the_optimum_within_a_window(omega, window, family, grid):
    question = Question.of(omega, family=family, grid=grid, window=window, challenge=True)
    assert optimum(question) == most_colors(intervals_within(window, grid, family), omega)


@pytest.mark.parametrize(("omega", "cells"), [(2, 1), (2, 2), (2, 3), (2, 5), (2, 6), (3, 3), (3, 4)])
@pytest.mark.parametrize("engine", ENGINES)
def test_the_optimum_for_any_length(omega, cells, engine):
    runs = tuple(Interval(*ends) for ends in combinations_with_replacement(range(cells), 2))
    assert optimum(Question.of(omega, family="any", cells=cells, engine=engine)) == most_colors(runs, omega)


@pytest.mark.parametrize(
    ("omega", "options", "expected"),
    [
        (2, {}, 4),
        (2, {"max_size": 7}, 3),
        (3, {"max_size": 13}, 6),
        (3, {"family": "closed"}, 5),
        (3, {"family": "open"}, 5),
        (2, {"family": "unit"}, 4),
        (2, {"family": "closed", "lengths": "1,2"}, 4),
        (2, {"family": "open", "lengths": "3/2"}, 3),
    ],
)
def test_the_order_model_reaches_the_known_optimum_and_no_more(omega, options, expected):
    question = Question.of(omega, grid="real", **options)
    goal, family = goal_of(question, expected), question.scope.family
    assert goal.is_met_by(solution(InOrder(goal.demand, family.shapes(2)[0], 3, relaxed=False)))
    for colors, possible in ((expected, True), (expected + 1, False)):
        *_, relaxed = islice(real_order.relaxations(goal_of(question, colors)), 1 + (options.get("max_size") == 7))
        assert any(map(solution, relaxed)) == possible


@pytest.mark.parametrize("options", [{"grid": 2}, {"grid": "real"}, {"family": "any", "cells": 8}])
def test_every_solution_lies_in_just_one_part(options):
    model = covering_models(goal_of(Question.of(2, **options), 4))[0]
    whole = model.encode(())
    outcome, parts = solve(whole.formula, "cadical"), [""]
    for _ in range(len(whole.split) + 1):  # Past the last literal, too.
        parts = [part + bit for part in parts for bit in "01"]

    def holds(part):
        encoded = replace(whole, formula=Formula())
        restrict(encoded, part)
        return all(any(outcome[literal] for literal in clause) for clause in encoded.formula.clauses)

    assert sum(map(holds, parts)) == 1


@pytest.mark.parametrize(("sigma", "grid"), list(product(["1001/1000", "5/4", "3/2", "2", "7/2"], [1, 4, 6, "real"])))
def test_runs_on_a_ruler_meet_as_their_intervals_do(sigma, grid):
    scope = Question.of(2, family="bounded", sigma=sigma, grid=grid).scope
    for ruler in rulers(Fraction(sigma), grid):
        firsts = range(ruler.lasts(0).stop + 2)
        runs = [range(first, ruler.lasts(first)[end] + 1) for first in firsts for end in (0, -1)]
        laid = {run: ruler.interval(run[0], run[-1]) for run in runs}
        assert scope.admits(Instance(laid.values()))
        assert all(laid[a].meets(laid[b]) == bool(set(a) & set(b)) for a, b in product(runs, runs))


def test_a_counted_wall_is_a_wall_at_any_scale():
    goal = goal_of(Question.of(120, grid=1), 240)
    assert goal.is_met_by(
        solution(Counted(goal.demand, within_hops(goal.demand, 1, Interval.unit(0), 3, relaxed=False)))
    )
