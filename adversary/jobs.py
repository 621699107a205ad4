"""Runs a solve in a child process, within its limits."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Any

from adversary.core.errors import AdversaryError, InternalError
from adversary.core.limits import Limits
from adversary.core.verdict import Reason
from adversary_solvers.process.child import Job, JobFailed, Stopped, Worker

Progress = Callable[[str], None]


@dataclass(frozen=True)
class Runner:
    limits: Limits
    progress: Progress | None = None  # Called many times a second with what the job is doing.
    worker: Worker | None = None  # A warm one. Without it, each job starts and ends its own.

    def run(self, job: Job, receive: Callable[[Any], None]) -> Reason | None:
        """Passes on what the job reports, strings as progress. Returns why it was cut short, if it was."""
        doing = "starting"
        try:
            with ExitStack() as stack:
                worker = self.worker or stack.enter_context(Worker())
                for report in stack.enter_context(closing(worker.run(job, self.limits.seconds, self.limits.memory))):
                    if isinstance(report, str):
                        doing = report
                    elif report is not None:
                        receive(report)
                    if self.progress:
                        self.progress(doing)
        except Stopped as stop:
            return Reason(stop.reason)
        except KeyboardInterrupt:
            return Reason.INTERRUPT
        except JobFailed as failure:
            if isinstance(failure.error, AdversaryError):
                raise failure.error from None
            raise InternalError(str(failure)) from None
        return None
