"""Work in a child process, whose time and memory are limited from outside, and which never outlives its parent."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any, Literal, Self

import psutil

POLL_SECONDS = 0.05

Job = Callable[[Callable[[Any], None]], None]  # It reports through its argument, and must be picklable.


class Stopped(Exception):
    def __init__(self, reason: Literal["time", "memory", "interrupt"]) -> None:
        super().__init__(reason)
        self.reason = reason


class JobFailed(Exception):
    """The job raised `error`, or, if that is None, its process died."""

    def __init__(self, details: str, error: BaseException | None = None) -> None:
        super().__init__(details)
        self.error = error


class Worker:
    """Runs one job at a time. The process stays warm between jobs, and is replaced after a job that was cut short."""

    def __init__(self) -> None:
        self._child: _Child | None = None
        self._interrupted = threading.Event()

    def run(self, job: Job, seconds: float, memory: int) -> Generator[Any, None, None]:
        """Yields what the job reports, and None now and then while it is silent."""
        deadline = time.monotonic() + seconds
        if self._child is None or self._child.process.poll() is not None:
            self.close()
            self._child = _Child()
        try:
            yield from self._watch(self._child, job, deadline, memory)
        except BaseException:
            self.close()
            raise

    def _watch(self, child: "_Child", job: Job, deadline: float, memory: int) -> Iterator[Any]:
        try:
            child.pipe.send(job)
            while True:
                kind, content = child.receive()
                if kind == "done":
                    return
                if kind == "failed":
                    raise Stopped("memory") if isinstance(content[1], MemoryError) else JobFailed(*content)
                yield content
                if self._interrupted.is_set():
                    raise Stopped("interrupt")
                if time.monotonic() > deadline:
                    raise Stopped("time")
                if child.usage.memory_info().rss > memory:
                    raise Stopped("memory")
        except (EOFError, OSError, psutil.Error) as error:
            child.kill()
            raise JobFailed(f"the solver's process died with status {child.process.returncode}") from error

    def interrupt(self) -> None:
        """Stops the running job and every later one. Any thread may call this."""
        self._interrupted.set()

    def close(self) -> None:
        if self._child is not None:
            self._child.kill()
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
                stdin=subprocess.DEVNULL,
                stdout=2,  # Standard output is for results alone.
                pass_fds=[theirs.fileno()],
                env={"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": path, "PYTHONHASHSEED": "0"},
                start_new_session=True,
            )
        # However we die, our end of this pipe closes and the guard kills the child, even in the midst of a native call.
        self.guard = subprocess.Popen(
            ["/bin/sh", "-c", f"read _; kill -9 -{self.process.pid}"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self.usage = psutil.Process(self.process.pid)

    def receive(self) -> Any:
        return self.pipe.recv() if self.pipe.poll(POLL_SECONDS) else ("report", None)

    def kill(self) -> None:
        if self.pipe.closed:
            return
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.guard.kill()
        self.guard.communicate()
        self.process.wait()
        self.pipe.close()
