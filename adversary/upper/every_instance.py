"""Tries every instance of a few intervals. It is the only way to refute for an algorithm that has no model."""

from bisect import bisect_right
from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from math import ceil

from adversary.algorithms.running import Algorithm
from adversary.algorithms.scores import effort_to_color
from adversary.algorithms.specs import load_algorithm
from adversary.algorithms.watching import Watch
from adversary.models.goal import Goal
from adversary.values.instance import Instance
from adversary.values.interval import CLOSED, Interval
from adversary.values.scope import Scope
from adversary.values.steps import GaveUp, Lower, Step, Steps, Strategy, TooMany, Working
from adversary.values.verdict import Evidence
from adversary.verifier.fit import misfit
from adversary.verifier.replay import cliques
from adversary.verifier.replay import omega as load

NAME = "every instance"
MAX_SIZE = 12
MAX_PLACEMENTS = 20_000
HOPEFUL_SIZE = 8
STEP = 0.1


def offer(goal: Goal) -> Iterator[Strategy]:
    scope, size = goal.scope, goal.scope.max_size
    if size is None or not (goal.question.algorithm or any(not rule.is_encoded for rule in goal.rules)):
        return
    if size <= MAX_SIZE and (scope.grid != "real" or scope.family.longest is None):
        yield Strategy(NAME, partial(_steps, goal, size), scope, 6 if size <= HOPEFUL_SIZE else 0.2)


def algorithm_of(goal: Goal) -> Algorithm:
    if Algorithm not in goal.notes:
        goal.notes[Algorithm] = load_algorithm(goal.question.algorithm, goal.scope, goal.limits.seconds)
    algorithm: Algorithm = goal.notes[Algorithm]
    return algorithm


def has_ended(goal: Goal) -> bool:
    """Whether it has found a window empty that holds every shape of instance, so that little is left to try."""
    return goal.notes.get(__name__) == goal.colors


def _steps(goal: Goal, size: int) -> Steps:
    scope, longest = goal.scope, goal.scope.family.longest
    grid = 1 if longest is None else int(scope.grid)
    # Wide enough for every instance, once it is shifted to 0 and each gap is at most one step.
    wide = 2 * size - 1 if longest is None else ceil(size * longest + Fraction(size - 1, grid))
    window = scope.window or wide
    watch = Watch(grid, hides_lengths=longest is None)
    if (yield from _try_all(goal, _placements(scope, grid, min(window, wide)), size, watch)):
        yield goal.refuted(scope, Evidence.SOLVER, f"{NAME} was tried, up to shifts and gaps, at which nothing looked")
    elif longest is None:
        yield GaveUp(detail="a plug-in reads the endpoints, so only a family of bounded lengths can be refuted")
    else:
        yield from _try_all(goal, _placements(scope, grid, window), size)
        goal.notes[__name__] = goal.colors
        yield goal.refuted(replace(scope, window=window), Evidence.SOLVER, f"{NAME} was tried")


def _placements(scope: Scope, grid: int, window: int) -> list[Interval]:
    """By their left ends."""
    family = scope.family
    lengths = family.steps(grid) if family.longest else range(window + 1)
    if window * grid * len(lengths) > MAX_PLACEMENTS:
        raise TooMany
    return [
        Interval(Fraction(left, grid), Fraction(left + length, grid), *ends)
        for left in range(window * grid + 1)
        for length in lengths
        for ends in family.ends
        if left + length <= window * grid and (length or ends == CLOSED)
    ]


def _try_all(
    goal: Goal, placements: Sequence[Interval], size: int, watch: Watch | None = None
) -> Generator[Step, None, bool]:
    """With a watch, only instances that start at 0 and have no gap above one step. False unless they stand for all."""
    algorithm, spent, tested = algorithm_of(goal), 0.0, 0
    disguise = cache(watch.disguised) if watch else lambda interval: interval
    for intervals in _candidates(goal, placements, size, watch):
        spent += 2e-5 * size
        order = [intervals.index(each) for each in intervals] or None
        disguises = list(map(disguise, intervals))
        while order is not None:
            instance, disguised = Instance([intervals[n] for n in order]), Instance([disguises[n] for n in order])
            proposal = algorithm.propose(instance if algorithm.is_blind_to_places else disguised)
            coloring = algorithm.checked(instance, proposal)[0]
            colors, tested = len(set(coloring)), tested + 1
            if tested.bit_count() == 1 or tested % 100 == 0:
                algorithm.require_repeatable(instance, colors)
            if colors >= goal.colors and all(rule.holds(disguised) for rule in goal.rules):
                algorithm.require_repeatable(instance, colors)
                yield Lower(instance, NAME)
            if watch and watch.has_seen:
                return False
            order = _next_order(order, _hopeless_prefix(coloring, goal.colors))
            if (spent := spent + effort_to_color(size)) > STEP:
                yield Working(spent)
                spent = 0
        if spent > STEP:
            yield Working(spent)
            spent = 0
    return True


def _candidates(goal: Goal, placements: Sequence[Interval], size: int, watch: Watch | None) -> Iterator[list[Interval]]:
    """Sets of intervals to try in every order. One that another stands for is left empty, as it still took time."""
    graphs: set[object] = set()
    sees_only_graph = algorithm_of(goal).is_blind_to_places and not goal.rules
    if sees_only_graph and goal.scope.family.longest is None and CLOSED in goal.scope.family.ends:
        placements = [each for each in placements if each.is_closed]  # They make every interval graph.
    for count in range(goal.colors, size + 1):
        for intervals in _sets(placements, count, goal.omega, Fraction(1, watch.grid) if watch else None):
            is_needed = not misfit(Instance(intervals), goal.scope)
            if watch and watch.hides_lengths:  # Then the endpoints can be 0, 1, 2, ... with none left out.
                endpoints = {end for each in intervals for end in (each.left, each.right)}
                is_needed &= max(endpoints) < len(endpoints)
            if is_needed and sees_only_graph:
                is_needed = (graph := tuple(map(tuple, cliques(intervals)))) not in graphs
                graphs.add(graph)
            yield intervals if is_needed else []


def _sets(placements: Sequence[Interval], size: int, omega: int, gap: Fraction | None) -> Iterator[list[Interval]]:
    """Each choice of `size` placements, with repeats, within the load."""

    def extend(chosen: list[Interval], first: int, reach: Fraction) -> Iterator[list[Interval]]:
        if len(chosen) == size:
            yield chosen
            return
        for index in range(first, len(placements)):
            new = placements[index]
            if gap is not None and new.left > reach:
                return
            near = [each for each in chosen if each.meets(new)]
            if len(near) < omega or load([*near, new]) <= omega:
                yield from extend([*chosen, new], index, max(reach, new.right + (gap or 0)))

    return extend([], 0, Fraction(0))


def _hopeless_prefix(coloring: list[int], colors: int) -> int:
    """How many arrivals repeat so many colors that no order of the rest helps. An algorithm cannot take them back."""
    spare = len(coloring) - colors
    return next((n for n in range(len(coloring)) if n - len(set(coloring[:n])) > spare), len(coloring))


def _next_order(order: list[int], prefix: int) -> list[int] | None:
    """The next in lexicographic order that differs within the prefix.

    >>> _next_order([0, 1, 1, 3], 4), _next_order([0, 1, 1, 3], 1), _next_order([3, 0, 1, 1], 1)
    ([0, 1, 3, 1], [1, 0, 1, 3], None)
    """
    for at in reversed(range(prefix)):
        rest = sorted(order[at:])
        if rest[-1] > order[at]:
            return [*order[:at], rest.pop(bisect_right(rest, order[at])), *rest]
    return None
