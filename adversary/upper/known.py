"""The upper bounds that need no search: the table of bounds, and the library's certificates."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import lcm

from adversary.question import Question
from adversary.values.errors import CheckFailed
from adversary.values.family import FAMILIES, Family
from adversary.values.scope import EVERY_ALGORITHM, FIRST_FIT, Scope
from adversary.values.statement import Statement, implies
from adversary.values.steps import Upper
from adversary.values.verdict import Evidence
from adversary.values.version import RESULTS
from adversary.verifier.bounds import stopping_bound
from adversary.verifier.certified import CERTIFIED
from adversary.verifier.checkers.catalog import check_certificate
from adversary.verifier.online_bounds import algorithm_bound


def known_bounds(question: Question, with_library: bool = True) -> Iterator[Upper]:
    """Those that the question may use. Each is checked already."""
    scope, omega = question.scope, question.omega
    if question.command == "ratio" and question.challenge:
        yield line_of(FAMILIES["any"])
    if question.subject is not None and question.command != "shrink":
        return
    # The game's upper side is never searched for, so a challenge keeps it.
    if (question.is_afresh or question.method) and question.command != "game":
        return
    if omega and scope.max_size is not None:
        yield Upper.at(scope, omega, scope.max_size, Evidence.THEOREM, "one color for each interval")
    if cited := from_table(scope, omega):
        yield cited
    if cited and with_library and scope.algorithm == FIRST_FIT and (question.certifying or not omega):
        # One that the table beats takes longer to check than a better one takes to find.
        best = Statement(
            cited.ratio + Fraction(cited.plus, omega) if omega else cited.ratio, scope.grid, omega, scope.family
        )
        wanted = question.statement if question.ratio else best
        exactly = _from_library(wanted.__eq__)
        yield from filter(None, [exactly or _from_library(lambda said: implies(said, wanted) and implies(said, best))])


@lru_cache(2**16)  # A campaign asks for every question.
def from_table(scope: Scope, omega: int | None = None) -> Upper | None:
    """The table's best bound at this omega, or else the one that is best for all large omegas."""
    if omega and scope.algorithm == EVERY_ALGORITHM:
        bound = algorithm_bound(scope, omega)
        return replace(Upper.at(scope, omega, bound.value, bound.evidence, bound.citation), is_cited=True)
    if scope.algorithm != FIRST_FIT:
        return None
    # Each bound is a line, rounded down. At multiples of every denominator nothing is lost to rounding.
    far = omega or 10**6 * lcm(*(each.statement.ratio.denominator for each in CERTIFIED))
    bound = stopping_bound(scope.family, scope.grid, far)
    ratio = Fraction(0 if omega else stopping_bound(scope.family, scope.grid, 2 * far).value - bound.value, far)
    plus = bound.value - ratio * far
    if not omega:  # At a small omega another row may be the best, and lie above this line.
        plus = max(plus, *(stopping_bound(scope.family, scope.grid, w).value - ratio * w for w in range(1, 4)))
    return Upper(Scope(scope.family, scope.grid), ratio, plus, omega, bound.evidence, bound.citation, is_cited=True)


def line_of(family: Family) -> Upper:
    """The table's best bound on FirstFit for all large omegas, with real endpoints."""
    line = from_table(Scope(family, "real"))
    assert line
    return line


def _from_library(is_wanted: Callable[[Statement], bool]) -> Upper | None:
    """The strongest that is wanted. It is checked now, unless it is slow to check and has the hash that is pinned."""
    entry = min((e for e in CERTIFIED if is_wanted(e.statement)), key=lambda e: e.statement.ratio, default=None)
    if entry is None:
        return None
    from adversary.files.certificates import read_certificate  # Most searches read no file.

    path = RESULTS / "certificates" / entry.file
    certificate = read_certificate(path)
    if certificate.statement != entry.statement:
        raise CheckFailed(f"the library's {entry.file} does not state what the table of bounds says")
    if hashlib.sha256(path.read_bytes()).hexdigest() != entry.pinned_sha256:
        check_certificate(certificate)
    return replace(Upper.of(certificate), source=f"{certificate.method}, from the library")
