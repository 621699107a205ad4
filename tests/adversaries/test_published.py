"""The plays that beat every algorithm."""

from fractions import Fraction
from random import Random

import pytest

from adversary import Instance, Interval
from adversary.algorithms.live import LiveKiersteadTrotter
from adversary.algorithms.specs import algorithm_here
from adversary.lower.adversaries.published import any_length, plays
from adversary.lower.adversaries.strategy import offer
from adversary.values.interval import CLOSED
from adversary.verifier.fit import misfit
from tests.adversaries.opponents import Lazy, LeastUsed, MostUsed, Seeded, best_of, goal_of

PROMISES = {
    "Epstein": lambda w: 3 * w // 2,
    "5/3": lambda w: 5 * w // 3,
    "7/4": lambda w: w + (3 * (w // 2) + 1) // 2,
    "Kierstead": lambda w: 3 * w - 2,
}
GAMES = [
    ("Epstein", {"family": "closed"}),
    ("Epstein", {"family": "open"}),
    ("Epstein", {"family": "unit", "lengths": "2/3,7/5", "window": 2}),
    ("Epstein", {"family": "closed", "grid": 10**6}),
    ("5/3", {"family": "bounded", "sigma": "1001/1000"}),
    ("5/3", {"family": "open", "sigma": "3"}),
    ("7/4", {"family": "bounded", "sigma": "201/100"}),
    ("7/4", {"family": "open", "sigma": "7/2"}),
    ("7/4", {"family": "any", "grid": 1}),
    ("Kierstead", {"family": "any"}),
]


def named(strategies, word):
    return [strategy for strategy in strategies if word in strategy.name]


def play_for(word, scope, omega):
    return next(play for name, play in plays(scope, omega) if word in name)


def colors_of(play, omega, choose, palette):
    """The instance and its colors, if `choose` picks among the free colors, of which `palette` may be wasted."""
    shown = []

    def show(interval):
        taken = {color for other, color in shown if other.meets(interval)}
        free = [color for color in range(1, palette + 1) if color not in taken]
        shown.append((interval, choose(free) if free else max(taken) + 1))
        return shown[-1][1]

    play(show, omega)
    return Instance(interval for interval, _ in shown), len({color for _, color in shown})


@pytest.mark.parametrize(("word", "options"), GAMES)
def test_each_play_keeps_its_promise_against_random_replies(word, options):
    random = Random(0)
    for omega in (2, 3, 4) if word == "Kierstead" else (2, 3, 4, 5, 6, 7, 12):
        scope, promised = goal_of(omega, **options).scope, PROMISES[word](omega)
        for _ in range(12):
            choose = random.choice((min, max, random.choice, lambda free: random.choice(free[:2])))
            palette = random.randint(omega, promised)
            instance, colors = colors_of(play_for(word, scope, omega), omega, choose, palette)
            assert colors >= promised and not misfit(instance, scope, omega)


@pytest.mark.parametrize(("word", "options"), GAMES)
def test_each_play_keeps_its_promise_against_every_reply(word, options):
    scope, promised, waiting = goal_of(2, **options).scope, PROMISES[word](2), [()]
    while waiting:
        script, widths = waiting.pop(), []

        def choose(free, script=script, widths=widths):
            widths.append(len(free))
            return free[script[len(widths) - 1] if len(widths) <= len(script) else 0]

        assert colors_of(play_for(word, scope, 2), 2, choose, promised - 1)[1] >= promised
        firsts = script + (0,) * len(widths)
        waiting += [(*firsts[:at], n) for at in range(len(script), len(widths)) for n in range(1, widths[at])]


def test_kierstead_and_trotter_need_few_copies_whatever_the_replies():
    random = Random(0)
    assert max(len(colors_of(any_length, 2, random.choice, 3)[0]) for _ in range(500)) <= 8 + 4


@pytest.mark.parametrize(
    ("word", "omega", "algorithm", "options"),
    [
        ("Epstein", 100, LeastUsed, {"family": "closed"}),
        ("Epstein", 100, "kierstead-trotter", {}),
        ("Epstein", 30, "short-intervals(b=best)", {"family": "bounded", "sigma": "3/2"}),
        ("5/3", 60, "short-intervals", {"family": "bounded", "sigma": "11/10"}),
        ("7/4", 40, MostUsed, {"family": "any"}),
        ("Kierstead", 6, Seeded, {"family": "any"}),
        ("Kierstead", 5, "kierstead-trotter", {"family": "any"}),
        ("Kierstead", 3, Lazy, {"family": "any", "grid": 1}),
    ],
)
def test_the_referee_reports_what_is_promised(word, omega, algorithm, options):
    goal = goal_of(omega, PROMISES[word](omega), algorithm=algorithm, **options)
    assert best_of(goal, named(offer(goal), word))


class Erratic:
    """Against Epstein and Levy, it tosses a coin between a first color and a new one. Each toss costs a bit."""

    def __init__(self):
        self.random, self.first, self.spare, self.top = Random(0), None, [], 0

    def color(self, interval):
        self.first = self.first or interval
        if self.spare and not interval.meets(self.first) and self.random.random() < 0.5:
            return self.spare.pop()
        self.top += 1
        self.spare += [self.top] * (interval == self.first)
        return self.top


def test_numbers_stay_short_enough_for_a_file():
    goal = goal_of(500, 750, algorithm=Erratic, family="closed")
    found = best_of(goal, named(offer(goal), "Epstein"))
    assert len(found) > 900 and Instance(map(str, found)) == found


def test_kierstead_and_trotter_color_alike_with_and_without_their_table():
    random, table = Random(0), algorithm_here("kierstead-trotter")
    for _ in range(60):
        lefts = [Fraction(random.randrange(40), 2) for _ in range(60)]
        ends = [random.choice((CLOSED, (False, False), (True, False))) for _ in lefts]
        instance = Instance(Interval(x, x + random.choice((1, 1, 2, 9)), *e) for x, e in zip(lefts, ends, strict=True))
        assert list(map(LiveKiersteadTrotter().color, instance)) == table.coloring(instance)
