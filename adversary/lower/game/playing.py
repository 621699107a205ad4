"""Plays a strategy with exact endpoints, against whoever colors them."""

from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from itertools import pairwise

from adversary.values.errors import BadInput, CheckFailed
from adversary.values.family import Family
from adversary.values.game import POST, WALL, BuilderStrategy, Node
from adversary.values.interval import CLOSED, Interval


def play(strategy: BuilderStrategy, family: Family, show: Callable[[Interval], int]) -> None:
    """Shows intervals of the family until `show` has returned `strategy.colors` colors. Check the strategy first."""
    if not strategy.plays_in(family):
        raise BadInput(f"a strategy for {strategy.game} cannot be played in the family {family}")
    node = strategy.nodes[-1]
    step = Fraction(2, node.period * (strategy.game.shortest or 1))
    points = [step * index for index in range(len(node.cells) // 2 + 1)]
    on_the_line = _stretching(strategy, family, points)
    colors: dict[str, int] = {}  # Of the letters on the board.
    seen: set[int] = set()
    while True:
        (period, cells), points = node.split(), _split(node, points)
        left, right = points[node.first // 2], points[(node.last + 1) // 2]
        ends = node.ends if left < right else node.ends[::-1]
        ends = family.ends[0] if CLOSED not in family.ends else ends
        interval = Interval(on_the_line(min(left, right)), on_the_line(max(left, right)), *ends)
        seen.add(color := show(interval))
        if len(seen) >= strategy.colors:
            return
        # Colors that are off the board are all alike.
        named = [letter for letter in colors if colors[letter] == color] or sorted(set(node.replies) - set(colors))
        if not named or (letter := named[0]) not in node.replies:
            raise BadInput(f"{interval} cannot have the color {color}, which a neighbor has")
        colors[letter] = color
        first, last, child = node.replies[letter]
        after = list(cells)
        for i in range(node.first, node.last + 1):
            after[i] = WALL if len(cells[i].strip(POST)) + 1 == strategy.omega else "".join(sorted(cells[i] + letter))
        kept = [WALL] * (first % 2) + after[first : last + 1] + [WALL] * (last % 2)
        node = strategy.nodes[child]
        points, names = _lay(node, period, kept, points[first // 2 :])
        colors = {new: colors[old] for new, old in names.items()}


def _stretching(strategy: BuilderStrategy, family: Family, points: list[Fraction]) -> Callable[[Fraction], Fraction]:
    """From places on the first board to places on the line, where the lengths are the family's."""
    if strategy.game.family != "near":
        return lambda x: x * (family.shortest or 1)
    posts = [x for x, cell in zip(points, strategy.nodes[-1].cells[::2], strict=True) if cell == POST]
    slack = (family.sigma or Fraction(2)) - 1  # No move is longer than a period, which is 1.
    return lambda x: slack * x + sum(post < x for post in posts)


def _split(node: Node, points: list[Fraction]) -> list[Fraction]:
    points = list(points)
    for done, gap in enumerate(node.splits):
        for at in reversed(range(gap // 2, len(points) - 1, node.period // 2 + done)):
            points.insert(at + 1, (points[at] + points[at + 1]) / 2)
    return points


def _lay(node: Node, period: int, cells: list[str], points: list[Fraction]) -> tuple[list[Fraction], dict[str, str]]:
    """Lays the node's board over these cells. Returns the places of its points, and the old name of each letter."""
    own, busy = _busy(node.period, node.cells), _busy(period, cells)
    rows = _rows(node.cells, own, 1)
    for way in (1, -1):
        old = _rows(cells, busy[::way], way)
        if len(own) == len(busy) and [row for row, _ in rows] == [row for row, _ in old]:
            marks = zip(own, (points[i // 2] for i in busy[::way]), strict=True)
            laid = [x + (y - x) * (k - i) / (j - i) for (i, x), (j, y) in pairwise(marks) for k in range(i, j, 2)]
            names = {new: name for (_, new), (_, name) in zip(rows, old, strict=True) if new.isalpha()}
            return [*laid, points[busy[::way][-1] // 2]], names
    raise CheckFailed("a reply of the strategy does not lead to its node")


def _busy(period: int, cells: Sequence[str]) -> list[int]:
    """The points at which something changes, in their own period or another."""
    points = range(0, len(cells), 2)
    changes = {i % period for i in points if i in (0, points[-1]) or len(set(cells[i - 1 : i + 2])) > 1}
    return [i for i in points if i % period in changes]


def _rows(cells: Sequence[str], points: list[int], way: int) -> list[tuple[Hashable, str]]:
    """Where each sign stands among these points and the gaps between them, in an order that ignores names."""
    read = [cells[i + offset] for i in points[:-1] for offset in (0, way)] + [cells[points[-1]]]
    return sorted(
        (("" if sign.isalpha() else sign, *(sign in cell for cell in read)), sign) for sign in set("".join(read))
    )
