"""`campaign run`: checks the plan, takes the directory, and drives the work."""

import logging
import time
from collections.abc import Mapping
from contextlib import ExitStack, closing
from functools import cache
from pathlib import Path
from typing import Any

from adversary.campaigns.directory import Directory, with_stale
from adversary.campaigns.driver import Driver, Tally
from adversary.campaigns.executors import Executor, LocalExecutor
from adversary.campaigns.plan import read_plan
from adversary.campaigns.plugins import profiles_of, stale_sides
from adversary.campaigns.recorder import Recorder
from adversary.campaigns.result import duration
from adversary.campaigns.rounds import Rounds
from adversary.campaigns.status import Status
from adversary.commands.ratio import ratio_files
from adversary.files.writing import require_writable
from adversary.values.errors import BadInput
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits, usable_cores
from adversary_solvers.process.child import Worker
from adversary_solvers.process.signals import is_signaled, signals_held

log = logging.getLogger(__package__)


def run_campaign(
    plan: str | Path | Mapping[str, Any],
    dir: str | Path,
    workers: int | None = None,
    scheduler: Any = None,
    progress: Tally | None = None,
    *,
    time_limit: float | str | None = None,
    memory_limit: int | str = DEFAULT_MEMORY,
) -> Status:
    """Works through the plan within its budget, on all cores unless `workers` says fewer. Calling it again resumes.

    The plan is a TOML file, or a dict of the same shape. `time_limit` replaces its budget, and `memory_limit` is for
    each question that names none. Ctrl-C ends the run early, with `interrupted` set.
    `scheduler` is a Dask address, cluster or client. It reports to the logger `adversary.campaigns`.
    """
    seconds = DEFAULT_TIME if time_limit is None else time_limit
    limits = Limits.parse(seconds, memory_limit, 1 if workers is None else workers)
    start, checked, directory = time.monotonic(), read_plan(plan, memory_limit), Directory.at(dir)
    budget = checked.budget if time_limit is None else limits.seconds
    with ExitStack() as stack:
        checker = stack.enter_context(Worker())
        profiles = profiles_of((entry.question for entry in checked.asked), checker)
        executor = stack.enter_context(closing(_executor(workers, scheduler)))
        stack.enter_context(directory.locked())
        fingerprint = cache(lambda spec: profiles[spec].fingerprint() if spec in profiles else spec.fingerprint())
        entries = checked.entries(fingerprint)
        for entry in entries.values():
            for out in entry.outs:
                (ratio_files if entry.question.command == "ratio" else require_writable)(out)
        questions, results = [entry.question for entry in entries.values()], directory.results()
        specs = {fingerprint(spec): spec for each in questions for spec in (*each.constraints, each.algorithm) if spec}
        stale = stale_sides(results, specs, checker)
        recorder = Recorder(entries, directory, with_stale(results, stale), checker)
        directory.write_questions(questions, stale)
        stack.enter_context(signals_held())  # An exception could strike between receiving a result and saving it.
        log.info("%d questions, %d done before; budget %s", len(entries), recorder.done, duration(budget))

        def is_over() -> bool:
            return is_signaled() or time.monotonic() > start + budget

        rounds = Rounds(budget, checked.first_round)
        Driver(recorder, rounds, checked.retries, profiles, executor, is_over, progress).run()
        return Status(tuple(recorder.finish()), interrupted=is_signaled())


def _executor(workers: int | None, scheduler: Any) -> Executor:
    if scheduler is None:
        return LocalExecutor(workers or usable_cores())
    try:
        from adversary.campaigns.cluster import DaskExecutor
    except ModuleNotFoundError as error:
        raise BadInput('a scheduler needs Dask; in a clone of adversary, run pip install ".[cluster]"') from error
    return DaskExecutor(scheduler, workers)
