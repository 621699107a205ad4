"""The smallest models that cover a question."""

from adversary.models.goal import Goal
from adversary.models.grid import in_window
from adversary.models.model import Model
from adversary.models.placed import Boolean
from adversary.models.runs import InCells
from adversary.upper import boolean_wall, real_order
from adversary.upper.cells import most_cells


def covering_models(goal: Goal) -> list[Model]:
    """Without constraints, every instance gives a solution of one of these. Empty if no model covers the scope."""
    scope = goal.scope
    if goal.question.algorithm:
        return []
    if scope.family.longest is None:
        return [InCells(goal.demand, cells)] if (cells := most_cells(scope)) else []
    if scope.grid == "real":
        return [*next(real_order.relaxations(goal))] if scope.family.listed_lengths else []
    if scope.window:
        return [Boolean(goal.demand, in_window(goal.demand, scope.grid, 0, scope.window))]
    return [*next(boolean_wall.relaxations(goal, scope.grid))]
