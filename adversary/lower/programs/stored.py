"""The library's programs, and what repeating them gives at any omega.

The file for an omega ends with the line that has the most colors. Among its other lines are the smallest runs with
fewer colors, and an index says which. `python -m adversary.lower.programs.stored` writes them all anew.
"""

import json
import lzma
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from adversary.lower.patterns.blueprint import Blueprint, plain_ends
from adversary.lower.programs.lines import MAX_SIZE, needed_for, program_of, runs_of
from adversary.values.family import Family
from adversary.values.interval import Ends, Interval
from adversary.values.programs import MAX_COPIES, Join, Program, sizes_of
from adversary.values.version import RESULTS
from adversary.verifier.layers import color_by_layers

PROGRAMS = RESULTS / "programs"
STORED_OMEGA = 40
WOVEN = (6, 7)  # Here joins that interleave colors give one more, within seconds.


class StoredRun(NamedTuple):
    omega: int
    colors: int
    size: int
    line: int


class Recipe(NamedTuple):
    """A stored run with every interval repeated, and then some storeys. Each adds three colors for one omega."""

    size: int
    run: StoredRun
    times: int
    storeys: int

    def lines(self) -> list[Join]:
        once = needed_for(self.run.line, _lines_at(self.run.omega))
        lines = [line._replace(copies=line.copies * self.times) for line in once]
        for _ in range(self.storeys):
            wall, first, second = range(len(lines), len(lines) + 3)
            lines += [Join(1, 0, wall, 0, 1), Join(1, 0, wall, first, 1), Join(1, -first, wall, second, 1)]
        return lines


class Joined:
    """More than 3w-2 colors from intervals of any length."""

    def most_colors(self, family: Family, omega: int) -> int:
        return _most_colors(omega) if family.longest is None else 0

    def blueprint(self, family: Family, omega: int, colors: int) -> Blueprint | None:
        recipe = _smallest(omega, colors)
        return recipe and Blueprint(recipe.size, lambda: _intervals(recipe, colors, plain_ends(family)))


def stored_program(omega: int, colors: int, command: str) -> Program | None:
    """One with at least these colors, if there is any. Within an omega of `MAX_COPIES`, no block is too large."""
    recipe = _smallest(min(omega, MAX_COPIES), colors)
    return recipe and program_of(recipe.lines(), {"command": command})


def _most_colors(omega: int) -> int:
    best = {run.omega: run.colors for run in _index()}  # The last run at each omega.
    return max(omega // small * colors + omega % small * 3 for small, colors in best.items() if small <= omega)


@lru_cache
def _smallest(omega: int, colors: int) -> Recipe | None:
    recipes = []
    for run in _index():
        for storeys in range(min(omega - run.omega + 1, run.omega)):
            times = max(1, -((3 * storeys - colors) // run.colors))
            if times * run.omega + storeys <= omega:
                # A storey holds four walls and four intervals.
                size = 4**storeys * times * run.size + 4 * (4**storeys - 1) // 3
                recipes.append(Recipe(size, run, times, storeys))
                break
    return min(recipes, default=None)


def _intervals(recipe: Recipe, colors: int, ends: Ends) -> Iterator[Interval]:
    """By color. Without its lowest colors a wall is still a wall, so it has just those that are asked for."""
    cells = [(start, stop - 1) for start, stop in runs_of(recipe.lines())]
    coloring = color_by_layers([first for first, _ in cells], [last for _, last in cells])
    spare = max(coloring) - colors
    return (Interval.of_cells(*run, ends) for color, run in sorted(zip(coloring, cells, strict=True)) if color > spare)


@cache
def _index() -> list[StoredRun]:
    return [StoredRun(*row) for row in json.loads((PROGRAMS / "index.json").read_bytes())]


@lru_cache(4)
def _lines_at(omega: int) -> tuple[Join, ...]:
    return Program.from_document(json.loads(lzma.decompress((PROGRAMS / _name(omega)).read_bytes()))).lines


def _name(omega: int) -> str:
    return f"w{omega:02}.json.xz"


def write_programs(folder: Path, highest_omega: int = STORED_OMEGA) -> None:
    from adversary.lower.programs.search import JoinSearch  # Numba is slow to import.
    from adversary.lower.programs.weaving import Weaving

    search, index = JoinSearch(highest_omega), list[StoredRun]()
    while search.add_color():
        pass
    for omega in range(1, highest_omega + 1):
        sizes = {colors: search.size(omega, colors) for colors in range(2 * omega - 1, search.colors + 1)}
        new = [colors for colors, size in sizes.items() if size < search.size(omega - 1, colors)]
        search.forget_lines()
        lasts = {each: search.wall(omega, each) for each in new if sizes[each] <= MAX_SIZE or each == new[-1]}
        if omega in WOVEN:
            weaving = Weaving(search, omega)
            sum(weaving.work())
            lasts[weaving.colors] = weaving.wall()
        intervals = sizes_of(list(search.lines))
        index += [StoredRun(omega, colors, intervals[last], last) for colors, last in lasts.items()]
        command = f"adversary search --omega {omega} --colors {max(lasts)} --family any --challenge"
        made = {"command": command, "stored_by": "python -m adversary.lower.programs.stored"}
        text = json.dumps(program_of(list(search.lines), made).document(), separators=(",", ":"))
        (folder / _name(omega)).write_bytes(lzma.compress(text.encode()))
    (folder / "index.json").write_text(json.dumps(index, separators=(",", ":")) + "\n", encoding="utf-8")


if __name__ == "__main__":
    write_programs(PROGRAMS)
