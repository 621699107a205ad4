"""One attempt at one piece of a question: `solve`, from the saved bracket. A task is plain data, and travels."""

import socket
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf

from adversary.campaigns.codec import Keyed
from adversary.campaigns.plugins import Profile
from adversary.campaigns.result import Attempt, Failure, Proof, Result, stub_of
from adversary.plugins.blame import SUSPECT_CALL, PluginHangs
from adversary.plugins.jobs import Runner
from adversary.solving.bracket import Bracket
from adversary.solving.run import solve
from adversary.values.errors import BadInput
from adversary.values.limits import Limits
from adversary.values.steps import Lower, Upper
from adversary.values.verdict import Reason, Undecided
from adversary_solvers.process.child import Worker

HAND_IN_SECONDS = 1.0  # A find waits this long for a better one, so that a quick climb leaves few files.

HandIn = Callable[[Result], None]


@dataclass(frozen=True)
class Task:
    question: Keyed
    target: int
    piece: str
    limits: Limits
    held: tuple[Lower | Upper, ...] = ()  # The saved bracket.
    given: tuple[Lower | Upper, ...] = ()  # What may serve, once it is tested.
    profiles: tuple[Profile, ...] = ()

    def perform(self, worker: Worker, is_canceled: Callable[[], bool], hand_in: HandIn) -> Result:
        """Hands in what it finds on the way. It never raises: a failure is a result too."""
        start, due = time.monotonic(), inf
        bracket = Bracket(replace(self.question, colors=self.target, part=self.piece) if self.piece else self.question)
        for step in self.held:
            bracket.keep(step)

        def hold(_: Bracket) -> None:
            nonlocal due
            due = min(due, time.monotonic() + HAND_IN_SECONDS)

        def tick(_: str = "", is_last: bool = False) -> None:
            nonlocal due
            if due < inf and (is_last or time.monotonic() > due):
                due, news = inf, self._news(bracket, is_sure=not (self.profiles or bracket.is_settled))
                if news.lower or news.upper:
                    hand_in(self._signed(news))

        try:
            bracket.on_better = hold
            result = self._attempt(bracket, Runner(self.limits, tick, worker, is_canceled))
        except Exception as error:
            bracket.upper = None  # It may be what went wrong.
            tick(is_last=True)
            may_be_slow = isinstance(error, PluginHangs) and self.limits.seconds < 2 * SUSPECT_CALL
            result = self.stopped(Reason.TIME, str(error)) if may_be_slow else self.failed(error)
        if result.stop and result.stop.reason in (Reason.MEMORY, Reason.KILLED):  # A retry gets a fresh process.
            over = f"over the memory limit of {self.limits.memory / 2**20:,.0f} MB"
            why = over if result.stop.reason is Reason.MEMORY else "the solver's process died: something killed it"
            result = replace(result, stop=None, failure=Failure(why))
        return self._signed(result, round(time.monotonic() - start, 4))

    def _attempt(self, bracket: Bracket, runner: Runner) -> Result:
        for profile in self.profiles:
            profile.require_files()
        solve(bracket.question, runner, bracket, self.given)
        # The driver can test a witness for itself, but not under which data a bound holds.
        for profile in self.profiles:
            profile.require_files()
        result, stop = self._news(bracket, is_sure=True), None if bracket.is_done else bracket.stop
        if self.piece and bracket.is_refuted:
            return Result(self.question, division=())
        if stop and stop.reason is Reason.SCOPE:
            stop = replace(stop, detail="; ".join(filter(None, [str(stop.scope), stop.detail])))
        elif stop and stop.reason is Reason.GAVE_UP and result.upper and bracket.is_refuted:
            stop = replace(stop, detail="no second engine confirms it") if bracket.lacks_confirmation else None
        return replace(result, stop=stop)

    def _news(self, bracket: Bracket, is_sure: bool) -> Result:
        """What the saved bracket lacks. A bound of the table is news only as the last word."""
        lower, upper = bracket.lower, bracket.upper if is_sure and not self.piece else None
        result = Result(self.question, None if lower in self.held else lower, attempt=Attempt(bracket.aim.colors))
        if upper and upper.certificate:
            is_held = upper in self.held
            return result if is_held else replace(result, upper=stub_of(upper), proof=Proof.of(upper.certificate))
        is_answer = upper and bracket.is_refuted and (upper.is_cited or self.question.command != "prove")
        return replace(result, upper=upper) if is_answer else result

    def _signed(self, result: Result, seconds: float = 0) -> Result:
        attempt = Attempt(max(self.target, result.attempt.target), self.piece, self.limits.seconds, seconds)
        return replace(result, attempt=attempt, provenance=result.provenance._replace(host=socket.gethostname()))

    def stopped(self, reason: Reason, detail: str = "") -> Result:
        return self._signed(Result(self.question, stop=Undecided(self.target, self.question.scope, reason, detail)))

    def failed(self, error: BaseException) -> Result:
        message = (str(error).strip().splitlines() or [repr(error)])[-1]
        return self._signed(Result(self.question, failure=Failure(message, crash=not isinstance(error, BadInput))))
