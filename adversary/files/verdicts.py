"""A verdict as the JSON document that `search` and `worst-order` print."""

from typing import Any

from adversary.files.witnesses import witness_document
from adversary.values.verdict import Found, Refuted, Undecided


def verdict_document(verdict: Found[Any] | Refuted | Undecided) -> dict[str, Any]:
    """`asked` is the number of colors that a negative verdict is about. `evidence` is for the refutation, if any."""
    found = verdict if isinstance(verdict, Found) else None
    negative = verdict.next if isinstance(verdict, Found) else verdict
    document = {
        "verdict": verdict.verdict,
        "colors": found and found.colors,
        "optimal": bool(found and found.optimal),
        "witness": found and witness_document(found.witness),
        "next": verdict_document(negative) if found and negative else None,
        "evidence": str(negative.evidence) if isinstance(negative, Refuted) else None,
        "scope": verdict.scope.document(),
    }
    if isinstance(verdict, Refuted):
        return document | {"asked": verdict.colors, "source": verdict.source, "detail": verdict.detail}
    if isinstance(verdict, Undecided):
        return document | {"asked": verdict.colors, "reason": str(verdict.reason), "detail": verdict.detail}
    return document
