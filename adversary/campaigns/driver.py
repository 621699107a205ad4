"""The loop of a run: hands tasks to an executor, and records what comes back."""

import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from queue import Empty, SimpleQueue

from adversary.campaigns.agenda import Agenda
from adversary.campaigns.executors import Cancel, Executor
from adversary.campaigns.ledger import Ledger
from adversary.campaigns.results import Result, Stop
from adversary.campaigns.rounds import Rounds
from adversary.campaigns.tasks import REJECTED, Assembly, Task
from adversary.campaigns.vetting import vet
from adversary.core.errors import AdversaryError
from adversary.core.verdict import Reason
from adversary_solvers.process.child import Worker

POLL_SECONDS = 0.1
GRACE_SECONDS = 3.0  # For tasks to hand in what they have.

Tally = Callable[[int, int, int], None]  # The questions that are done, all questions, and the running tasks.
Slot = tuple[str, int, str]  # A question's key, a target and a piece.


@dataclass(frozen=True)
class Running:
    task: Task
    cancel: Cancel
    is_cut_short: bool  # By the budget, so running out of time says nothing of the question.


@dataclass
class Driver:
    ledger: Ledger
    rounds: Rounds
    executor: Executor
    home: Executor  # For what must run on the driver's machine.
    checker: Worker
    deadline: float
    is_interrupted: Callable[[], bool]
    progress: Tally | None
    _cores: int = 1  # As last counted.
    _running: dict[Slot, Running] = field(default_factory=dict)
    _failures: Counter[Slot] = field(default_factory=Counter)
    _inbox: SimpleQueue[tuple[Slot, Result]] = field(default_factory=SimpleQueue)

    def __post_init__(self) -> None:
        self._agenda = Agenda(self.ledger.standings)

    def run(self) -> None:
        for key in self.ledger.standings:
            self._queue(key)
        try:
            while not self.is_interrupted() and time.monotonic() < self.deadline + GRACE_SECONDS:
                is_waiting = self._start_tasks()
                if not self._running and not is_waiting:
                    break
                self._receive()
        finally:
            self._wind_up()
        for key in self.ledger.standings:
            if not self.is_interrupted():
                self.ledger.conclude(key)

    def _queue(self, key: str) -> None:
        standing = self.ledger.standings[key]
        if standing.state == "pending":
            promised = sum(running.task.limits.seconds for slot, running in self._running.items() if slot[0] == key)
            self._agenda.put(key, standing.seconds + promised)

    def _start_tasks(self) -> bool:
        """Returns whether a question may be waiting for a core."""
        while not self.is_interrupted() and time.monotonic() < self.deadline and (key := self._agenda.take()):
            self.ledger.conclude(key)
            self._tell_progress()
            if task := self._next_task(key):
                cores = self._cores = self.executor.cores()
                workers = max(1, min(task.limits.workers, cores))
                if has_room := self._busy() + workers <= cores:
                    self._start(task, workers)
                self._queue(key)
                if not has_room:
                    return True
        return False

    def _busy(self) -> int:
        return sum(running.task.limits.workers for running in self._running.values())

    def _next_task(self, key: str) -> Task | None:
        standing = self.ledger.standings[key]
        running = {piece for other, target, piece in self._running if (other, target) == (key, standing.target)}
        pending = standing.state == "pending"
        return self.rounds.next_task(self.ledger.entries[key], standing, running) if pending else None

    def _start(self, task: Task, workers: int) -> None:
        left = max(self.deadline - time.monotonic(), POLL_SECONDS)
        is_cut_short = left < task.limits.seconds
        task = replace(task, limits=replace(task.limits, seconds=min(task.limits.seconds, left), workers=workers))
        slot = task.topic.key, task.target, task.piece
        executor = self.home if isinstance(task, Assembly) else self.executor
        cancel = executor.start(task, lambda result: self._inbox.put((slot, result)))
        self._running[slot] = Running(task, cancel, is_cut_short)

    def _receive(self) -> None:
        with suppress(Empty):
            slot, result = self._inbox.get(timeout=POLL_SECONDS)
            result = self._record(slot, result)
            self._queue(slot[0])
            self._cancel_needless_tasks(has_news=bool(result.witness or result.refutation or result.certificate))
        self._tell_progress()

    def _record(self, slot: Slot, result: Result) -> Result:
        running, key = self._running.pop(slot), slot[0]
        try:
            vet(running.task, result, self.checker)
        except AdversaryError as error:
            result = running.task.failed(error)
        if running.is_cut_short and result.stop and result.stop.reason is Reason.TIME:
            result = replace(result, stop=Stop(Reason.INTERRUPT))
        if failure := result.failure:
            self._failures[slot] += 1
            result = replace(result, failure=failure._replace(final=self._failures[slot] > self.rounds.plan.retries))
            if failure.message.startswith(REJECTED):  # No telling which branch is wrong: grow them all again.
                self.ledger.withdraw(r for r in self.ledger.results if r.topic.key == key and r.division)
        idle = 0 if self._agenda else max(0, (self._cores - self._busy()) // running.task.limits.workers - 1)
        entry, standing = self.ledger.entries[key], self.ledger.standings[key]
        self.ledger.record(self.rounds.divided(entry, standing, result, idle))
        return result

    def _cancel_needless_tasks(self, has_news: bool) -> None:
        for key in {slot[0] for slot in self._running} if has_news else ():
            self.ledger.conclude(key)
            self._queue(key)
        for (key, target, piece), running in self._running.items():
            standing = self.ledger.standings[key]
            is_wanted = piece in standing.pieces.open or isinstance(running.task, Assembly)
            if standing.state != "pending" or target != standing.target or not is_wanted:
                running.cancel()

    def _wind_up(self) -> None:
        """Saves what the running tasks have, also when an error has ended the run."""
        for running in self._running.values():
            running.cancel()
        end, errors = time.monotonic() + GRACE_SECONDS, []
        while self._running:
            try:
                self._record(*self._inbox.get(timeout=max(0, end - time.monotonic())))
            except Empty:
                break
            except AdversaryError as error:
                errors.append(error)
        if errors:
            raise errors[0]

    def _tell_progress(self) -> None:
        if self.progress:
            self.progress(self.ledger.done, len(self.ledger.standings), len(self._running))
