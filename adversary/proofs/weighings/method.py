"""Weighings as a method of proof: from the center, and then from the top with ever more hops."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from fractions import Fraction
from math import floor
from typing import Any, NamedTuple

from adversary.core.rows import Rows
from adversary.core.scope import FIRST_FIT
from adversary.core.statement import Certificate, Statement
from adversary.proofs.aim import Aim
from adversary.proofs.weighings.ground import Ground, Ruler, Run, TooLarge, hull
from adversary.proofs.weighings.rankings import Rankings
from adversary.proofs.weighings.rows import local_rows, rows_document
from adversary.proofs.weighings.scales import Budget, Scales

MAX_HOPS = 6
MAX_WORK = 4 * 10**8  # Layers times weighings and conditions in one case, well within the checker's limit.
KINDS_PER_EFFORT = 500_000
Document = dict[str, Any]
Strength = tuple[Fraction, Fraction]  # Less is stronger.


class Progress(NamedTuple):
    effort: float  # Roughly in seconds, but repeatable.
    doing: str


class Shortfall(NamedTuple):
    """Why one start proves nothing new."""

    reason: str


def applies(aim: Aim) -> bool:
    family, grid = aim.scope.family, aim.scope.grid
    has_cells = family.is_unit if grid == "real" else family.longest is not None and bool(family.steps(grid))
    return has_cells and aim.scope.algorithm == FIRST_FIT and (aim.plus or 0) >= 0


def certificates(aim: Aim) -> Iterator[Certificate]:
    for event in events(aim, aim.certificate and aim.certificate.statement):
        if isinstance(event, Certificate):
            yield event
        elif isinstance(event, Progress):
            aim.tell(event.doing)


def events(aim: Aim, best: Statement | None) -> Iterator[Certificate | Progress | Shortfall]:
    """Every certificate is stronger than `best`, and than the one before."""
    goal = _goal(aim)
    starts = [("center", 1), ("center", 2)] * aim.scope.family.is_unit
    starts += [("top", hops) for hops in range(1, MAX_HOPS + 1) if aim.scope.grid != "real"]
    for start, hops in starts:
        # A free constant term may still fall once the ratio is reached, but is not worth a third hop.
        is_settled = aim.plus is None and aim.omega is None and hops > 2 and best and best.ratio <= goal.ratio
        if is_settled or (best and _strength(best, aim) <= _strength(goal, aim)):
            return
        try:
            outcome = yield from _Attempt(aim, start, hops, best).run(goal)
        except TooLarge as excess:
            yield Shortfall(f"at hop {hops} from the {start} there are {excess}")
            return
        yield outcome
        best = outcome.statement if isinstance(outcome, Certificate) else best


def _goal(aim: Aim) -> Statement:
    scope, ratio = aim.scope, aim.at_least if aim.ratio is None else aim.ratio
    return Statement(ratio, scope.grid, aim.omega, scope.family, aim.plus or Fraction(0), scope.constraints)


def _strength(statement: Statement, aim: Aim) -> Strength:
    if aim.omega is not None:
        return Fraction(floor(statement.ratio * (statement.omega or aim.omega) + statement.plus)), Fraction(0)
    excess = Fraction(0) if aim.plus is None else max(statement.plus - aim.plus, Fraction(0))
    return (statement.ratio, statement.plus) if aim.plus is None else (excess, statement.ratio)


class _Attempt:
    """One start with one number of hops."""

    def __init__(self, aim: Aim, start: str, hops: int, best: Statement | None) -> None:
        self.aim, self.best, self.where = aim, best, f"at hop {hops} from the {start}"
        family, grid = aim.scope.family, aim.scope.grid
        around: list[Run] = []
        rows: dict[str, Rows] = {}
        if start == "center" or grid == "real":
            ruler, cases = Ruler.real(family), [[Run(-3, 0), Run(0, 3)]]
        else:
            ruler = Ruler.on_grid(family, grid)
            cases = [[hull(ruler.shapes)]]
            around = ruler.meeting(hull(ruler.ranked(cases[0], hops) + cases[0]))
            rows = local_rows(aim.rules, list(map(ruler.interval, around)))
            if rows or aim.omega is not None:  # Then the top's own shape counts.
                cases = [[shape] for shape in ruler.shapes]
            else:
                start = "span"
        index, every_row = {run: number for number, run in enumerate(around)}, sum(rows.values(), Rows())
        self.grounds = [Ground(ruler, anchors, start == "top", hops, index, every_row) for anchors in cases]
        self.has_caps = any(cap.most for cap in every_row.caps)
        self.proof: Document = {
            "start": start,
            "placements": [str(ruler.interval(run)) for run in around if rows],
            "rows": {name: rows_document(own) for name, own in rows.items()},
        }

    def run(self, goal: Statement) -> Generator[Progress, None, Certificate | Shortfall]:
        ratio, plus = Budget(1, 0, goal.ratio), Budget(0, 1, goal.plus)
        rounds = [[plus, ratio]]
        if goal.omega is not None:
            colors = Budget(goal.omega, 1, Fraction(0))
            colors.stretch(Fraction(goal.colors_allowed(goal.omega) or 0))
            rounds = [[colors]]
        elif self.aim.plus is None and self.has_caps:
            rounds = [[ratio], [ratio, plus]]

        def statement() -> Statement:
            if goal.omega is None:
                return replace(goal, ratio=ratio.most, plus=plus.most)
            if floor(colors.most) == goal.colors_allowed(goal.omega):
                return goal
            return replace(goal, ratio=Fraction(floor(colors.most), goal.omega), plus=Fraction(0))

        for budgets in rounds:
            cases = []
            for ground in self.grounds:
                rankings, scales = Rankings(ground), Scales(ground, budgets)
                effort = ground.layers * 10 / KINDS_PER_EFFORT
                for count, faults in enumerate(rankings.escapes(), 1):
                    if (2 * count + len(rankings.conditions)) * ground.layers > MAX_WORK:
                        raise TooLarge("more weighings than can be checked")
                    for weighing in scales.weighings(faults):
                        rankings.add(scales.document(weighing), ground.uses @ weighing.amounts < weighing.heavy)
                    if self.best and _strength(statement(), self.aim) >= _strength(self.best, self.aim):
                        return Shortfall(f"{self.where} they show at best that {statement()}")
                    if (effort := effort + (len(faults) + 300) / KINDS_PER_EFFORT) > 0.1:
                        yield Progress(effort, f"{count} weighings {self.where}, for {statement()}")
                        effort = 0
                cases.append(rankings.document())
        return Certificate(statement(), method="weighings", proof={**self.proof, "cases": cases})
