"""Holds back Ctrl-C and its like, so that they end the jobs and not the work on a result."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

ENDING = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
ECHO_SECONDS = 1.0  # A signal often comes twice: to the process, and to its group.

_arrivals: list[float] = []


@contextmanager
def signals_held() -> Iterator[None]:
    """A signal that would raise `KeyboardInterrupt` stops the jobs of every thread instead. A second Ctrl-C raises.

    Blocks may nest. The signal is forgotten when the outermost ends.
    """
    is_main = threading.current_thread() is threading.main_thread()
    held = [number for number in ENDING if is_main and signal.getsignal(number) is signal.default_int_handler]
    try:
        for number in held:
            signal.signal(number, _note)
        yield
    finally:
        for number in held:
            signal.signal(number, signal.default_int_handler)
        if held:
            _arrivals.clear()


def is_signaled() -> bool:
    return bool(_arrivals)


def _note(number: int, _: object) -> None:
    _arrivals.append(time.monotonic())
    if number == signal.SIGINT and _arrivals[-1] > _arrivals[0] + ECHO_SECONDS:
        raise KeyboardInterrupt
