"""adversary color"""

import re
from collections.abc import Iterator

import click

from adversary.algorithms.catalog import ALGORITHMS
from adversary.algorithms.coloring import color
from adversary.algorithms.results import Coloring, SideBySide
from adversary.cli import options
from adversary.cli.output import show
from adversary.files.reading import read

SHOWN = 40


@click.command()
@click.argument("file")
@click.option(
    "--algorithm",
    default="first-fit",
    show_default=True,
    metavar="NAME",
    help=f"{', '.join(ALGORITHMS)}, all, or yours as file.py:Name.",
)
@click.option("--sigma", metavar="S", help="For short-intervals: the greatest length. By default, the file's.")
@click.option("--b", metavar="B|best", help="For short-intervals: blocks per unit; best fits the file's omega.")
@options.ends
@options.as_json
def command(file: str, algorithm: str, sigma: str | None, b: str | None, ends: str | None, as_json: bool) -> None:
    """Color an instance with FirstFit or another algorithm."""
    blocks = int(b) if b and re.fullmatch(r"\d{1,9}", b) else b
    result = color(read(file, ends), algorithm, sigma=sigma, b=blocks)
    show(as_json, result.document(), "\n".join(_lines(result)))


def _lines(result: Coloring | SideBySide) -> Iterator[str]:
    if isinstance(result, Coloring):
        result = SideBySide(result.omega, {result.algorithm: result}, {})
    width = max(map(len, [*result.colorings, *result.not_applicable]))
    yield f"omega {result.omega}"
    for name, each in result.colorings.items():
        parameters = ", ".join(f"{key} {value}" for key, value in each.parameters.items())
        colors = " ".join(map(str, each.coloring[:SHOWN])) + (" ... (--json gives all)" * (len(each.coloring) > SHOWN))
        yield f"{name:<{width}}  colors {each.colors:<3}  {colors}" + (f"  ({parameters})" if parameters else "")
    for name, reason in result.not_applicable.items():
        yield f"{name:<{width}}  does not apply: {reason}"
