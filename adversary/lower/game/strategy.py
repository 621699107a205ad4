"""Seeks Builder's strategies in each game that fits the scope, and reads those of the library."""

import json
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, partial
from math import floor

from adversary.models.goal import Goal
from adversary.values.family import Family
from adversary.values.game import MAX_COLORS, BuilderStrategy, Game
from adversary.values.scope import Scope
from adversary.values.steps import GaveUp, Lower, Steps, Strategy, TooMany
from adversary.values.version import RESULTS
from adversary.verifier.online_bounds import algorithm_bound

LONGEST = 4  # With longer intervals a board has no room for a window.


@cache
def stored_strategies() -> list[BuilderStrategy]:
    files = sorted((RESULTS / "strategies").glob("*.json"))
    return [BuilderStrategy.from_document(json.loads(file.read_bytes())) for file in files]


def offer(goal: Goal) -> Iterator[Strategy]:
    """A narrower game is searched faster, and its wins serve too. The widest has twice the share of each."""
    games = _games(goal.scope)
    # Where a known algorithm wins them all, the user has challenged its bound.
    hopeful = [game for game in games if algorithm_bound(_scope_of(game), goal.omega).value >= goal.colors] or games[:1]
    for game in hopeful:
        steps = partial(_steps, goal, game, goal.limits.memory // len(hopeful))
        yield Strategy(f"the game on {game}", steps, share=2 if game == hopeful[0] else 1)


def _games(scope: Scope) -> list[Game]:
    """The widest first. A period is a unit or half of one, since each shorter one costs cells."""
    sigma = scope.family.sigma or Fraction(2)
    lengths = [(1, longest) for longest in sorted({min(floor(sigma), LONGEST), 2}, reverse=True) if longest > 1]
    games = [
        Game("any"),
        Game("proper"),
        *(Game("closed", *pair) for pair in (lengths if sigma >= 2 else [(2, 3)])),
        Game("near"),
        *(Game(family, 1, 1) for family in ("all", "mixed", "closed")),
    ]
    return [game for game in games if game.fits(scope)]


def _scope_of(game: Game) -> Scope:
    """One that holds the game."""
    sigma = Fraction(101, 100) if game.family == "near" else Fraction(game.longest, game.shortest or 1)
    family = Family(game.family, game.ends, None if game.family in ("any", "proper") else sigma)
    return Scope(family, "real", constraints=("proper",) * (game.family == "proper"))


def _steps(goal: Goal, game: Game, memory: int) -> Steps:
    if goal.colors > MAX_COLORS:
        raise TooMany(f"a strategy can force at most {MAX_COLORS} colors")
    from adversary.lower.game.seeking import seek  # Numba is slow to import.

    if found := (yield from seek(game, goal.omega, goal.colors, memory, goal.limits.workers)):
        yield Lower(found, "game search")
    else:
        yield GaveUp(detail=f"no win on {game} within the widest board")
