from typing import Any

import click

from adversary.cli import options
from adversary.cli.output import show
from adversary.cli.progress import progress_bar
from adversary.cli.verdicts import witness_exit_code
from adversary.commands.shrink import shrink
from adversary.files.reading import read
from adversary.files.witnesses import witness_document
from adversary.pictures.text import wall_text
from adversary.values.errors import Exit
from adversary.values.numbers import counted
from adversary.values.verdict import Reason


@click.command()
@click.argument("file")
@click.option("--family", metavar="F", help="Stay within this family.  [default: the narrowest that holds FILE]")
@options.sigma
@options.lengths
@options.algorithm
@click.option("--grid", metavar="G", help="Let the solver use this grid.  [default: the witness's own]")
@options.constraint
@options.ends
@options.seed
@options.limits
@options.out
@options.as_json
def command(file: str, ends: str | None, as_json: bool, **arguments: Any) -> int:
    """Make a witness as small and plain as possible."""
    given = read(file, ends)
    with progress_bar(arguments["time_limit"]) as progress:
        witness = shrink(given, **arguments, progress=progress)
    minimum = witness.provenance["minimum"]
    if minimum["verdict"] == "refuted":
        status = f"minimum: none is smaller; evidence: {minimum['evidence']}; scope: {minimum['scope']}"
    else:
        status = f"minimum: undecided, reason: {minimum['reason']}"
    size, colors = counted(len(given), "interval"), counted(witness.colors, "color")
    summary = f"{size} became {len(witness)}, with {colors} at omega {witness.omega}"
    show(
        as_json,
        witness_document(witness),
        f"{summary}\n{status}\n{wall_text(witness, algorithm=arguments['algorithm'])}",
    )
    return witness_exit_code(witness) or (
        Exit.INTERRUPTED if minimum.get("reason") == Reason.INTERRUPT else Exit.ANSWERED
    )
