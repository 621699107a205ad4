"""How often each placement is used: all that a constraint needs of a wall, unless it speaks of colors."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import combinations

from adversary_solvers.engines.formula import NO_BOUND, Formula


class Uses(ABC):
    def __init__(self, placements: int) -> None:
        self.formula = Formula()
        self.placements = range(placements)
        self.stages: list[Sequence[int]] = []  # In each, a lower stage arrives before a higher one.
        self.used = cache(lambda placement: self.at_least(placement, 1))

    @abstractmethod
    def uses(self, placement: int) -> list[int]:
        """Variables that add up to its number of uses."""

    @abstractmethod
    def at_least(self, placement: int, count: int) -> int:
        """A literal that is true exactly when it is used so often."""

    @abstractmethod
    def require_at_most(self, most: int, variables: Sequence[int]) -> None: ...

    @abstractmethod
    def require_at_least(self, least: int, variables: Sequence[int]) -> None: ...

    def may_precede(self, first: int, second: int) -> bool:
        return all(stage[first] <= stage[second] for stage in self.stages)

    def stage_of(self, placement: int) -> list[int]:
        return [stage[placement] for stage in self.stages]

    def forbid_clashing_stages(self) -> None:
        for p, q in combinations(self.placements, 2) if len(self.stages) > 1 else ():
            if not self.may_precede(p, q) and not self.may_precede(q, p):
                self.formula.add(-self.used(p), -self.used(q))

    def forbid_at_least(self, counts: Mapping[int, int]) -> None:
        """No wall uses each of these placements this often or more."""
        self.formula.add(*(-self.at_least(placement, count) for placement, count in counts.items()))

    def forbid_exactly(self, counts: Mapping[int, int]) -> None:
        """No wall uses these placements just this often, and no others."""
        fewer = [-self.at_least(placement, count) for placement, count in counts.items()]
        self.formula.add(
            *fewer, *(self.at_least(p, counts[p] + 1) if p in counts else self.used(p) for p in self.placements)
        )


class Counts(Uses):
    """One integer for each placement, up to `most`."""

    def __init__(self, placements: int, most: int) -> None:
        super().__init__(placements)
        self.most = most
        self.variables = [self.formula.new(most) for _ in self.placements]
        self.thresholds: dict[tuple[int, int], int] = {}  # The literals of `at_least`.

    def uses(self, placement: int) -> list[int]:
        return [self.variables[placement]]

    def at_least(self, placement: int, count: int) -> int:
        if (placement, count) not in self.thresholds:
            literal = self.thresholds[placement, count] = self.formula.new()
            self.formula.add_sum({self.variables[placement]: 1}, 0, count - 1, only_if=[-literal])
            self.formula.add_sum({self.variables[placement]: 1}, count, self.most, only_if=[literal])
        return self.thresholds[placement, count]

    def require_at_most(self, most: int, variables: Sequence[int]) -> None:
        self.formula.add_sum(dict.fromkeys(variables, 1), 0, most)

    def require_at_least(self, least: int, variables: Sequence[int]) -> None:
        self.formula.add_sum(dict.fromkeys(variables, 1), least, NO_BOUND)
