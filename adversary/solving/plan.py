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
ATTACKS, KNOWN, SIMPLEX = "lower.adversaries.strategy", "lower.known", "lower.simplex.strategy"
FOR_ANY_ALGORITHM = ["upper.every_instance", "lower.climb.strategy"]
SOLVERS = ["upper.counting", "upper.windows", "lower.rulers", "upper.cells", "upper.real_order", "upper.boolean_wall"]
SOLVERS += ["lower.self_seeking"]
AT_OMEGA = [*FOR_ANY_ALGORITHM, "lower.programs.strategy", "upper.counting", SIMPLEX, *SOLVERS]
PROOFS = {method: f"upper.{method}.strategy" if method != "ends" else "upper.ends" for method in METHODS}
OF_COMMANDS = {
    "game": [KNOWN, "lower.game.strategy"],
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
        return offered(goal, [ATTACKS, *FOR_ANY_ALGORITHM])
    if question.engine:
        return offered(goal, SOLVERS)
    if question.command in ("search", "shrink"):
        return offered(goal, [ATTACKS, PROOFS["ends"], KNOWN, *PROOFS.values(), *AT_OMEGA])
    if question.command == "ratio":  # A wall tells the proofs how low to aim.
        return offered(goal, [PROOFS["ends"], KNOWN, SIMPLEX, *PROOFS.values()])
    seeking = offered(goal, AT_OMEGA if question.omega else [SIMPLEX])
    waiting = (replace(each, delay=each.delay + HEAD_START, share=each.share / 3) for each in seeking)
    return iter([*offered(goal, [KNOWN]), *proofs(goal), *waiting])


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
        return "with real endpoints, only rules on how two intervals meet help to refute" + "; give a grid" * bool(
            scope.family.longest
        )
    if goal.rules:
        return "to refute, state each constraint as a rule, or give a window"
    return "to refute, give cells or a max-size" if scope.family.longest is None else "to refute, give a grid"
