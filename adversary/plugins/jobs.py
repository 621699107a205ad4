"""Runs a solve in a child process, within its limits."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from threading import current_thread, main_thread
from typing import Any, TypeVar

from adversary.values.errors import AdversaryError, InternalError, PluginError
from adversary.values.limits import Limits
from adversary.values.verdict import Reason
from adversary_solvers.process.child import Job, JobExited, JobFailed, Stopped, Worker
from adversary_solvers.process.signals import is_signaled, signals_held

Answer = TypeVar("Answer")
Progress = Callable[[str], None]


def _call(function: Callable[[], object], report: Callable[[object], None]) -> None:
    report((function(),))


@dataclass(frozen=True)
class Runner:
    limits: Limits
    progress: Progress | None = None  # Called many times a second with what the job is doing.
    worker: Worker | None = None  # A warm one. Without it, each job starts and ends its own.
    is_canceled: Callable[[], bool] | None = None  # Asked after every report. True ends the job as Ctrl-C does.
    runs_plugins: bool = True

    def run(self, job: Job, receive: Callable[[Any], None]) -> Reason | None:
        """Passes on what the job reports, strings as progress. Returns why it was cut short, if it was.

        Whatever cuts it short, `receive` is given every report that was sent, and is left to finish with each.
        """
        try:
            with signals_held():
                self._relay(job, receive)
                return Reason.INTERRUPT if is_signaled() else None
        except Stopped as stop:
            return Reason[stop.reason.upper()]
        except KeyboardInterrupt:
            return Reason.INTERRUPT
        except JobExited as failure:
            raise PluginError(f"{failure}; a plug-in must return or raise, and not call os._exit") from None
        except JobFailed as failure:
            if isinstance(failure.error, AdversaryError):
                raise failure.error from None
            raise InternalError(str(failure)) from None

    def call(self, function: Callable[[], Answer], what: str) -> Answer:
        """Calls a function that runs a user's code. `what` names that code, should it give no answer."""
        answers: list[tuple[Answer]] = []
        reason = self.run(partial(_call, function), answers.append)
        if reason is Reason.KILLED and not answers:  # A batch system's signal to every process may strike it first.
            reason = self.run(partial(_call, function), answers.append)
        if answers:
            return answers[0][0]
        if reason is Reason.INTERRUPT and current_thread() is main_thread():
            raise KeyboardInterrupt
        raise PluginError(f"{what} gave no answer within the limits ({reason})")

    def _relay(self, job: Job, receive: Callable[[Any], None]) -> None:
        doing = "starting"
        with ExitStack() as stack:
            worker = self.worker or stack.enter_context(Worker(may_be_copy=not self.runs_plugins))
            reports = worker.run(job, self.limits.seconds, self.limits.memory, self.is_canceled)
            for report in stack.enter_context(closing(reports)):
                if isinstance(report, str):
                    doing = report
                elif report is not None:
                    receive(report)
                if self.progress:
                    self.progress(doing)
