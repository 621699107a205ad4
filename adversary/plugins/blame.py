"""Blames a user's code, by line, for what it raises and for not returning."""

import signal
import sys
import sysconfig
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from math import inf
from pathlib import Path
from types import FrameType

from adversary.values.errors import PluginError
from adversary_solvers.process import clock

LONGEST_CALL = 60.0
SUSPECT_CALL = 5.0
TICK = 0.1
_OWN_CODE = str(Path(__file__).parents[1])


class Hangs(SystemExit):
    """Raised inside a plug-in that does not return. `except Exception` does not catch it."""


class PluginHangs(PluginError):
    """Within a short time limit, a slow plug-in looks the same."""


class Patience:
    """Interrupts a long call just before the job, which has `seconds`, would be killed, while its line can be told.

    The time that our modules or a library take to import is not the plug-in's, and an import is never interrupted.
    """

    def __init__(self, seconds: float = inf) -> None:
        self._deadline, self._least = clock.now() + seconds, min(SUSPECT_CALL, seconds / 2)

    @contextmanager
    def timed(self) -> Iterator[None]:
        if self._deadline == inf or threading.current_thread() is not threading.main_thread():
            yield
            return
        last, its_own = clock.now(), 0.0

        def tick(number: int, frame: FrameType | None) -> None:
            nonlocal last, its_own
            passed, last = clock.now() - last, clock.now()
            if not _is_importing_a_library(frame):
                its_own += passed
                if its_own > LONGEST_CALL or (its_own > self._least and last > self._deadline - 0.5):
                    signal.setitimer(signal.ITIMER_REAL, 0)
                    raise Hangs(f"it hangs, with no answer after {its_own:.1f} s")

        signal.signal(signal.SIGALRM, tick)
        signal.setitimer(signal.ITIMER_REAL, TICK, TICK)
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
        kind = PluginHangs if isinstance(error, Hangs) else PluginError
        raise kind(f"the plug-in {plugin} raised {type(error).__name__}{_where(error)}: {error}") from error


def _is_importing_a_library(frame: FrameType | None) -> bool:
    while frame and not is_users(frame.f_code.co_filename):
        if frame.f_code.co_filename.startswith("<frozen importlib"):
            return True
        frame = frame.f_back
    return False


def _where(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [f for f in frames if not f.filename.startswith(_OWN_CODE) and Path(f.filename).name != "contextlib.py"]
    in_first_file = [frame for frame in theirs if frame.filename == theirs[0].filename]
    return f" at {in_first_file[-1].filename}, line {in_first_file[-1].lineno}" if theirs else ""


_PACKAGE = Path(__file__).parents[1]
_LIBRARIES = (
    f"{_PACKAGE}/",
    f"{sysconfig.get_path('stdlib')}/",
    *(f"{prefix}/{folder}" for prefix in (sys.prefix, sys.base_prefix) for folder in ("lib/", "share/")),
    *("<frozen ", "/dev/", "/etc/", "/proc/", "/sys/", "/usr/lib/", "/usr/share/"),
)


def is_users(file: str) -> bool:
    """False for our own files, and for those of Python, of an installed package and of the system."""
    folders = {"site-packages", "dist-packages", "adversary_solvers", "__pycache__"}
    return not file.startswith(_LIBRARIES) and folders.isdisjoint(file.split("/"))
