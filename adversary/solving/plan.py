"""Which strategies attack a goal. This only chooses: it builds no model and runs no solver."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib import import_module
from math import inf

from adversary.models.goal import Goal
from adversary.question import METHODS
from adversary.values.steps import Steps, Strategy
from adversary.values.verdict import Evidence
from adversary_solvers.engines.catalog import ENGINES

# Each is a module with a function `offer`. At equal effort, the earlier one goes first.
SOLVERS = ["upper.counting", "upper.windows", "lower.rulers", "upper.cells", "upper.real_order", "upper.boolean_wall"]
SOLVERS += ["lower.self_seeking"]
PROOFS = {method: f"upper.{method}.strategy" if method != "ends" else "upper.ends" for method in METHODS}
FINDERS = ["upper.every_instance", "lower.climb.strategy", "lower.programs.strategy", "lower.simplex.strategy"]
ATTACKS = ["lower.adversaries.strategy"]  # These and the two first finders assume nothing of the algorithm.
OF_COMMANDS = {
    "game": ["lower.known", "lower.game.strategy"],
    "worst-order": ["lower.orders.strategy"],
    "falsify": ["lower.self_seeking"],
}
HEAD_START = 3.0  # The effort that the proofs have to themselves, when a proof is what is asked for.


def plan(goal: Goal, is_settled: bool = False, favor: float = 1) -> list[Strategy]:
    """Once the sides have met, only better evidence is sought."""

    def weighted(each: Strategy) -> Strategy:
        if not (each.refutes and each.refutes.covers(goal.scope)):
            return each
        return replace(each, share=each.share * favor) if favor else replace(each, delay=inf)

    return list(_evidence(goal) if is_settled else map(weighted, _attack(goal)))


def _attack(goal: Goal) -> Iterator[Strategy]:
    question = goal.question
    if question.part:
        return offered(goal, ["upper.parts"])
    if question.command in OF_COMMANDS:
        return offered(goal, OF_COMMANDS[question.command])
    if question.algorithm:
        return offered(goal, [*ATTACKS, *FINDERS[:2]])
    if question.engine:
        return offered(goal, SOLVERS)
    seeking = [*FINDERS[:3], SOLVERS[0], *FINDERS, *SOLVERS] if question.omega else ["lower.simplex.strategy"]
    if question.command != "prove":
        return offered(goal, [*ATTACKS, PROOFS["ends"], "lower.known", *PROOFS.values(), *seeking])
    waiting = (replace(each, delay=each.delay + HEAD_START, share=each.share / 3) for each in offered(goal, seeking))
    return iter([*offered(goal, ["lower.known"]), *proofs(goal), *waiting])


def _evidence(goal: Goal) -> Iterator[Strategy]:
    def confirm() -> Steps:
        if upper and upper.confirm and upper.confirm():
            yield replace(upper, evidence=Evidence.CONFIRMED, source=" and ".join(ENGINES.values()))

    upper = goal.sides.upper
    if upper and goal.question.confirm and upper.evidence is Evidence.SOLVER:
        yield Strategy("the other engine", confirm, upper.scope)
    if goal.question.certifying and not goal.question.algorithm:
        yield from (replace(each, delay=0) for each in proofs(goal))


def proofs(goal: Goal) -> Iterator[Strategy]:
    return offered(goal, [module for method, module in PROOFS.items() if goal.question.method in (None, method)])


def offered(goal: Goal, modules: Sequence[str]) -> Iterator[Strategy]:
    for module in dict.fromkeys(modules):
        yield from import_module(f"adversary.{module}").offer(goal)


def advice(goal: Goal, is_settled: bool = False) -> str:
    """How to ask so that a refutation is possible."""
    scope = goal.scope
    if is_settled:
        return "no method of proof reaches it"
    if not goal.colors or goal.question.command == "game":
        return ""
    if goal.question.algorithm:
        return "to refute, give a grid and a small max-size; and a window, if the algorithm reads positions"
    if goal.rules and (scope.grid == "real" or scope.family.longest is None):
        return "with real endpoints, only rules on one or two intervals help to refute" + "; give a grid" * bool(
            scope.family.longest
        )
    if goal.rules:
        return "to refute, state each constraint as a rule, or give a window"
    return "to refute, give cells or a max-size" if scope.family.longest is None else "to refute, give a grid"
