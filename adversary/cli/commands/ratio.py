from collections.abc import Iterator
from typing import Any

import click

from adversary.cli import options
from adversary.cli.output import show
from adversary.cli.progress import progress_bar, tell
from adversary.cli.verdicts import witness_exit_code
from adversary.commands.ratio import ratio
from adversary.pictures.weighings import table
from adversary.proofs.bracket import Ratio
from adversary.values.errors import Exit
from adversary.values.numbers import counted
from adversary.values.verdict import Reason
from adversary_solvers.process.signals import signals_held


@click.command()
@options.family
@options.sigma
@options.lengths
@click.option("--grid", default="real", show_default=True, metavar="G", help="Endpoints are multiples of 1/G, or real.")
@options.constraint
@click.option("--challenge", is_flag=True, help="Use neither the library nor the bounds that are known for the family.")
@click.option("--seed", default=0, show_default=True, metavar="N", help="For the search for walls.")
@options.limits
@click.option("--out", metavar="DIR", help="Keep the witness and the certificate here, and resume from them.")
@options.as_json
def command(as_json: bool, **arguments: Any) -> int:
    """Bracket FirstFit's worst ratio of colors to omega, by a witness and a proof."""
    told = [""]

    def on_better(bracket: Ratio) -> None:
        if bracket.witness and not bracket.exact and not as_json and bracket.brief() != told[-1]:
            told.append(bracket.brief())
            tell(f"so far {told[-1]}")

    with signals_held():
        with progress_bar(arguments["time_limit"]) as progress:
            result = ratio(**arguments, progress=progress, on_better=on_better)
        show(as_json, result.document(), "\n".join(_lines(result)))
        if result.witness and witness_exit_code(result.witness):
            return Exit.BOUND_EXCEEDED
    return Exit.INTERRUPTED if result.reason is Reason.INTERRUPT else Exit.ANSWERED


def _lines(result: Ratio) -> Iterator[str]:
    yield f"ratio: {result.brief()}"
    if witness := result.witness:
        colors, size = counted(witness.colors, "color"), counted(len(witness), "interval")
        yield f"lower: {colors} at omega {witness.omega} with {size}, which may be repeated"
    else:
        yield "lower: found no witness that may be repeated within the constraints"
    plus = f" + {result.plus}" if result.plus else ""
    yield f"upper: colors <= {result.upper} * omega{plus}; evidence: {result.evidence}, {result.source}"
    yield f"scope: {result.scope}"
    if result.reason:
        yield f"stopped: {result.reason}"
    if result.certificate and (weighings := table(result.certificate)):
        yield weighings
