from typing import Any

import click

from adversary.cli import options
from adversary.cli.output import show
from adversary.cli.progress import progress_bar
from adversary.cli.verdicts import exit_code
from adversary.commands.worst_order import worst_order
from adversary.files.reading import read_any
from adversary.files.verdicts import verdict_document
from adversary.pictures.text import wall_text
from adversary.values.numbers import counted
from adversary.values.witness import Graph


@click.command("worst-order")
@click.argument("file")
@options.algorithm
@options.ends
@options.engine
@options.seed
@options.limits
@options.out
@options.as_json
def command(file: str, ends: str | None, as_json: bool, **arguments: Any) -> int:
    """Find the worst arrival order of given intervals, or of a graph."""
    given = read_any(file, ends, prefer_graph=True)
    with progress_bar(arguments["time_limit"]) as progress:
        found = worst_order(given, **arguments, progress=progress)
    witness = found.witness
    lines = [f"found: {counted(found.colors, 'color')}" + ", optimal" * found.optimal]
    if found.next:
        lines.append(f"{found.next.verdict}: {found.next}")
    lines.append("order: " + " ".join(map(str, witness.vertices if isinstance(witness, Graph) else witness)))
    if not isinstance(witness, Graph):
        lines.append(wall_text(witness, algorithm=arguments["algorithm"]))
    show(as_json, verdict_document(found), "\n".join(lines))
    return exit_code(found)
