"""One attempt at one piece of a question, as it runs on a worker. A task is plain data."""

import socket
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf

from adversary.campaigns.kinds.question import CampaignQuestion
from adversary.campaigns.kinds.record import HandIn, Work
from adversary.campaigns.run.plugins import Profile
from adversary.campaigns.store.result import Attempt, Failure, Result
from adversary.plugins.blame import SUSPECT_CALL, PluginHangs
from adversary.plugins.jobs import Runner
from adversary.values.errors import BadInput
from adversary.values.limits import Limits
from adversary.values.verdict import Reason, Undecided
from adversary_solvers.process.child import Worker

HAND_IN_SECONDS = 1.0  # A find waits this long for a better one, so that a quick climb leaves few files.


@dataclass(frozen=True)
class Task:
    question: CampaignQuestion
    target: int
    piece: str
    limits: Limits
    work: Work
    profiles: tuple[Profile, ...] = ()

    def perform(self, worker: Worker, is_canceled: Callable[[], bool], hand_in: HandIn) -> Result:
        """Hands in what it finds on the way. It never raises: a failure is a result too."""
        start, due, latest = time.monotonic(), inf, self.stopped(Reason.INTERRUPT)

        def hold(result: Result) -> None:
            nonlocal due, latest
            sure = replace(result, proof=None) if self.profiles else result  # Only the end tests the plug-ins here.
            if sure.has_news:
                due, latest = min(due, time.monotonic() + HAND_IN_SECONDS), sure

        def tick(_: str) -> None:
            nonlocal due
            if time.monotonic() > due:
                due = inf
                hand_in(self._signed(latest))

        try:
            result = self._attempt(Runner(self.limits, tick, worker, is_canceled), worker, hold)
        except Exception as error:
            if due < inf:
                hand_in(self._signed(latest))
            may_be_slow = isinstance(error, PluginHangs) and self.limits.seconds < 2 * SUSPECT_CALL
            result = self.stopped(Reason.TIME, str(error)) if may_be_slow else self.failed(error)
        return self._signed(result, round(time.monotonic() - start, 4))

    def _attempt(self, runner: Runner, worker: Worker, hold: HandIn) -> Result:
        for profile in self.profiles:
            profile.require_files()
        result = self.work(runner, hold)
        reason = result.stop and result.stop.reason
        # The driver can test a witness for itself, but not what was denied, nor under which plug-in.
        for profile in self.profiles if result.refutation or result.proof or reason is Reason.SCOPE else ():
            profile.require_files()
            profile.require_behavior(worker)
        causes = {  # A warm process may hold memory from earlier work, so a retry can succeed.
            Reason.MEMORY: f"over the memory limit of {self.limits.memory / 2**20:,.0f} MB",
            Reason.KILLED: "the solver's process died: something killed it",
        }
        return replace(result, stop=None, failure=Failure(causes[reason])) if reason in causes else result

    def _signed(self, result: Result, seconds: float = 0) -> Result:
        attempt = Attempt(max(self.target, result.attempt.target), self.piece, self.limits.seconds, seconds)
        return replace(result, attempt=attempt, provenance=result.provenance._replace(host=socket.gethostname()))

    def stopped(self, reason: Reason, detail: str = "") -> Result:
        return self._signed(Result(self.question, stop=Undecided(self.target, self.question.scope, reason, detail)))

    def failed(self, error: BaseException) -> Result:
        message = (str(error).strip().splitlines() or [repr(error)])[-1]
        return self._signed(Result(self.question, failure=Failure(message, crash=not isinstance(error, BadInput))))
