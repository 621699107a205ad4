"""Rounds of simulated annealing, each at some load and from some start. Their finds are trimmed and combined."""

from collections.abc import Callable, Generator, Iterator
from itertools import count
from math import inf, log
from random import Random

from adversary.algorithms.scores import effort_to_color, spread
from adversary.lower.adversaries.referee import NEAR_MISSES
from adversary.lower.climb import starts
from adversary.lower.climb.finds import Find, Finds
from adversary.lower.climb.moves import Board
from adversary.models.goal import Goal
from adversary.models.passes import coarsen_grid, rank_endpoints
from adversary.values.instance import Instance
from adversary.verifier.fit import misfit
from adversary.verifier.replay import cliques, omega

MOST_TRIMMED = 200  # Intervals.
MOVES = 350  # In a short round, for each unit of load.
MOST_ANNEALED = 1000  # Intervals. Every move colors them all anew.
MOST_PLACES = 10**6
ROUND = 1.0  # The most effort that the size of its start may add to a round.
BONUS = 4  # For each color.
TEMPERATURES = (0.4, 0.6, 1)
Efforts = Iterator[float]


class Climber:
    def __init__(self, goal: Goal, coloring_of: Callable[[Instance], list[int]]) -> None:
        self._goal, self._coloring_of = goal, coloring_of
        self._random = Random(goal.question.seed)
        self._finds = Finds(self._random)
        self._unused: list[Instance] = []  # Starts that no round has tried. They may break a constraint.
        self.best, self.colors = Instance(), 0
        self.efforts = self._climb()

    def start_also_from(self, instance: Instance) -> None:
        if not instance or instance == self.best or len(instance) > MOST_ANNEALED:
            return
        if instance.span * instance.grid > MOST_PLACES:  # An adversary's endpoints may be very close, or very far.
            instance = next((coarsen_grid if self._goal.scope.family.longest else rank_endpoints)(instance), Instance())
        if instance and instance.span * instance.grid <= MOST_PLACES and self._goal.scope.admits(instance):
            self._unused.append(instance)

    def _climb(self) -> Efforts:
        goal, random = self._goal, self._random
        yield from self._round(Instance(), 1, 20)
        yield from self._round(Instance(), min(goal.omega, 2), 100)
        for wall in () if goal.question.challenge else starts.first_fit_walls(goal):
            yield starts.EFFORT / 2
            yield from self._consider(wall)
            self.start_also_from(wall)
        for turn in count(1):
            for instance in goal.notes.pop(NEAR_MISSES, ()):
                self.start_also_from(instance)
            # Small loads are quickly searched, and their copies reach far.
            load = goal.omega if turn % 2 else random.randint(min(2, goal.omega), min(goal.omega, 2 + turn // 2))
            start = self._finds.good(load) if random.random() < 0.25 or load > 6 else Instance()
            if self._unused and load == goal.omega:
                start = self._unused.pop()
            # Many short rounds find more than one long one. But some are long, as in the ruler sequence 1 2 1 4 1 2 1.
            stretch = (pair := (turn + 1) // 2) & -pair
            moves = min(MOVES * min(load, 5), 1 + ROUND / effort_to_color(len(start)))
            yield from self._round(start, load, int(moves * stretch**0.6))

    def _round(self, start: Instance, load: int, moves: int) -> Efforts:
        random, board = self._random, Board.around(start, self._goal.scope, load, self._random)
        pieces, score, faults = board.pieces(start), -inf, inf
        hot, rent = random.choice(TEMPERATURES), random.choice((0, 1))
        best, most, is_first_fit = Instance(), 0, self._goal.question.algorithm is None
        for move in range(moves):
            if (moved := board.moved(pieces) if move else pieces) is None:
                continue
            coloring = board.first_fit(moved) if is_first_fit else self._coloring_of(board.instance(moved))
            effort = 3e-5 + 1e-6 * len(moved) if is_first_fit else effort_to_color(len(moved))
            colors = len(set(coloring))
            new = spread(coloring) + BONUS * colors - rent * len(moved)
            is_kept = new >= score + hot * 0.5 ** (move / moves) * log(1 - random.random())
            # First it walks to where the constraints hold, and then it stays there.
            if is_kept or faults or colors > most:
                broken = self._faults(instance := board.instance(moved))
                effort += len(self._goal.rules) * effort_to_color(len(moved)) / 2
                if broken < faults or (broken == faults and is_kept):
                    pieces, score, faults = moved, new, broken
                if not broken and colors > most:
                    best, most = instance, colors
                    if colors > self.colors:
                        self.best, self.colors = instance, colors
            yield effort
        yield from self._consider(best)

    def _faults(self, instance: Instance) -> int:
        """The board has seen to the rest of the scope."""
        cells = self._goal.scope.cells
        too_many = max(0, len(cliques(instance)) - cells) if cells else 0
        return too_many + (sum(not rule.holds(instance) for rule in self._goal.rules) if instance else 1)

    def _consider(self, given: Instance) -> Efforts:
        """Keeps what is good of the instance, and of its combinations with earlier finds."""
        waiting = [given]
        while waiting:
            instance = waiting.pop()
            if not instance or len(instance) > starts.MAX_SIZE or misfit(instance, self._goal.scope, self._goal.omega):
                continue
            find = Find(instance, omega(instance), frozenset(self._coloring_of(instance)))
            yield 2 * effort_to_color(len(instance))
            if self._faults(instance):
                continue
            if len(find.colors) > self.colors:
                self.best, self.colors = instance, len(find.colors)
            is_promising = len(find.colors) >= self._finds.most(find.load) and instance is given
            if is_promising or self._finds.would_keep(find):
                find = yield from self._trimmed(find)
            if self._finds.would_keep(find):
                self._finds.keep(find)
                waiting += self._finds.combinations(find, self._goal.omega)

    def _trimmed(self, find: Find) -> Generator[float, None, Find]:
        instance, colors = find.instance, find.colors
        for arrival in reversed(range(len(instance) if len(instance) <= MOST_TRIMMED else 0)):
            smaller = Instance(instance[:arrival] + instance[arrival + 1 :])
            if len(used := frozenset(self._coloring_of(smaller))) >= len(colors) and not self._faults(smaller):
                instance, colors = smaller, used
            yield effort_to_color(len(smaller))
        return Find(instance, omega(instance), colors)
