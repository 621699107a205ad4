"""adversary draw"""

from typing import Any

import click

from adversary.claims.auditing import pivot_marks
from adversary.cli import options
from adversary.cli.output import show
from adversary.files.reading import read
from adversary.pictures.drawing import draw
from adversary.pictures.layout import ARRANGEMENTS
from adversary.values.errors import BadInput
from adversary.values.scope import FIRST_FIT


@click.command("draw")
@click.argument("file")
@click.option("--out", required=True, metavar="PICTURE", help="A file ending in .svg, or in .tex for TikZ.")
@click.option(
    "--by",
    type=click.Choice(ARRANGEMENTS),
    default="color",
    show_default=True,
    help="Stack by color, or by the rows of an optimal coloring.",
)
@click.option("--title", metavar="TEXT", help="Replaces the witness's own title.")
@click.option("--marks", is_flag=True, help="Label the top as I, and its pivots as the audit names them.")
@options.arrival
@click.option("--focus", type=int, metavar="INDEX", help="The same as --arrival INDEX + 1.")
@click.option("--algorithm", metavar="SPEC", help="Show this one's colors: a built-in, or file.py:Name.")
@options.ends
@options.as_json
def command(file: str, marks: bool, ends: str | None, as_json: bool, **arguments: Any) -> None:
    """Draw the wall as SVG or TikZ."""
    focus = options.focus_of(arguments.pop("focus"), arguments.pop("arrival"))
    if focus is not None and not marks:
        raise BadInput("--arrival and --focus choose the interval for --marks; give that too")
    witness = read(file, ends)
    if marks and (arguments["algorithm"] or witness.algorithm) != FIRST_FIT:
        raise BadInput("--marks shows the pivots of FirstFit, so it goes with no other algorithm")
    path = draw(witness, marks=pivot_marks(witness, focus) if marks else None, **arguments)
    show(as_json, {"ok": True, "out": str(path)}, f"wrote {path}")
