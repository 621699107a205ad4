"""Covering LPs with many rows and few variables, which GLOP solves again and again from its last basis."""

from math import inf

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver import pywraplp

Floats = NDArray[np.float64]
HARD = 1e4  # A penalty that stands for a row that must hold.
BATCH = 100  # GLOP is shown a row only once it has been violated, and this many at a time.


class Covering:
    """Seeks y >= 0 with `rows` @ y >= 1, and `costs` @ y within limits. GLOP gets the dual, whose basis is small."""

    def __init__(self, rows: Floats, costs: Floats) -> None:
        self._rows, self._penalties = rows, np.full(len(rows), -1.0)
        self._is_known = np.zeros(len(rows), dtype=np.bool_)
        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        settings = "use_preprocessing:false use_dual_simplex:true use_scaling:false"
        solver.SetSolverSpecificParametersAsString(f"{settings} max_number_of_iterations:10000")  # It can cycle.
        self._objective = solver.Objective()
        self._objective.SetMaximization()
        self._variables = [solver.Constraint(-inf, 0) for _ in range(rows.shape[1])]
        self._limits = [self._column(-cost) for cost in costs]
        self._columns: dict[int, pywraplp.Variable] = {}

    def within(self, limits: list[float], penalties: Floats) -> Floats | None:
        """The y whose shortfalls, each times its row's penalty, have the least sum. None if GLOP fails."""
        for column, limit in zip(self._limits, limits, strict=True):
            self._objective.SetCoefficient(column, -limit)
        while True:
            for row in np.flatnonzero(self._is_known & (penalties != self._penalties)).tolist():
                self._columns[row].SetUb(penalties[row])
            self._penalties = np.where(self._is_known, penalties, -1)
            if self._solver.Solve() != pywraplp.Solver.OPTIMAL:
                return None
            found = np.array([variable.dual_value() for variable in self._variables])
            losses = (1 - 1e-9 - self._rows @ found) * np.where(self._is_known, 0, np.minimum(penalties, HARD))
            if losses.max() <= 0:
                return found
            for row in np.argsort(-losses, kind="stable")[: min(BATCH, np.count_nonzero(losses > 0))].tolist():
                self._columns[row], self._is_known[row] = self._column(self._rows[row]), True
                self._objective.SetCoefficient(self._columns[row], 1)

    def least(self, limits: list[float], needed: NDArray[np.bool_]) -> Floats | None:
        """The y that covers the needed rows, keeps all limits but the last, and passes that by as little as it can."""
        self._limits[-1].SetUb(1)
        found = self.within(limits, np.where(needed, inf, 0))
        self._limits[-1].SetUb(inf)
        return found

    def _column(self, entries: Floats) -> pywraplp.Variable:
        column = self._solver.NumVar(0, inf, "")
        for place in np.flatnonzero(entries).tolist():
            self._variables[place].SetCoefficient(column, entries[place])
        return column
