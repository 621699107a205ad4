"""Shows intervals to a running algorithm, keeps both sides to the rules, and reports what was forced."""

from collections.abc import Callable, Iterator
from copy import copy, deepcopy
from fractions import Fraction
from functools import reduce
from math import lcm
from operator import or_
from typing import Any

from adversary.algorithms.live import Paint
from adversary.algorithms.running import Plugin
from adversary.algorithms.specs import load_algorithm
from adversary.models.goal import Goal
from adversary.values.family import Family
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.numbers import MAX_DIGITS
from adversary.values.steps import GaveUp, Lower, Steps, Strategy, Working
from adversary.verifier.fit import misfit

MAX_SIZE = 200_000
STEP = 0.1
FINE = lcm(*range(1, 101)) << 64  # A grid of 61 digits, with every point that an algorithm is likely to care for.
REPLAYS = 12  # About as many as it takes to check and simplify a find.
NEAR_MISSES = "near misses"  # In a goal's notes: finds that fell short of the aim, for the climb to start from.


class Referee:
    """One strategy's matches. Its steps go on from one aim to the next."""

    def __init__(self, goal: Goal, name: str, matches: Callable[["Referee"], Iterator["Match"]]) -> None:
        """`matches` yields its best match so far after each small piece of work."""
        self.goal, self.name = goal, name
        self.algorithm = load_algorithm(goal.question.algorithm, goal.scope, goal.limits.seconds)
        self.effort = 0.0
        self.remark = ""  # It goes with each `Working`, and with giving up.
        self.remarks_on_flaws = False  # Whether to say why the most colors could not be reported.
        self._told, self._reported_at, self._judged = 0.0, 0.0, 0
        self.steps = self._steps(matches(self))

    def flaw(self, instance: Instance) -> str | None:
        return misfit(instance, self.goal.scope, predicates={rule.name: rule.holds for rule in self.goal.rules})

    def _steps(self, matches: Iterator["Match"]) -> Steps:
        match = None
        for match in matches:
            # A find is costly to check. So we first spend as much, or else as much again as before the last.
            is_due = self.effort - self._reported_at > min(REPLAYS * match.effort, self._reported_at + 0.5)
            if match.colors >= self.goal.colors and (is_due or self.goal.question.colors):
                yield from self._report(match)
            if (untold := self.effort - self._told) >= STEP:
                self._told = self.effort
                yield Working(untold, remark=self.remark)
        yield from self._report(match) if match else ()
        yield GaveUp(detail=self.remark)

    def _report(self, match: "Match") -> Steps:
        """The longest beginning of the match that ends with a new color, and that the question allows."""
        sizes, self._judged = match.firsts[self._judged :], max(self._judged, match.colors)
        found, at = Instance(), len(sizes) - 1
        while sizes:  # By bisection, as a constraint that is broken mostly stays so.
            if allowed := self._allowed(Instance(match.intervals[: sizes[at]])):
                found = allowed
            sizes = sizes[at + 1 :] if allowed else sizes[:at]
            at = len(sizes) // 2
        if found:
            self._reported_at = self.effort = self.effort + match.effort
            if self.goal.count(found) >= self.goal.colors:
                yield Lower(found, self.name)
            else:
                self.goal.notes.setdefault(NEAR_MISSES, []).append(found)

    def _allowed(self, instance: Instance) -> Instance:
        instance = instance if _can_be_saved(instance) else _shortened(instance, self.goal.scope.family)
        flaw = self.flaw(instance) if _can_be_saved(instance) else f"a number has more than {MAX_DIGITS} characters"
        if flaw and self.remarks_on_flaws and not self.remark:
            self.remark = f"the play of {self.name} was cut short, since {flaw}"
        return Instance() if flaw else instance


def refereed(goal: Goal, name: str, matches: Callable[[Referee], Iterator["Match"]], share: float = 1) -> Strategy:
    def steps() -> Steps:
        if (Referee, name) not in goal.notes:
            goal.notes[Referee, name] = Referee(goal, name, matches)
        referee = goal.notes[Referee, name]
        referee.goal = goal
        while step := next(referee.steps, None):  # `yield from` would close them when this aim is dropped.
            yield step

    return Strategy(name, steps, share=share)


