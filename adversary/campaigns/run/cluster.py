"""The executor for Dask distributed. Each task solves in a child of its Dask worker, as it would on one machine."""

import logging
import pickle
import secrets
import time
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import distributed

from adversary.campaigns.kinds.record import HandIn
from adversary.campaigns.run.executors import Cancel, WarmWorkers
from adversary.campaigns.run.task import Task
from adversary.campaigns.store.result import Result
from adversary.values.errors import BadInput
from adversary.values.verdict import Reason

CONNECT_SECONDS = 10
RECOUNT_SECONDS = 1
ASK_SECONDS = 0.3  # How often a task asks the scheduler whether it is still wanted.
THREADS, MEMORY = "adversary-threads", "adversary-memory"  # Dask's resources.
UNLIMITED = 2**60

log = logging.getLogger(__package__)
dask: Any = distributed  # It has few types.

_workers = WarmWorkers()  # Those of the Dask worker that has imported this module.


class DaskExecutor:
    is_local = False

    def __init__(self, address: str, most_cores: int | None) -> None:
        try:
            self._client = dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise BadInput(f"cannot reach a Dask scheduler at {address}: {error}") from error
        self._address, self._most_cores = address, most_cores
        self._sizes: dict[str, tuple[int, int]] = {}  # The threads and the memory of each worker.
        self._cores, self._counted_at = -1, -float("inf")
        self._running: dict[str, tuple[Any, HandIn]] = {}  # Dask cancels a future that nobody holds.
        self._channel = f"adversary-{secrets.token_hex(8)}"
        self._client.subscribe_topic(self._channel, self._hear)

    def cores(self) -> int:
        """Workers may come and go during a run."""
        if time.monotonic() > self._counted_at + RECOUNT_SECONDS or self._client.status != "running":
            cores = self._count_cores()
            if cores != self._cores:
                log.info("the cluster has %d cores%s", cores, "" if cores else "; waiting for workers")
            self._cores, self._counted_at = cores, time.monotonic()
        return min(self._cores, self._most_cores or self._cores)

    def _count_cores(self) -> int:
        with suppress(OSError, AttributeError, TypeError):  # A client that has lost its scheduler raises any.
            if self._client.status == "running":
                workers = self._client.scheduler_info(n_workers=-1)["workers"]
                self._sizes = {at: (w["nthreads"], w["memory_limit"] or UNLIMITED) for at, w in workers.items()}
                for at in (at for at, worker in workers.items() if THREADS not in worker["resources"]):
                    resources = dict(zip((THREADS, MEMORY), self._sizes[at], strict=True))
                    self._client.run(_declare_resources, resources, workers=[at], on_error="ignore")
                return sum(threads for threads, _ in self._sizes.values())
        raise BadInput(f"lost the Dask scheduler at {self._address}; the same command resumes")

    def start(self, task: Task, hand_in: HandIn, finish: HandIn) -> Cancel:
        # A task that asks for more than any worker has would wait for ever.
        memory, threads = max(
            (min(task.limits.memory, m), min(task.limits.workers, t)) for t, m in self._sizes.values()
        )
        task, key = replace(task, limits=replace(task.limits, workers=threads)), f"adversary-{secrets.token_hex(8)}"
        # Inside a partial, Dask leaves the task's data alone.
        job = partial(_perform, task, key, self._channel)
        future = self._client.submit(job, key=key, resources={THREADS: threads, MEMORY: memory})
        self._running[key] = future, hand_in

        def done(_: object) -> None:
            try:
                result = task.stopped(Reason.INTERRUPT) if future.cancelled() else future.result()
            except Exception as error:
                result = task.failed(error)
            del self._running[key]
            finish(result)

        def cancel() -> None:
            """Dask's own cancel would discard what the task has found."""
            if self._client.status == "running" and not future.done():
                with suppress(OSError):
                    dask.Event(key, self._client).set()

        future.add_done_callback(done)
        return cancel

    def _hear(self, event: tuple[float, dict[str, Any]]) -> None:
        if running := self._running.get(event[1]["key"]):
            running[1](pickle.loads(event[1]["result"]))

    def close(self) -> None:
        if self._client.status == "running":
            with suppress(OSError):
                self._client.run(_end_idle_processes, on_error="ignore")
        self._client.close()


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
