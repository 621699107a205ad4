"""CaDiCaL, through python-sat."""

from collections.abc import Sequence
from math import inf

import pysolvers  # type: ignore[import-not-found]
from pysat.solvers import Cadical195

from adversary_solvers.engines.formula import Formula
from adversary_solvers.engines.outcome import Outcome, OutOfEffort, Satisfied, Unsatisfiable

CONFLICTS_PER_EFFORT = 50_000


class Cadical(Cadical195):  # type: ignore[misc]
    """PySAT's own calls install a handler that turns Ctrl-C into an error, and leaves the solver broken."""

    def solve(self, assumptions: Sequence[int] = ()) -> bool:
        self.status: bool | None = pysolvers.cadical195_solve(self.cadical, list(assumptions), False)
        return bool(self.status)

    def solve_limited(self, assumptions: Sequence[int] = ()) -> bool | None:
        answer = pysolvers.cadical195_solve_lim(self.cadical, list(assumptions), False)
        self.status = answer > 0 if answer else None
        return self.status


def solve(formula: Formula, effort: float, seed: int, workers: int) -> Outcome:
    """CaDiCaL has one thread, whatever `workers` says."""
    if not formula.is_clausal:
        raise ValueError("CaDiCaL takes clauses only")
    with Cadical() as solver:
        solver.configure({"seed": seed, "quiet": 1})
        solver.append_formula(formula.clauses)
        if effort < inf:
            solver.conf_budget(min(int(effort * CONFLICTS_PER_EFFORT) + 1, 2**31 - 1))
        satisfiable = solver.solve_limited() if effort < inf else solver.solve()
        spent = solver.accum_stats()["conflicts"] / CONFLICTS_PER_EFFORT
        if satisfiable is None:
            return OutOfEffort(spent)
        if not satisfiable:
            return Unsatisfiable(spent)
        true = set(solver.get_model())
        return Satisfied(spent, [int(variable + 1 in true) for variable in range(len(formula.greatest_values))])
