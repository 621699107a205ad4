"""`search`: hands a question to child processes, and believes only what the verifier accepts.

Most searches take less time than starting Python does, so what only an option needs is imported there.
"""

import shlex
from collections.abc import Callable
from dataclasses import dataclass, replace
from inspect import Parameter, signature
from pathlib import Path
from typing import Any, Literal, overload

from adversary.commands.preview import Preview, preview
from adversary.files.notices import despite_failed_write, notify
from adversary.files.saving import OutFile
from adversary.files.writing import require_writable
from adversary.models.grid import LITERALS_PER_PLACEMENT, count_within
from adversary.models.model import BYTES_PER_LITERAL
from adversary.plugins.jobs import Progress, Runner
from adversary.question import Question
from adversary.solving.job import Answer, Job, OnFinerGrid, Reached
from adversary.upper.bounds import refuted_by_bound
from adversary.values.errors import BadInput, CheckFailed, InternalError
from adversary.values.instance import Instance
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits, parse_bytes
from adversary.values.verdict import Found, Reason, Refuted, Undecided, Verdict
from adversary.values.witness import Witness
from adversary.verifier.checkers.catalog import check_certificate
from adversary.verifier.fit import misfit
from adversary.verifier.report import accept

REFUTING_ON_OTHER_CORES = 8


@overload
def search(omega: int, colors: int | None = None, *, dry_run: Literal[True], **options: Any) -> Preview: ...
@overload
def search(omega: int, colors: int | None = None, **options: Any) -> Verdict: ...
def search(
    omega: int,
    colors: int | None = None,
    *,
    time_limit: float | str = DEFAULT_TIME,
    memory_limit: int | str = DEFAULT_MEMORY,
    workers: int = 1,
    out: str | Path | None = None,
    dimacs: str | Path | None = None,
    certificate: str | Path | None = None,
    dry_run: bool = False,
    progress: Progress | None = None,
    **options: Any,
) -> Verdict | Preview:
    """The most colors that FirstFit can be forced to use, or whether it can be forced to use `colors`.

    The options are those of the command. Ctrl-C ends the search as a time limit does, with the reason `interrupt`.

    >>> result = search(omega=3)
    >>> result.verdict, result.colors, result.optimal
    ('found', 6, True)
    """
    question = Question.of(omega, colors, **options)
    runner = Runner(Limits.parse(time_limit, memory_limit, workers), progress)
    require_room(question, runner.limits)
    if dry_run:
        return preview(question, runner)
    if certificate is not None:
        require_writable(certificate)
    with OutFile(out) as file:
        if dimacs is not None:
            from adversary.commands.dimacs import export_dimacs

            if stopped := export_dimacs(question, dimacs, runner):
                return stopped
        verdict = answer(question, runner, file.keep, wants_certificate=certificate is not None, looks_finer=True)
    negative = verdict.next if isinstance(verdict, Found) else verdict
    if certificate is not None and isinstance(negative, Refuted) and negative.certificate:
        from adversary.files.certificates import save_certificate

        with despite_failed_write():
            save_certificate(negative.certificate, certificate)
    elif certificate is not None:
        notify(f"{certificate} is not written: no certificate backs this answer")
    return verdict


_PARAMETERS = signature(Question.of).parameters | signature(search).parameters
search.__signature__ = signature(search).replace(  # type: ignore[attr-defined]
    parameters=[each for each in _PARAMETERS.values() if each.kind is not Parameter.VAR_KEYWORD]
)


def require_room(question: Question, limits: Limits) -> None:
    """Refuses a grid whose placements alone are hopeless. One that merely exceeds a low limit ends undecided."""
    scope, memory = question.scope, max(limits.memory, parse_bytes(DEFAULT_MEMORY))
    if scope.grid == "real" or scope.family.longest is None:
        return
    if (
        count_within(scope.family, scope.grid, scope.family.longest) * LITERALS_PER_PLACEMENT * BYTES_PER_LITERAL
        > memory
    ):
        raise BadInput(f"the model for omega {question.omega}, {scope} could never fit in {memory / 2**30:.0f} GB")


