"""Seeks a win for Builder in one game, on ever wider boards and with ever more moves."""

from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import numpy as np

from adversary.lower.game.writing import Forgotten, write_nodes
from adversary.values.game import BuilderStrategy, Game
from adversary.values.steps import Working
from adversary_solvers.game import boards
from adversary_solvers.game.search import MAX_DEPTH, NEW_BOARDS, STACK, WORK, begin, search
from adversary_solvers.game.table import Array, copy_entries

WORK_PER_EFFORT = 3_000_000
LEAST_SLICE, MOST_SLICE = 10_000, 300_000  # Of work, between two returns to Python.
WIDTHS = 12
NARROWER_FIRST = 8  # Each width gets this many times the work of the next.
SPENT = 0.05  # A width is left once a further move adds less than this share of its boards.
FIRST_TABLE, COPIED_AT_ONCE = 2**17, 2**22  # Entries.
MOST_TABLE = 2**28  # With more buckets, too few bits of a key would be left to tell boards apart.

_KINDS = {"closed": boards.CLOSED, "near": boards.NEAR, "proper": boards.PROPER, "any": boards.ANY}


@dataclass
class _Arena:
    """A game within one width, and how far it has been searched."""

    name: str
    rules: Array
    root: Array
    handicap: int
    depth: int
    stride: int = 1
    work: int = 0
    new_boards: list[int] = field(default_factory=lambda: [0, 0])  # At each depth so far.
    stacks: list[Array] = field(default_factory=list)  # Of the threads that have not finished this depth.

    def advance(self, table: Array, workers: int, run: Callable[..., Iterable[int]]) -> tuple[int, float]:
        """Searches for one slice. Returns the root's value, or 0 if that is still open, and each thread's effort."""
        if not self.stacks:
            self.stacks = [np.zeros(STACK, np.int64) for _ in range(workers)]
            for stack in self.stacks:
                begin(stack, self.root, self.depth)
        stacks, most = self.stacks, min(MOST_SLICE, LEAST_SLICE + self.work // 4)
        before = sum(stack[[WORK, NEW_BOARDS]] for stack in stacks)
        values = list(run(lambda stack: search(self.rules, table, stack, most), stacks))
        work, new = map(int, np.sum([stack[[WORK, NEW_BOARDS]] for stack in stacks], axis=0) - before)
        self.work += work
        self.new_boards[-1] += new
        self.stacks = [stack for stack, value in zip(stacks, values, strict=True) if not value and min(values) == 0]
        return min(values), work / len(stacks) / WORK_PER_EFFORT

    def deepen(self, least: int) -> None:
        """Once new boards get fewer we take longer strides, and soon leave the rest to the wider arenas."""
        rate, total = self.new_boards[-1] / self.stride, sum(self.new_boards)
        self.stride = 2 * self.stride if rate < self.new_boards[-2] or rate == 0 < total else 1
        is_spent = rate < SPENT * total and self.stride > 2
        self.depth = MAX_DEPTH + 1 if is_spent else max(least, self.depth + self.stride)
        self.new_boards.append(0)


def _arenas(game: Game, omega: int, colors: int) -> Iterator[_Arena]:
    kind = _KINDS.get(game.family, boards.MIXED)
    for rung in range(WIDTHS):
        root, keep = np.zeros(boards.BOARD, np.int64), boards.MAX_CELLS
        periods = game.longest + (2 + rung) * game.shortest
        if kind == boards.CLOSED:
            name, size, period, points = f"in a window of {periods / game.shortest:g}", periods, 1, "0"
        elif kind == boards.MIXED:
            name, size, period, points = f"in a window of {periods}", 2 * periods + 1, 2, "10" * periods + "1"
        elif kind == boards.NEAR:
            name, size, period, points = f"over {rung + 2} posts", 2 * rung + 5, 2 * rung + 6, "10" * (rung + 2)
        else:
            keep = min(2 * omega + 2 + rung * (rung + 1) // 2, boards.MAX_CELLS - 2)
            name, size, period, points = f"keeping {keep} gaps", 1, 2, "0"
        root[[boards.SIZE, boards.PERIOD, boards.POINTS]] = size, period, int(points, 2)
        rules = np.array([kind, omega, colors - 1, game.shortest, game.longest, game.family == "all", keep], np.int64)
        yield _Arena(name, rules, root, NARROWER_FIRST**rung, colors)


def seek(
    game: Game, omega: int, colors: int, memory: int, workers: int
) -> Generator[Working, None, BuilderStrategy | None]:
    """Returns None once Painter has held out within every width. That says nothing of the game itself."""
    if omega == 1 < colors:  # No two intervals meet.
        return None
    # The threads' stacks get an eighth of the memory. The table gets a third, and half as much again while it grows.
    workers = max(1, min(workers, memory // 8 // (WIDTHS * 8 * STACK)))
    most_entries = min(MOST_TABLE, memory // 3 // 8)
    arenas, table, stored = list(_arenas(game, min(omega, colors), colors)), np.zeros(FIRST_TABLE, np.int64), 0
    with ThreadPoolExecutor(workers) as pool:
        while arenas := [arena for arena in arenas if arena.depth <= MAX_DEPTH]:
            arena = min(arenas, key=lambda each: (each.work + LEAST_SLICE) * each.handicap)
            stored -= arena.new_boards[-1]
            value, effort = arena.advance(table, workers, pool.map if workers > 1 else map)
            stored += arena.new_boards[-1]
            yield Working(effort, doing := f"{game}, {arena.name}, with {arena.depth} moves")
            if value > 0:
                arena.deepen(value)
            elif value < 0:
                try:
                    nodes = yield from write_nodes(game, arena.rules, arena.root, value, table)
                    return BuilderStrategy(game, omega, colors, nodes)
                except Forgotten:
                    continue  # The same depth finds it again.
            if 2 * stored > len(table) and 2 * len(table) <= most_entries:
                table = yield from _doubled(table, doing)
    return None


def _doubled(table: Array, doing: str) -> Generator[Working, None, Array]:
    larger = np.zeros(2 * len(table), np.int64)
    for part in np.split(table, max(1, len(table) // COPIED_AT_ONCE)):
        copy_entries(part, larger)
        yield Working(len(part) / 1e8, doing)
    return larger
