"""`falsify`: looks for a small instance on which a claim fails. It finds one or stays undecided."""

import os
import shlex
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from typing import Any, ClassVar, cast

from adversary.claims.auditing import audit
from adversary.claims.catalog import CLAIMS, claim_named
from adversary.claims.choices import TIES
from adversary.claims.claim import Claim
from adversary.claims.falsification.cases import InCase
from adversary.claims.falsification.counterexamples import Failure, Falsifier
from adversary.claims.reading import DEFAULT_READING, Reading
from adversary.claims.rows import Rows
from adversary.files.saving import save
from adversary.files.witnesses import witness_document
from adversary.files.writing import require_writable
from adversary.plugins.jobs import Progress, Runner
from adversary.plugins.spec import Spec
from adversary.solving.racing import race
from adversary.values.commands import command_words
from adversary.values.errors import BadInput, InternalError
from adversary.values.family import FAMILIES
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.values.numbers import whole
from adversary.values.scope import Scope
from adversary.values.verdict import Reason
from adversary.values.witness import Witness
from adversary.verifier.report import accept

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
    first = _Job(
        claim if isinstance(claim, str) else Spec.of_object(claim, claim_named(claim).slug),
        omega,
        Reading(alpha, delta),
        whole("seed", seed, least=0),
        share,
    )
    if out is not None:
        require_writable(out)
    jobs, reports = [replace(first, seed=seed + n) for n in range(count)], dict[int, Failure | NoneFound]()
    reason = race(Runner(share, progress), [(job.run, share) for job in jobs], reports.update)
    failures = [(last, job) for job in jobs if isinstance(last := reports.get(job.seed), Failure)]
    if not failures:
        return next(
            (r for r in reports.values() if isinstance(r, NoneFound)), NoneFound(first.name, reason or Reason.TIME)
        )
    found = _verified(*min(failures, key=lambda each: len(each[0].instance)), interrupted=reason is Reason.INTERRUPT)
    if out is not None:
        save(found.witness, out)
    return found


@dataclass(frozen=True)
class _Job:
    claim: str | Spec  # A slug or file.py:NAME, or a user's object. Only the child runs the user's code.
    omega: int
    reading: Reading
    seed: int
    limits: Limits

    @property
    def name(self) -> str:
        return self.claim if isinstance(self.claim, str) else self.claim.name

    def run(self, send: Callable[[dict[int, Failure | NoneFound] | str], None]) -> None:
        def report(news: Failure | NoneFound | str) -> None:
            send(news if isinstance(news, str) else {self.seed: news})

        claim = claim_named(self.claim) if isinstance(self.claim, str) else cast(Claim, self.claim.find())
        if obstacle := InCase(claim.case).obstacle(self.omega, Scope(FAMILIES["mixed"], "real")):
            report(NoneFound(self.name, Reason.SCOPE, obstacle))
        else:
            Falsifier(claim, self.omega, self.reading, self.limits.memory, Random(self.seed), report).run()

    def command(self) -> str:
        options = {"claim": self.name, "omega": self.omega, **vars(self.reading), "seed": self.seed}
        return shlex.join(command_words("falsify", options.items()))


def _verified(failure: Failure, job: _Job, interrupted: bool) -> Counterexample:
    """A built-in claim is audited once more here. A user's runs only in the child, where the limits hold."""
    statement, instance, focus, rows, ties, sides = failure
    witness = accept(instance, omega=job.omega, colors=1, provenance={"command": job.command(), "seed": job.seed})
    is_built_in = job.claim in CLAIMS
    if is_built_in and not audit(witness, job.name, focus=focus, rows=rows, ties=ties, **vars(job.reading)).failed:
        raise InternalError(f"the audit rejects a proposed counterexample to {job.name}: {instance}")
    found = Counterexample(job.name, statement, witness, focus, rows, ties, sides, job.reading, interrupted)
    note = f"{job.name} fails, with {sides}. To see it: adversary audit FILE {shlex.join(found.audit_options())}"
    return replace(found, witness=replace(witness, note=note))
