"""The constraint `case=C`. It has no encoding of its own: the search aims at it with `focused.AroundFocus`."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from adversary.claims.choices import one_focus
from adversary.claims.focus import CASES
from adversary.claims.run import Run
from adversary.rules.constraint import Reduction, SelfSeeking
from adversary.values.errors import BadInput, unknown
from adversary.values.family import FAMILIES, Family
from adversary.values.instance import Instance
from adversary.values.scope import Scope

# A hard interval takes its own row and two of R3. Case 2 adds the row of DM, and case 2.b a G row.
LEAST_OMEGA = {"easy": 1, "1": 3, "2.a": 4, "2.b.i": 5, "2.b.ii": 5}


@dataclass(frozen=True)
class InCase(SelfSeeking):
    """The top is in this case of the paper's proof, such as 2.b.ii, as the audit reports it by default."""

    case: str
    survives = frozenset({Reduction.SHIFT})

    def __post_init__(self) -> None:
        object.__setattr__(self, "case", str(self.case))  # The cases 1 and 2 arrive as numbers.
        if self.case not in CASES:
            raise unknown("case", self.case, CASES)

    def holds(self, instance: Instance) -> bool:
        is_unit = bool(instance) and all(map(FAMILIES["mixed"].admits, instance))
        return is_unit and one_focus(Run(instance)).case in CASES[self.case]

    @property
    def least_omega(self) -> int:
        return min(LEAST_OMEGA[case] for case in CASES[self.case])

    @property
    def least_grid(self) -> int:
        """With integer endpoints no neighbor is misaligned, so there is no DM."""
        return 2 if set(CASES[self.case]) <= set(CASES["2"]) else 1

    def obstacle(self, omega: int, scope: Scope) -> str | None:
        """Why not to look for this case here."""
        if omega < self.least_omega:
            return f"case {self.case} needs omega {self.least_omega} or more"
        if scope.grid != "real" and scope.grid < self.least_grid:
            return f"case {self.case} needs a misaligned interval, so grid {self.least_grid} or finer"
        if "easy" not in CASES[self.case] and len(scope.family.closed) < 2:
            return f"case {self.case} needs both open and closed intervals, so the family mixed"
        return None

    def require_family(self, family: Family) -> None:
        if not FAMILIES["mixed"].covers(family):
            raise BadInput(f"the cases are about open and closed unit intervals, not the family {family}")

    def offer(self, goal: Any) -> Iterator[Any]:
        from adversary.claims.falsification.focused import offer  # Only a search needs the solvers.

        return offer(goal, self.case, self.least_grid, self.obstacle(goal.omega, goal.scope))
