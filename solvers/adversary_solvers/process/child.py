"""Work in a child process, whose time and memory are limited from outside, and which never outlives its parent."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any, Literal, Self

import psutil

from adversary_solvers.process import clock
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

    def __init__(self) -> None:
        self._child: _Child | None = None

    def run(
        self, job: Job, seconds: float, memory: int, is_canceled: Callable[[], bool] | None = None
    ) -> Generator[Any, None, None]:
        """Yields all that the job reports, however it ends, and None now and then while it is silent."""

        def is_interrupted() -> bool:
            return is_signaled() or bool(is_canceled and is_canceled())

        if is_interrupted():
            raise Stopped("interrupt")
        if self._child is None or self._child.process.poll() is not None:
            self.close()
            self._child = _Child()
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
    """Uses `subprocess`, because `multiprocessing` cannot start a child inside a Dask worker."""

    def __init__(self) -> None:
        self.pipe: Connection[Any, Any]
        self.pipe, theirs = Pipe()
        path = os.pathsep.join(entry or os.curdir for entry in sys.path)
        with theirs:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-u", "-m", "adversary_solvers.process.serving", str(theirs.fileno())],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=2,  # Standard output is for results alone.
                pass_fds=[theirs.fileno()],
                env={"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": path, "PYTHONHASHSEED": "0"},
                start_new_session=True,
            )
        # However we die, our end of this pipe closes and the guard kills the child, even in the midst of a native call.
        self.guard = subprocess.Popen(
            ["/bin/sh", "-c", f"trap '' HUP INT TERM; read _; kill -9 -{self.process.pid}"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self.usage = psutil.Process(self.process.pid)
        self.is_ready = self.is_compiling = False
        assert self.process.stdin
        children[self.process.pid] = self.process.stdin

    def messages(self, job: Job, seconds: float, memory: int, is_interrupted: Callable[[], bool]) -> Iterator[Any]:
        """Ends by raising, once the process is dead and its pipe is empty."""
        last, stop = clock.now(), None
        with suppress(EOFError, OSError, psutil.Error):
            self.pipe.send(job)
            while stop is None and self.process.poll() is None:
                counts = not self.is_compiling
                yield self._receive() if self.pipe.poll(POLL_SECONDS) else ("silence", None)
                seconds -= counts * ((now := clock.now()) - last)
                last = now
                if is_interrupted():
                    stop = Stopped("interrupt")
                elif seconds < 0:
                    stop = Stopped("time")
                elif self.usage.memory_info().rss > memory:
                    stop = Stopped("memory")
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(0 if stop else EXIT_SECONDS)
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
        status = self.process.returncode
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
        self.process.wait()
