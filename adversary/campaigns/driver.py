"""The loop of a run: hands tasks to an executor, and records what comes back."""

import heapq
import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from math import inf
from queue import Empty, SimpleQueue

from adversary.campaigns.executors import Cancel, Executor
from adversary.campaigns.plugins import Profile
from adversary.campaigns.recorder import Recorder
from adversary.campaigns.result import WHOLE, Result
from adversary.campaigns.rounds import Rounds
from adversary.campaigns.task import Task
from adversary.files.certificates import read_certificate
from adversary.plugins.spec import Spec
from adversary.values.errors import AdversaryError, CheckFailed
from adversary.values.limits import Limits
from adversary.values.steps import Lower, Upper

POLL_SECONDS = 0.1
GRACE_SECONDS = 10.0  # For a cluster's tasks to hand in what they have, once the run is over.

Tally = Callable[[int, int, int], None]  # The questions that are done, all questions, and the running tasks.


class Agenda:
    """Whose turn it is: always that of the question that has had the least time. At a tie, the plan's order decides."""

    def __init__(self, keys: Iterable[str]) -> None:
        self._places = {key: place for place, key in enumerate(keys)}
        self._seconds: dict[str, float] = {}
        self._heap: list[tuple[float, int, str]] = []

    def __bool__(self) -> bool:
        return bool(self._seconds)

    def put(self, key: str, seconds: float) -> None:
        """Replaces the question's earlier turn."""
        self._seconds[key] = seconds
        heapq.heappush(self._heap, (seconds, self._places[key], key))

    def take(self) -> str | None:
        while self._heap:
            seconds, _, key = heapq.heappop(self._heap)
            if self._seconds.get(key) == seconds:
                del self._seconds[key]
                return key
        return None


@dataclass(eq=False)
class Running:
    task: Task
    cancel: Cancel = lambda: None
    is_canceled: bool = False

    def stop(self) -> None:
        if not self.is_canceled:
            self.is_canceled = True
            self.cancel()


