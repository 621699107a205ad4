"""A verdict at one omega as JSON, in words, and as an exit code. `search`, `game` and `worst-order` share these."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from adversary.commands.common import Output, exceeded_by
from adversary.files.stored import document_of
from adversary.values.errors import Exit
from adversary.values.numbers import counted
from adversary.values.verdict import Found, Refuted, Undecided, Verdict


def verdict_document(verdict: Verdict) -> dict[str, Any]:
    """`asked` is the number of colors that a negative verdict is about. `evidence` is for the refutation, if any."""
    found = verdict if isinstance(verdict, Found) else None
    negative = verdict.next if isinstance(verdict, Found) else verdict
    document = {
        "verdict": verdict.verdict,
        "colors": found and found.colors,
        "optimal": bool(found and found.optimal),
        "lower": verdict.lower,
        "upper": verdict.upper,
        "found_by": found and found.found_by,
        "witness": found and document_of(found.witness),
        "next": verdict_document(negative) if found and negative else None,
        "evidence": str(negative.evidence) if isinstance(negative, Refuted) else None,
        "scope": verdict.scope.document(),
    }
    if isinstance(verdict, Refuted):
        return document | {"asked": verdict.colors, "source": verdict.source, "detail": verdict.detail}
    if isinstance(verdict, Undecided):
        return document | {"asked": verdict.colors, "reason": str(verdict.reason), "detail": verdict.detail}
    return document


def verdict_lines(verdict: Verdict, what: str = "", where: str = "") -> Iterator[str]:
    """`what` says more of the example, and `where` of an optimum."""
    negative = verdict.next if isinstance(verdict, Found) else verdict
    if isinstance(verdict, Found):
        is_open = isinstance(negative, Undecided) and verdict.upper is not None
        end = f", optimal{where}" if verdict.optimal else f"; at most {verdict.upper}" * is_open
        yield f"found: {counted(verdict.colors, 'color')}{what}{end}"
    if negative:
        yield f"{negative.verdict}: {negative.summary()}"
    if isinstance(verdict, Found):
        yield f"found by: {verdict.found_by}"
    if isinstance(negative, Undecided) and negative.bound:
        yield f"upper bound: {negative.upper}, by {negative.bound}"


def verdict_output(verdict: Verdict, lines: Callable[[], Iterable[str]], **more: object) -> Output:
    exceeded = exceeded_by(verdict.witness) if isinstance(verdict, Found) else []
    code = (
        Exit.INTERRUPTED if verdict.interrupted else Exit.UNDECIDED if isinstance(verdict, Undecided) else Exit.ANSWERED
    )
    return Output(lambda: verdict_document(verdict) | more, lines, code, exceeded)
