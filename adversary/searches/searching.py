"""`search`: hands a question to a child process, and believes only what the verifier accepts."""

import shlex
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from adversary.constraint.specs import ConstraintLike
from adversary.core.errors import BadInput, InternalError
from adversary.core.files import require_writable
from adversary.core.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits, parse_bytes
from adversary.core.numbers import Exact
from adversary.core.verdict import Found, Reason, Refuted, Undecided, Verdict
from adversary.core.witness import Witness
from adversary.encodings.model import TooLarge
from adversary.formats.saving import save
from adversary.jobs import Progress, Runner
from adversary.searches.exporting import export_dimacs
from adversary.searches.hunt import Answer, Proposal, refuted_by_bound, run_search
from adversary.searches.question import Question
from adversary.searches.spaces import space_of
from adversary.verifier.report import accept


def search(
    omega: int,
    colors: int | None = None,
    *,
    family: str = "mixed",
    sigma: Exact | None = None,
    grid: int | str | None = None,
    case: str | int | None = None,
    engine: str = "cpsat",
    confirm: bool = False,
    challenge: bool = False,
    constraint: ConstraintLike | Iterable[ConstraintLike] = (),
    max_size: int | None = None,
    window: int | None = None,
    cells: int | None = None,
    seed: int = 0,
    time_limit: float | str = DEFAULT_TIME,
    memory_limit: int | str = DEFAULT_MEMORY,
    workers: int = 1,
    out: str | Path | None = None,
    dimacs: str | Path | None = None,
    progress: Progress | None = None,
) -> Verdict:
    """The most colors that FirstFit can be forced to use, or whether it can be forced to use `colors`.

    `case` asks for a top in that case of the audit. `grid` is by default 1, or 2 for a case that needs it.
    Ctrl-C ends the search as a time limit does, with the reason `interrupt`.

    >>> result = search(omega=3)
    >>> result.verdict, result.colors, result.optimal
    ('found', 6, True)
    """
    question = Question.of(
        omega,
        colors,
        family=family,
        sigma=sigma,
        grid=grid,
        case=case,
        engine=engine,
        confirm=confirm,
        challenge=challenge,
        constraint=constraint,
        max_size=max_size,
        window=window,
        cells=cells,
        seed=seed,
    )
    runner = Runner(Limits.parse(time_limit, memory_limit, workers), progress)
    require_room(question, runner.limits)
    if out is not None:
        require_writable(out)
    if dimacs is not None and (stopped := export_dimacs(question, dimacs, runner)):
        return stopped
    verdict = answer(question, runner)
    if out is not None and isinstance(verdict, Found):
        save(verdict.witness, out)
    return verdict


def require_room(question: Question, limits: Limits) -> None:
    """Refuses a question whose smallest model is hopeless. One that merely exceeds a low limit ends undecided."""
    memory = max(limits.memory, parse_bytes(DEFAULT_MEMORY))
    try:
        space_of(question, 2 * question.omega).require_room(memory)
    except TooLarge:
        raise BadInput(
            f"the model for omega {question.omega}, {question.scope} could never fit in {memory / 2**30:.0f} GB"
        ) from None


def answer(question: Question, runner: Runner, on_witness: Callable[[Witness], None] | None = None) -> Verdict:
    """`on_witness` hears of each verified witness as soon as it is found."""
    if question.colors and not question.constraints and (refuted := refuted_by_bound(question, question.colors)):
        return refuted
    best: Found[Witness] | None = None
    negative: Refuted | Undecided | None = None

    def receive(report: Answer) -> None:
        nonlocal best, negative
        if isinstance(report, Proposal):
            best = verified(report, question)
            if on_witness:
                on_witness(best.witness)
        else:
            negative = report

    reason = runner.run(partial(run_search, question, runner.limits), receive)
    if best and question.colors:
        return best
    asked = question.colors or (best.colors + 1 if best else 1)
    if negative is None:
        negative = refuted_by_bound(question, asked) or Undecided(asked, question.scope, reason or Reason.TIME)
    elif reason is Reason.INTERRUPT and isinstance(negative, Refuted):
        negative = replace(negative, interrupted=True)
    return replace(best, next=negative) if best else negative


def verified(proposal: Proposal, question: Question) -> Found[Witness]:
    if not question.scope.admits(proposal.instance):
        raise InternalError(f"a proposed witness lies outside the scope: {question.scope}")
    witness = accept(
        proposal.instance,
        omega=question.omega,
        colors=max(proposal.colors, question.colors or 1),
        constraints=question.scope.constraints,
        provenance={"command": shlex.join(question.command()), "seed": question.seed, "found_by": proposal.found_by},
    )
    return Found(witness, witness.colors or 0, question.scope)
