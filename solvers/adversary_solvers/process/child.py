"""Work in a child process, whose time and memory are limited from outside, and which never outlives its parent."""

import os
import signal
import subprocess
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any, Literal, Self

import psutil

from adversary_solvers.process import clock, starting
from adversary_solvers.process.signals import ECHO_SECONDS, ENDING, children, is_signaled

POLL_SECONDS = 0.05
EXIT_SECONDS = 5.0
CRASHES = (signal.SIGSEGV, signal.SIGABRT, signal.SIGBUS, signal.SIGFPE, signal.SIGILL, signal.SIGTRAP)

Job = Callable[[Callable[[Any], None]], None]  # It reports through its argument, and must be picklable.


class Stopped(Exception):
    def __init__(self, reason: Literal["time", "memory", "interrupt", "killed"]) -> None:
        super().__init__(reason)
        self.reason = reason


class JobFailed(Exception):
    """The job raised `error`, or, if that is None, its process crashed."""

    def __init__(self, details: str, error: BaseException | None = None) -> None:
        super().__init__(details)
        self.error = error


class JobExited(JobFailed):
    """The job ended its process by a plain exit."""


class Worker:
    """Runs one job at a time. The process stays warm between jobs, and is replaced after a job that was cut short."""

    def __init__(self, may_be_copy: bool = False) -> None:
        """A copy of this process starts sooner, but has its random hashes, which a user's code might show."""
        self._child: _Child | None = None
        self._may_be_copy = may_be_copy

    def run(
        self, job: Job, seconds: float, memory: int, is_canceled: Callable[[], bool] | None = None
    ) -> Generator[Any, None, None]:
        """Yields all that the job reports, however it ends, and None now and then while it is silent."""

        def is_interrupted() -> bool:
            return is_signaled() or bool(is_canceled and is_canceled())

        if is_interrupted():
            raise Stopped("interrupt")
        if self._child is None or self._child.status() is not None:
            self.close()
            self._child = _Child(self._may_be_copy and starting.can_be_copied())
        try:
            for kind, content in self._child.messages(job, seconds, memory, is_interrupted):
                if kind == "done":
                    return
                if kind == "failed":
                    raise Stopped("memory") if isinstance(content[1], MemoryError) else JobFailed(*content)
                if kind == "compiling" and content:
                    yield "compiling, as only a first run must"
                yield content if kind == "report" else None
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        if self._child is not None:
            self._child.kill()
            self._child.pipe.close()
            self._child = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class _Child:
    def __init__(self, is_copy: bool) -> None:
        self.pipe: Connection[Any, Any]
        self.pipe, theirs = Pipe()
        heard, told = os.pipe()  # For how long Ctrl-Z has stopped it.
        ends = theirs.fileno(), heard
        with theirs, os.fdopen(heard, "rb"):
            self.process = starting.copied(*ends, self.pipe.fileno(), told) if is_copy else starting.fresh(*ends)
        if is_copy:
            self.pipe.poll(None)  # Until it speaks, it may have no group of its own to be killed by.
        # However we die, our end of this pipe closes and the guard kills the child, even in the midst of a native call.
        self.guard = subprocess.Popen(
            ["/bin/sh", "-c", f"trap '' HUP INT TERM; read _; kill -9 -{self.process.pid}"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self.is_ready = self.is_compiling = False
        children[self.process.pid] = os.fdopen(told, "wb", buffering=0)

    def status(self, patience: float | None = 0) -> int | None:
        """None while it runs."""
        with suppress(psutil.TimeoutExpired):
            return int(self.process.wait(patience) or 0)
        return None

    def messages(self, job: Job, seconds: float, memory: int, is_interrupted: Callable[[], bool]) -> Iterator[Any]:
        """Ends by raising, once the process is dead and its pipe is empty."""
        last, stop = clock.now(), None
        with suppress(EOFError, OSError, psutil.Error):
            self.pipe.send(job)
            while stop is None and self.status() is None:
                counts = not self.is_compiling
                yield self._receive() if self.pipe.poll(POLL_SECONDS) else ("silence", None)
                seconds -= counts * ((now := clock.now()) - last)
                last = now
                if is_interrupted():
                    stop = Stopped("interrupt")
                elif seconds < 0:
                    stop = Stopped("time")
                elif self.process.memory_info().rss > memory:
                    stop = Stopped("memory")
        self.status(0 if stop else EXIT_SECONDS)
        self.kill()
        with suppress(EOFError, OSError):
            while self.pipe.poll():
                yield self._receive()
        raise stop or self._cause_of_death(is_interrupted)

    def _receive(self) -> tuple[str, Any]:
        kind, content = self.pipe.recv()
        self.is_ready = True
        if kind == "compiling":
            self.is_compiling = content
        return kind, content

    def _cause_of_death(self, is_interrupted: Callable[[], bool]) -> Exception:
        status = self.status() or 0
        if status >= 0 and self.is_ready:
            return JobExited(f"the solver's process exited with status {status}")
        if status >= 0 or -status in CRASHES:
            return JobFailed(f"the solver's process died with status {status}")
        # A batch system signals every process, and this one's turn may come a moment later.
        patience = time.monotonic() + ECHO_SECONDS * (-status in ENDING)
        while time.monotonic() < patience and not is_interrupted():
            time.sleep(POLL_SECONDS)
        return Stopped("interrupt" if is_interrupted() or status == -signal.SIGINT else "killed")

    def kill(self) -> None:
        if self.guard.returncode is not None:
            return
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        if pipe := children.pop(self.process.pid, None):
            pipe.close()
        self.guard.kill()
        self.guard.communicate()
        self.status(None)
