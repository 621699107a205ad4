"""The executor for Dask distributed. Each task solves in a child of its Dask worker, as it would on one machine."""

from __future__ import annotations

import logging
import pickle
import secrets
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from typing import TYPE_CHECKING, Any

import distributed

from adversary.campaigns.executors import Cancel, WarmWorkers
from adversary.values.errors import BadInput
from adversary.values.verdict import Reason

if TYPE_CHECKING:
    from adversary.campaigns.result import Result
    from adversary.campaigns.task import HandIn, Task

CONNECT_SECONDS = 10
RECOUNT_SECONDS = 1
ASK_SECONDS = 0.3  # How often a task asks the scheduler whether it is still wanted.
THREADS, MEMORY = "adversary-threads", "adversary-memory"  # Dask's resources.
UNLIMITED = 2**60

log = logging.getLogger(__package__)
dask: Any = distributed  # It has few types.

_workers = WarmWorkers()  # Those of the Dask worker that has imported this module.


@dataclass
class _Submission:
    task: Task
    hand_in: HandIn
    finish: HandIn
    future: Any = None  # Dask cancels a future that nobody holds.
    is_canceled: bool = False


class DaskExecutor:
    is_local = False

    def __init__(self, scheduler: Any, most_cores: int | None = None) -> None:
        """`scheduler` is an address, a cluster or a client. The last two bring their TLS, and are left open."""
        self._is_lent = isinstance(scheduler, dask.Client)
        try:
            self._client: Any = (
                scheduler if self._is_lent else dask.Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
            )
            self._address = self._client.scheduler.address
        except (OSError, ValueError, TypeError, AttributeError, RuntimeError) as error:
            raise BadInput(f"cannot reach a Dask scheduler at {scheduler}: {error}") from error
        self._most_cores = most_cores
        self._sizes: list[tuple[int, int]] = []  # The memory and the threads of each worker.
        self._cores, self._counted_at = -1, -inf
        self._running: dict[str, _Submission] = {}
        self._channel = _new_name()
        self._client.subscribe_topic(self._channel, self._hear)

    def cores(self) -> int:
        """Call it often, as workers come and go. A cluster adapts only if a task waits, so it may count one more."""
        if time.monotonic() > self._counted_at + RECOUNT_SECONDS or self._client.status != "running":
            cores = self._count_cores()
            if cores != self._cores:
                log.info("the cluster has %d cores%s", cores, "" if cores else "; waiting for workers")
            self._cores, self._counted_at = cores, time.monotonic()
        may_grow = not self._cores or getattr(self._client.cluster, "_adaptive", None) is not None
        return min(self._cores + may_grow, self._most_cores or UNLIMITED)

    def _count_cores(self) -> int:
        with suppress(OSError, AttributeError, TypeError):  # A client that has lost its scheduler raises any.
            if self._client.status == "running":
                workers = self._client.scheduler_info(n_workers=-1)["workers"]
                self._sizes = [(w["memory_limit"] or UNLIMITED, w["nthreads"]) for w in workers.values()]
                for (at, worker), size in zip(workers.items(), self._sizes, strict=True):
                    if THREADS not in worker["resources"]:
                        resources = dict(zip((MEMORY, THREADS), size, strict=True))
                        with suppress(OSError, KeyError):  # It has left already.
                            self._client.run(_declare_resources, resources, workers=[at], on_error="ignore")
                self._take_back_stranded()
                return sum(threads for _, threads in self._sizes)
        raise BadInput(f"lost the Dask scheduler at {self._address}; the same command resumes")

    def _take_back_stranded(self) -> None:
        """Dask looks at a task that no worker suits only when one joins, which is before that has our resources."""
        stranded = self._client.run_on_scheduler(lambda dask_scheduler: [t.key for t in dask_scheduler.unrunnable])
        for key in stranded:
            known = self._running.get(key)
            if known and (self._sizes or known.is_canceled) and self._running.pop(key, None):
                known.future.cancel()
                if known.is_canceled:
                    known.finish(known.task.stopped(Reason.INTERRUPT))
                else:
                    self._submit(known)

    def start(self, task: Task, hand_in: HandIn, finish: HandIn) -> Cancel:
        submission = _Submission(task, hand_in, finish)
        self._submit(submission)

        def cancel() -> None:
            """Dask's own cancel would discard what the task has found."""
            submission.is_canceled = True
            if self._client.status == "running" and not submission.future.done():
                with suppress(OSError):
                    dask.Event(submission.future.key, self._client).set()
                    self._take_back_stranded()

        return cancel

    def _submit(self, submission: _Submission) -> None:
        task, limits, key = submission.task, submission.task.limits, _new_name()
        # A task that asks for more than any worker has would wait for ever.
        fitting = ((min(limits.memory, memory), min(limits.workers, threads)) for memory, threads in self._sizes)
        memory, threads = max(fitting, default=(limits.memory, limits.workers))
        # Inside a partial, Dask leaves the task's data alone.
        job = partial(_perform, replace(task, limits=replace(limits, workers=threads)), key, self._channel)
        self._running[key] = submission
        submission.future = self._client.submit(job, key=key, resources={THREADS: threads, MEMORY: memory})
        submission.future.add_done_callback(self._finish)

    def _finish(self, future: Any) -> None:
        if submission := self._running.pop(future.key, None):
            try:
                result = submission.task.stopped(Reason.INTERRUPT) if future.cancelled() else future.result()
            except Exception as error:
                result = submission.task.failed(error)
            submission.finish(result)

    def _hear(self, event: tuple[float, dict[str, Any]]) -> None:
        if submission := self._running.get(event[1]["key"]):
            submission.hand_in(pickle.loads(event[1]["result"]))

    def close(self) -> None:
        if self._client.status == "running":
            with suppress(OSError):
                self._client.cancel([submission.future for submission in self._running.copy().values()])
                self._client.unsubscribe_topic(self._channel)
                self._client.run(_end_idle_processes, on_error="ignore")
        if not self._is_lent:
            self._client.close()


def _new_name() -> str:
    return f"adversary-{secrets.token_hex(8)}"


async def _declare_resources(resources: dict[str, int], dask_worker: Any) -> None:
    await dask_worker.set_resources(**resources)


def _perform(task: Task, key: str, channel: str) -> Result:
    worker, client, asked_at = dask.get_worker(), dask.get_client(), time.monotonic()

    def is_canceled() -> bool:
        """Dask cannot stop a thread. When the driver dies, the scheduler merely forgets its tasks."""
        nonlocal asked_at
        if time.monotonic() < asked_at + ASK_SECONDS:
            return False
        asked_at = time.monotonic()
        try:
            is_wanted = key in client.processing([worker.address])[worker.address]
            return not is_wanted or bool(dask.Event(key, client).is_set())
        except Exception:  # The scheduler is gone.
            return True

    def hand_in(result: Result) -> None:
        worker.log_event(channel, {"key": key, "result": pickle.dumps(result)})

    return _workers.perform(task, is_canceled, hand_in)


def _end_idle_processes() -> None:
    _workers.close()
