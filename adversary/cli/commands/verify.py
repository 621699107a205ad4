from collections.abc import Iterator

import click

from adversary.cli import options
from adversary.cli.output import show
from adversary.cli.verdicts import sound_alarm
from adversary.commands.verify import AnyReport, CertificateReport, GraphReport, load, verify
from adversary.pictures.weighings import table
from adversary.values.errors import BadInput, Exit
from adversary.values.numbers import counted
from adversary.values.scope import FIRST_FIT
from adversary.values.statement import Certificate
from adversary.values.witness import Witness
from adversary.verifier.report import Report

WORST_FIRST = [Exit.BOUND_EXCEEDED, Exit.CHECK_FAILED, Exit.BAD_INPUT, Exit.ANSWERED]


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@options.constraint
@options.algorithm
@options.ends
@options.as_json
def command(
    files: tuple[str, ...], constraint: tuple[str, ...], algorithm: str | None, ends: str | None, as_json: bool
) -> int:
    """Replay witnesses and check certificates. "-" is standard input.

    With --json, each file gets one document, on a line of its own.
    """
    return min((_verify_file(file, constraint, algorithm, ends, as_json) for file in files), key=WORST_FIRST.index)


def _verify_file(
    file: str, constraint: tuple[str, ...], algorithm: str | None, ends: str | None, as_json: bool
) -> Exit:
    try:
        subject = load(file, ends)
        report = verify(subject, constraint=constraint, ends=ends, algorithm=algorithm)
    except BadInput as error:
        click.echo(f"error: {error}", err=True)
        if as_json:
            show(as_json, {"file": file, "ok": False, "error": str(error)}, "")
        return Exit.BAD_INPUT
    in_part = isinstance(report, Report) and not report.is_replayed
    outcome = "FAILED" if not report.ok else "omega holds, but the colors were NOT replayed" if in_part else "verified"
    lines = [f"{file}: {outcome}", *report.problems, *_facts(report)]
    if isinstance(subject, Witness):
        lines += [
            f"constraint {name!r} not tested; pass --constraint" for name in subject.constraints if not constraint
        ]
    if isinstance(subject, Certificate) and report.ok:
        lines += (table(subject) or "").splitlines()
    show(as_json, {"file": file, **report.document()}, "\n  ".join(lines))
    if isinstance(report, Report):
        sound_alarm(report.exceeded, file)
    return report.exit_code


def _facts(report: AnyReport) -> Iterator[str]:
    if isinstance(report, CertificateReport):
        proves = "proves, if its rows are right" if report.uncompared else "proves"
        yield f"{proves if report.ok else 'does not prove'}: {report.statement}"
        for name in report.uncompared:
            yield f"note: this takes the rows for {name!r} as given; pass that --constraint to compare them with it"
        return
    if isinstance(report, GraphReport):
        yield f"{len(report.coloring)} vertices, {report.colors} colors"
        return
    size = f"{counted(report.size, 'interval')}, omega {report.omega}"
    if not report.is_replayed:
        yield size
        yield f"its colors are those of the plug-in {report.algorithm!r}, which runs only if you pass --algorithm"
        return
    by = "" if report.algorithm == FIRST_FIT else f" by {report.algorithm}"
    yield f"{size}, {counted(report.colors, 'color')}{by}"
    for bound, holds in report.bounds.items():
        outcome = "holds" if holds else "exceeded, a known erratum" if bound.erratum else "EXCEEDED"
        yield f"{outcome}: {bound.name} = {bound.value} ({bound.status}; {bound.source})"
