"""Where an argument starts: the cases, and what is known and ranked in each."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from adversary.models.goal import Goal
from adversary.rules.proofs import local_rows, rows_document
from adversary.upper.weighings.ruler import CellRun, MarkedLine, hull
from adversary.values.family import Family
from adversary.values.rows import Rows
from adversary.values.steps import TooMany

MAX_QUOTAS, MAX_STAGES = 2_000, 20
FINE_GRID = 5  # From here on, the crossings cost less than two hops from the top.


@dataclass(frozen=True)
class TopCase:
    ruler: MarkedLine
    anchors: list[CellRun]  # Every layer serves each, so they need no rank.
    ranked: list[CellRun]
    top: CellRun | None = None
    rows: Rows = field(default_factory=Rows)
    index: Mapping[CellRun, int] = field(default_factory=dict)  # The placements that the rows speak of.
    facts: list[tuple[list[CellRun], CellRun]] = field(default_factory=list)  # One of these outranks that one.


class Opening(NamedTuple):
    where: str
    hops: int
    cases: list[TopCase]
    document: dict[str, Any]


def starts(goal: Goal, hops: range) -> Iterator[Opening]:
    """The cheapest first."""
    family, grid = goal.scope.family, goal.scope.grid
    if family.is_unit and 1 in hops:
        yield _from_center(family, 1)
        # With open and closed intervals alone, the first hop has given the ratio 2, which is exact.
        if len(family.closed) < len(family.ends):
            yield _from_center(family, 2)
            if grid == "real" or grid >= FINE_GRID:
                yield _from_crossings(family)
    if grid != "real":
        yield from (_from_top(goal, grid, each) for each in hops)


def _around_center(family: Family, marks: int) -> tuple[MarkedLine, list[CellRun], list[CellRun]]:
    ruler, anchors = MarkedLine.real(family, marks), [CellRun(-3 * marks, 0), CellRun(0, 3 * marks)]
    return ruler, anchors, [run for run in ruler.meeting(hull(anchors)) if run not in anchors]


def _from_center(family: Family, hops: int) -> Opening:
    ruler, anchors, near = _around_center(family, 1)
    case = TopCase(ruler, anchors, [run for run in near if hops > 1 and not ruler.is_between(run)])
    return Opening(f"at hop {hops} from the center", hops, [case], {"start": "center", "placements": [], "rows": {}})


def _from_crossings(family: Family) -> Opening:
    cases = []
    for crossings in ((1, 1), (1, 2), (2, 1)):
        ruler, anchors, near = _around_center(family, max(crossings) + 1)
        unit, facts = 3 * ruler.marks, list[tuple[list[CellRun], CellRun]]()
        for lower_unit, mark in zip((-2, -1), crossings, strict=True):
            # The runs that start inside each of two units, by the side of the mark on which they start.
            left, right = (
                {
                    run: (run.first % unit - 3 * mark) // 2
                    for run in near
                    if run.first // unit == own and run.first % unit > 1
                }
                for own in (lower_unit, lower_unit + 1)
            )
            facts += [([q for q in left if left[q] <= 0], p) for p in right if right[p] > 0]
            facts += [([q for q in right if right[q] >= 0], p) for p in left if left[p] < 0]
        cases.append(TopCase(ruler, anchors, near, facts=facts))
    return Opening("from the crossings", 2, cases, {"start": "crossings", "placements": [], "rows": {}})


def _from_top(goal: Goal, grid: int, hops: int) -> Opening:
    ruler = MarkedLine.on_grid(goal.scope.family, grid)

    def ranked(anchor: CellRun) -> list[CellRun]:
        near = [anchor]
        for _ in range(hops - 1):
            near = ruler.meeting(hull(near).widened(1))  # Ranking those that just touch costs little, and can help.
        return [run for run in near if run != anchor]

    span = hull(ruler.shapes)
    index = {run: number for number, run in enumerate(ruler.meeting(hull([span, *ranked(span)])))}
    placements = list(map(ruler.interval, index))
    rows = local_rows(goal.imposed, placements)
    if rows or goal.omega:  # Then the top's own shape counts.
        every_row = sum(rows.values(), Rows())
        if len(every_row.quotas) > MAX_QUOTAS or len(every_row.stages) > MAX_STAGES:
            raise TooMany("too many rows")
        name, cases = "top", [TopCase(ruler, [top], ranked(top), top, every_row, index) for top in ruler.shapes]
    else:
        name, cases = "span", [TopCase(ruler, [span], ranked(span))]
    named = {name: rows_document(own) for name, own in rows.items()}
    document = {"start": name, "placements": list(map(str, placements)) if rows else [], "rows": named}
    return Opening(f"at hop {hops} from the top", hops, cases, document)
