"""`campaign run`: checks the plan, takes the directory, and drives the work."""

import logging
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path

from adversary.campaigns.directory import Directory
from adversary.campaigns.driver import Driver, Tally
from adversary.campaigns.executors import Executor, LocalExecutor
from adversary.campaigns.ledger import Ledger
from adversary.campaigns.plan import read_plan
from adversary.campaigns.rounds import Rounds
from adversary.campaigns.status import Status
from adversary.campaigns.vetting import require_loadable
from adversary.campaigns.words import duration
from adversary.core.errors import BadInput
from adversary.core.files import require_writable
from adversary.core.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary_solvers.process.child import Worker

log = logging.getLogger(__package__)


def run_campaign(
    plan: str | Path,
    dir: str | Path,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Tally | None = None,
    *,
    time_limit: float | str | None = None,
    memory_limit: int | str = DEFAULT_MEMORY,
) -> Status:
    """Works through the plan within its budget, on all cores unless `workers` says fewer. Calling it again resumes.

    `time_limit` replaces the budget, and `memory_limit` is for each question that names none.
    Ctrl-C ends it early, with `interrupted` set. It reports to the logger `adversary.campaigns`.
    """
    limits = Limits.parse(
        DEFAULT_TIME if time_limit is None else time_limit, memory_limit, 1 if workers is None else workers
    )
    start, checked = time.monotonic(), read_plan(plan, memory_limit)
    if time_limit is not None:
        checked = replace(checked, budget=limits.seconds)
    directory = Directory(Path(dir))
    with ExitStack() as stack:
        checker = stack.enter_context(Worker())
        require_loadable(checked.entries, checker)
        executor = stack.enter_context(closing(_executor(workers, scheduler)))
        home = stack.enter_context(closing(LocalExecutor(1)))
        stack.enter_context(directory.locked())
        for entry in checked.entries:
            for out in entry.outs:
                require_writable(out)
        ledger = Ledger(checked, directory)
        directory.write_topics(entry.topic for entry in checked.entries)
        is_interrupted = stack.enter_context(_deferred_signals())
        log.info("%d questions, %d done before; budget %s", len(checked.entries), ledger.done, duration(checked.budget))
        rounds = Rounds(checked, directory.path.absolute())
        Driver(ledger, rounds, executor, home, checker, start + checked.budget, is_interrupted, progress).run()
        return Status(tuple(ledger.standings.values()), interrupted=is_interrupted())


def _executor(workers: int | None, scheduler: str | None) -> Executor:
    if scheduler is None:
        return LocalExecutor(workers or _cores())
    try:
        from adversary.campaigns.cluster import DaskExecutor
    except ModuleNotFoundError as error:
        raise BadInput("a scheduler needs Dask; install adversary with its extra, adversary[cluster]") from error
    return DaskExecutor(scheduler, workers)


def _cores() -> int:
    """A batch system allows fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _deferred_signals() -> Iterator[Callable[[], bool]]:
    """An exception could strike between receiving a result and saving it. So a signal only leaves a note."""
    heard: list[int] = []
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, lambda number, _: heard.append(number)) for number in numbers}
    try:
        yield lambda: bool(heard)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
