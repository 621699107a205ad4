"""Blames a user's code, by line, for what it raises and for not returning."""

import signal
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from math import inf
from pathlib import Path
from types import FrameType

from adversary.core.errors import PluginError

LONGEST_CALL = 60.0
SUSPECT_CALL = 5.0
_OWN_CODE = str(Path(__file__).parents[1])


class Hangs(SystemExit):
    """Raised inside a plug-in that does not return. `except Exception` does not catch it."""


class Patience:
    """Interrupts a long call just before the job, which has `seconds`, would be killed, while its line can be told."""

    def __init__(self, seconds: float = inf) -> None:
        self._deadline, self._least = time.monotonic() + seconds, min(SUSPECT_CALL, seconds / 2)

    @contextmanager
    def timed(self) -> Iterator[None]:
        if self._deadline == inf or threading.current_thread() is not threading.main_thread():
            yield
            return
        patience = min(LONGEST_CALL, max(self._deadline - time.monotonic() - 0.5, self._least))

        def give_up(number: int, frame: FrameType | None) -> None:
            raise Hangs(f"it hangs, with no answer after {patience:.1f} s")

        signal.signal(signal.SIGALRM, give_up)
        signal.setitimer(signal.ITIMER_REAL, patience)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)


@contextmanager
def blamed(plugin: str) -> Iterator[None]:
    """Runs a user's code. What it prints goes to standard error, and what it raises becomes a `PluginError`."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except (PluginError, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        raise PluginError(f"the plug-in {plugin} raised {type(error).__name__}{_where(error)}: {error}") from error


def _where(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [f for f in frames if not f.filename.startswith(_OWN_CODE) and Path(f.filename).name != "contextlib.py"]
    in_first_file = [frame for frame in theirs if frame.filename == theirs[0].filename]
    return f" at {in_first_file[-1].filename}, line {in_first_file[-1].lineno}" if theirs else ""
