"""Which strategies attack a goal. This only chooses: it builds no model and runs no solver."""

from collections.abc import Iterator, Sequence
from importlib import import_module
from importlib.util import find_spec

from adversary.searches.goal import Goal
from adversary.searches.strategy import Strategy

# Each is a file of `strategies` with a function `offer`. At equal effort, the earlier one goes first.
FOR_FIRST_FIT = ["bounds", "construction", "recounting", "counting", "windows", "rulers", "cells", "real_order"]
FOR_FIRST_FIT += ["boolean_wall", "self_seeking", "sweep", "wall_simplex"]
FOR_EVERY_ALGORITHM = ["every_instance", "climb"]
CERTIFYING = ["weighings", "sweep"]  # Asked after a refutation, if a certificate is wanted.


def plan(goal: Goal) -> list[Strategy]:
    return list(offered(goal, FOR_FIRST_FIT * (goal.question.algorithm is None) + FOR_EVERY_ALGORITHM))


def offered(goal: Goal, files: Sequence[str]) -> Iterator[Strategy]:
    for file in files:
        if find_spec(f"{__package__}.strategies.{file}"):  # PENDING
            yield from import_module(f"{__package__}.strategies.{file}").offer(goal)
