"""The smallest models that cover a question."""

from adversary.models.goal import Goal
from adversary.models.grid import in_window
from adversary.models.model import Model
from adversary.models.order import InOrder
from adversary.models.placed import Boolean
from adversary.upper import boolean_wall, cells, real_order


def covering_models(goal: Goal) -> list[Model]:
    """Every instance gives a solution of one of these. Empty if no model covers the scope."""
    scope = goal.scope
    if goal.question.algorithm:
        return []
    if scope.family.longest is None:
        return [model] if (model := cells.covering(goal)) else []
    if scope.grid == "real" and not scope.family.listed_lengths:
        return []
    if scope.grid == "real":
        return [InOrder(goal.demand)] if scope.window else [*next(real_order.relaxations(goal))]
    if scope.window:
        return [Boolean(goal.demand, in_window(goal.demand, scope.grid, 0, scope.window))]
    return [*next(boolean_wall.relaxations(goal, scope.grid))]
