"""How often each placement is used, as integers. Constraints speak of these, and counted walls tie them to layers."""

from collections.abc import Iterable, Sequence
from functools import cache

from adversary_solvers.engines.formula import Formula

Stages = list[Sequence[int]]  # In each, a placement of a lower stage arrives before one of a higher stage.


class Counts:
    def __init__(self, placements: int, most: int) -> None:
        self.formula, self.most = Formula(), most
        self.formula.wants_lp = True
        self.of = [self.formula.new(most) for _ in range(placements)]
        self.stages: Stages = []
        self.flags: dict[int, int] = {}  # The placement of each literal that `used` has made.
        self.used = cache(self._used)

    def uses(self, placement: int) -> list[int]:
        return [self.of[placement]]

    def _used(self, placement: int) -> int:
        flag = self.formula.new()
        self.flags[flag] = placement
        return flag

    def limit(self, variables: Iterable[int], least: int, most: int | None) -> None:
        terms = dict.fromkeys(variables, 1)
        self.formula.add_sum(terms, least, self.most * len(terms) if most is None else most)

    def tie_flags(self) -> None:
        """Call it after the last `used`."""
        for flag, placement in self.flags.items():
            self.formula.add_sum({self.of[placement]: 1}, 0, 0, only_if=[-flag])
            self.formula.add_sum({self.of[placement]: 1}, 1, self.most, only_if=[flag])


def may_precede(stages: Stages, first: int, second: int) -> bool:
    return all(stage[first] <= stage[second] for stage in stages)
