"""The result of an audit, as JSON and in words."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from adversary.claims.claim import Claim, Group, Outcome, Truth
from adversary.claims.focus import Focus
from adversary.values.errors import Exit
from adversary.values.verdict import Printable


@dataclass(frozen=True)
class Finding:
    """One claim over every choice of focus, rows and ties. `worst` failed by most, or else had the least slack."""

    claim: Claim
    worst: Outcome
    counts: Counter[Truth]

    @property
    def status(self) -> Truth:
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
            "counts": {each.value: self.counts[each] for each in Truth},
        }
        if sides:
            numbers = {"left": str(sides.left), "right": str(sides.right), "slack": str(sides.slack)}
            document |= numbers | {"focus": focus.document(), "member": sides.member, "row": sides.row}
        if status is Truth.FAILS:
            document["rows"] = list(focus.rows)
        return document


@dataclass(frozen=True)
class Audit(Printable):
    focus: Focus  # The one that is shown: the top, unless another was chosen.
    claims: Mapping[str, Finding]

    @property
    def failed(self) -> list[str]:
        return [slug for slug, finding in self.claims.items() if finding.status is Truth.FAILS]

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

    def lines(self) -> list[str]:
        return [summarize(self)]


ALWAYS_FAIL = "Set aside, since they fail wherever they apply (an interval has no neighbor in its own row)"


def summarize(audit: Audit) -> str:
    run, reading = audit.focus.run, audit.focus.reading
    sections: dict[str, list[Finding]] = {}
    for finding in audit.claims.values():
        aside = finding.claim.always_fails and finding.status is Truth.FAILS
        sections.setdefault(ALWAYS_FAIL if aside else finding.claim.group, []).append(finding)

    def section(heading: str) -> list[str]:
        return [heading, *_findings(sections[heading], audit.focus)] if heading in sections else []

    facts = f"size {len(run.instance)}, omega {run.omega}, colors {max(run.colors)}"
    blocks = [
        [f"{facts}; alpha read as {reading.alpha}, delta as {reading.delta}"],
        section(Group.MAIN),
        list(_tallies(audit)),
        list(_focus(audit.focus)),
        *(section(group) for group in Group if group.origin == "paper" and group is not Group.MAIN),
        *map(section, (ALWAYS_FAIL, Group.CORRECTIONS, Group.USER)),
    ]
    return "\n\n".join("\n".join(block) for block in blocks if block)


def _tallies(audit: Audit) -> Iterator[str]:
    for origin, name in (("paper", "The paper"), ("correction", "Our corrections"), ("user", "Yours")):
        findings = [finding for finding in audit.claims.values() if finding.claim.group.origin == origin]
        counts = Counter(finding.status for finding in findings)
        notable = [f.claim.slug for f in findings if f.status is Truth.FAILS and not f.claim.always_fails]
        if aside := counts[Truth.FAILS] - len(notable):
            notable.append(f"{aside} set aside")
        if findings:
            failing = f"{counts[Truth.FAILS]} failing" + (f" ({', '.join(notable)})" if notable else "")
            yield f"{name}: {counts[Truth.HOLDS]} holding, {counts[Truth.NOT_APPLICABLE]} not applicable, {failing}"


def _focus(f: Focus) -> Iterator[str]:
    title, case = "The top" if f.run.top == f.I else "The focus", f"case {f.case}" if f.hard else "easy"
    yield f"{title}, I = {f.run.describe(f.I)}, has color {f.FF(f.I)}: {case}"
    counts = f"r0 = {f.r0}, r1 = {f.r1}, r2 = {f.r2}, r3 = {f.r3}"
    yield f"  {counts}" + (f", g = {f.g}, b = {f.b}" if "DM" in f.pivots else "")
    for name, pivot in f.pivots.items():
        yield f"  {name} = {f.run.describe(pivot)} has color {f.FF(pivot)}, s = {f.s(pivot)}, a = {f.a(pivot)}"
    kinds = {row: name for name in "GZO" for row in getattr(f, name)} if "DM" in f.pivots else {}
    for row in f.every_row:
        met = sorted(f.met(f.I, row), key=f.run.starts.__getitem__)
        members = "I" if row == f.rows[f.I] else "  ".join(map(f.run.describe, met))
        yield f"  row {row:<{len(str(f.w))}}  R{len(met)} {kinds.get(row, ' ')}  {members}".rstrip()


def _findings(findings: list[Finding], shown: Focus) -> Iterator[str]:
    for finding in findings:
        claim = finding.claim
        name = f"{claim.slug} ({claim.source})" if claim.source else claim.slug
        if finding.status is Truth.NOT_APPLICABLE:
            yield f"  n/a    {name}"
        elif finding.status is Truth.HOLDS:
            sides = finding.worst.tightest
            numbers = f"{sides}, slack {sides.slack}" if sides else "nothing to compare"
            yield f"  holds  {name:<40}  {numbers:<22}  {claim.statement}"
        else:
            yield f"  FAILS  {name:<40}  {finding.worst.tightest!s:<22}  {claim.statement}"
            yield f"         {', '.join(_place(finding, shown))}"


def _place(finding: Finding, shown: Focus) -> Iterator[str]:
    """Enough to see the failure again."""
    _, f, sides = finding.worst
    yield f"at I = {f.run.describe(f.I)}"
    yield from (f"{name} = #{pivot + 1}" for name, pivot in f.pivots.items())
    if sides and sides.member is not None and sides.member not in (f.I, *f.pivots.values()):
        yield f"for #{sides.member + 1}"
    if sides and sides.row is not None:
        yield f"in row {sides.row}"
    if f.rows != shown.rows:
        yield f"with rows {','.join(map(str, f.rows))}"
    yield f"failing for {finding.counts[Truth.FAILS]:,} of {finding.counts.total():,} tried"
