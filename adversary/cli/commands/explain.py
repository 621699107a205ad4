"""adversary explain"""

import click

from adversary.cli import options
from adversary.cli.output import show
from adversary.commands.explain import explain


@click.command("explain")
@click.argument("file")
@click.option("--out", metavar="PICTURE", help="Draw the count too: a file ending in .svg, or in .tex for TikZ.")
@options.ends
@options.as_json
def command(file: str, out: str | None, ends: str | None, as_json: bool) -> None:
    """Show why FirstFit cannot have used more colors.

    Runs the proof of 2w and its corollary, or that of 5w, whichever gives less on this instance. "-" is standard input.
    """
    explanation = explain(file, out=out, ends=ends)
    if as_json:
        show(as_json, {**explanation.document(), "out": out}, "")
    else:
        show(as_json, {}, "\n".join([str(explanation), *([f"wrote {out}"] if out else [])]))
