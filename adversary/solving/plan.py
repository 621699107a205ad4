"""Which strategies attack a goal. This only chooses: it builds no model and runs no solver."""

from collections.abc import Iterator, Sequence
from importlib import import_module

from adversary.models.goal import Goal
from adversary.values.steps import Strategy

# Each is a file of `strategies` with a function `offer`. At equal effort, the earlier one goes first.
OFFERS = [
    "bounds",
    "construction",
    "every_instance",
    "climb",
    "wall_simplex",
    "recounting",
    "counting",
    "windows",
    "rulers",
    "cells",
    "real_order",
    "boolean_wall",
    "self_seeking",
    "sweep",
]
FOR_EVERY_ALGORITHM = ["bounds", "every_instance", "climb"]  # All others reason about FirstFit.
CERTIFYING = ["weighings", "sweep"]  # Asked after a refutation, if a certificate is wanted.


HOMES = {
    "construction": "lower.known",
    "climb": "lower.climb.strategy",
    "wall_simplex": "lower.simplex.strategy",
    "recounting": "lower.recounting",
    "rulers": "lower.rulers",
    "self_seeking": "lower.self_seeking",
    "sweep": "upper.sweep.strategy",
    "weighings": "upper.weighings.strategy",
}


def plan(goal: Goal) -> list[Strategy]:
    return list(offered(goal, FOR_EVERY_ALGORITHM if goal.question.algorithm else OFFERS))


def offered(goal: Goal, files: Sequence[str]) -> Iterator[Strategy]:
    for file in files:
        yield from import_module(f"adversary.{HOMES.get(file, 'upper.' + file)}").offer(goal)
