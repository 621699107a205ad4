"""`falsify`: looks for a small instance on which a claim fails. It finds one or stays undecided."""

import os
import pickle
import shlex
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from typing import Any, ClassVar, NamedTuple

from adversary.claims.auditing import audit
from adversary.claims.catalog import CLAIMS, claim_named
from adversary.claims.choices import TIES
from adversary.claims.claim import Claim
from adversary.claims.falsification.cases import InCase
from adversary.claims.falsification.counterexamples import Failure, Falsifier
from adversary.claims.reading import DEFAULT_READING, Reading
from adversary.claims.rows import Rows
from adversary.core.errors import BadInput, InternalError, PluginError
from adversary.core.family import FAMILIES
from adversary.core.files import require_writable
from adversary.core.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.core.numbers import whole
from adversary.core.scope import Scope
from adversary.core.verdict import Reason
from adversary.core.witness import Witness
from adversary.formats.saving import save
from adversary.formats.witness.witness_json import witness_document
from adversary.jobs import Progress, Runner
from adversary.plugins.blame import blamed
from adversary.verifier.report import accept
from adversary_solvers.process.child import Worker

MAX_OMEGA = 20  # The model of the rows grows with the cube of omega.


@dataclass(frozen=True)
class Counterexample:
    """`audit(witness, claim, focus=focus, rows=rows, ties=ties)`, in the same reading, shows the claim failing."""

    verdict: ClassVar[str] = "found"
    claim: str
    statement: str
    witness: Witness
    focus: int
    rows: Rows | None  # None if the default rows show the failure.
    ties: str
    sides: str
    reading: Reading
    interrupted: bool = False

    def audit_options(self) -> list[str]:
        """What `adversary audit FILE` needs to show just this failure."""
        rows = self.rows and ",".join(map(str, self.rows))
        given = {"claim": self.claim, "arrival": self.focus + 1, "rows": rows, "ties": self.ties, **vars(self.reading)}
        defaults = {"rows": None, "ties": TIES[0], **vars(DEFAULT_READING)}
        return [w for key, value in given.items() if defaults.get(key) != value for w in (f"--{key}", str(value))]

    def document(self) -> dict[str, Any]:
        where = {"focus": self.focus, "rows": self.rows and list(self.rows), "ties": self.ties, "sides": self.sides}
        found = {"verdict": self.verdict, "claim": self.claim, "witness": witness_document(self.witness)}
        return found | where | vars(self.reading)


@dataclass(frozen=True)
class NoneFound:
    """It says nothing of whether the claim is true."""

    verdict: ClassVar[str] = "undecided"
    claim: str
    reason: Reason
    detail: str = ""

    @property
    def interrupted(self) -> bool:
        return self.reason is Reason.INTERRUPT

    def document(self) -> dict[str, Any]:
        why = {"reason": str(self.reason), "detail": self.detail}
        return {"verdict": self.verdict, "claim": self.claim, "witness": None, **why}


