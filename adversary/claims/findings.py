"""The result of an audit."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from adversary.claims.claim import Claim, Outcome, Status
from adversary.claims.focus import Focus
from adversary.values.errors import Exit


@dataclass(frozen=True)
class Finding:
    """One claim over every choice of focus, rows and ties. `worst` failed by most, or else had the least slack."""

    claim: Claim
    worst: Outcome
    counts: Counter[Status]

    @property
    def status(self) -> Status:
        return self.worst.status

    def document(self) -> dict[str, Any]:
        claim, (status, focus, sides) = self.claim, self.worst
        document: dict[str, Any] = {
            "slug": claim.slug,
            "status": status.value,
            "origin": claim.group.origin,
            "source": claim.source,
            "statement": claim.statement,
            "case": claim.case,
            "counts": {each.value: self.counts[each] for each in Status},
        }
        if sides:
            numbers = {"left": str(sides.left), "right": str(sides.right), "slack": str(sides.slack)}
            document |= numbers | {"focus": focus.document(), "member": sides.member, "row": sides.row}
        if status is Status.FAILS:
            document["rows"] = list(focus.rows)
        return document


@dataclass(frozen=True)
class Audit:
    focus: Focus  # The one that is shown: the top, unless another was chosen.
    claims: Mapping[str, Finding]

    @property
    def failed(self) -> list[str]:
        return [slug for slug, finding in self.claims.items() if finding.status is Status.FAILS]

    @property
    def exit_code(self) -> Exit:
        return Exit.CHECK_FAILED if self.failed else Exit.ANSWERED

    def document(self) -> dict[str, Any]:
        run, reading = self.focus.run, self.focus.reading
        return {
            "ok": not self.failed,
            "omega": run.omega,
            "colors": max(run.colors),
            "size": len(run.instance),
            "alpha": reading.alpha,
            "delta": reading.delta,
            "rows": list(self.focus.rows),
            "focus": self.focus.document(),
            "claims": [finding.document() for finding in self.claims.values()],
        }
