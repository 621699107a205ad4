"""A job's clock. It stands still during work that is done once for all jobs, and so does the job's time limit."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class Clock:
    lag: float = 0.0  # Behind `time.monotonic`, which all processes of a machine share.
    stands_at: float | None = None

    def now(self) -> float:
        return time.monotonic() - self.lag if self.stands_at is None else self.stands_at


_clock = Clock()
watchers: list[Callable[[Clock], None]] = []


def now() -> float:
    """Inside a job, measure a share of its time limit with this."""
    return _clock.now()


def pause() -> None:
    _clock.stands_at = now()
    _tell()


def resume() -> None:
    _clock.lag, _clock.stands_at = time.monotonic() - now(), None
    _tell()


def _tell() -> None:
    for watcher in watchers:
        watcher(_clock)
