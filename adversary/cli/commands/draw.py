"""adversary draw"""

import click

from adversary.claims.auditing import pivot_marks
from adversary.cli import options
from adversary.cli.output import show
from adversary.core.errors import BadInput
from adversary.formats.reading import read
from adversary.pictures.drawing import draw
from adversary.pictures.layout import LEVELS


@click.command("draw")
@click.argument("file")
@click.option("--out", required=True, metavar="PICTURE", help="A file ending in .svg, or in .tex for TikZ.")
@click.option(
    "--by",
    type=click.Choice(list(LEVELS)),
    default="color",
    show_default=True,
    help="Stack by FirstFit color, or by the rows of an optimal coloring.",
)
@click.option("--title", metavar="TEXT", help="Replaces the witness's own title.")
@click.option("--marks", is_flag=True, help="Label the top as I, and its pivots as the audit names them.")
@click.option("--focus", type=int, metavar="N", help="With --marks: this interval, counted from 0, is I.")
@options.ends
@options.as_json
def command(
    file: str, out: str, by: str, title: str | None, marks: bool, focus: int | None, ends: str | None, as_json: bool
) -> None:
    """Draw the wall as SVG or TikZ."""
    if focus is not None and not marks:
        raise BadInput("--focus chooses the interval for --marks; give both")
    witness = read(file, ends)
    path = draw(witness, out, by=by, title=title, marks=pivot_marks(witness, focus) if marks else None)
    show(as_json, {"ok": True, "out": str(path)}, f"wrote {path}")
