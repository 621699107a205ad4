"""The upper bounds that need no search: the table of bounds, and the library's certificates."""

import hashlib
from collections.abc import Callable
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from adversary.files.certificates import read_certificate
from adversary.lower.library import RESULTS
from adversary.values.errors import CheckFailed
from adversary.values.scope import Scope
from adversary.values.statement import Certificate, Statement
from adversary.values.verdict import Evidence
from adversary.verifier.bounds import stopping_bound
from adversary.verifier.certified import CERTIFIED
from adversary.verifier.checkers.catalog import check_certificate


class Known(NamedTuple):
    statement: Statement
    evidence: Evidence
    source: str


def from_table(scope: Scope, omega: int | None = None) -> Known:
    """The table's best bound at this omega, or else the one that is best for all large omegas."""
    # Each bound is a line, rounded down. At multiples of every denominator nothing is lost to rounding.
    far = 10**6 * lcm(*(each.statement.ratio.denominator for each in CERTIFIED))
    bound = stopping_bound(scope.family, scope.grid, omega or far)
    if omega:
        ratio, plus = Fraction(bound.value, omega), Fraction(0)
    else:
        ratio = Fraction(stopping_bound(scope.family, scope.grid, 2 * far).value - bound.value, far)
        plus = bound.value - ratio * far
    return Known(Statement(ratio, scope.grid, omega, scope.family, plus), bound.evidence, bound.citation)


def from_library(is_wanted: Callable[[Statement], bool]) -> Certificate | None:
    """The strongest that is wanted. It is checked now, unless it is slow to check and has the hash that is pinned."""
    entry = min((e for e in CERTIFIED if is_wanted(e.statement)), key=lambda e: e.statement.ratio, default=None)
    if entry is None:
        return None
    path = RESULTS / "certificates" / entry.file
    certificate = read_certificate(path)
    if certificate.statement != entry.statement:
        raise CheckFailed(f"the library's {entry.file} does not state what the table of bounds says")
    if hashlib.sha256(path.read_bytes()).hexdigest() != entry.pinned_sha256:
        check_certificate(certificate)
    return certificate
