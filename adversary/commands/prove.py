"""`prove`: an upper bound with a certificate that the checker has accepted, or a witness that breaks it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar

from adversary.commands.common import File, Output, exceeded_by, question_of, solved, steps_of
from adversary.files.notices import notify
from adversary.files.stored import document_of
from adversary.models.goal import Goal
from adversary.options import asking
from adversary.pictures.text import example_text
from adversary.pictures.weighings import table
from adversary.question import METHODS, Question
from adversary.solving.plan import proofs
from adversary.values.errors import BadInput, Exit
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.values.numbers import Exact
from adversary.values.statement import Certificate, Statement
from adversary.values.steps import Upper
from adversary.values.verdict import Evidence, Printable, Reason
from adversary.values.witness import Witness


@dataclass(frozen=True)
class Proved(Printable):
    verdict: ClassVar[str] = "proved"
    statement: Statement
    certificate: Certificate | None  # It may say more. Without one, `source` names a bound of the table.
    evidence: Evidence
    source: str
    saved: Path | None = None

    def details(self) -> dict[str, Any]:
        proof = self.certificate
        held = {"certificate": proof and document_of(proof), "nodes": len(proof.proof.get("tree", ())) if proof else 0}
        return {"evidence": str(self.evidence), "source": self.source, **held}

    def lines(self) -> Iterator[str]:
        yield f"proved: {self.statement}"
        if not self.certificate:
            yield f"it follows from the known bound {self.source}"
            return
        yield f"the checker accepts its certificate by {self.source}; unrefereed"
        if self.certificate.statement != self.statement:
            yield f"the certificate says more: {self.certificate.statement}"
        yield from filter(None, [table(self.certificate)])


@dataclass(frozen=True)
class Disproved(Printable):
    verdict: ClassVar[str] = "disproved"
    statement: Statement
    witness: Any  # A witness, or a program or a cap where the run is too large to list.
    saved: Path | None = None

    def details(self) -> dict[str, Any]:
        return {"witness": document_of(self.witness)}

    def lines(self) -> Iterator[str]:
        yield f"disproved: {self.statement}"
        if isinstance(self.witness, Witness):
            yield f"witness: {self.witness.colors} colors at omega {self.witness.omega}"
        yield example_text(self.witness)


@dataclass(frozen=True)
class Unproved(Printable):
    verdict: ClassVar[str] = "undecided"
    statement: Statement
    reason: Reason
    certificate: Certificate | None  # The best so far. It proves something weaker, and can be resumed.
    detail: str = ""
    saved: Path | None = None

    def details(self) -> dict[str, Any]:
        best = self.certificate and self.certificate.statement
        return {"reason": str(self.reason), "best": best and str(best), "best_ratio": best and str(best.ratio)}

    def lines(self) -> Iterator[str]:
        yield f"undecided: {self.statement}"
        yield f"reason: {self.reason}" + f" ({self.detail})" * bool(self.detail)
        if self.certificate:
            yield f"the certificate so far proves: {self.certificate.statement}"
        if self.saved:
            yield f"saved it; go on with --resume {self.saved}"


@asking("prove")
def prove(
    ratio: Exact | None = None,
    *,
    resume: File | Certificate = None,
    start: Any = (),
    out: File = None,
    rescue: File = None,
    **options: Any,
) -> Proved | Disproved | Unproved:
    """Proves colors <= `ratio` * omega + `plus` for every omega, or colors <= `at_most` at one `omega`.

    `out` is kept current. Without it, `rescue` takes a certificate that falls short of the statement.
    """
    question, given = question_of("prove", {**options, "ratio": ratio}), steps_of(start) if start else []
    question, statement = question if out is None else question.wanting_certificate(), question.statement
    if question.method and not question.constraints and not _has_method(question):
        raise BadInput(f"the method {question.method} cannot speak of: {statement}")
    if resume is not None:
        given.append(resumed := _resumable(resume, statement))
        method = resumed.source if resumed.source in METHODS else METHODS[1]  # A pivot tree goes on with weighings.
        question = replace(question, method=question.method or method)
    bracket, below, above = solved(question, options, out, out, given)
    lower, upper, stop = bracket.lower, bracket.upper, bracket.stop
    if lower:
        return Disproved(statement, lower.example, below)
    if upper and bracket.is_refuted and (upper.certificate or upper.is_cited):
        if out is not None and not upper.certificate:
            holds = f"{above} proves less" if above else f"{out} is not written"
            notify(f"no method gave a certificate for this bound, so {holds}")
        return Proved(statement, upper.certificate, upper.evidence, upper.source, above)
    best = upper.certificate if upper else None
    if upper and best and out is None and rescue is not None:
        from adversary.files.saving import OutFile

        with OutFile(rescue, question.identity()) as file:
            file.keep(best, bracket.merit(upper) or ())
        above = file.path
    detail = "a solver finds it true, but no certificate shows that" if bracket.is_refuted else stop and stop.detail
    return Unproved(statement, stop.reason if stop else Reason.GAVE_UP, best, detail or "", above)


def _has_method(question: Question) -> bool:
    return any(proofs(Goal(question, question.colors or 0, Limits.parse(DEFAULT_TIME, DEFAULT_MEMORY))))


def _resumable(resume: object, statement: Statement) -> Upper:
    (step,) = steps_of(resume)
    if not isinstance(step, Upper) or not step.certificate:
        raise BadInput("only a certificate can be resumed")
    if not step.scope.covers(statement.scope) or step.omega not in (None, statement.omega):
        said = step.certificate.statement
        raise BadInput(f"only a certificate for the same family, grid and omega can be resumed; this proves {said}")
    return step


def main(**options: Any) -> Output:
    """Prove an upper bound on FirstFit's colors with a certificate, or break it with a witness."""
    resume = options["resume"]
    result = prove(**options, rescue=resume if resume and Path(resume).is_file() else None)
    head = {"verdict": result.verdict, "statement": str(result.statement)}
    saved = {"saved": str(result.saved)} if result.saved else {}
    code = Exit.ANSWERED
    if isinstance(result, Unproved):
        code = Exit.INTERRUPTED if result.reason is Reason.INTERRUPT else Exit.UNDECIDED
    exceeded = exceeded_by(result.witness) if isinstance(result, Disproved) else []
    return Output(lambda: head | result.details() | saved, result.lines, code, exceeded)
