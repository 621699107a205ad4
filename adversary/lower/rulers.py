"""Closed intervals with lengths in a range, as runs of cells on a few rulers. This only finds."""

from collections.abc import Iterator
from functools import partial

from adversary.models.asking import Solving
from adversary.models.goal import Goal
from adversary.models.model import Speedup
from adversary.models.rulers import OnRuler, rulers
from adversary.values.interval import CLOSED
from adversary.values.steps import Strategy

WIDTHS = (6, 9, 12, 18, 24)


def offer(goal: Goal) -> Iterator[Strategy]:
    family = goal.scope.family
    applies = CLOSED in family.ends and not family.listed_lengths and Speedup.RUNS in goal.question.speedups
    if applies and family.sigma and not goal.rules:
        for ruler in rulers(family.sigma, goal.scope.grid):
            solving, models = Solving(goal), [OnRuler(goal.demand, ruler, width) for width in WIDTHS]
            yield Strategy(f"{ruler} ({solving.engine_name})", partial(solving.find, models))
