"""The constructions and the library find without a solver."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count
from random import Random

from adversary.constraint.rules import Rule
from adversary.constructions.catalog import construct, constructed_colors
from adversary.core.constraint import SelfSeeking
from adversary.core.errors import BadInput
from adversary.core.interval import CLOSED, Interval
from adversary.core.scope import Scope
from adversary.core.verdict import Evidence, Refuted
from adversary.encodings.doubled import Doubled
from adversary.encodings.grid import Placements, around, in_window, neighbors, within_hops
from adversary.encodings.model import Demand, Model, Speedup, TooLarge
from adversary.encodings.order import InOrder
from adversary.encodings.placed import Boolean, Counted
from adversary.encodings.rulers import OnRuler, rulers
from adversary.encodings.runs import InCells, every_run
from adversary.searches.goal import Goal
from adversary.searches.question import Question
from adversary.searches.scheduler import all_of
from adversary.searches.solving import Blocking, End, Loose, Solving, Work, counts, grids_to_try, hops_from, refuting_effort
from adversary.searches.strategy import Exhausted, GaveUp, NotYet, Proposal, Steps, Strategy
from adversary.verifier.bounds import stopping_bound


def offer(goal: Goal) -> Iterator[Strategy]:
    if not goal.question.challenge and goal.colors <= constructed_colors(goal.scope.family, goal.omega):
        yield Strategy("the constructions and the library", partial(_steps, goal))


def _steps(goal: Goal) -> Steps:
    """A maximization aims high, and bisects down to what fits the scope."""
    family, failed = goal.scope.family, goal.notes.setdefault(__name__, set())
    aim = goal.question.colors or constructed_colors(family, goal.omega)
    if family.longest is None and not goal.question.colors:
        aim = (goal.colors + aim) // 2  # Their size explodes, and a smaller witness should be in hand by then.
    while aim >= goal.colors:
        if aim not in failed:
            with suppress(BadInput):  # Too large to build.
                built = construct(goal.omega, family, colors=aim).instance
                if witness := goal.witness_like(built, Random(goal.question.seed)):
                    yield Proposal(witness, "construction")
            failed.add(aim)
            yield NotYet(goal.omega / 500)
        aim = (goal.colors + aim - 1) // 2
