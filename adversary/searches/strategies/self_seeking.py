"""A constraint that no model takes brings its own strategies."""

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
    for rule in goal.rules:
        if isinstance(rule.constraint, SelfSeeking):
            yield from rule.constraint.offer(goal)
