from typing import Any

import click

from adversary.cli import options
from adversary.cli.output import show
from adversary.cli.progress import progress_bar
from adversary.cli.verdicts import witness_exit_code
from adversary.core.errors import Exit
from adversary.core.verdict import Reason
from adversary.formats.certificates import certificate_document, save_certificate
from adversary.formats.witness.witness_json import witness_document
from adversary.pictures.text import wall_text
from adversary.proofs.proving import Disproved, Proved, prove

RESCUE = "interrupted-proof.json.xz"


@click.command()
@click.option("--ratio", metavar="R", help="Prove colors <= R * omega for every omega.")
@click.option("--omega", type=int, metavar="W", help="With --at-most: prove a bound at this omega.")
@click.option("--at-most", type=int, metavar="K", help="With --omega: prove colors <= K.")
@click.option("--grid", default="real", show_default=True, metavar="G", help="Endpoints are multiples of 1/G, or real.")
@click.option("--resume", metavar="FILE", help="Go on growing this certificate's tree.")
@options.limits
@click.option("--out", metavar="FILE", help="Save the certificate, finished or not. End it in .xz to compress.")
@options.as_json
def command(as_json: bool, **arguments: Any) -> int:
    """Prove an upper bound for mixed unit intervals, with a certificate."""
    with progress_bar(arguments["time_limit"]) as progress:
        result = prove(**arguments, progress=progress)
    document: dict[str, Any] = {"verdict": result.verdict, "statement": str(result.statement)}
    headline = f"{result.verdict}: {result.statement}"
    if isinstance(result, Proved):
        nodes = len(result.certificate.tree)
        document["certificate"] = certificate_document(result.certificate)
        show(as_json, document | {"nodes": nodes}, f"{headline}\nthe checker accepts its {nodes} nodes; unrefereed")
        return Exit.ANSWERED
    if isinstance(result, Disproved):
        witness = result.witness
        text = f"{headline}\nwitness: {witness.colors} colors at omega {witness.omega}\n{wall_text(witness)}"
        show(as_json, document | {"witness": witness_document(witness)}, text)
        return witness_exit_code(witness)
    lines, best = [headline, f"reason: {result.reason}"], result.certificate
    document |= {"reason": str(result.reason), "best": best and str(best.statement)}
    document["best_ratio"] = best and str(best.statement.ratio)
    if best:
        lines.append(f"the tree so far proves: {best.statement}")
        if result.reason is Reason.INTERRUPT and arguments["out"] is None:
            document["saved"] = str(save_certificate(best, arguments["resume"] or RESCUE))
            lines.append(f"go on with --resume {document['saved']}")
    show(as_json, document, "\n".join(lines))
    return Exit.INTERRUPTED if result.reason is Reason.INTERRUPT else Exit.UNDECIDED
