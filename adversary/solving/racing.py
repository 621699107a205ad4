"""Jobs side by side, each in its own process. The first to end stops the others."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Event, Lock
from typing import Any

from adversary.plugins.jobs import Runner
from adversary.values.limits import Limits
from adversary.values.verdict import Reason
from adversary_solvers.process.child import Job


def race(runner: Runner, jobs: Sequence[tuple[Job, Limits]], receive: Callable[[Any], None]) -> Reason | None:
    """Returns why the first job was cut short, unless another has finished. Only the first hears Ctrl-C."""
    over, lock = Event(), Lock()

    def is_canceled() -> bool:
        return over.is_set() or bool(runner.is_canceled and runner.is_canceled())

    def receive_in_turn(report: object) -> None:
        with lock:
            receive(report)

    def run(number: int) -> Reason | None:
        job, limits = jobs[number]
        own = (
            replace(runner, limits=limits, is_canceled=is_canceled)
            if number == 0
            else Runner(limits, is_canceled=is_canceled)
        )
        reason = None
        try:
            reason = own.run(job, receive_in_turn)
        finally:
            if number == 0 or reason is None:  # The first goes on if another only runs out of memory.
                over.set()
        return reason

    with ThreadPoolExecutor(len(jobs)) as pool:
        others = pool.map(run, range(1, len(jobs)))
        reasons = [run(0), *others]
    return None if None in reasons else reasons[0]
