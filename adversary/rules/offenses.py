"""What solutions have shown of a `Forbid` of three or more intervals, whose cases are too many to list."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice
from math import lcm
from random import Random

from adversary.algorithms.watching import ShiftWatch
from adversary.rules.statements import Forbid
from adversary.rules.view import Feature, WallView
from adversary.values.instance import Instance
from adversary.values.interval import Ends, Interval

MOST_AT_ONCE = 2000
TRIES = 300


class Offenses:
    def __init__(self, rule: Forbid) -> None:
        self.rule = rule
        self.known: dict[Instance, bool] = {}  # Whether each is one at every shift too. Then it starts at 0.

    def learn(self, instance: Sequence[Interval]) -> None:
        for offense in islice(self.rule.offenses(instance), MOST_AT_ONCE):
            watch = ShiftWatch()
            moves = self.rule.is_true_of(map(watch.disguised, offense)) and not watch.has_seen
            in_order = Instance(sorted(offense, key=lambda i: (i.left, i.right, i.ends)))
            own = in_order.at_origin() if moves else in_order
            self.known[own] = moves or self.known.get(own, False)

    def reads_positions(self, sample: Sequence[Interval]) -> bool:
        """A guess for the plan. No refutation rests on it."""
        watch, random = ShiftWatch(), Random(0)
        for _ in range(TRIES):
            self.rule.is_true_of(map(watch.disguised, random.choices(sample, k=self.rule.arity)))
        return watch.has_seen

    def encode(self, wall: WallView) -> None:
        grid = lcm(Instance(wall.placements).grid, *(offense.grid for offense in self.known))

        def spot(interval: Interval) -> tuple[int, int, Ends]:
            return int(interval.left * grid), int(interval.right * grid), interval.ends

        at = {spot(placement): placement for placement in wall.placements}
        starts = sorted({left for left, _, _ in at})
        for offense, moves in self.known.items():
            spots = list(map(spot, offense))
            for shift in starts if moves else [0]:
                moved = [(left + shift, right + shift, ends) for left, right, ends in spots]
                if all(each in at for each in moved):
                    wall.forbid_copies(Counter(at[each] for each in moved))
                    if not moves:
                        wall.features.add(Feature.POSITIONS)