@dataclass
class Driver:
    recorder: Recorder
    rounds: Rounds
    retries: int
    profiles: Mapping[Spec, Profile]
    executor: Executor
    is_over: Callable[[], bool]  # By the budget, or by a signal.
    progress: Tally | None
    _cores: int = 1  # As last counted.
    _give_up_at: float = inf
    _running: list[Running] = field(default_factory=list)
    _failures: Counter[tuple[str, int, str]] = field(default_factory=Counter)  # By key, target and piece.
    _inbox: SimpleQueue[tuple[Running, Result, bool]] = field(default_factory=SimpleQueue)  # True if it is the last.

    def __post_init__(self) -> None:
        self._records = self.recorder.records
        self._agenda = Agenda(self._records)

    def run(self) -> None:
        for key in self._records:
            self._queue(key)
        try:
            while not self.is_over() and (self._start_tasks() or self._running):
                self._receive()
                self._cores = self.executor.cores()  # A cluster's workers come and go.
        finally:
            self._wind_up()
        for key in self._records:
            if not self.is_over():
                self.recorder.conclude(key)

    def _tasks_of(self, key: str) -> list[Task]:
        return [running.task for running in self._running if running.task.question.key == key]

    def _queue(self, key: str) -> None:
        if (record := self._records[key]).wants_work:
            self._agenda.put(key, record.seconds + sum(task.limits.seconds for task in self._tasks_of(key)))

    def _start_tasks(self) -> bool:
        """Returns whether a question is waiting for a core."""
        while not self.is_over() and (key := self._agenda.take()):
            implied = self.recorder.conclude(key)
            self._tell_progress()
            if task := self._next_task(key, implied):
                if has_room := task.limits.workers <= self._idle_cores():
                    self._start(task)
                self._queue(key)
                if not has_room:
                    return True
        return False

    def _idle_cores(self) -> int:
        return self._cores - sum(running.task.limits.workers for running in self._running)

    def _next_task(self, key: str, implied: Sequence[Lower]) -> Task | None:
        record, limits = self._records[key], self.recorder.entries[key].limits
        running = {task.piece for task in self._tasks_of(key) if task.piece == WHOLE or task.target == record.target}
        piece = next((piece for piece in record.pieces.open if piece not in running), None)
        if piece is None or not record.wants_work:
            return None
        self._cores = self.executor.cores()
        is_alone = not self._agenda and record.pieces.too_short[WHOLE] > 0
        if is_alone and piece == WHOLE and self._cores > 1 and record.pieces.can_split(record.question, record.target):
            is_alone = False  # It should come back soon, in case a core has become free for its parts.
        if not (seconds := self.rounds.seconds(record.pieces, limits, piece, is_alone)):
            return None
        # What is not worth splitting takes a second core if nobody waits for it, and that core's share of memory.
        may_spread = is_alone and piece == WHOLE and self.executor.is_local
        shares = 2 if may_spread and limits.workers == 1 < self._idle_cores() else 1
        limits = Limits(seconds, limits.memory * shares, max(1, min(limits.workers * shares, self._cores)))
        bracket, profiles = record.bracket, tuple(self.profiles[spec] for spec in record.question.plugins)
        # A second engine can confirm only what the first has just refuted.
        sides = bracket.lower, None if bracket.lacks_confirmation else bracket.upper
        held = tuple(side for side in sides if side and not piece)
        given = () if piece else (*implied, *self.recorder.entries[key].start, *self._doubted(record.outdated[-2:]))
        return Task(record.question, record.target, piece, limits, held, given, profiles)

    def _doubted(self, results: Iterable[Result]) -> Iterable[Lower | Upper]:
        """What no longer counts may pass its tests anew."""
        for result in results:
            yield from filter(None, [result.lower])
            if result.proof:
                yield Upper.of(read_certificate(self.recorder.directory.path / result.proof.file))

    def _start(self, task: Task) -> None:
        running, put = Running(task), self._inbox.put
        hand_in, finish = (lambda r: put((running, r, False))), (lambda r: put((running, r, True)))
        running.cancel = self.executor.start(task, hand_in, finish)
        self._running.append(running)

    def _receive(self) -> None:
        with suppress(Empty):
            result = self._record(*self._inbox.get(timeout=POLL_SECONDS))
            self._queue(result.question.key)
            self._cancel_needless_tasks(bool(result.lower or result.upper))
        self._tell_progress()

    def _record(self, running: Running, result: Result, is_last: bool) -> Result:
        task, key = running.task, running.task.question.key
        if is_last:
            self._running.remove(running)
        result = self._vetted(task, result)
        if failure := result.failure:
            self._failures[where := (key, task.target, task.piece)] += 1
            result = replace(result, failure=failure._replace(final=self._failures[where] > self.retries))
        idle = 0 if self._agenda else max(0, self._idle_cores() // task.limits.workers - 1)
        pieces, limits = self._records[key].pieces_by_target[result.attempt.target], self.recorder.entries[key].limits
        self.recorder.record(self.rounds.divided(pieces, limits, result, idle))
        return result

    def _vetted(self, task: Task, result: Result) -> Result:
        try:
            if (result.question.key, result.attempt.piece) != (task.question.key, task.piece):
                raise CheckFailed("a worker answered another question")
            self.recorder.vet(result := replace(result, question=task.question), self.executor.is_local)
        except AdversaryError as error:
            return task.failed(error)
        return result

    def _cancel_needless_tasks(self, has_news: bool) -> None:
        for key in {running.task.question.key for running in self._running} if has_news else ():
            self.recorder.conclude(key)
            self._queue(key)
        for running in self._running:
            task, record = running.task, self._records[running.task.question.key]
            is_wanted = task.piece in record.pieces.open and (task.piece == WHOLE or task.target == record.target)
            if not (record.wants_work and is_wanted):
                running.stop()

    def _has_given_up(self) -> bool:
        """On tasks elsewhere. Those on this machine always end."""
        if self.is_over():
            self._give_up_at = min(self._give_up_at, time.monotonic() + GRACE_SECONDS)
        return not self.executor.is_local and time.monotonic() > self._give_up_at

    def _wind_up(self) -> None:
        """Saves what the running tasks have, also when an error has ended the run."""
        for running in self._running:
            running.stop()
        self._give_up_at, errors = time.monotonic() + GRACE_SECONDS, []
        while self._running and (not self._inbox.empty() or not self._has_given_up()):
            try:
                with suppress(Empty):
                    self._record(*self._inbox.get(timeout=POLL_SECONDS))
            except AdversaryError as error:
                errors.append(error)
        if errors:
            raise errors[0]

    def _tell_progress(self) -> None:
        if self.progress:
            self.progress(self.recorder.done, len(self._records), len(self._running))
