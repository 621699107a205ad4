"""Random changes to an instance, on a board that is small enough for a random walk."""

from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm
from random import Random
from typing import NamedTuple

from adversary.values.instance import Instance
from adversary.values.interval import CLOSED, Ends, Interval
from adversary.values.scope import Scope
from adversary.verifier.replay import greatest_load


class Movable(NamedTuple):
    """An interval in half steps of the grid: an open end lies half a step inside. So two meet if these ranges do."""

    first: int
    last: int


@dataclass
class Board:
    scope: Scope
    load: int
    grid: int
    ends: tuple[Ends, ...]  # Of new pieces.
    places: range  # Of their endpoints, in steps.
    random: Random
    _intervals: dict[Movable, Interval] = field(default_factory=dict)

    @classmethod
    def around(cls, start: Instance, scope: Scope, load: int, random: Random) -> "Board":
        """A coarse grid, a narrow window and few kinds of ends each make some finds far likelier, so all vary."""
        family, grid = scope.family, lcm(start.grid, _some_grid(scope, random))
        ends = family.ends if random.random() < 0.75 else (random.choice(family.ends),)
        longest = family.steps(grid)[0] if family.longest else grid
        spare = round(longest * (random.uniform(6, 9) if family.longest else random.uniform(3, 6) * load))
        if start:
            margin = random.randint(0, spare // 3)
            left, right = (
                int(min(i.left for i in start) * grid) - margin,
                int(max(i.right for i in start) * grid) + margin,
            )
        else:  # An algorithm or a constraint may care where the instance lies.
            left = 0 if random.random() < 0.7 else round(random.gauss(0, longest * 4 ** random.randint(0, 3)))
            right = left + spare
        if scope.window is not None:
            left = max(0, min(left, scope.window * grid - spare))
            right = min(max(right, left + spare), scope.window * grid)
        return cls(scope, load, grid, ends, range(left, right + 1), random)

    def pieces(self, instance: Instance) -> list[Movable]:
        return [_piece(int(i.left * self.grid), int(i.right * self.grid), i.ends) for i in instance]

    def instance(self, pieces: list[Movable]) -> Instance:
        for first, last in set(pieces).difference(self._intervals):
            ends = Fraction(first // 2, self.grid), Fraction((last + 1) // 2, self.grid)
            self._intervals[Movable(first, last)] = Interval(*ends, first % 2 == 0, last % 2 == 0)
        return Instance(map(self._intervals.__getitem__, pieces))

    def first_fit(self, pieces: list[Movable]) -> list[int]:
        """Each color is the bits of the half steps that it covers. That is far quicker than a replay."""
        layers, coloring, origin = [0], [], 2 * self.places.start
        for first, last in pieces:
            bits, color = (2 << last - origin) - (1 << first - origin), 0
            while layers[color] & bits:
                color += 1
            if not layers[color]:
                layers.append(0)
            layers[color] |= bits
            coloring.append(color + 1)
        return coloring

    def moved(self, pieces: list[Movable]) -> list[Movable] | None:
        """One piece is added, dropped, changed or reordered. None if the board has no room for that."""
        random, pieces, kind = self.random, pieces.copy(), self.random.random()
        if not pieces or kind < 0.3:
            at = len(pieces) if random.random() < 0.4 else random.randint(0, len(pieces))
            return self._with(pieces, at, self._new(random.choice(pieces) if pieces and kind < 0.1 else None))
        old = pieces.pop(at := random.randrange(len(pieces)))
        if kind < 0.35:
            return pieces
        if kind < 0.65:
            return self._with(pieces, at, self._new(old))
        pieces.insert(to := random.randint(0, len(pieces)), old)
        passed = pieces[min(at, to) : max(at, to) + 1]
        changes_little = sum(first <= old.last and old.first <= last for first, last in passed) == 1
        return None if changes_little and random.random() < 0.8 else pieces

    def _new(self, like: Movable | None) -> Movable | None:
        random, family, ends = self.random, self.scope.family, self.random.choice(self.ends)
        if family.longest:
            steps = family.steps(self.grid)
            length = random.choice((steps[0], steps[-1], random.choice(steps)))
        else:
            length = int(random.expovariate(1 / random.choice((1, 3))) * self.grid) + (ends != CLOSED)
        if like is None:
            left = random.choice(self.places)
        else:
            left, right = like.first // 2, (like.last + 1) // 2
            nudge = random.choice((-1, 0, 1)) * random.choice((1, random.randint(1, self.grid)))
            if not family.longest:
                length = max(right - left + random.choice((-1, 0, 1)), ends != CLOSED)
            left = random.choice((left, right - length)) + nudge
        return _piece(left, left + length, ends) if left in self.places and left + length in self.places else None

    def _with(self, pieces: list[Movable], at: int, new: Movable | None) -> list[Movable] | None:
        """If the load or the size leaves no room, one other piece may go."""
        if new is None:
            return None
        pieces.insert(at, new)
        for may_evict in (True, False):
            near = [n for n, (first, last) in enumerate(pieces) if first <= new.last and new.first <= last]
            is_full = len(near) > self.load and greatest_load(*zip(*(pieces[n] for n in near), strict=True)) > self.load
            if not is_full and len(pieces) <= (self.scope.max_size or len(pieces)):
                return pieces
            evicted = self.random.choice(near if is_full else range(len(pieces)))
            if not may_evict or evicted == at or pieces.pop(evicted) == new:
                break
        return None


def _piece(left: int, right: int, ends: Ends) -> Movable:
    return Movable(2 * left + (not ends[0]), 2 * right - (not ends[1]))


def _some_grid(scope: Scope, random: Random) -> int:
    family = scope.family
    least = lcm(family.coarsest_grid, (family.sigma or Fraction(1)).denominator if random.random() < 0.5 else 1)
    if scope.grid == "real":
        return least * random.choice((1, 2, 2, 3, 4, 4, 6, 8) if family.longest else (1, 1, 2))
    divisors = [grid for grid in range(1, 13) if scope.grid % grid == 0 and (not family.longest or family.steps(grid))]
    return min(random.choices([*divisors, scope.grid], k=2))
