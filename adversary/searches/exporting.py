"""A question's formula as DIMACS, for outside proof tools."""

import shlex
from collections.abc import Callable
from functools import partial
from pathlib import Path

from adversary.core.errors import BadInput
from adversary.core.files import require_writable, write_atomically
from adversary.core.limits import Limits
from adversary.core.verdict import Undecided
from adversary.encodings.model import TooLarge
from adversary.jobs import Runner
from adversary.searches.hunt import load_rules
from adversary.searches.question import Question
from adversary.searches.spaces import space_of
from adversary_solvers.engines.formula import either


def export_dimacs(question: Question, path: str | Path, runner: Runner) -> Undecided | None:
    """Writes a formula that is unsatisfiable only if the question is refuted. Says so if a limit stopped it."""
    if question.colors is None:
        raise BadInput("dimacs exports one question, so it needs colors")
    require_writable(path, own_start="c adversary search")
    written: list[bytes] = []
    reason = runner.run(partial(_run_export, question, question.colors, runner.limits), written.append)
    if reason:
        return Undecided(question.colors, question.scope, reason, f"{path} was not written")
    write_atomically(path, written[0])
    return None


def _run_export(question: Question, colors: int, limits: Limits, report: Callable[[bytes], None]) -> None:
    space, rules = space_of(question, colors), load_rules(question, limits)
    whole = space.whole()
    models = [whole] if whole else next(space.relaxations(), None)
    if models is None:
        raise BadInput("no formula covers this scope; dimacs needs cells for the family any, a grid for bounded")
    for rule in rules:
        if not rule.is_encoded or rule.habits.cpsat:
            raise BadInput(f"dimacs needs an encoding of {rule.name} that suits every engine")
    try:
        formulas = [model.encode("cadical", rules, limits.memory).formula for model in models]
    except TooLarge:
        raise BadInput("the formula would not fit in the memory limit") from None
    if not whole and not all(rule.is_local and space.relaxations_take_rules for rule in rules):
        raise BadInput("under these constraints, dimacs needs a grid and a window")
    comments = [ascii(shlex.join(question.command()))[1:-1], "Unsatisfiable means refuted.", *map(str, models)]
    report("".join([*(f"c {comment}\n" for comment in comments), *either(formulas).dimacs()]).encode())
