"""`audit`: the paper's claims on one instance."""

import re

from adversary.claims.auditing import audit
from adversary.claims.choices import TIES
from adversary.claims.focus import DEFAULT_READING
from adversary.commands.common import Output, Source
from adversary.values.errors import BadInput
from adversary.values.numbers import whole


def main(
    file: Source,
    claim: tuple[str, ...] = (),
    arrival: int | None = None,
    focus: str | None = None,
    rows: str | None = None,
    ties: str = TIES[0],
    alpha: str = DEFAULT_READING.alpha,
    delta: str = DEFAULT_READING.delta,
) -> Output:
    """Evaluate the claims of Krekelberg and Liu's paper on an instance. Exits with 1 if one of them fails."""
    if focus is not None and (focus != "top" or arrival is not None):
        raise BadInput("give either --focus top, or --arrival N, which counts from 1")
    chosen = focus if arrival is None else whole("arrival", arrival) - 1
    listed = list(map(int, rows.split(","))) if rows and re.fullmatch(r"\d{1,9}(, ?\d{1,9})*", rows) else rows
    result = audit(file.read(), claim, focus=chosen, rows=listed, ties=ties, alpha=alpha, delta=delta)
    return Output(result.document, result.lines, result.exit_code)
