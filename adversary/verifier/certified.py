"""The statements that the certificates in `results/certificates` prove. `adversary reproduce` checks each."""

from fractions import Fraction
from typing import NamedTuple

from adversary.core.statement import Statement


class Certified(NamedTuple):
    statement: Statement
    file: str
    pinned_sha256: str | None = None  # Set if the check is slow. Only `reproduce --all` then runs it.


CERTIFIED = [
    # The theorem says more than these two. docs/proofs.md walks through them.
    Certified(Statement(Fraction(7, 3)), "ratio-7-3.json.xz"),
    Certified(Statement(Fraction(9, 4)), "ratio-9-4.json.xz"),
]
