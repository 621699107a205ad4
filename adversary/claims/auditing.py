"""Evaluates claims on an instance."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

from adversary.claims.catalog import CLAIMS, claim_named
from adversary.claims.choices import TIES, FocusOption, RowsOption, foci, one_focus
from adversary.claims.claim import Claim, Number, Outcome, Truth
from adversary.claims.findings import Audit, Finding
from adversary.claims.focus import DEFAULT_READING, Focus, Reading
from adversary.claims.run import Run
from adversary.values.errors import BadInput
from adversary.values.instance import Intervals
from adversary.values.scope import FIRST_FIT
from adversary.values.witness import Witness
from adversary.verifier.report import require_true_claims


def audit(
    intervals: Intervals,
    claim: str | Claim | Iterable[str | Claim] | None = None,
    *,
    focus: FocusOption = None,
    rows: RowsOption = None,
    ties: str = TIES[0],
    alpha: str = DEFAULT_READING.alpha,
    delta: str = DEFAULT_READING.delta,
) -> Audit:
    """Evaluates the claims, by default all built-in ones. Each fails if it does for some focus, rows and ties tried.

    >>> audit(["[0,1]"]).failed
    ['few-r3-7w3']
    """
    if isinstance(intervals, Witness) and intervals.algorithm != FIRST_FIT:
        raise BadInput(f"the paper's claims are about FirstFit, but this witness is of {intervals.algorithm}")
    claims, reading, run = _chosen(claim), Reading(alpha, delta), Run(intervals)
    choices = foci(run, focus=focus, rows=rows, ties=ties, reading=reading)
    if isinstance(intervals, Witness):
        require_true_claims(intervals)
    shown = next(choices)
    worst: dict[str, Outcome] = {}
    counts: dict[str, Counter[Truth]] = {slug: Counter() for slug in claims}
    for choice in chain([shown], choices):
        for slug, each in claims.items():
            outcome = each.evaluate(choice)
            counts[slug][outcome.status] += 1
            worst[slug] = min(worst.get(slug, outcome), outcome, key=_comfort)
    return Audit(shown, {slug: Finding(each, worst[slug], counts[slug]) for slug, each in claims.items()})


def first_failure(claim: Claim, choices: Iterable[Focus]) -> Outcome | None:
    """The quick question for a search: it stops at the first of `foci(...)` on which the claim fails.

    >>> print(first_failure(CLAIMS["few-r3-7w3"], foci(Run(["[0,1]"]))).tightest)
    1 > 1/3
    """
    return next((outcome for outcome in map(claim.evaluate, choices) if outcome.status is Truth.FAILS), None)


def pivot_marks(intervals: Intervals, focus: FocusOption = None, rows: RowsOption = None) -> dict[int, str]:
    """Labels by arrival: I for the top, or `focus`, and DA, DM and DAM for those of its pivots that exist."""
    chosen = one_focus(Run(intervals), focus, rows)
    return {chosen.I: "I"} | {arrival: name for name, arrival in chosen.pivots.items()}


def _chosen(specs: str | Claim | Iterable[str | Claim] | None) -> dict[str, Claim]:
    if specs is None:
        return CLAIMS
    claims: dict[str, Claim] = {}
    if isinstance(specs, str) or not isinstance(specs, Iterable):
        specs = [specs]
    for claim in map(claim_named, specs):
        if claims.setdefault(claim.slug, claim) != claim:
            raise BadInput(f"two claims have the slug {claim.slug}")
    return claims or CLAIMS


def _comfort(outcome: Outcome) -> tuple[bool, bool, Number]:
    """Least for a failure, then by slack, then for a claim with nothing to compare, and last if it does not apply."""
    sides = outcome.tightest
    return outcome.status is Truth.NOT_APPLICABLE, sides is None, sides.slack if sides else 0
