"""`prove`: an upper bound for mixed unit intervals, with a certificate that the checker has accepted."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import ClassVar

from adversary.core.errors import BadInput
from adversary.core.files import require_writable
from adversary.core.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.core.numbers import Exact, exact, whole
from adversary.core.scope import grid_named
from adversary.core.statement import Certificate, Statement
from adversary.core.verdict import Reason
from adversary.core.witness import Witness
from adversary.formats.certificates import read_certificate, save_certificate
from adversary.formats.saving import save
from adversary.jobs import Progress, Runner
from adversary.proofs.pivots.attempt import attempt, certified
from adversary.searches.question import MAX_OMEGA
from adversary.verifier.checkers.pivots import MAX_POINTS, check

MAX_TERM = 10**6  # Of a ratio or a number of colors. Up to here, the search's floats tell all bounds apart.


@dataclass(frozen=True)
class Proved:
    verdict: ClassVar[str] = "proved"
    statement: Statement
    certificate: Certificate


@dataclass(frozen=True)
class Disproved:
    verdict: ClassVar[str] = "disproved"
    statement: Statement
    witness: Witness


@dataclass(frozen=True)
class Unproved:
    verdict: ClassVar[str] = "undecided"
    statement: Statement
    reason: Reason
    certificate: Certificate | None  # The tree so far. It proves something weaker, and can be resumed.


def prove(
    ratio: Exact | None = None,
    *,
    omega: int | None = None,
    at_most: int | None = None,
    grid: int | str = "real",
    resume: str | Path | Certificate | None = None,
    time_limit: float | str = DEFAULT_TIME,
    memory_limit: int | str = DEFAULT_MEMORY,
    workers: int = 1,
    out: str | Path | None = None,
    progress: Progress | None = None,
) -> Proved | Disproved | Unproved:
    """Proves colors <= `ratio` * omega for every omega, or colors <= `at_most` at one `omega`."""
    statement = statement_of(ratio=ratio, omega=omega, at_most=at_most, grid=grid)
    runner = Runner(Limits.parse(time_limit, memory_limit, workers), progress)
    if out is not None:
        require_writable(out)
    certificate = None if resume is None else _resumable(resume, statement)
    result = attempt(statement, runner, resumed=certificate.tree if certificate else ())
    if result.counterexample:
        if out is not None:
            save(result.counterexample, out)
        return Disproved(statement, result.counterexample)
    if result.tree.size:
        certificate = certified(result.tree)
    if certificate and out is not None:
        save_certificate(certificate, out)
    if certificate and certificate.statement == statement:
        return Proved(statement, certificate)
    return Unproved(statement, result.reason or Reason.TIME, certificate)


def statement_of(
    *, ratio: Exact | None = None, omega: int | None = None, at_most: int | None = None, grid: int | str = "real"
) -> Statement:
    """Checks the options of `prove`."""
    on = grid_named(grid)
    if on != "real" and on > MAX_POINTS:
        raise BadInput(f"grid {on} is past the prover's limit of {MAX_POINTS}; grid real covers every grid")
    if ratio is not None and omega is None and at_most is None:
        statement = Statement(exact(ratio), on)
    elif ratio is None and omega is not None and at_most is not None:
        statement = Statement(Fraction(whole("at-most", at_most), whole("omega", omega)), on, omega)
    else:
        raise BadInput("give either a ratio, or both omega and at-most")
    if statement.ratio <= 0 or max(statement.ratio.as_integer_ratio()) > MAX_TERM:
        raise BadInput(f"the ratio must be positive, with terms of at most {MAX_TERM:,}, not {statement.ratio}")
    if (omega or 0) > MAX_OMEGA:
        raise BadInput(f"omega {omega} is past the limit of {MAX_OMEGA}; prove a ratio instead")
    return statement


def _resumable(resume: str | Path | Certificate, statement: Statement) -> Certificate:
    certificate = resume if isinstance(resume, Certificate) else read_certificate(resume)
    if (certificate.statement.grid, certificate.statement.omega) != (statement.grid, statement.omega):
        raise BadInput(f"only a tree for the same grid and omega can be resumed; this proves {certificate.statement}")
    check(certificate.statement, certificate.tree)
    return certificate
