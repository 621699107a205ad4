"""Splits a refutation into independent parts, for campaigns.

A part fixes some literals of the first relaxation. Its two halves fix one more, each way, and so cover it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import inf

from adversary.commands.search import verified
from adversary.models.goal import Goal
from adversary.models.model import BYTES_PER_LITERAL, Encoded
from adversary.models.passes import simplify
from adversary.plugins.jobs import Runner
from adversary.question import Question
from adversary.solving.job import Reached
from adversary.upper.covering import covering_models
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.values.steps import TooLarge
from adversary.values.verdict import Evidence, Found, Reason, Refuted, Undecided
from adversary.values.witness import Witness
from adversary_solvers.engines.catalog import ENGINES, solve
from adversary_solvers.engines.outcome import Satisfied, Unsatisfiable


@dataclass(frozen=True)
class Part:
    bits: tuple[bool, ...] = ()  # The empty part is the whole.

    def halves(self) -> tuple["Part", "Part"]:
        return Part((*self.bits, False)), Part((*self.bits, True))

    def restrict(self, encoded: Encoded) -> None:
        """Past the last literal to split on, the true half is everything and the false half nothing."""
        literals = [*encoded.split, *[encoded.formula.true] * len(self.bits)]
        for bit, literal in zip(self.bits, literals, strict=False):
            encoded.formula.add(literal if bit else -literal)


@dataclass(frozen=True)
class PartIsEmpty:
    """Not a verdict: only parts that cover the whole refute anything."""


def can_split(question: Question) -> bool:
    """Two engines would split differently, and what a predicate teaches in one part is lost to the others.

    On a grid, each part of the counted wall is about as hard as the whole. So only CaDiCaL's wall is split there.
    """
    scope = question.scope
    if question.colors is None or question.confirm or question.constraints:
        return False
    if scope.grid != "real" and scope.family.longest and question.engine == "cpsat":
        return False
    try:
        return bool(covering_models(Goal(question, question.colors, Limits.parse(DEFAULT_TIME, DEFAULT_MEMORY))))
    except TooLarge:
        return False


def refuted_in_parts(question: Question) -> Refuted:
    """The verdict once every part is empty."""
    engine = ENGINES[question.engine_for_clauses]
    return Refuted(question.colors or 0, question.scope, Evidence.SOLVER, f"{engine}, in parts")


def answer_part(question: Question, part: Part, runner: Runner) -> Found[Witness] | PartIsEmpty | Undecided:
    """Undecided with `Reason.SCOPE` means that the relaxation has a solution: no splitting will refute it."""
    reports: list[Reached | PartIsEmpty | Undecided] = []
    reason = runner.run(partial(_run_part, question, part, runner.limits), reports.append)
    result = reports[0] if reports else Undecided(question.colors or 0, question.scope, reason or Reason.TIME)
    return verified(result, question) if isinstance(result, Reached) else result


def _run_part(question: Question, part: Part, limits: Limits, report: Callable[[object], None]) -> None:
    goal, engine = Goal(question, question.colors or 0, limits), question.engine_for_clauses
    if not (models := covering_models(goal)):
        return report(Undecided(goal.colors, question.scope, Reason.SCOPE))
    for model in models:
        if model.literals * BYTES_PER_LITERAL > limits.memory:
            return report(Undecided(goal.colors, question.scope, Reason.MEMORY))
        part.restrict(encoded := model.encode(()))
        outcome = solve(encoded.formula, engine, inf, question.seed, limits.workers)
        if isinstance(outcome, Satisfied):
            instance = encoded.decode(outcome).at_origin()
            if not goal.is_met_by(instance):
                return report(Undecided(goal.colors, question.scope, Reason.SCOPE))
            return report(Reached(simplify(instance, goal.is_met_by), goal.colors, ENGINES[engine]))
        if not isinstance(outcome, Unsatisfiable):
            return report(Undecided(goal.colors, question.scope, Reason.GAVE_UP, "the engine gave up"))
    return report(PartIsEmpty())
