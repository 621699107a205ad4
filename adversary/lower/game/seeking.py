"""Seeks a win for Builder in one game, on ever wider boards and with ever more moves."""

from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import numpy as np

from adversary.lower.game.writing import Forgotten, write_strategy
from adversary.values.game import BuilderStrategy, Game
from adversary.values.steps import Working
from adversary_solvers.game import boards
from adversary_solvers.game.search import BOARDS, MAX_DEPTH, STACK, WORK, begin, search
from adversary_solvers.game.table import Array, copy_entries

WORK_PER_EFFORT = 3_000_000
LEAST_SLICE, MOST_SLICE = 10_000, 300_000  # Of work, between two returns to Python.
NARROWER_FIRST = 6  # Each width gets this many times the work of the next.
SLOW_GROWTH = 1.2  # If a further move costs less than this factor, the depth takes longer strides.
FIRST_TABLE, MOST_TABLE, COPIED_AT_ONCE = 2**17, 2**28, 2**22  # Entries.
MOST_WIDTHS = 12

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
    work_by_depth: list[int] = field(default_factory=lambda: [0, 0])
    stacks: list[Array] = field(default_factory=list)  # Of the threads that have not finished this depth.

    def deepen(self, value: int) -> None:
        """The value is the least depth that may still win."""
        before, now = self.work_by_depth[-2:]
        self.stride = 2 * self.stride if now < SLOW_GROWTH * before else 1
        self.depth = max(value, self.depth + self.stride)
        self.work_by_depth.append(0)


def _arenas(game: Game, omega: int, colors: int) -> Iterator[_Arena]:
    kind = _KINDS.get(game.family, boards.MIXED)
    for rung in range(MOST_WIDTHS):
        root, keep = np.zeros(boards.BOARD, np.int64), boards.MAX_CELLS
        if game.shortest:
            periods = 2 * game.longest + (1 + rung) * game.shortest
            name = f"in a window of {periods / game.shortest:g}"
            size, period, points = (
                (periods, 1, "0") if kind == boards.CLOSED else (2 * periods + 1, 2, "10" * periods + "1")
            )
        elif kind == boards.NEAR:
            name, size, period, points = f"over {rung + 2} posts", 2 * rung + 5, 2 * rung + 6, "10" * (rung + 2)
        else:
            keep = min(2 * omega + 2 + rung * (rung + 1) // 2, boards.MAX_CELLS - 2)
            name, size, period, points = f"keeping {keep} gaps", 1, 2, "0"
        if size > boards.MAX_CELLS // 2:
            return
        root[[boards.SIZE, boards.PERIOD, boards.POINTS]] = size, period, int(points, 2)
        rules = np.array([kind, omega, colors - 1, game.shortest, game.longest, game.family == "all", keep], np.int64)
        yield _Arena(name, rules, root, NARROWER_FIRST**rung, colors)


def seek(
    game: Game, omega: int, colors: int, memory: int, workers: int
) -> Generator[Working, None, BuilderStrategy | None]:
    """Returns None once Painter has won within every width. That says nothing of the game itself."""
    # The threads' stacks get at most a quarter of the memory. The table gets half, and a quarter more while it grows.
    workers = max(1, min(workers, memory // (4 * MOST_WIDTHS * 8 * STACK)))
    arenas, table, stored = list(_arenas(game, omega, colors)), np.zeros(FIRST_TABLE, np.int64), 0
    with ThreadPoolExecutor(workers) as pool:
        while arenas:
            arena = min(arenas, key=lambda each: (each.work + LEAST_SLICE) * each.handicap)
            if not arena.stacks:
                arena.stacks = [np.zeros(STACK, np.int64) for _ in range(workers)]
                for stack in arena.stacks:
                    begin(stack, arena.root, arena.depth)
            stacks, most = arena.stacks, min(MOST_SLICE, LEAST_SLICE + arena.work // 4)
            jobs = [arena.rules] * len(stacks), [table] * len(stacks), stacks, [most] * len(stacks)
            before = sum(stack[[WORK, BOARDS]] for stack in stacks)
            values = list(pool.map(search, *jobs) if len(stacks) > 1 else map(search, *jobs))
            work, seen = map(int, sum(stack[[WORK, BOARDS]] for stack in stacks) - before)
            arena.work, stored = arena.work + work, stored + seen
            arena.work_by_depth[-1] += work
            arena.stacks = [stack for stack, value in zip(stacks, values, strict=True) if not value]
            doing = f"{game}, {arena.name}, with {arena.depth} moves"
            yield Working(work / WORK_PER_EFFORT / len(stacks), doing)
            if min(values) < 0:
                try:
                    return (yield from write_strategy(game, arena.rules, arena.root, min(values), table))
                except Forgotten:
                    arena.stacks = []
            elif not arena.stacks:
                arena.deepen(min(values))
                arenas = [each for each in arenas if each.depth <= MAX_DEPTH]
            if 2 * stored > len(table) and 2 * len(table) <= min(MOST_TABLE, memory // 16):
                old, table = table, np.zeros(2 * len(table), np.int64)
                for start in range(0, len(old), COPIED_AT_ONCE):
                    copy_entries(old[start : start + COPIED_AT_ONCE], table)
                    yield Working(min(len(old), COPIED_AT_ONCE) / 1e8, doing)
                del old
    return None
