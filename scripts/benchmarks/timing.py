"""Times whole processes, in turns, so that noise falls on all alike."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil


class Command(NamedTuple):
    arguments: tuple[str, ...]  # For Python.
    expected: str  # In its output. A run that gives no answer must not count as a quick one.


class Cost(NamedTuple):
    cpu: float  # Seconds, children included.
    megabytes: float  # The peak of all its processes together.


def adversary(words: str, expected: str) -> Command:
    return Command(("-m", "adversary", *words.split()), expected)


def cost_of(command: Command) -> Cost:
    peak = 0
    with tempfile.TemporaryFile("w+") as output:
        environment = os.environ | {"XDG_STATE_HOME": str(Path.cwd())}  # Its results are not the user's.
        words = [sys.executable, *command.arguments]
        process = psutil.Popen(words, stdout=output, stderr=subprocess.STDOUT, env=environment)
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(recursive=True)]))
            time.sleep(0.02)
        output.seek(0)
        if command.expected not in (text := output.read()):
            raise SystemExit(f"{' '.join(words)} did not print {command.expected!r}:\n{text[-2000:]}")
    return Cost(ended[2].ru_utime + ended[2].ru_stime, peak / 2**20)


def side_by_side(commands: Sequence[Command], runs: int) -> dict[Command, Cost]:
    """The least cost of each, since a busy machine only adds to it."""
    rounds = [{command: cost_of(command) for command in commands} for _ in range(runs)]
    return {each: Cost(*map(min, zip(*(costs[each] for costs in rounds), strict=True))) for each in commands}
