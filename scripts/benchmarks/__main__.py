"""The table of docs/contributing.md. Each line sets our command beside a yardstick, and beside ten times its size."""

from contextlib import chdir
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

import click

from benchmarks.timing import Command, Cost, adversary, side_by_side
from tests.campaigns.support import filled


class Work(NamedTuple):
    name: str
    ours: Command
    tenfold: Command | None = None
    yardstick: Command | None = None


def yardstick(script: str, words: str, expected: str) -> Command:
    return Command((str(Path(__file__).with_name(f"{script}.py")), *words.split()), expected)


def search(omega: int, words: str, expected: str) -> Command:
    return adversary(f"search --omega {omega} {words} --time-limit 10m", expected)


def game(omega: int, colors: int, words: str) -> Command:
    return adversary(f"game --omega {omega} --colors {colors} {words} --challenge --time-limit 10m", "found")


WORK = [
    Work(
        "refute 5 colors at w = 2 on grid 1, by CP-SAT; the yardstick stops at 8 intervals",
        *(search(w, f"--colors {2 * w + 1} --grid 1 --engine cpsat", "refuted") for w in (2, 20)),
        yardstick("direct_model", "2 5 8", "refuted"),
    ),
    Work(
        "refute 17 colors at w = 8 on grid 2, by CP-SAT",
        *(search(w, f"--colors {2 * w + 1} --grid 2 --engine cpsat", "refuted") for w in (8, 80)),
        yardstick("plain_wall", "8 17 2", "refuted"),
    ),
    Work(
        "the optimum at w = 14 on grid 1 under `max-open=3`",
        *(search(w, "--grid 1 --constraint max-open=3", "optimal") for w in (14, 140)),
        yardstick("plain_wall", "14 most 1 max-open=3", "found: 22"),
    ),
    Work(
        "the optimum at w = 40 on grid 3 under `max-open=3`",
        *(search(w, "--grid 3 --constraint max-open=3", "optimal") for w in (40, 400)),
    ),
    Work("the optimum at w = 5 with real endpoints, afresh", *(search(w, "--challenge", "optimal") for w in (5, 50))),
    Work(
        "the optimum at w = 4 for any length under `by-end`", search(4, "--family any --constraint by-end", "optimal")
    ),
    Work("a program for 121 colors at w = 30", search(30, "--colors 121 --family any --challenge", "found")),
    Work(
        "prove the ratio 32/15 for `unit` on grid 4",
        adversary("prove --ratio 32/15 --family unit --grid 4 --method weighings --time-limit 10m", "proved:"),
    ),
    Work("the game: 8 colors at w = 5 on closed unit intervals", game(5, 8, "--family closed")),
    Work("the game: 7 colors at w = 4 on proper intervals", game(4, 7, "--family any --constraint proper")),
    Work(
        "force 15 colors at w = 10 from `short-intervals`",
        *(search(w, f"--colors {3 * w // 2} --family closed --algorithm short-intervals", "found") for w in (10, 100)),
    ),
    *(
        Work(
            f"`{command}` 100,000 {shape} intervals",
            *(adversary(f"{command} {shape}-{size}.txt", "colors") for size in (100_000, 1_000_000)),
            yardstick("networkx_greedy", f"{shape}-100000.txt", "colors") if shape == "sparse" else None,
        )
        for command, shape in [("verify", "sparse"), ("color", "sparse"), ("verify", "dense")]
    ),
    Work(
        "`campaign status` of 1,000 results",
        *(adversary(f"campaign status {n}.campaign", "done") for n in (1000, 10000)),
    ),
]


def write_inputs(commands: list[Command]) -> None:
    for name in {word for command in commands for word in command.arguments if word.endswith(".campaign")}:
        filled(Path(name), int(Path(name).stem))
    for name in {word for command in commands for word in command.arguments if word.endswith(".txt")}:
        shape, _, digits = Path(name).stem.partition("-")
        size, random = int(digits), Random(digits)
        starts = (random.randrange(5 * size) for _ in range(size))
        longest = 10 if shape == "sparse" else 5 * size
        Path(name).write_text("".join(f"[{start},{start + random.randint(1, longest)}]\n" for start in starts))


def line(work: Work, costs: dict[Command, Cost]) -> str:
    ours, against, growth = costs[work.ours], "", ""
    if work.yardstick:
        against = f"{costs[work.yardstick].cpu / ours.cpu:.1f} ({Path(work.yardstick.arguments[0]).stem})"
    if work.tenfold:
        growth = f"{costs[work.tenfold].cpu / ours.cpu:.1f}, {costs[work.tenfold].megabytes / ours.megabytes:.1f}"
    return f"| {work.name} | {ours.cpu:.1f} | {ours.megabytes:.0f} | {against} | {growth} |"


@click.command()
@click.argument("words", nargs=-1)
@click.option("--runs", default=3, show_default=True, type=click.IntRange(1), help="Each figure is their least.")
def main(words: tuple[str, ...], runs: int) -> None:
    """Measures each piece of work whose name has all these WORDS."""
    click.echo("| work | CPU s | MB | times as fast as a yardstick | time and memory at ten times the size |")
    click.echo("| --- " * 5 + "|")
    with TemporaryDirectory() as folder, chdir(folder):
        for work in (work for work in WORK if all(word in work.name for word in words)):
            write_inputs(commands := [command for command in work[1:] if isinstance(command, Command)])
            click.echo(line(work, side_by_side(commands, runs)))


main(prog_name="scripts/benchmark")
