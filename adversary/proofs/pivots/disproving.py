"""Looks for a wall that breaks a statement.

A node's LP counts layers in fractions, and lets its outermost intervals go without support. The counted wall is
the same LP in whole numbers, with support for all. Its size does not grow with omega, so a solution at any scale shows.
"""

from adversary.core.instance import Instance
from adversary.core.interval import Interval
from adversary.core.limits import Limits
from adversary.core.statement import Statement
from adversary.encodings.grid import AroundTop
from adversary.encodings.model import TooLarge
from adversary.searches.question import Question
from adversary_solvers.engines.catalog import solve
from adversary_solvers.engines.outcome import Satisfied

SCALES = (2, 3, 4, 12, 840)  # The last is a multiple of every denominator up to 8.
EFFORT = 5.0


def counterexample(statement: Statement, limits: Limits) -> Instance | None:
    grids = [grid for grid in (1, 2, 3, 4) if statement.grid == "real" or statement.grid % grid == 0]
    for grid in grids:
        for hops in (2, 3, 4) if grid == 1 else (2, 3):
            for omega in [statement.omega] if statement.omega else SCALES:
                colors = (statement.colors_allowed(omega) or 0) + 1
                model = AroundTop(Question.of(omega, grid=grid), colors, grid, Interval.unit(0), hops, relaxed=False)
                try:
                    encoded = model.encode("cpsat", (), limits.memory)
                except TooLarge:
                    continue
                outcome = solve(encoded.formula, "cpsat", EFFORT, workers=limits.workers)
                if isinstance(outcome, Satisfied):
                    return encoded.decode(outcome).at_origin()
    return None
