"""Our simplex method, against GLOP."""

import numpy as np
import pytest
from ortools.linear_solver import pywraplp

from adversary_solvers.numeric.covering import Covering


def least_cost(rows, costs, first_limit):
    solver = pywraplp.Solver.CreateSolver("GLOP")
    y = [solver.NumVar(0, solver.infinity(), "") for _ in costs[0]]
    first, last, *sums = (sum(float(a) * b for a, b in zip(row, y, strict=True)) for row in [*costs, *rows])
    for row in [first <= first_limit, *(each >= 1 for each in sums)]:
        solver.Add(row)
    solver.Minimize(last)
    assert solver.Solve() == solver.OPTIMAL
    return solver.Objective().Value()


@pytest.mark.parametrize("largest_cost", [1, 1000, 10**6])
@pytest.mark.parametrize("seed", range(5))
def test_each_solve_passes_the_last_limit_by_the_least(seed, largest_cost):
    random = np.random.default_rng(seed)
    rows = (random.random((80, 15)) < 0.25).astype(np.int64)
    rows[:, 0] = 1  # A dear way to cover all, which the first limit allows.
    costs = np.array([[0] + [1] * 14, [min(9 * largest_cost, 1000), *random.integers(1, largest_cost + 1, 14)]], float)
    covering = Covering(rows, costs)
    for _ in range(10):
        needed, limits = random.random(80) < 0.3, [3.0, random.uniform(0, 4)]
        found = covering.solve(limits, needed, random.random(80) * (random.random(80) < 0.5))
        least = least_cost(rows[needed], costs, limits[0])
        assert found.min() > -1e-9 and (rows[needed] @ found).min() > 1 - 1e-9 and costs[0] @ found < 3 + 1e-9
        assert max(costs[1] @ found, limits[1]) == pytest.approx(max(least, limits[1]))
