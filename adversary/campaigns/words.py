"""Results and settings in words, for the log, the tables and the page."""

from adversary.campaigns.store.result import WHOLE, Result
from adversary.values.numbers import counted
from adversary.values.verdict import Reason


def describe_result(result: Result) -> str:
    """Empty for routine work on a piece."""
    words, is_whole = [], result.attempt.piece == WHOLE
    if witness := result.witness:
        words.append(f"found {counted(witness.colors, 'color')} at omega {witness.omega}, size {len(witness)}")
    if refuted := result.refutation:
        words.append(f"refuted {counted(refuted.colors, 'color')} ({refuted.evidence}: {refuted.source})")
    if proof := result.proof:
        words.append(f"proved {proof.statement} ({proof.source})")
    if failure := result.failure:
        words.append(f"{'failed' if failure.final else 'will be retried'}: {failure.message}")
    if (stop := result.stop) and is_whole and stop.reason is not Reason.INTERRUPT:
        why = ": ".join(filter(None, (stop.reason, stop.detail)))
        words.append(f"undecided after {duration(result.attempt.seconds)} ({why})")
    if result.division and is_whole:
        words.append(f"split into {len(result.division)} pieces")
    return "; ".join(words + [f"implied by {name}" for name in result.implied_by])


def duration(seconds: float) -> str:
    """
    >>> duration(0.034), duration(75), duration(9000)
    ('0.03 s', '75 s', '2.5 h')
    """
    if seconds >= 3600:
        return f"{seconds / 3600:.1f} h"
    return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.2f} s"
