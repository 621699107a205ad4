"""One part of a refutation, for campaigns. A bound that it yields is a bound on that part alone.

A part fixes some literals of the first relaxation. Its two halves fix one more, each way, and so cover it.
"""

from collections.abc import Iterator
from functools import partial
from math import inf

from adversary.models.asking import Solving
from adversary.models.goal import Goal
from adversary.models.model import Encoded
from adversary.question import Question
from adversary.upper.covering import covering_models
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.values.steps import GaveUp, Lower, Steps, Strategy, TooLarge
from adversary.values.verdict import Evidence
from adversary_solvers.engines.catalog import ENGINES, solve
from adversary_solvers.engines.outcome import Satisfied, Unsatisfiable


def offer(goal: Goal) -> Iterator[Strategy]:
    yield Strategy(f"part {goal.question.part}", partial(_steps, goal), goal.scope)


def can_split(question: Question) -> bool:
    """Two engines would split differently, and what a predicate teaches in one part is lost to the others.

    On a grid, each part of the counted wall is about as hard as the whole. So only CaDiCaL's wall is split there.
    """
    is_plain = not (question.confirm or question.constraints or question.algorithm or question.certifying)
    if question.command != "search" or not is_plain or (question.scope.grid != "real" and question.engine != "cadical"):
        return False
    try:
        return bool(covering_models(Goal(question, question.colors or 0, Limits.parse(DEFAULT_TIME, DEFAULT_MEMORY))))
    except TooLarge:
        return False


def restrict(encoded: Encoded, part: str) -> None:
    """Past the last literal to split on, the true half is everything and the false half nothing."""
    for bit, literal in zip(part, [*encoded.split, *[encoded.formula.true] * len(part)], strict=False):
        encoded.formula.add(literal if bit == "1" else -literal)


def _steps(goal: Goal) -> Steps:
    """It gives up if the relaxation has a solution: then no splitting will refute."""
    engine, models = Solving(goal).engine_for_clauses, covering_models(goal)
    for model in models:
        goal.demand.require_room(model.literals)
        restrict(encoded := model.encode(()), goal.question.part)
        outcome = solve(encoded.formula, engine, inf, goal.question.seed, goal.limits.workers)
        if isinstance(outcome, Satisfied) and goal.is_met_by(instance := encoded.decode(outcome).at_origin()):
            yield Lower(instance, ENGINES[engine])
        if not isinstance(outcome, Unsatisfiable):
            yield GaveUp(detail="a relaxation has a solution")
    if models:
        yield goal.refuted(goal.scope, Evidence.SOLVER, f"{ENGINES[engine]}, in parts")
