"""A question's formula as DIMACS, for outside proof tools."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from adversary.files.saving import write_out
from adversary.files.writing import require_writable
from adversary.models.goal import Goal
from adversary.models.model import Encoded, Model
from adversary.models.placed import Boolean
from adversary.plugins.jobs import Runner
from adversary.question import Question
from adversary.rules.view import Feature
from adversary.upper.covering import covering_models
from adversary.values.errors import BadInput
from adversary.values.limits import Limits
from adversary.values.steps import TooLarge
from adversary.values.verdict import Undecided
from adversary_solvers.engines.formula import either


def export_dimacs(question: Question, path: str | Path, runner: Runner) -> Undecided | None:
    """Writes a formula that is unsatisfiable only if the question is refuted. Says so if a limit stopped it."""
    if question.colors is None:
        raise BadInput("dimacs exports one question, so it needs colors")
    require_writable(path)
    written: list[bytes] = []
    if reason := runner.run(partial(_run, question, runner.limits), written.append):
        return Undecided(question.colors, question.scope, reason, f"{path} was not written", most_load=question.omega)
    write_out(path, written[0], question.identity() | {"format": "dimacs"}, kind="dimacs")
    return None


def _run(question: Question, limits: Limits, report: Callable[[bytes], None]) -> None:
    goal = Goal.of(question, limits)
    try:
        models = covering_models(goal)
        goal.demand.require_room(sum(model.literals for model in models))
    except TooLarge:
        raise BadInput("the formula would not fit in the memory limit") from None
    if not models:
        raise BadInput(
            "no formula covers this scope; dimacs needs FirstFit, and cells or a grid unless lengths are few"
        )
    encoded = [_encoded(model, goal) for model in models]
    formula, offsets = either([each.formula for each in encoded])
    comments = [question.provenance()["command"], "Unsatisfiable means refuted.", *_map(models, encoded, offsets)]
    report("".join([*(f"c {ascii(comment)[1:-1]}\n" for comment in comments), *formula.dimacs()]).encode())


def _encoded(model: Model, goal: Goal) -> Encoded:
    encoded = model.encode(goal.rules)
    for rule in goal.rules:
        features = encoded.features.get(rule, rule.features)
        if not rule.is_encoded or Feature.CPSAT in features:
            raise BadInput(f"dimacs needs an encoding of {rule.name} that suits every engine")
        if not isinstance(model, Boolean) or not (goal.scope.window or rule.is_local_with(features)):
            raise BadInput("under these constraints, dimacs needs a grid and a window")
    return encoded


def _map(models: Sequence[Model], encoded: Sequence[Encoded], offsets: Sequence[int]) -> Iterator[str]:
    """A line `var N MEANING` for each variable that is not merely auxiliary."""
    for number, (model, each, offset) in enumerate(zip(models, encoded, offsets, strict=True), 1):
        yield f"var {number + 1} model {number} holds: {model}"
        yield from (f"var {variable + offset} model {number}: {meaning}" for variable, meaning in each.meanings())