def falsify(
    claim: str | Claim,
    omega: int,
    *,
    alpha: str = DEFAULT_READING.alpha,
    delta: str = DEFAULT_READING.delta,
    seed: int = 0,
    time_limit: float | str = DEFAULT_TIME,
    memory_limit: int | str = DEFAULT_MEMORY,
    workers: int = 1,
    out: str | Path | None = None,
    progress: Progress | None = None,
) -> Counterexample | NoneFound:
    """A small instance, with at most `omega` intervals through a point, on which the claim fails.

    Several workers try the seeds from `seed` on, side by side.

    >>> found = falsify("general-7w3", omega=2)
    >>> found.verdict, found.sides
    ('found', '4 > 3')
    """
    if whole("omega", omega) > MAX_OMEGA:
        raise BadInput(f"omega {omega} is past the limit of {MAX_OMEGA} for a model of the rows")
    limits = Limits.parse(time_limit, memory_limit, workers)
    count = min(workers, os.cpu_count() or 1)
    share = Limits(limits.seconds, limits.memory // count)
    first = _Job(*_packed(claim), omega, Reading(alpha, delta), whole("seed", seed, least=0), share)
    if out is not None:
        require_writable(out)
    job, reports, reason = _race([replace(first, seed=seed + n) for n in range(count)], progress)
    last = reports[-1] if reports else NoneFound(job.name, reason or Reason.TIME)
    if isinstance(last, NoneFound):
        return last
    found = _verified(last, job, interrupted=reason is Reason.INTERRUPT)
    if out is not None:
        save(found.witness, out)
    return found


@dataclass(frozen=True)
class _Job:
    name: str  # A slug or file.py:NAME, or the slug of the pickled claim.
    pickled: bytes
    omega: int
    reading: Reading
    seed: int
    limits: Limits

    def run(self, report: Callable[[Failure | NoneFound | str], None]) -> None:
        claim = self._load()
        if obstacle := InCase(claim.case).obstacle(self.omega, Scope(FAMILIES["mixed"], "real")):
            report(NoneFound(self.name, Reason.SCOPE, obstacle))
        else:
            Falsifier(claim, self.omega, self.reading, self.limits.memory, Random(self.seed), report).run()

    def _load(self) -> Claim:
        if not self.pickled:
            return claim_named(self.name)
        with blamed(self.name):
            return claim_named(pickle.loads(self.pickled))

    def command(self) -> str:
        options = {"claim": self.name, "omega": self.omega, **vars(self.reading), "seed": self.seed}
        return shlex.join(["adversary", "falsify", *(w for key in options for w in (f"--{key}", str(options[key])))])


class _Ending(NamedTuple):
    job: _Job
    reports: list[Failure | NoneFound]
    reason: Reason | None


def _race(jobs: list[_Job], progress: Progress | None) -> _Ending:
    """Each job has its own process, and the first to end stops the others. Ctrl-C reaches the first job."""
    workers = [Worker() for _ in jobs]

    def run(job: _Job, worker: Worker, progress: Progress | None = None) -> _Ending:
        reports: list[Failure | NoneFound] = []
        try:
            with worker:
                return _Ending(job, reports, Runner(job.limits, progress, worker).run(job.run, reports.append))
        finally:
            for each in workers:
                each.interrupt()

    with ThreadPoolExecutor(len(jobs)) as pool:
        others = pool.map(run, jobs[1:], workers[1:])
        endings = [run(jobs[0], workers[0], progress), *others]
    # An interrupt was the user's only if no job ended for a reason of its own.
    reason = min((e.reason for e in endings), key=lambda reason: (reason is not None, reason is Reason.INTERRUPT))
    return min(endings, key=lambda e: (not e.reports, e.reason is not None))._replace(reason=reason)


def _packed(claim: str | Claim) -> tuple[str, bytes]:
    """Runs none of the user's code."""
    if isinstance(claim, str):
        return claim, b""
    import cloudpickle  # It carries a lambda that was written in a notebook.

    claim = claim_named(claim)
    try:
        return claim.slug, cloudpickle.dumps(claim)
    except (TypeError, pickle.PicklingError) as error:
        raise PluginError(f"the claim {claim.slug} cannot be sent to the solver's process: {error}") from error


def _verified(failure: Failure, job: _Job, interrupted: bool) -> Counterexample:
    """A built-in claim is audited once more here. A user's runs only in the child, where the limits hold."""
    statement, instance, focus, rows, ties, sides = failure
    witness = accept(instance, omega=job.omega, colors=1, provenance={"command": job.command(), "seed": job.seed})
    is_built_in = not job.pickled and job.name in CLAIMS
    if is_built_in and not audit(witness, job.name, focus=focus, rows=rows, ties=ties, **vars(job.reading)).failed:
        raise InternalError(f"the audit rejects a proposed counterexample to {job.name}: {instance}")
    found = Counterexample(job.name, statement, witness, focus, rows, ties, sides, job.reading, interrupted)
    note = f"{job.name} fails, with {sides}. To see it: adversary audit FILE {shlex.join(found.audit_options())}"
    return replace(found, witness=replace(witness, note=note))
