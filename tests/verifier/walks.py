"""Follows a real instance down a pivot tree by its own pivots. All geometry here is in real numbers."""

from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from adversary import Instance, Interval
from adversary.files.certificates import read_certificate
from adversary.verifier.checkers.pivots import PivotNode, cases, lowered, mirror_image, roots, with_pivot
from adversary.verifier.replay import first_fit

EPSILON = Fraction(1, 10**9)


def stored_tree(name):
    """The library keeps two trees. The first release's others are fixtures."""
    tests = Path(__file__).parents[1]
    folders = tests.parent / "results/certificates", tests / "fixtures/trees"
    return read_certificate(next(path for folder in folders for path in folder.glob(f"{name}.json.xz")))


def random_instance(random, grid):
    grid = random.choice([1, 2, 3, 5, 12]) if grid == "real" else grid
    starts = [Fraction(random.randint(-3 * grid, 3 * grid), grid) for _ in range(random.randint(4, 30))]
    return Instance(Interval.unit(start, random.random() < 0.6) for start in starts)


@dataclass(frozen=True)
class Walk:
    node: PivotNode
    marks: list  # The marked fractional parts.
    below: list  # The intervals below the top that start in [-2, 2], each with its color.
    colors: list  # Of the pivots.

    @classmethod
    def start(cls, instance, statement):
        coloring = first_fit(instance)
        top = instance[coloring.index(highest := max(coloring))]
        near = [(i, c) for i, c in zip(instance.shifted(-top.left), coloring, strict=True) if abs(i.left) <= 2]
        node = roots(statement)[top.is_open]
        marks = [Fraction(n, node.points) for n in range(node.points)]
        return cls(node, marks, [(i, c) for i, c in near if c < highest], [highest])

    def position(self, point):
        unit, mark = divmod(point, len(self.marks))
        return unit - 2 + self.marks[mark]

    def class_of(self, interval):
        point = max(p for p in range(4 * len(self.marks) + 1) if self.position(p) <= interval.left)
        return 3 * point + (interval.is_open if self.position(point) == interval.left else 2)

    def descend(self, region, until, statement):
        """The number of the instance's case, and the walk there."""
        children = cases(self.node, region, until, statement)
        walk = self._step(region, until, statement)
        if walk.node not in children:
            below = [(i.mirrored().shifted(1), color) for i, color in walk.below]
            walk = Walk(mirror_image(walk.node), sorted(-mark % 1 for mark in walk.marks), below, walk.colors)
        return children.index(walk.node), walk

    def _step(self, region, until, statement):
        inside = [(color, self.class_of(i), i.left) for i, color in self.below if self.class_of(i) in region]
        some = self.position(region[0] // 3) + (2 * EPSILON * 1000 / 2 ** len(self.marks)) * (region[0] % 3 == 2)
        color, start, left = max(inside, default=(0, region[0], some))
        after = max(i for i, c in enumerate(self.colors) if c >= color)
        if after >= until or (not inside and statement.omega):
            return replace(self, node=self.node._replace(ceiling=lowered(self.node.ceiling, region, until)))
        if start % 3 == 1 and start - 1 in region and self.node.ceiling[start - 1] <= after:
            start -= 1
        colors = [*self.colors[: after + 1], color, *self.colors[after + 1 :]]
        return Walk(with_pivot(self.node, region, start, after), sorted({*self.marks, left % 1}), self.below, colors)

    def layers(self, weights):
        """Each layer's color, its phase and the weight of the points that it really holds."""
        points = [(self.position((cell + 1) // 3) + ((cell + 1) % 3 - 1) * EPSILON, w) for cell, w in weights if w]
        for color in range(1, self.colors[0]):
            layer = [i for i, own in self.below if own == color]
            weight = sum(w for x, w in points if any(i.meets(Interval(x, x)) for i in layer))
            yield color, max(i for i, c in enumerate(self.colors) if c >= color), weight
