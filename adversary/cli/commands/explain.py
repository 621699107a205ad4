"""adversary explain"""

from collections.abc import Iterable, Iterator

import click

from adversary.cli import options
from adversary.cli.output import show
from adversary.commands.explain import Explanation, explain
from adversary.values.numbers import counted


@click.command("explain")
@click.argument("file")
@click.option("--out", metavar="PICTURE", help="Draw the count too: a file ending in .svg, or in .tex for TikZ.")
@options.ends
@options.as_json
def command(file: str, out: str | None, ends: str | None, as_json: bool) -> None:
    """Show why FirstFit cannot have used more colors.

    Runs the proof of the bound 2w, or of its corollary for longer intervals, on this instance. "-" is standard input.
    """
    explanation = explain(file, out=out, ends=ends)
    if as_json:
        show(as_json, {**explanation.document(), "out": out}, "")
    else:
        show(as_json, {}, "\n".join([*_lines(explanation), *([f"wrote {out}"] if out else [])]))


def _lines(count: Explanation) -> Iterator[str]:
    def arrival(index: int) -> str:
        return f"#{index + 1} {count.witness.instance[index]}"

    yield f"{counted(count.colors, 'color')} at omega {count.omega}; {count.case}"
    yield f"clique, chosen from the top down (#n is arrival n): {', '.join(map(arrival, count.clique))}"
    yield f"center: {count.center}"
    twice = " (the center counts twice)" if count.points.count(count.center) == 2 else ""
    yield f"points: {_joined(count.points, ', ')}{twice}"
    for color, share in reversed(list(enumerate(count.shares, 1))):
        holds = (f"{arrival(index)} holds {_joined(points, ' and ')}" for index, points in share.items())
        yield f"  color {color:>{len(str(count.colors))}}: {_joined(holds, '; ')}"
    points, load = len(count.points), counted(count.omega, "interval")
    yield f"each color holds 2 of the {points} points, and no point lies in more than {load}"
    yield f"so colors <= {points} * {count.omega} / 2: at most {count.bound}"


def _joined(values: Iterable[object], joint: str) -> str:
    return joint.join(map(str, values))
