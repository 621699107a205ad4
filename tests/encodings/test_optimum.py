"""The models are neither too loose nor too tight."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement, islice, product
from math import inf

import pytest

from adversary import Instance, Interval
from adversary.core.limits import Limits
from adversary.core.verdict import Refuted
from adversary.encodings.order import InOrder
from adversary.encodings.rulers import rulers
from adversary.searches.goal import Goal, colors_of
from adversary.searches.hunt import run_search
from adversary.searches.parts import Part
from adversary.searches.question import Question, Speedup
from adversary.searches.spaces import space_of
from adversary_solvers.engines.catalog import ENGINES, solve
from adversary_solvers.engines.outcome import Satisfied
from tests.brute_force import intervals_within, most_colors

LIMITS = Limits(inf, 2**32)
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
]


def optimum(question):
    reports = []
    run_search(question, LIMITS, reports.append)
    *_, best, verdict = (report for report in reports if not isinstance(report, str))
    assert isinstance(verdict, Refuted) and verdict.evidence == "solver"
    assert Goal(question.omega, verdict.colors - 1, question.scope).is_met_by(best.instance)
    return best.colors


def solution(model, engine, part=(), effort=inf):
    encoded = model.encode(engine, (), LIMITS.memory)
    Part(part).restrict(encoded)
    outcome = solve(encoded.formula, engine, effort)
    return encoded.decode(outcome) if isinstance(outcome, Satisfied) else None


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("omega", "family", "sigma", "grid", "max_size", "window"), CASES)
def test_the_optimum_is_that_of_brute_force(omega, family, sigma, grid, max_size, window, engine):
    expected = most_colors(intervals_within(window, grid, family, sigma), omega, max_size)
    asked = Question.of(omega, family=family, sigma=sigma, grid=grid, max_size=max_size, engine=engine, challenge=True)
    for speedups in SETTINGS:
        question = replace(asked, speedups=speedups)
        assert optimum(question) == expected
        # A search that finds first would hide a relaxation that is too tight.
        for models in islice(space_of(question, expected).relaxations(), 2):
            assert any(solution(model, engine) for model in models)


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
    ("omega", "family", "max_size", "expected"),
    [(2, "mixed", None, 4), (2, "mixed", 7, 3), (3, "mixed", 13, 6), (3, "closed", None, 5), (3, "open", None, 5)],
)
def test_the_order_model_reaches_the_known_optimum_and_no_more(omega, family, max_size, expected):
    question = Question.of(omega, family=family, grid="real", max_size=max_size, engine="cadical", challenge=True)
    witness = solution(InOrder(question, expected, family != "open", 3, relaxed=False), "cadical")
    assert Goal(omega, expected, question.scope).is_met_by(witness)
    for colors, possible in ((expected, True), (expected + 1, False)):
        hops = 3 if max_size == 7 else 2
        relaxed = [InOrder(question, colors, end, hops, relaxed=True) for end in question.scope.family.closed]
        assert any(solution(model, "cadical") for model in relaxed) == possible


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("options", [{"grid": 2}, {"grid": "real"}, {"family": "any", "cells": 8}])
def test_the_parts_cover_the_whole(options, engine):
    (model, *_), *_ = space_of(Question.of(2, **options), 4).relaxations()
    encoded = model.encode(engine, (), LIMITS.memory)
    depth = len(encoded.split) + 1
    outcome = solve(encoded.formula, engine)
    bits = (*(bool(outcome[literal]) for literal in encoded.split), True)
    assert len(bits) == depth and all(solution(model, engine, bits[:n]) for n in range(depth + 1))
    assert {part.bits for part in Part(bits[:1]).halves()} == {(bits[0], False), (bits[0], True)}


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
    (ladder,) = space_of(Question.of(120), 240).ladders()
    assert colors_of(next(filter(None, (solution(model, "cpsat", effort=10) for model in ladder)))) == 240
