import click

from adversary.cli import options
from adversary.cli.output import show
from adversary.rules.specs import constraints


@click.command()
@options.as_json
def command(as_json: bool) -> None:
    """List the constraints that --constraint knows by name."""
    known = constraints()
    listed = [{"name": usage.partition("=")[0], "usage": usage, "meaning": text} for usage, text in known.items()]
    lines = [f"{usage:20} {meaning}" for usage, meaning in known.items()]
    show(as_json, {"constraints": listed}, "\n".join([*lines, f"{'file.py:Name=ARGS':20} Your own class."]))
