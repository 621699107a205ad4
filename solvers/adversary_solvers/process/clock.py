"""The clock of all time limits. It stands still during Ctrl-Z, and during work that is done once for all jobs."""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass


@dataclass
class Clock:
    lag: float = 0.0  # Behind `time.monotonic`.
    stands_at: float | None = None
    stops: int | None = None  # In a child: a pipe on which its parent says how long it has kept it stopped.


_clock = Clock()
watchers: list[Callable[[Clock], None]] = []


def now() -> float:
    if _clock.stops is not None:
        with suppress(BlockingIOError):
            _clock.lag += sum(map(float, os.read(_clock.stops, 2**16).split()))
    return time.monotonic() - _clock.lag if _clock.stands_at is None else _clock.stands_at


def hear_of_stops(pipe: int) -> None:
    os.set_blocking(pipe, False)
    _clock.stops = pipe


def pause() -> None:
    _clock.stands_at = now()
    _tell()


def resume() -> None:
    stood_at = now()
    _clock.lag, _clock.stands_at = time.monotonic() - stood_at, None
    _tell()


def _tell() -> None:
    for watcher in watchers:
        watcher(_clock)
