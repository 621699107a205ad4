from fractions import Fraction
from functools import cache
from itertools import islice, pairwise
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest

from adversary.lower.game import seeking, writing
from adversary.lower.game.strategy import offer, stored_strategies
from adversary.values.family import family_named
from adversary.values.game import Game
from adversary.values.interval import Interval
from adversary.values.limits import Limits
from adversary.values.scope import Scope
from adversary.values.steps import GaveUp, Lower, Working, in_turns
from adversary.verifier.checkers.game import check_strategy
from adversary_solvers.game.search import STACK, begin, search
from tests.game.judging import every_painter, judged


def steps(family, omega, colors, constraints=(), memory=2**30, workers=1):
    scope = Scope(family, "real", constraints=constraints)
    goal = SimpleNamespace(scope=scope, omega=omega, colors=colors, limits=Limits(60, memory, workers))
    return (step for _, step in in_turns(offer(goal)))


def found(*arguments, **options):
    strategy = next(step.example for step in islice(steps(*arguments, **options), 500) if isinstance(step, Lower))
    check_strategy(strategy)
    return strategy


def finish(seeker):
    for _ in range(500):
        try:
            next(seeker)
        except StopIteration as stop:
            return stop.value
    pytest.fail("the search did not end")


@pytest.mark.parametrize("stored", stored_strategies(), ids=lambda each: f"{each.game} at {each.omega}")
def test_the_command_of_a_stored_strategy_makes_it_again(stored):
    words = stored.provenance["command"].split()
    options = dict(pairwise(words))
    family = family_named(options["--family"], options.get("--sigma"))
    assert found(family, int(options["--omega"]), int(options["--colors"]), ("proper",) * ("proper" in words)) == stored


@pytest.mark.parametrize(("omega", "colors"), [(1, 1), (3, 1), (9, 4), (2, 3), (3, 5), (1000, 27)])
@pytest.mark.parametrize("constraints", [(), ("proper",)])
@pytest.mark.parametrize(
    "family",
    [
        *map(family_named, ("closed", "open", "mixed", "unit", "any")),
        *(family_named("bounded", sigma) for sigma in (1, "3/2")),
        family_named("open", lengths="1/2,3"),
    ],
    ids=str,
)
def test_every_family_gets_what_closed_unit_intervals_give(family, constraints, omega, colors):
    strategy = found(family, omega, colors, constraints)
    assert (strategy.omega, strategy.colors) == (omega, colors)
    assert strategy.fits(Scope(family, "real", constraints=constraints))
    judged(strategy, family, Random(0).choice, bool(constraints))


@pytest.mark.parametrize(
    ("game", "family"),
    [
        (Game("mixed", 1, 1), family_named("mixed")),
        (Game("all", 1, 1), family_named("unit")),
        (Game("closed", 2, 3), family_named("bounded", "3/2")),
        (Game("near"), family_named("bounded", "1000001/1000000")),
        (Game("proper"), family_named("any")),
    ],
    ids=str,
)
def test_each_game_wins_against_every_reply(game, family):
    strategy = finish(seeking.seek(game, 3, 5, 2**30, 1))
    check_strategy(strategy)
    for choose in every_painter():
        judged(strategy, family, choose, game.family == "proper")


@pytest.mark.parametrize(
    ("family", "constraints", "omega", "colors"),
    [("closed", (), 2, 4), ("any", ("proper",), 3, 6), ("any", (), 1, 2), ("closed", (), 100, 101)],
)
def test_a_win_for_painter_only_gives_up(family, constraints, omega, colors):
    taken = list(steps(family_named(family), omega, colors, constraints))
    assert {type(step) for step in taken} <= {Working, GaveUp}
    assert isinstance(taken[-1], GaveUp)


def test_one_worker_repeats_its_steps():
    first, second = (list(islice(steps(family_named("closed"), 4, 7), 12)) for _ in range(2))
    assert first == second


def test_threads_share_the_table():
    assert found(family_named("bounded", "11/10"), 4, 7, workers=3).colors == 7


def test_a_small_memory_keeps_the_table_small(monkeypatch):
    monkeypatch.setattr(seeking, "FIRST_TABLE", 2**8)
    sizes = set()
    monkeypatch.setattr(seeking, "search", lambda *arguments: sizes.add(arguments[1].nbytes) or search(*arguments))
    check_strategy(finish(seeking.seek(Game("near"), 4, 7, 2**18, 4)))
    assert max(sizes) == 2**16


def test_a_win_that_the_table_has_lost_is_found_again(monkeypatch):
    recall, calls = writing.recall, iter(range(10**6))

    def forgetful(rules, table, *rest):
        if next(calls) == 5:
            table[::3] = 0
        return recall(rules, table, *rest)

    monkeypatch.setattr(writing, "recall", forgetful)
    strategy = finish(seeking.seek(Game("closed", 1, 1), 3, 5, 2**30, 1))
    check_strategy(strategy)
    assert next(calls) > len(strategy.nodes) + 1


def plain_moves(game, window, shown):
    """Each way to lie among the ends so far, and among the points that are whole units from them."""
    places = {Fraction(0), Fraction(window), *(x for old, _ in shown for x in (old.left, old.right))}
    if game.shortest:
        places = {x % 1 + n for x in places for n in range(window)} | {Fraction(window)}
    gaps = list(pairwise(sorted(places)))
    if not game.shortest:
        lefts, rights = [(2 * x + y) / 3 for x, y in gaps], [(x + 2 * y) / 3 for x, y in gaps]
        moves = [Interval(left, right) for left in lefts for right in rights if left < right]
        nests = lambda move: any(move.contains(old) or old.contains(move) for old, _ in shown)  # noqa: E731
        return [move for move in moves if game.family == "any" or not nests(move)]
    starts = [(x + y) / 2 for x, y in gaps] + sorted(places) * (game.family != "closed")
    return [Interval(x, x + 1, *ends) for x in starts if x + 1 <= window for ends in game.ends]


@pytest.mark.parametrize(
    ("game", "omega", "colors", "most"),
    [
        *((Game(family, 1, 1), 2, 3, 4) for family in ("closed", "mixed")),
        *((Game(family), 2, 3, 4) for family in ("proper", "any")),
        (Game("closed", 1, 1), 3, 4, 5),
        (Game("proper"), 3, 4, 5),
    ],
    ids=str,
)
def test_the_pruning_changes_no_answer(game, omega, colors, most):
    """Against a search with no boards, blur, targets or symmetry, the shortest win is as long."""

    @cache
    def wins(shown, depth):
        for move in plain_moves(game, 3, shown) if depth else ():
            near = [(old, color) for old, color in shown if old.meets(move)]
            ends = sorted({x for each in (move, *(old for old, _ in near)) for x in (each.left, each.right)})
            spots = [Interval(x, x) for x in ends + [(x + y) / 2 for x, y in pairwise(ends)]]
            if any(sum(old.meets(spot) for old, _ in near) >= omega for spot in spots if move.meets(spot)):
                continue
            free = set(range(colors - 1)) - {color for _, color in near}
            if all(wins(shown | {(move, color)}, depth - 1) for color in free):
                return True
        return False

    arena = next(seeking._arenas(game, omega, colors))
    answers = []
    for depth in (most - 1, most):
        begin(stack := np.zeros(STACK, np.int64), arena.root, depth)
        answers.append(search(arena.rules, np.zeros(2**12, np.int64), stack, 10**9) < 0)
    assert answers == [wins(frozenset(), depth) for depth in (most - 1, most)] == [False, True]
