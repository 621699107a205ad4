"""Online algorithms with many kinds of memory, and a small loop that plays strategies against them."""

from bisect import bisect_left
from collections import Counter, defaultdict
from random import Random

from adversary.models.goal import Goal
from adversary.question import Question
from adversary.values.limits import Limits
from adversary.values.steps import Lower, Working, in_turns


class Lazy:
    """FirstFit. A subclass prefers another of the free colors, and still takes a new one only if none is free."""

    def __init__(self):
        self.rows, self.last, self.uses, self.used_at = [], -1, Counter(), {}

    def choose(self, free, interval):
        return free[0]

    def color(self, interval):
        at = [bisect_left(row, True, key=lambda old: not old.ends_before(interval)) for row in self.rows]
        free = [c for c, row in enumerate(self.rows) if at[c] == len(row) or interval.ends_before(row[at[c]])]
        self.last = color = self.choose(free, interval) if free else len(self.rows)
        self.rows += [[]] * (not free)
        self.rows[color].insert(at[color] if free else 0, interval)
        self.uses[color] += 1
        self.used_at[color] = self.uses.total()
        return color + 1


class LeastUsed(Lazy):
    def choose(self, free, interval):
        return min(free, key=self.uses.get)


class MostUsed(Lazy):
    def choose(self, free, interval):
        return max(free, key=self.uses.get)


class LeastRecent(Lazy):
    def choose(self, free, interval):
        return min(free, key=self.used_at.get)


class MostRecent(Lazy):
    def choose(self, free, interval):
        return max(free, key=self.used_at.get)


class Highest(Lazy):
    def choose(self, free, interval):
        return free[-1]


class RoundRobin(Lazy):
    def choose(self, free, interval):
        return next((color for color in free if color > self.last), free[0])


class Seeded(Lazy):
    def __init__(self, seed=1):
        super().__init__()
        self.seed = seed

    def choose(self, free, interval):
        self.seed = Random(self.seed).getrandbits(60)
        return free[self.seed % len(free)]


class ByPlace(Lazy):
    def choose(self, free, interval):
        return free[hash((interval.left, 1)) % len(free)]


class ByEnds:
    """A palette for each class of intervals."""

    def __init__(self):
        self.classes, self.names = defaultdict(LeastUsed), {}

    def kind(self, interval):
        return interval.is_closed

    def color(self, interval):
        kind = self.kind(interval)
        return self.names.setdefault((kind, self.classes[kind].color(interval)), len(self.names) + 1)


class ByLength(ByEnds):
    def __init__(self):
        self.classes, self.names = defaultdict(Lazy), {}

    def kind(self, interval):
        return int(interval.length).bit_length()


def goal_of(omega, colors=None, seconds=600, **options):
    return Goal.of(Question.of(omega, colors, **{"grid": "real"} | options), Limits(seconds, 2**32))


def steps_of(goal, strategies, budget=60):
    """Until the question's colors are reached. Each find must answer the question."""
    for _, step in in_turns(strategies):
        assert not isinstance(step, Lower) or goal.is_met_by(step.example)
        yield step
        budget -= step.effort if isinstance(step, Working) else 0
        if budget < 0 or (goal.question.colors and isinstance(step, Lower)):
            return


def best_of(goal, strategies, budget=60):
    finds = [step.example for step in steps_of(goal, strategies, budget) if isinstance(step, Lower)]
    return max(finds, key=goal.count, default=())
