"""An audit in words: the main theorems, the focus, the rest of the paper, and then what is not the paper's."""

from collections import Counter
from collections.abc import Iterator

from adversary.claims.claim import Group, Status
from adversary.claims.findings import Audit, Finding
from adversary.claims.focus import Focus

ALWAYS_FAIL = "Set aside, since they fail wherever they apply (an interval has no neighbor in its own row)"


def summarize(audit: Audit) -> str:
    run, reading = audit.focus.run, audit.focus.reading
    sections: dict[str, list[Finding]] = {}
    for finding in audit.claims.values():
        aside = finding.claim.always_fails and finding.status is Status.FAILS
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
        notable = [f.claim.slug for f in findings if f.status is Status.FAILS and not f.claim.always_fails]
        if aside := counts[Status.FAILS] - len(notable):
            notable.append(f"{aside} set aside")
        if findings:
            failing = f"{counts[Status.FAILS]} failing" + (f" ({', '.join(notable)})" if notable else "")
            yield f"{name}: {counts[Status.HOLDS]} holding, {counts[Status.NOT_APPLICABLE]} not applicable, {failing}"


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
        if finding.status is Status.NOT_APPLICABLE:
            yield f"  n/a    {name}"
        elif finding.status is Status.HOLDS:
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
    yield f"failing for {finding.counts[Status.FAILS]:,} of {finding.counts.total():,} tried"
