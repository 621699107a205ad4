"""adversary audit"""

import re

import click

from adversary.claims.auditing import audit
from adversary.claims.choices import TIES
from adversary.claims.reading import ALPHAS, DELTAS
from adversary.claims.summary import summarize
from adversary.cli import options
from adversary.cli.output import show
from adversary.files.reading import read


@click.command()
@click.argument("file")
@click.option("--claim", multiple=True, metavar="SLUG", help="Only this claim, or yours as file.py:NAME. Repeatable.")
@options.arrival
@click.option("--focus", metavar="top|INDEX", help="Only the top, or arrival INDEX + 1. By default, every interval.")
@click.option("--rows", metavar="1,2,...|all", help="The optimal coloring, in arrival order, or all of them.")
@click.option("--ties", type=click.Choice(TIES), default=TIES[0], show_default=True, help="Which tied pivots to try.")
@click.option("--alpha", type=click.Choice(ALPHAS), default=ALPHAS[0], show_default=True, help="How to read alpha.")
@click.option("--delta", type=click.Choice(DELTAS), default=DELTAS[0], show_default=True, help="How to read delta.")
@options.ends
@options.as_json
def command(
    file: str,
    claim: tuple[str, ...],
    arrival: int | None,
    focus: str | None,
    rows: str | None,
    ties: str,
    alpha: str,
    delta: str,
    ends: str | None,
    as_json: bool,
) -> int:
    """Evaluate the claims of Krekelberg and Liu's paper on an instance.

    Exits with 1 if one of them fails.
    """
    chosen = options.focus_of(_focus(focus), arrival)
    result = audit(read(file, ends), claim, focus=chosen, rows=_rows(rows), ties=ties, alpha=alpha, delta=delta)
    show(as_json, result.document(), summarize(result))
    return result.exit_code


def _focus(text: str | None) -> int | str | None:
    return int(text) if text and re.fullmatch(r"\d{1,9}", text) else text


def _rows(text: str | None) -> list[int] | str | None:
    if text and re.fullmatch(r"\d{1,9}(, ?\d{1,9})*", text):
        return [int(row) for row in text.split(",")]
    return text
