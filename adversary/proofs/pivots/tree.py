"""A pivot tree as it grows. An open leaf has weights too, so the tree always proves something."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from adversary.values.statement import Certificate, Statement

ABOVE_ROOTS = -1


class Leaf(NamedTuple):
    line: str
    bound: float  # On the layers below the top: their number, or for every omega their number per omega.


def target_of(statement: Statement) -> float:
    """The greatest bound with which a leaf is settled."""
    return float(statement.ratio * statement.omega) - 1e-6 if statement.omega else float(statement.ratio)


@dataclass
class Tree:
    goal: Statement
    leaves: dict[int, Leaf] = field(default_factory=dict)
    branches: dict[int, tuple[str, range]] = field(default_factory=dict)
    size: int = 0

    def split(self, node: int, line: str, children: list[Leaf]) -> range:
        """A leaf becomes a branch. Its children take the next free numbers."""
        numbers = range(self.size, self.size + len(children))
        self.leaves.pop(node, None)
        self.leaves.update(zip(numbers, children, strict=True))
        self.branches[node] = (line, numbers)
        self.size = numbers.stop
        return numbers

    def certificate(self) -> Certificate:
        """It is not yet checked."""
        return Certificate(self.proves(), tuple(self._lines()))

    def _lines(self) -> Iterator[str]:
        waiting = list(reversed(self.branches[ABOVE_ROOTS][1]))
        while waiting:
            node = waiting.pop()
            line, children = self.branches.get(node) or (self.leaves[node].line, range(0))
            yield line
            waiting += reversed(children)

    def proves(self) -> Statement:
        """The goal, or else the best that the leaves give."""
        worst = max(leaf.bound for leaf in self.leaves.values())
        if worst <= target_of(self.goal):
            return self.goal
        if self.goal.omega:
            return replace(self.goal, ratio=Fraction(floor(worst + 1e-6) + 1, self.goal.omega))
        simple = Fraction(worst).limit_denominator(1000)
        return replace(self.goal, ratio=simple if float(simple) == worst else Fraction(ceil(worst * 10_000), 10_000))
