"""adversary falsify"""

import shlex
from collections.abc import Iterator
from typing import Any

import click

from adversary.claims.falsification.falsifying import Counterexample, NoneFound, falsify
from adversary.claims.reading import ALPHAS, DELTAS
from adversary.cli import options
from adversary.cli.output import show
from adversary.cli.progress import progress_bar
from adversary.cli.verdicts import sound_alarm
from adversary.pictures.text import wall_text
from adversary.values.errors import Exit
from adversary.verifier.report import verify_instance


@click.command()
@click.option("--claim", required=True, metavar="SLUG", help="A claim of the audit, or yours as file.py:NAME.")
@options.omega
@click.option("--alpha", type=click.Choice(ALPHAS), default=ALPHAS[0], show_default=True, help="How to read alpha.")
@click.option("--delta", type=click.Choice(DELTAS), default=DELTAS[0], show_default=True, help="How to read delta.")
@options.seed
@options.limits
@options.out
@options.as_json
def command(as_json: bool, **arguments: Any) -> int:
    """Look for a small instance on which a claim fails.

    Exits with 4 if none is found, which does not show the claim to be true.
    """
    with progress_bar(arguments["time_limit"]) as progress:
        result = falsify(**arguments, progress=progress)
    show(as_json, result.document(), "\n".join(_lines(result)))
    if isinstance(result, Counterexample) and (exceeded := verify_instance(result.witness).exceeded):
        sound_alarm(exceeded)
        return Exit.BOUND_EXCEEDED
    if result.interrupted:
        return Exit.INTERRUPTED
    return Exit.UNDECIDED if isinstance(result, NoneFound) else Exit.ANSWERED


def _lines(result: Counterexample | NoneFound) -> Iterator[str]:
    if isinstance(result, NoneFound):
        detail = f" ({result.detail})" if result.detail else ""
        yield f"undecided: no counterexample to {result.claim} was found, reason: {result.reason}{detail}"
        return
    witness = result.witness
    yield f"found: {result.claim} fails at omega {witness.omega} with {len(witness)} intervals"
    yield f"claim: {result.statement}"
    yield f"fails: {result.sides} at I = #{result.focus + 1} {witness.instance[result.focus]}"
    yield f"see it: adversary audit FILE {shlex.join(result.audit_options())}"
    yield wall_text(witness)