def answer(
    question: Question,
    runner: Runner,
    on_witness: Callable[[Witness], object] | None = None,
    start: Instance | None = None,
    *,
    wants_certificate: bool = False,
    looks_finer: bool = False,
) -> Verdict:
    """`on_witness` hears of each better witness as soon as it is verified. A maximization goes on from `start`."""
    needs_job = question.constraints or wants_certificate  # A faulty plug-in should show, whatever the bounds say.
    if question.colors and not needs_job and (refuted := refuted_by_bound(question, question.colors)):
        return refuted
    job = Job(question, runner.limits, start or Instance(), wants_certificate, looks_finer)
    heard = _Heard(question, on_witness)
    if runner.limits.workers == 1:
        return heard.verdict(runner.run(job.run, heard.receive))
    from adversary.solving.racing import race

    # The first core does just what it would do alone, so that more cores never slow a search. The others start
    # from another seed, and mostly refute where that is possible, since that is what takes long.
    alone = replace(runner.limits, workers=1, memory=runner.limits.memory // 2)
    others = replace(alone, workers=runner.limits.workers - 1)
    second = replace(question, seed=question.seed + 1)
    jobs = [replace(job, limits=alone), replace(job, question=second, limits=others, refuting=REFUTING_ON_OTHER_CORES)]
    return heard.verdict(race(runner, [(each.run, each.limits) for each in jobs], heard.receive))


@dataclass
class _Heard:
    """The gate, and the best that has passed it."""

    question: Question
    on_witness: Callable[[Witness], object] | None
    best: Found[Witness] | None = None
    negative: Refuted | Undecided | None = None
    finer: Witness | None = None

    def receive(self, report: Answer | OnFinerGrid) -> None:
        if isinstance(report, OnFinerGrid):
            wider = replace(self.question, scope=replace(self.question.scope, grid="real"))
            self.finer = verified(Reached(report.instance, 1, "a glance"), wider).witness
        elif isinstance(report, Reached):
            if not self.best or report.colors > self.best.colors:
                self.best = verified(report, self.question)
                if self.on_witness:
                    self.on_witness(self.best.witness)
        elif isinstance(report, Refuted):
            _require_proof(report, self.question)
            if not isinstance(self.negative, Refuted) or _strength(report) >= _strength(self.negative):
                self.negative = report
        elif not isinstance(self.negative, Refuted):
            self.negative = report
        if self.best and isinstance(self.negative, Refuted) and self.negative.colors <= self.best.colors:
            raise InternalError(f"{self.negative.source} refutes {self.negative.colors} colors, but a witness has them")

    def verdict(self, stopped: Reason | None) -> Verdict:
        question, best, negative = self.question, self.best, self.negative
        if best and question.colors:
            return best
        asked = question.colors or (best.colors + 1 if best else 1)
        if negative is None or negative.colors < asked:
            unknown = Undecided(asked, question.scope, stopped or Reason.GAVE_UP)
            negative = refuted_by_bound(question, asked) or unknown
        elif stopped is Reason.INTERRUPT and isinstance(negative, Refuted):
            negative = replace(negative, interrupted=True)
        return replace(best, next=negative, finer=self.finer) if best else negative


def _strength(refuted: Refuted) -> tuple[bool, int]:
    return bool(refuted.certificate), refuted.evidence.strength


def _require_proof(refuted: Refuted, question: Question) -> None:
    if certificate := refuted.certificate:
        allowed = certificate.statement.colors_allowed(question.omega)
        if allowed is None or allowed >= refuted.colors or not certificate.statement.scope.covers(question.scope):
            raise InternalError(f"a certificate for {certificate.statement} does not refute {refuted.colors} colors")
        try:
            check_certificate(certificate)
        except CheckFailed as failure:
            raise InternalError(f"the checker rejects the search's certificate: {failure}") from None


def verified(reached: Reached, question: Question) -> Found[Witness]:
    """Plug-ins have run in the child alone, where the limits hold."""
    scope, colors = question.scope, max(reached.colors, question.colors or 1)
    if reason := misfit(reached.instance, scope):
        raise InternalError(f"the verifier rejects a proposed witness: {reason}")
    provenance = {"command": shlex.join(question.command()), "seed": question.seed, "found_by": reached.found_by}
    claims: dict[str, Any] = {"omega": question.omega, "colors": colors, "constraints": scope.constraints}
    witness = accept(reached.instance, **claims, provenance=provenance, algorithm=scope.algorithm)
    return Found(witness, witness.colors or 0, scope)
