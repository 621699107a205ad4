"""`adversary construct`."""

from typing import Any

import click

from adversary.cli import options
from adversary.cli.output import show
from adversary.files.saving import save
from adversary.files.witnesses import witness_document
from adversary.files.writing import require_writable
from adversary.lower.patterns.catalog import construct
from adversary.pictures.text import wall_text
from adversary.values.witness import Witness


@click.command()
@options.omega
@click.option("--colors", type=int, metavar="K", help="Build the smallest witness with at least K colors instead.")
@options.family
@options.sigma
@options.lengths
@options.out
@options.as_json
def command(out: str | None, as_json: bool, **arguments: Any) -> None:
    """Build the witness with the most colors that a pattern reaches, without a solver."""
    if out is not None:
        require_writable(out)
    witness = construct(**arguments)
    saved = "" if out is None else f"\nsaved to {save(witness, out)}"
    # A large witness makes either form costly, so only the one that is printed is made.
    show(as_json, witness_document(witness) if as_json else {}, "" if as_json else _text(witness) + saved)


def _text(witness: Witness) -> str:
    summary = f"verified: colors {witness.colors}, omega {witness.omega}, size {len(witness):,}"
    return f"{summary}\n{wall_text(witness)}"
