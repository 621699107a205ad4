import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from adversary.cli import options
from adversary.cli.output import show
from adversary.cli.progress import progress_bar
from adversary.cli.verdicts import witness_exit_code
from adversary.commands.prove import Disproved, Proved, Unproved, prove
from adversary.files.certificates import certificate_document, save_certificate
from adversary.files.notices import despite_failed_write
from adversary.files.witnesses import witness_document
from adversary.pictures.text import wall_text
from adversary.pictures.weighings import table
from adversary.proofs.methods import METHODS
from adversary.upper.known import from_table
from adversary.values.errors import Exit
from adversary.values.statement import Certificate, implies
from adversary.values.verdict import Reason
from adversary_solvers.process.signals import signals_held

RESCUE = "interrupted-proof.json.xz"

Shown = tuple[dict[str, Any], list[str]]


@click.command()
@click.option("--ratio", metavar="R", help="Prove colors <= R * omega for every omega.")
@click.option("--plus", metavar="B", help="With --ratio: prove colors <= R * omega + B.")
@click.option("--omega", type=int, metavar="W", help="With --at-most: prove a bound at this omega.")
@click.option("--at-most", type=int, metavar="K", help="With --omega: prove colors <= K.")
@options.family
@options.sigma
@options.lengths
@click.option("--grid", default="real", show_default=True, metavar="G", help="Endpoints are multiples of 1/G, or real.")
@options.constraint
@click.option("--method", metavar="M", help=f"Use this method alone, and not the library: {', '.join(METHODS)}.")
@click.option("--resume", metavar="FILE", help="Go on from this certificate. Without --out, it takes the progress.")
@options.limits
@click.option("--out", metavar="FILE", help="Save the certificate, finished or not. End it in .xz to compress.")
@options.as_json
def command(as_json: bool, **arguments: Any) -> int:
    """Prove an upper bound on FirstFit's colors, with a certificate."""
    resume = arguments["resume"]
    can_update = resume and Path(resume).is_file() and all(os.access(p, os.W_OK) for p in (resume, Path(resume).parent))
    with signals_held():
        with progress_bar(arguments["time_limit"]) as progress:
            result = prove(**arguments, rescue=resume if can_update else None, progress=progress)
        if isinstance(result, Unproved) and result.certificate and not result.saved:
            result = _rescued(result, result.certificate, is_resumed=bool(resume))
        describe: Any = {Proved: _proved, Disproved: _disproved, Unproved: _unproved}[type(result)]
        details, lines = describe(result)
        document = {"verdict": result.verdict, "statement": str(result.statement), **details}
        saved = {"saved": str(result.saved)} if result.saved else {}
        show(as_json, document | saved, "\n".join([f"{result.verdict}: {result.statement}", *lines]))
    if isinstance(result, Unproved):
        return Exit.INTERRUPTED if result.reason is Reason.INTERRUPT else Exit.UNDECIDED
    return witness_exit_code(result.witness) if isinstance(result, Disproved) else Exit.ANSWERED


def _rescued(result: Unproved, certificate: Certificate, is_resumed: bool) -> Unproved:
    """A first run that reaches its own limit is simply run again. Anything else would lose work."""
    if is_resumed or result.reason not in (Reason.TIME, Reason.GAVE_UP):
        with despite_failed_write():
            return replace(result, saved=save_certificate(certificate, RESCUE))
    return result


def _proved(result: Proved) -> Shown:
    document: dict[str, Any] = {"evidence": str(result.evidence), "source": result.source}
    if not (certificate := result.certificate):
        return document | {"certificate": None}, [f"it follows from the known bound {result.source}"]
    nodes = len(certificate.tree)
    checked = f"its {nodes} nodes" if nodes else f"its certificate by {certificate.method}"
    lines = [f"the checker accepts {checked}{result.source and f', from {result.source}'}; unrefereed"]
    if certificate.statement != result.statement:
        lines.append(f"the certificate says more: {certificate.statement}")
    document |= {"certificate": certificate_document(certificate), "nodes": nodes}
    return document, [*lines, *filter(None, [table(certificate)])]


def _disproved(result: Disproved) -> Shown:
    witness = result.witness
    lines = [f"witness: {witness.colors} colors at omega {witness.omega}", wall_text(witness)]
    return {"witness": witness_document(witness)}, lines


def _unproved(result: Unproved) -> Shown:
    statement, best = result.statement, result.certificate and result.certificate.statement
    lines = [f"reason: {result.reason}"]
    if result.certificate:
        lines.append(f"the {'tree' if result.certificate.tree else 'certificate'} so far proves: {best}")
    if result.saved:
        lines.append(f"saved it; go on with --resume {result.saved}")
    if implies((known := from_table(statement.scope, statement.omega)).statement, statement):
        lines.append(f"note: this run found no certificate, but the statement follows from {known.source}")
    elif statement.omega or statement.constraints:
        lines.append("note: `adversary search` looks harder for a witness at one omega")
    return {"reason": str(result.reason), "best": best and str(best), "best_ratio": best and str(best.ratio)}, lines
