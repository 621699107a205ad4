"""One attempt at one piece of a question, as it runs on a worker. A task is plain data and needs no file."""

import socket
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from adversary.campaigns.directory import Directory
from adversary.campaigns.pieces import part_of
from adversary.campaigns.results import WHOLE, CertificateFile, Division, Failure, Refutation, Result, Stop
from adversary.campaigns.topics import Topic
from adversary.campaigns.witnesses import is_discovery
from adversary.core.errors import BadInput, CheckFailed
from adversary.core.limits import Limits
from adversary.core.statement import Statement
from adversary.core.verdict import Evidence, Found, Reason, Refuted, Undecided
from adversary.core.witness import Witness
from adversary.formats.certificates import save_certificate
from adversary.jobs import Runner
from adversary.proofs.pivots.branches import assemble, grow_branch
from adversary.searches.parts import PartIsEmpty, answer_part
from adversary.searches.question import Question
from adversary.searches.searching import answer
from adversary_solvers.process.child import Worker

REJECTED = "the checker rejects the assembled certificate"


@dataclass(frozen=True)
class Task(ABC):
    topic: Topic
    target: int
    piece: str
    limits: Limits

    def perform(self, worker: Worker, is_canceled: Callable[[], bool]) -> Result:
        """Never raises: a failure is a result too."""

        def watch(_: str) -> None:
            if is_canceled():
                raise KeyboardInterrupt  # A runner answers this by ending its process.

        start = time.monotonic()
        try:
            result = self._attempt(Runner(self.limits, watch, worker))
        except KeyboardInterrupt:
            result = self.blank(stop=Stop(Reason.INTERRUPT))
        except Exception as error:
            result = self.failed(error)
        if result.stop and result.stop.reason is Reason.MEMORY:
            # A warm process may hold memory from earlier work, so a retry can succeed.
            failure = Failure(f"over the memory limit of {self.limits.memory / 2**20:,.0f} MB")
            result = replace(result, stop=None, failure=failure)
        return replace(result, seconds=round(time.monotonic() - start, 4), host=socket.gethostname())

    def blank(self, stop: Stop | None = None) -> Result:
        return Result(self.topic, stop=stop, target=self.target, piece=self.piece, limit=self.limits.seconds)

    def failed(self, error: BaseException) -> Result:
        message = (str(error).strip().splitlines() or [repr(error)])[-1]
        return replace(self.blank(), failure=Failure(message, crash=not isinstance(error, BadInput)))

    @abstractmethod
    def _attempt(self, runner: Runner) -> Result: ...


@dataclass(frozen=True)
class Search(Task):
    question: Question

    def _attempt(self, runner: Runner) -> Result:
        if self.piece == WHOLE:
            verdict = answer(self.question, runner, None if self.question.colors else self._stop_at_a_discovery)
        elif isinstance(outcome := answer_part(self.question, part_of(self.piece), runner), PartIsEmpty):
            return replace(self.blank(), division=Division(()))
        else:
            verdict = outcome
        result = replace(self.blank(), witness=verdict.witness if isinstance(verdict, Found) else None)
        negative = verdict.next if isinstance(verdict, Found) else verdict
        return self._with_negative(result, negative) if negative else result

    def _stop_at_a_discovery(self, witness: Witness) -> None:
        """A maximization hands in a discovery at once, and goes on as the question of one color more."""
        if is_discovery(witness, self.topic):
            raise KeyboardInterrupt

    def _with_negative(self, result: Result, negative: Refuted | Undecided) -> Result:
        result = replace(result, target=max(self.target, negative.colors))
        if isinstance(negative, Undecided):
            exhausted = str(negative.scope) if negative.reason is Reason.SCOPE else ""
            return replace(result, stop=Stop(negative.reason, "; ".join(filter(None, [exhausted, negative.detail]))))
        result = replace(result, refutation=Refutation(negative.colors, negative.evidence, negative.source))
        if self.question.confirm and negative.evidence is Evidence.SOLVER:
            return replace(result, stop=Stop(Reason.INTERRUPT if negative.interrupted else Reason.TIME))
        return result


@dataclass(frozen=True)
class Growth(Task):
    statement: Statement

    def _attempt(self, runner: Runner) -> Result:
        grown = grow_branch(self.statement, self.piece, runner)
        if isinstance(grown, Witness):
            return replace(self.blank(), witness=grown)
        if isinstance(grown, Reason):
            return self.blank(Stop(grown, "pivot trees cannot prove it" if grown is Reason.SCOPE else ""))
        return replace(self.blank(), division=Division(tuple(grown.open), grown.tree))


@dataclass(frozen=True)
class Assembly(Task):
    """Grafts the branches and checks the whole exactly. It never leaves the driver's machine."""

    statement: Statement
    trees: Mapping[str, str]
    directory: Path

    def _attempt(self, runner: Runner) -> Result:
        written: list[CertificateFile] = []
        try:
            reason = runner.run(self._write, written.append)
        except CheckFailed as error:
            return replace(self.blank(), failure=Failure(f"{REJECTED}: {error}", crash=True))
        return replace(self.blank(), certificate=written[0]) if written else self.blank(Stop(reason or Reason.TIME))

    def _write(self, report: Callable[[CertificateFile], None]) -> None:
        directory, certificate = Directory(self.directory), assemble(self.statement, self.trees)
        path = save_certificate(certificate, directory.folder("certificates") / f"{self.topic.key}.json.xz")
        report(directory.fingerprinted(str(path.relative_to(self.directory))))
