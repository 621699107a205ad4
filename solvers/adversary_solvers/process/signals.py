"""Holds back Ctrl-C and its like, so that they end the jobs and not the work on a result. Passes on Ctrl-Z."""

import os
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from adversary_solvers.process import clock

ENDING = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
ECHO_SECONDS = 1.0  # A signal often comes twice: to the process, and to its group.

children: dict[int, IO[bytes]] = {}  # Each one's process group, and the pipe that its clock reads.
_arrivals: list[float] = []


@contextmanager
def signals_held(*, also_fatal: bool = False) -> Iterator[None]:
    """A signal that would raise `KeyboardInterrupt` stops the jobs of every thread instead. A second Ctrl-C raises.

    With `also_fatal`, so does one that would end the process. An ignored signal, as under nohup, stays ignored.
    Blocks may nest. The signal is forgotten when the outermost ends.
    """
    is_main = threading.current_thread() is threading.main_thread()
    before = {number: signal.getsignal(number) for number in (*ENDING, signal.SIGTSTP) if is_main}
    usual = signal.default_int_handler, signal.SIG_DFL if also_fatal else signal.default_int_handler
    held = {number: _note for number in ENDING if before.get(number) in usual}
    if before.get(signal.SIGTSTP) is signal.SIG_DFL:
        held[signal.SIGTSTP] = _suspend
    try:
        for number, handler in held.items():
            signal.signal(number, handler)
        yield
    finally:
        for number in held:
            signal.signal(number, before[number])
        if _note in held.values() and _note not in before.values():
            _arrivals.clear()


def is_signaled() -> bool:
    return bool(_arrivals)


def _note(number: int, _: object) -> None:
    _arrivals.append(time.monotonic())
    if number == signal.SIGINT and _arrivals[-1] > _arrivals[0] + ECHO_SECONDS:
        raise KeyboardInterrupt


def _suspend(number: int, _: object) -> None:
    """A child has a session of its own, which the terminal does not stop."""
    stopped, since = children.copy(), time.monotonic()
    for group in stopped:
        with suppress(OSError):
            os.killpg(group, signal.SIGSTOP)
    clock.pause()
    signal.signal(number, signal.SIG_DFL)
    try:
        signal.raise_signal(number)  # It returns after `fg`.
    finally:
        signal.signal(number, _suspend)
        clock.resume()
        for group, pipe in stopped.items():
            with suppress(OSError, ValueError):
                pipe.write(f"{time.monotonic() - since}\n".encode())
                os.killpg(group, signal.SIGCONT)
