"""The table of bounds refutes without a solver."""

from collections.abc import Iterator, Sequence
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
    if refuted := refuted_by_bound(goal.question, goal.colors):
        scope = Scope(goal.scope.family, goal.scope.grid)
        outcome = Exhausted(scope, refuted.evidence, refuted.source)
        yield Strategy(f"the bound {refuted.source}", lambda: iter([outcome]), refutes=scope)


def refuted_by_bound(question: Question, colors: int) -> Refuted | None:
    bound = stopping_bound(question.scope.family, question.scope.grid, question.omega)
    if question.challenge or question.algorithm or colors <= bound.value:
        return None
    evidence = Evidence.CERTIFICATE if bound.status == "certified" else Evidence.THEOREM
    return Refuted(colors, question.scope, evidence, f"{bound.name} ({bound.source})")
