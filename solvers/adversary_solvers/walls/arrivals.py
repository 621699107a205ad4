"""The order in which the slots of a wall arrive."""

from functools import cache
from itertools import combinations

from adversary_solvers.engines.outcome import Satisfied
from adversary_solvers.walls.boolean import Slot, Wall


class Arrivals:
    """By color, unless stages or comparisons ask for more. Only comparisons need time variables, and so CP-SAT."""

    def __init__(self, wall: Wall) -> None:
        self.wall = wall
        self.times: dict[Slot, int] = {}
        self.before = cache(self._before)

    def _before(self, first: Slot, second: Slot) -> int:
        """Free unless both slots are used: a wish about slots that stay empty must forbid nothing."""
        formula, count = self.wall.formula, len(self.wall.slots)
        self.times = self.times or {slot: formula.new(count) for slot in self.wall.slots}
        literal, both = formula.new(), [self.wall.slots[first], self.wall.slots[second]]
        if first == second:
            formula.add(-literal, -both[0])
        else:
            delay = {self.times[second]: 1, self.times[first]: -1}
            formula.add_sum(delay, 1, count, only_if=[literal, *both])
            formula.add_sum(delay, -count, -1, only_if=[-literal, *both])
        return literal

    def require_support(self) -> None:
        """Finishes the wall's formula. Call it after every other method."""
        if self.times:
            self._time_the_stages()
            self.wall.require_earlier_support(self.before)
        else:
            self.wall.require_support()

    def _time_the_stages(self) -> None:
        formula, count = self.wall.formula, len(self.wall.slots)
        for stage in self.wall.stages:
            opens = [formula.new(count + 1) for _ in range(max(stage) + 2)]
            for earlier, later in combinations(opens, 2):
                formula.add_sum({later: 1, earlier: -1}, 0, count + 1)
            for slot, used in self.wall.slots.items():
                time, own = self.times[slot], stage[slot[0]]
                formula.add_sum({time: 1, opens[own]: -1}, 0, count + 1, only_if=[used])
                formula.add_sum({opens[own + 1]: 1, time: -1}, 1, count + 1, only_if=[used])

    def decode(self, solution: Satisfied) -> list[Slot]:
        """The slots in use, in arrival order."""
        slots = self.wall.decode(solution)
        if self.times:
            return sorted(slots, key=lambda slot: solution[self.times[slot]])
        return sorted(slots, key=lambda slot: self.wall.stage_of(slot[0]))
