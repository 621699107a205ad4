from itertools import product

import pytest

from adversary_solvers.engines.catalog import ENGINES, solve
from adversary_solvers.engines.formula import Formula, either
from adversary_solvers.engines.outcome import Satisfied


def fixed(values):
    formula = Formula()
    literals = [formula.new() for _ in values]
    for literal, value in zip(literals, values, strict=True):
        formula.add(literal if value else -literal)
    return formula, literals


@pytest.mark.parametrize("engine", ENGINES)
def test_counters_count(engine):
    for values, most in product(product([0, 1], repeat=4), range(-1, 5)):
        formula, literals = fixed(values)
        tally = formula.tally(literals, up_to=4)
        formula.at_most(most, literals)
        outcome = solve(formula, engine)
        assert isinstance(outcome, Satisfied) == (sum(values) <= most)
        if isinstance(outcome, Satisfied):
            assert [outcome[literal] for literal in tally] == [sum(values) >= n for n in range(5)]


def test_an_empty_range_is_unsatisfiable():
    formula, (literal,) = fixed([0])
    formula.add_sum({literal: 1}, 0, -1)
    assert not isinstance(solve(formula, "cpsat"), Satisfied)


@pytest.mark.parametrize("possible", list(product([True, False], repeat=2)))
def test_either(possible):
    formulas = [fixed([value]) for value in possible]
    for formula, literals in formulas:
        formula.add(*literals)
    assert isinstance(solve(either([formula for formula, _ in formulas])[0], "cadical"), Satisfied) == any(possible)
