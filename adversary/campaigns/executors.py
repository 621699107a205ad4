"""Where tasks run: the interface, and its default of one warm process for each core."""

import threading
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, LifoQueue
from typing import Protocol

from adversary.campaigns.result import Result
from adversary.campaigns.task import HandIn, Task
from adversary_solvers.process.child import Worker

Cancel = Callable[[], None]


class Executor(Protocol):
    is_local: bool  # Then the checker that has accepted a task's certificate is the driver's own.

    def cores(self) -> int:
        """How many there are now, busy or not."""

    def start(self, task: Task, hand_in: HandIn, finish: HandIn) -> Cancel:
        """Returns at once. Any thread may call the two: `finish` just once, also after a failure or a cancel."""

    def close(self) -> None:
        """Call this after canceling what still runs."""


class WarmWorkers:
    """Any thread may perform a task, and finds a process that an earlier one has left warm."""

    def __init__(self) -> None:
        self._idle: LifoQueue[Worker] = LifoQueue()

    def perform(self, task: Task, is_canceled: Callable[[], bool], hand_in: HandIn) -> Result:
        try:
            worker = self._idle.get_nowait()
        except Empty:
            worker = Worker()
        try:
            return task.perform(worker, is_canceled, hand_in)
        finally:
            self._idle.put(worker)

    def close(self) -> None:
        with suppress(Empty):
            while True:
                self._idle.get_nowait().close()


class LocalExecutor:
    is_local = True

    def __init__(self, cores: int) -> None:
        self._cores = cores
        self._workers = WarmWorkers()
        self._threads: list[threading.Thread] = []

    def cores(self) -> int:
        return self._cores

    def start(self, task: Task, hand_in: HandIn, finish: HandIn) -> Cancel:
        canceled = threading.Event()
        thread = threading.Thread(target=lambda: finish(self._workers.perform(task, canceled.is_set, hand_in)))
        thread.start()
        self._threads = [*filter(threading.Thread.is_alive, self._threads), thread]
        return canceled.set

    def close(self) -> None:
        for thread in self._threads:
            thread.join()
        self._workers.close()
