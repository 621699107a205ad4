"""The checker of pivot trees. docs/proofs/pivots.md gives the argument.

It trusts a certificate for two things only: which region to branch on, and which weights to try at a leaf.

The top starts at 0. Each unit has `points` marked points. Numbered from 0 at position -2, point p has the cells
3p-1 (just before), 3p (at) and 3p+1 (just after). An interval's class is the first cell that it surely covers:
3p if it is closed and starts at p, 3p+1 if it is open and starts at p, 3p+2 if it starts between p and p+1.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from adversary.values.errors import CheckFailed, excerpt
from adversary.values.statement import Certificate, Statement

CLOSED, OPEN, BETWEEN = 0, 1, 2  # A class modulo 3.
MAX_POINTS = 32
MAX_PIVOTS = 64

BRANCH = re.compile(r"branch (\d{1,4}):((?: \d{1,4})+)", re.ASCII)
LEAF = re.compile(r"leaf((?: \d{1,4}:\d{1,18})*)", re.ASCII)


class PivotNode(NamedTuple):
    """What is known of an instance. Pivot i has a color c[i], and c[0] >= c[1] >= ...; past the last, c is 0."""

    points: int
    pivots: tuple[int, ...]  # Every layer up to color c[i] meets the interval of class pivots[i].
    apart: tuple[bool, ...]  # If apart[i], then c[i] > c[i+1], and an interval of color c[i] starts where pivot i does.
    ceiling: tuple[int, ...]  # No interval of class s has a color above c[ceiling[s]].

    @property
    def unit(self) -> int:
        return 3 * self.points

    def last_cell(self, start: int) -> int:
        """The last cell that every interval of this class covers."""
        return start + 3 * self.points - (0, 2, 1)[start % 3]


def check_certificate(certificate: Certificate) -> None:
    check(certificate.statement, certificate.proof["tree"])


def check(statement: Statement, tree: Iterable[str]) -> None:
    """Returns only if the tree proves the statement."""
    if statement != Statement(statement.ratio, statement.grid, statement.omega):
        raise CheckFailed("a pivot tree speaks of mixed unit intervals, with no constraint and no constant term")
    waiting = roots(statement)[::-1]
    for number, line in enumerate(tree, 1):
        try:
            if not waiting:
                raise CheckFailed("every case is settled already")
            node = waiting.pop()
            if branch := BRANCH.fullmatch(line):
                region = sorted({int(start) for start in branch[2].split()})
                waiting += reversed(cases(node, region, int(branch[1]), statement))
            elif not settles(node, read_weights(node, line), statement):
                raise CheckFailed("the weights of this leaf allow too many colors")
        except CheckFailed as failure:
            raise CheckFailed(f"node {number} of the tree: {failure}") from None
    if waiting:
        raise CheckFailed(f"the tree ends with {len(waiting)} cases unsettled")


def roots(statement: Statement) -> list[PivotNode]:
    """The top is closed, or it is open. On a grid, nothing starts between two points."""
    on_grid = statement.grid != "real"
    points = 1 if statement.grid == "real" else statement.grid
    if not 1 <= points <= MAX_POINTS or statement.ratio < 1 or (statement.omega is not None and statement.omega < 1):
        raise CheckFailed(f"a statement needs a grid from 1 to {MAX_POINTS}, and a ratio and an omega of at least 1")
    ceiling = tuple(int(on_grid and start % 3 == BETWEEN) for start in range(12 * points + 2))
    return [PivotNode(points, (6 * points + kind,), (False,), ceiling) for kind in (CLOSED, OPEN)]


def cases(node: PivotNode, region: Sequence[int], until: int, statement: Statement) -> list[PivotNode]:
    """Splits on h, the highest color in the region: c[i] >= h > c[i+1] for some i < until, or h <= c[until]."""
    count = len(node.pivots)
    # All that meets a pivot must have a class, so a pivot starts in [-1, 1].
    if not all(node.unit <= start <= 3 * node.unit + OPEN and node.ceiling[start] < count for start in region):
        raise CheckFailed("a region must hold classes that start in [-1, 1] and can occur")
    if not 1 <= until <= count < MAX_PIVOTS:
        raise CheckFailed(f"a branch must end at one of the pivots, of which there are fewer than {MAX_PIVOTS}")
    children = []
    for after in range(until):
        possible = [start for start in region if node.ceiling[start] <= after]
        # What meets an open interval meets the closed one at the same start, so that case covers both.
        needed = [start for start in possible if start % 3 != OPEN or start - 1 not in possible]
        children += [with_pivot(node, region, start, after) for start in needed]
    # An empty region is like a last pivot of color 0. Only a leaf for one omega relies on pivots being real.
    if until < count or statement.omega is not None:
        children.append(node._replace(ceiling=lowered(node.ceiling, region, until)))
    return list(without_mirror_images(children)) if is_symmetric(node) else children


def lowered(ceiling: Sequence[int], region: Sequence[int], pivot: int) -> tuple[int, ...]:
    """No color in the region is above that of this pivot."""
    new = list(ceiling)
    for start in region:
        new[start] = max(new[start], pivot)
    return tuple(new)


def with_pivot(node: PivotNode, region: Sequence[int], start: int, after: int) -> PivotNode:
    """The region's highest interval has class `start`, and its color falls just after pivot `after`."""
    ceiling = lowered([pivot + (pivot > after) for pivot in node.ceiling], region, after + 1)
    points, pivots = node.points, node.pivots
    if start % 3 == BETWEEN:
        if points == MAX_POINTS:
            raise CheckFailed(f"a unit may have at most {MAX_POINTS} points")
        # Its start becomes a marked point, in every unit. That cuts a class in four: before, closed, open and after.
        cut = start % node.unit
        parts = [4 if other % node.unit == cut else 1 for other in range(len(ceiling))]
        renamed = [0, *accumulate(parts)]
        ceiling = tuple(pivot for pivot, copies in zip(ceiling, parts, strict=True) for _ in range(copies))
        points, pivots, start = points + 1, tuple(renamed[pivot] for pivot in pivots), renamed[start] + 1
    # Intervals that start less than a unit apart meet, so their colors differ.
    above_is_apart = after > 0 and 0 < abs(pivots[after] // 3 - start // 3) < points
    apart = (*node.apart[:after], above_is_apart, True, *node.apart[after + 1 :])
    return PivotNode(points, (*pivots[: after + 1], start, *pivots[after + 1 :]), apart, ceiling)


def mirror_image(node: PivotNode) -> PivotNode:
    def image(start: int) -> int:
        return 4 * node.unit - start + (0, 2, 1)[start % 3]

    ceiling = tuple(node.ceiling[image(start)] for start in range(len(node.ceiling)))
    return PivotNode(node.points, tuple(map(image, node.pivots)), node.apart, ceiling)


def is_symmetric(node: PivotNode) -> bool:
    return all(pivot // 3 == 2 * node.points for pivot in node.pivots) and mirror_image(node) == node


def without_mirror_images(nodes: Sequence[PivotNode]) -> Iterator[PivotNode]:
    """An instance and its mirror image have the same colors, so one case settles both."""
    return (node for index, node in enumerate(nodes) if mirror_image(node) not in nodes[:index])


def read_weights(node: PivotNode, line: str) -> list[int]:
    leaf = LEAF.fullmatch(line)
    if not leaf:
        raise CheckFailed(f"{excerpt(line)} is neither a branch nor a leaf with whole, nonnegative weights")
    weights = [0] * (5 * node.unit + 1)
    for entry in leaf[1].split():
        cell, weight = map(int, entry.split(":"))
        if cell >= len(weights):
            raise CheckFailed(f"there is no cell {cell}")
        weights[cell] += weight
    return weights


def settles(node: PivotNode, weights: Sequence[int], statement: Statement) -> bool:
    """Whether the layers below the top, each at least as heavy as the lightest, would overload the cells."""
    total = sum(weights)
    scale = Scale(node, weights, heavy=total * (statement.omega or 1) + 1)
    phases = range(len(node.pivots))
    lightest = min(map(scale.lightest_in_phase, phases))
    if statement.omega is None:
        return lightest > 0 and total <= statement.ratio * lightest
    capacity = statement.omega * total - scale.of_class[node.pivots[0]]
    # With one color too many, this many layers lie below the top. A pivot's own layer may weigh more than most.
    demand = int(statement.ratio * statement.omega) * lightest
    surpluses = (scale.lightest_with_pivot(phase) - lightest for phase in phases if node.apart[phase])
    return any(demand + surplus > capacity for surplus in accumulate(surpluses, initial=0))


class Scale:
    """Weighs layers. Where no layer is possible it answers `heavy`, which is more than any layer weighs."""

    def __init__(self, node: PivotNode, weights: Sequence[int], heavy: int) -> None:
        self.node, self.heavy = node, heavy
        self.last = [node.last_cell(start) for start in range(len(node.ceiling))]
        below = [0, *accumulate(weights)]
        self.of_class = [below[last + 1] - below[start] for start, last in enumerate(self.last)]

    def allowed(self, phase: int) -> list[int]:
        return [start for start, pivot in enumerate(self.node.ceiling) if pivot <= phase]

    def lightest_in_phase(self, phase: int) -> int:
        """Phase i holds the layers of the colors above c[i+1], up to c[i]."""
        return self.lightest(self.allowed(phase), self.node.pivots[: phase + 1])

    def lightest_with_pivot(self, phase: int) -> int:
        """The layer of color c[i] holds an interval that starts where pivot i does, and nothing else meets that."""
        point = self.node.pivots[phase] // 3
        inside = 3 * point + OPEN
        own = [start for start in (3 * point, inside) if self.node.ceiling[start] == phase]
        clear = [start for start in self.allowed(phase) if self.last[start] < inside or start > self.last[inside]]
        return self.lightest(sorted(own + clear), (*self.node.pivots[: phase + 1], inside))

    def lightest(self, classes: Sequence[int], targets: Sequence[int]) -> int:
        """The least weight of disjoint intervals of these classes that together meet every target."""
        # deadline[cell]: the first cell at which a target that starts at or after `cell` ends.
        deadline: list[int] = []
        for target in sorted(targets, key=self.last.__getitem__):
            deadline += [self.last[target]] * (target + 1 - len(deadline))
        # onward[s]: the least weight of an interval of class s and of all that must follow it.
        onward = [self.heavy] * len(self.last)
        for start in reversed(classes):
            free = self.last[start] + 1
            following = min(onward[free : deadline[free] + 1]) if free < len(deadline) else 0
            onward[start] = self.of_class[start] + following
        return min(self.heavy, *onward[: deadline[0] + 1])
