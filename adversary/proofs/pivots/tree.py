"""A pivot tree as its growth is reported. An open leaf has weights too, so the tree always proves something."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from adversary.core.statement import Certificate, Statement

ABOVE_ROOTS = -1


class Leaf(NamedTuple):
    line: str
    bound: float  # On the layers below the top: their number, or for every omega their number per omega.


class Split(NamedTuple):
    """A leaf becomes a branch. Its children take the next free numbers."""

    node: int
    line: str
    children: list[Leaf]


def target_of(statement: Statement) -> float:
    """The greatest bound with which a leaf is settled."""
    return float(statement.ratio * statement.omega) - 1e-6 if statement.omega else float(statement.ratio)


@dataclass
class Tree:
    goal: Statement
    leaves: dict[int, Leaf] = field(default_factory=dict)
    branches: dict[int, tuple[str, range]] = field(default_factory=dict)
    size: int = 0

    def apply(self, split: Split) -> None:
        numbers = range(self.size, self.size + len(split.children))
        self.leaves.pop(split.node, None)
        self.leaves.update(zip(numbers, split.children, strict=True))
        self.branches[split.node] = (split.line, numbers)
        self.size = numbers.stop

    def walk(self, branch: str = "") -> Iterator[tuple[str, str | None]]:
        """Each line in the certificate's order. With an open leaf comes the name of the branch that leads to it."""
        target, roots = target_of(self.goal), self.branches[ABOVE_ROOTS][1]
        waiting = [(root, branch or str(root)) for root in reversed(roots)]
        while waiting:
            node, name = waiting.pop()
            if node in self.leaves:
                yield self.leaves[node].line, name if self.leaves[node].bound > target else None
            else:
                line, children = self.branches[node]
                yield line, None
                waiting += [(child, f"{name}/{line}/{child - children.start}") for child in reversed(children)]

    def certificate(self) -> Certificate:
        """It is not yet checked."""
        return Certificate(self.proves(), tuple(line for line, _ in self.walk()))

    def proves(self) -> Statement:
        """The goal, or else the best that the leaves give."""
        worst = max(leaf.bound for leaf in self.leaves.values())
        if worst <= target_of(self.goal):
            return self.goal
        if self.goal.omega:
            return replace(self.goal, ratio=Fraction(floor(worst + 1e-6) + 1, self.goal.omega))
        simple = Fraction(worst).limit_denominator(1000)
        return replace(self.goal, ratio=simple if float(simple) == worst else Fraction(ceil(worst * 10_000), 10_000))