class Match:
    """A fresh object of the algorithm, and all that it has been shown."""

    def __init__(self, referee: Referee) -> None:
        self._referee, self._scope, self._omega = referee, referee.goal.scope, referee.goal.omega
        self._running = referee.algorithm.started(self._scope.family, self._omega)
        self._paint = Paint()
        self._bits: dict[int, int] = {}  # Of each color, in the paint.
        self._shared: dict[int, Any] = {}  # Intervals never change, so a deep copy may skip them.
        self.intervals: list[Interval] = []
        self.firsts: list[int] = []  # The size of the match when each color was first used.
        self.effort = 0.0

    @property
    def colors(self) -> int:
        return len(self.firsts)

    def foul(self, interval: Interval) -> str | None:
        """What no adversary may do."""
        if not self._scope.family.admits(interval):
            return f"is not in the family {self._scope.family}"
        is_full = max(map(int.bit_count, self._paint.under(interval))) >= self._omega
        return f"takes omega past {self._omega}" if is_full else None

    def has_room_for(self, interval: Interval) -> bool:
        return len(self.intervals) < (self._scope.max_size or MAX_SIZE) and self._scope.admits(Instance([interval]))

    def show(self, interval: Interval) -> int:
        algorithm, size = self._referee.algorithm, len(self.intervals)
        with algorithm.watched():
            answer = self._running.color(interval)
        color, neighbors = algorithm.positive(answer, size, interval), self._paint.under(interval)
        self.intervals.append(interval)
        self._shared[id(interval)] = interval
        if color not in self._bits:
            self._bits[color] = self.colors
            self.firsts.append(size + 1)
        if reduce(or_, neighbors) >> self._bits[color] & 1:
            algorithm.require_repeatable(Instance(self.intervals))  # It names the two that clash.
            raise algorithm.fault(f"{algorithm.name} gave {interval} a neighbor's color, but not when it was replayed")
        self._paint.add(interval, self._bits[color])
        # A plug-in is taken to look at every earlier arrival, as most do.
        effort = 1.2e-4 + 3e-7 * len(neighbors) + 1e-6 * min(size, 3000) * isinstance(algorithm, Plugin)
        self.effort += effort
        self._referee.effort += effort
        return color

    def copy(self) -> "Match":
        twin = copy(self)
        with self._referee.algorithm.watched():
            twin._running = deepcopy(self._running, self._shared.copy())
        twin._paint, twin._bits, twin._shared = self._paint.copy(), self._bits.copy(), self._shared.copy()
        twin.intervals, twin.firsts = self.intervals.copy(), self.firsts.copy()
        self._referee.effort += 1e-4 + 1e-6 * len(self.intervals)
        return twin

    def replayed(self) -> "Match":
        """A copy that holds even where a deep copy would fail, or share something with the original."""
        twin = Match(self._referee)
        for interval in self.intervals:
            twin.show(interval)
        return twin


def _can_be_saved(instance: Instance) -> bool:
    ends = [end for interval in instance for end in (interval.left, interval.right)]
    is_printable = all(max(abs(end.numerator), end.denominator).bit_length() < 4 * MAX_DIGITS for end in ends)
    return is_printable and all(len(str(end)) <= MAX_DIGITS for end in ends)


def _shortened(instance: Instance, family: Family) -> Instance:
    """Endpoints keep their order and their place on a very fine grid. Within one step of it they become ranks."""
    fine = FINE * family.coarsest_grid * (family.sigma or Fraction(1)).denominator
    rests = sorted({Fraction(0), *(end * fine % 1 for each in instance for end in (each.left, each.right))})
    ranks = {rest: Fraction(rank, len(rests)) for rank, rest in enumerate(rests)}

    def moved(end: Fraction) -> Fraction:
        steps, rest = divmod(end * fine, 1)
        return (steps + ranks[rest]) / fine

    return Instance(Interval(moved(each.left), moved(each.right), *each.ends) for each in instance)
