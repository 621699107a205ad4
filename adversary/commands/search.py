"""`search`: the most colors at one omega. Most searches are quick, so what only an option needs is imported there."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from adversary.commands.common import File, Output, question_of, runner_of, solved, steps_of
from adversary.commands.verdicts import verdict_lines, verdict_output
from adversary.files.notices import notify
from adversary.files.stored import document_of
from adversary.options import asking
from adversary.pictures.text import example_text
from adversary.rules.specs import constraints
from adversary.solving.preview import Preview, preview
from adversary.values.errors import BadInput
from adversary.values.numbers import counted
from adversary.values.scope import FIRST_FIT
from adversary.values.verdict import Found, Refuted, Verdict
from adversary.values.witness import Witness
from adversary.verifier.bounds import stopping_bound


@asking("search")
def search(
    omega: int,
    colors: int | None = None,
    *,
    start: Any = (),
    out: File = None,
    dimacs: File = None,
    certificate: File = None,
    dry_run: bool = False,
    **options: Any,
) -> Any:
    """The most colors that FirstFit can be forced to use, or whether it can be forced to use `colors`.

    It returns `Found`, `Refuted` or `Undecided`. Ctrl-C ends it as a time limit does, with the reason `interrupt`.

    >>> result = search(omega=3)
    >>> result.verdict, result.colors, result.optimal
    ('found', 6, True)
    """
    question = question_of("search", {**options, "omega": omega, "colors": colors})
    question = question if certificate is None else question.wanting_certificate()
    if out is not None and certificate is not None and Path(out) == Path(certificate):
        raise BadInput("the witness and the certificate need a file each")
    if dry_run:
        return preview(question, runner_of(options))
    if dimacs is not None:
        from adversary.commands.dimacs import export_dimacs

        if stopped := export_dimacs(question, dimacs, runner_of(options)):
            return stopped
    bracket = solved(question, options, out, certificate, steps_of(start) if start else ()).bracket
    if certificate is not None and not (bracket.is_refuted and bracket.is_done):
        notify(f"{certificate} is not written: no certificate backs this answer")
    return bracket.verdict()


def main(**options: Any) -> Output:
    """Find the most colors that FirstFit can be forced to use."""
    verdict = search(**options)
    if isinstance(verdict, Preview):
        return Output(verdict.document, lambda: [str(verdict)])
    negative = verdict.next if isinstance(verdict, Found) else verdict
    proof = negative.certificate if options["certificate"] and isinstance(negative, Refuted) else None
    more = {"certificate": document_of(proof)} if proof else {}
    return verdict_output(verdict, lambda: _lines(verdict, options["omega"], options["algorithm"]), **more)


def list_constraints() -> Output:
    """List the constraints that --constraint knows by name."""
    known = constraints()
    listed = [{"name": usage.partition("=")[0], "usage": usage, "meaning": text} for usage, text in known.items()]
    shown = known | {"file.py:NAME=ARGS": "Your own."}
    return Output(
        lambda: {"constraints": listed}, lambda: (f"{usage:20} {meaning}" for usage, meaning in shown.items())
    )


def _lines(verdict: Verdict, omega: int, algorithm: str | None) -> Iterator[str]:
    scope, what, where = verdict.scope, "", ""
    if isinstance(verdict, Found):
        found = verdict.witness
        size = counted(len(found), "interval") if isinstance(found, Witness) else f"{found.size:,} intervals"
        # A bound for real endpoints makes the grid immaterial.
        everywhere = (
            scope.algorithm == FIRST_FIT and verdict.colors >= stopping_bound(scope.family, "real", omega).value
        )
        what, where = (
            f" at omega {found.omega} with {size}",
            f" on grid {scope.grid}" * (scope.grid != "real" and not everywhere),
        )
    yield from verdict_lines(verdict, what, where)
    last = (verdict.next or verdict) if isinstance(verdict, Found) else verdict
    yield last.scope_line()
    if isinstance(verdict, Found):
        yield example_text(verdict.witness, algorithm)
