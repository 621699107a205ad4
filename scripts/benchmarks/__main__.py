from importlib import import_module
from typing import Any

import click

from benchmarks.timing import Settings

SECTIONS = [
    "search",
    "constraints",
    "workers",
    "proofs",
    "weighings",
    "ratio",
    "walls",
    "orders",
    "verifier",
    "algorithms",
    "campaigns",
    "falsify",
]


@click.command()
@click.argument("sections", nargs=-1, type=click.Choice(SECTIONS))
@click.option("--baseline", type=click.Path(exists=True), help="A script that takes: mixed W K GRID [--engine cpsat].")
@click.option("--proof-baseline", type=click.Path(exists=True), help="A script that takes: RATIO 0 [W].")
@click.option("--weighings-baseline", help="A Python and a script that takes: SHAPES GRID HOPS SECONDS RATIO.")
@click.option("--runs", default=3, show_default=True, type=click.IntRange(1), help="Each figure is their median.")
def main(sections: tuple[str, ...], **settings: Any) -> None:
    """Runs the named sections, or all."""
    for section in sections or SECTIONS:
        click.echo(f"== {section}")
        for name, figure in import_module(f"benchmarks.{section}").measure(Settings(**settings)):
            click.echo(f"{name:44} {figure}")


main(prog_name="scripts/benchmark")
