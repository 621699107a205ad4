"""The two ways to start a child: as a new interpreter, or as a copy of this one, which need not import all again."""

import os
import signal
import sys

import psutil

import adversary_solvers.process
from adversary_solvers.process import serving
from adversary_solvers.process.signals import ENDING, children

MOST_COPIED = 2**27  # Bytes. They count against the child's limit.


def fresh(pipe: int, stops: int) -> psutil.Process:
    """Uses `subprocess`, because `multiprocessing` cannot start a child inside a Dask worker."""
    path = os.pathsep.join(entry or os.curdir for entry in sys.path)
    return psutil.Popen(
        [sys.executable, "-P", "-u", "-m", serving.__name__, str(pipe)],
        stdin=stops,
        stdout=2,  # Standard output is for results alone.
        pass_fds=[pipe],
        env={"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": path, "PYTHONHASHSEED": "0"},
        start_new_session=True,
    )


def can_be_copied() -> bool:
    """A copy would inherit a user's libraries, another thread's locks, and another child's pipes."""
    own, is_alone = psutil.Process(), adversary_solvers.process.is_our_program and not children
    return is_alone and sys.platform == "linux" and own.num_threads() == 1 and own.memory_info().rss < MOST_COPIED


def copied(pipe: int, stops: int, *parents_ends: int) -> psutil.Process:
    if pid := os.fork():
        return psutil.Process(pid)
    try:
        os.setsid()
        for number in (*ENDING, signal.SIGTSTP):
            if callable(signal.getsignal(number)):
                signal.signal(number, signal.SIG_DFL)
        for end in parents_ends:
            os.close(end)
        os.dup2(stops, 0)
        os.dup2(2, 1)
        serving.main(pipe)
    finally:
        os._exit(1)  # It must never go on with the parent's work.
