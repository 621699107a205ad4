"""`campaign run`: checks the plan, takes the directory, and drives the work."""

import logging
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any

from adversary.campaigns.plan import read_plan
from adversary.campaigns.run.driver import Driver, Tally
from adversary.campaigns.run.executors import Executor, LocalExecutor
from adversary.campaigns.run.plugins import passes, profiles_of
from adversary.campaigns.run.recorder import Recorder
from adversary.campaigns.run.rounds import Rounds
from adversary.campaigns.status import Status
from adversary.campaigns.store.directory import Directory
from adversary.campaigns.words import duration
from adversary.values.errors import BadInput
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary_solvers.process.child import Worker
from adversary_solvers.process.signals import ENDING

log = logging.getLogger(__package__)


def run_campaign(
    plan: str | Path | Mapping[str, Any],
    dir: str | Path,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Tally | None = None,
    *,
    time_limit: float | str | None = None,
    memory_limit: int | str = DEFAULT_MEMORY,
) -> Status:
    """Works through the plan within its budget, on all cores unless `workers` says fewer. Calling it again resumes.

    The plan is a TOML file, or a dict of the same shape. `time_limit` replaces its budget, and `memory_limit` is for
    each question that names none. Ctrl-C ends the run early, with `interrupted` set.
    It reports to the logger `adversary.campaigns`.
    """
    limits = Limits.parse(
        DEFAULT_TIME if time_limit is None else time_limit, memory_limit, 1 if workers is None else workers
    )
    start, checked, directory = time.monotonic(), read_plan(plan, memory_limit), Directory.at(dir)
    budget = checked.budget if time_limit is None else limits.seconds
    with ExitStack() as stack:
        checker = stack.enter_context(Worker())
        profiles = profiles_of((entry.question for entry in checked.asked), checker)
        executor = stack.enter_context(closing(_executor(workers, scheduler)))
        stack.enter_context(directory.locked())
        entries = checked.entries(
            cache(lambda s: profiles[s].fingerprint(directory) if s in profiles else s.fingerprint())
        )
        for entry in entries.values():
            for out in entry.outs:
                entry.question.require_out(out)
        recorder = Recorder(entries, directory, partial(passes, checker))
        directory.write_questions(entry.question for entry in entries.values())
        is_interrupted = stack.enter_context(_deferred_signals())
        log.info("%d questions, %d done before; budget %s", len(entries), recorder.done, duration(budget))

        def is_over() -> bool:
            return is_interrupted() or time.monotonic() > start + budget

        rounds = Rounds(budget, checked.first_round)
        Driver(recorder, rounds, checked.retries, profiles, executor, checker, is_over, progress).run()
        return Status(tuple(recorder.records.values()), interrupted=is_interrupted())


def _executor(workers: int | None, scheduler: str | None) -> Executor:
    if scheduler is None:
        return LocalExecutor(workers or _cores())
    try:
        from adversary.campaigns.run.cluster import DaskExecutor
    except ModuleNotFoundError as error:
        raise BadInput('a scheduler needs Dask; in a clone of adversary, run pip install ".[cluster]"') from error
    return DaskExecutor(scheduler, workers)


def _cores() -> int:
    """A batch system allows fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _deferred_signals() -> Iterator[Callable[[], bool]]:
    """An exception could strike between receiving a result and saving it. So a signal only leaves a note."""
    heard: list[int] = []
    numbers = ENDING if threading.current_thread() is threading.main_thread() else ()
    wanted = (n for n in numbers if n != signal.SIGHUP or signal.getsignal(n) != signal.SIG_IGN)  # As under nohup.
    before = {number: signal.signal(number, lambda number, _: heard.append(number)) for number in wanted}
    try:
        yield lambda: bool(heard)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
