"""Times whole processes, in turns, so that noise falls on all alike."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from statistics import median
from typing import NamedTuple

import psutil

Figures = Iterator[tuple[str, str]]


class Settings(NamedTuple):
    runs: int
    baseline: str | None
    proof_baseline: str | None
    weighings_baseline: str | None


class Command(NamedTuple):
    arguments: tuple[object, ...]  # For Python.
    expected: str  # In its output. A run that gives no answer must not count as a quick one.


class Cost(NamedTuple):
    cpu: float  # Seconds, children included.
    elapsed: float
    megabytes: float  # The peak of all its processes together.

    def __str__(self) -> str:
        return f"{self.cpu:.2f} s, {self.megabytes:.0f} MB"


def adversary(words: str, expected: str) -> Command:
    return Command(("-m", "adversary", *words.split()), expected)


def cost_of(command: Command) -> Cost:
    start, peak = time.monotonic(), 0
    with tempfile.TemporaryFile("w+") as output:
        words = [sys.executable, *map(str, command.arguments)]
        process = psutil.Popen(words, stdout=output, stderr=subprocess.STDOUT)
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(recursive=True)]))
            time.sleep(0.02)
        output.seek(0)
        if command.expected not in (text := output.read()):
            raise SystemExit(f"{' '.join(words)} did not print {command.expected!r}:\n{text[-2000:]}")
    usage = ended[2]
    return Cost(usage.ru_utime + usage.ru_stime, time.monotonic() - start, peak / 2**20)


def side_by_side(commands: Mapping[str, Command], runs: int) -> dict[str, Cost]:
    rounds = [{name: cost_of(command) for name, command in commands.items()} for _ in range(runs)]
    return {name: Cost(*map(median, zip(*(costs[name] for costs in rounds), strict=True))) for name in commands}


def against_ours(costs: Mapping[str, Cost]) -> str:
    ours = costs["ours"]
    others = (f"{name} {c.cpu:.2f} s = {c.cpu / ours.cpu:.1f}x" for name, c in costs.items() if name != "ours")
    return "; ".join([f"ours {ours}", *others])
