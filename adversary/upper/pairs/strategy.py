"""Pair weighings as a method of proof. They hold for real endpoints, every omega and no constraint."""

from collections.abc import Generator, Iterator
from functools import partial

from adversary.models.goal import Goal
from adversary.upper.pairs.marks import Marking, layouts
from adversary.values.scope import Scope
from adversary.values.statement import Certificate, Statement
from adversary.values.steps import Steps, Strategy, Upper, Working

# Rough costs of a search and its check, by the square of the number of types.
SECONDS_PER_PAIR, BYTES_PER_PAIR = 2.5e-6, 10
DELAY = 3.0  # Weighings are quicker, where they apply.


def offer(goal: Goal) -> Iterator[Strategy]:
    if goal.question.command in ("prove", "ratio") and layouts(goal.scope.family):
        delay = DELAY if goal.scope.grid != "real" and not goal.question.method else 0
        yield Strategy("pair weighings", partial(_steps, goal), Scope(goal.scope.family, "real"), delay=delay)


def _steps(goal: Goal) -> Steps:
    """At most one certificate for each choice of marks."""
    for layout in layouts(goal.scope.family):
        pairs = len(layout.types) ** 2
        if pairs * SECONDS_PER_PAIR > goal.limits.seconds or pairs * BYTES_PER_PAIR > goal.limits.memory:
            return
        if certificate := (yield from certify(layout, goal)):
            yield Upper.of(certificate)
            if certificate.statement.ratio == goal.question.ratio:
                return


def certify(layout: Marking, goal: Goal) -> Generator[Working, None, Certificate | None]:
    from adversary.upper.pairs import rounding  # Numba is slow to import.
    from adversary.upper.pairs.descent import ROUNDS, Descent

    wanted, descent = goal.question.ratio, Descent(layout, goal.question.seed)
    best = 0.0, descent.weights()
    for each in descent.rounds():
        best = max(best, each, key=lambda found: found[0])
        if wanted and rounding.suffices(0.998 * best[0], wanted):  # Room to spare makes the file short.
            break
        effort = 0.02 + len(layout.types) ** 2 * SECONDS_PER_PAIR / ROUNDS / 2
        yield Working(effort, f"weighing pairs of {len(layout.types):,} types")
    share, weights = best
    ratio = wanted if wanted and rounding.suffices(share, wanted) else rounding.in_hundredths(share)
    if (proved := goal.sides.proved) and not proved.omega and ratio >= proved.ratio and ratio != wanted:
        return None
    if not (whole := rounding.rounded(descent, weights, ratio)):
        return None
    return Certificate(Statement(ratio, family=goal.scope.family), method="pairs", proof=rounding.proof(layout, whole))
