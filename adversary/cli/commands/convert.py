"""adversary convert"""

import click

from adversary.cli import options
from adversary.cli.output import show
from adversary.files.conversion import WRITERS, convert, converted, format_for
from adversary.files.reading import read_any


@click.command("convert")
@click.argument("file")
@click.option("--out", required=True, metavar="FILE", help='Where to write; "-" is standard output.')
@click.option("--to", metavar="FORMAT", help=f"{', '.join(WRITERS)}. By default, the extension of --out decides.")
@options.ends
@options.as_json
def command(file: str, out: str, to: str | None, ends: str | None, as_json: bool) -> None:
    """Write an instance as JSON, text or CSV, or its graph as DIMACS or graph6."""
    name = format_for(out, to)
    witness = read_any(file, ends)
    if out == "-":
        content = converted(witness, name)
        show(as_json, {"ok": True, "format": name, "content": content}, content.removesuffix("\n"))
    else:
        path = convert(witness, out, name)
        show(as_json, {"ok": True, "format": name, "out": str(path)}, f"wrote {path}")
