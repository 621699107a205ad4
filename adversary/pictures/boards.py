"""Lays out Builder's strategy as a tree of boards, from the empty one down."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from math import ceil

from adversary.pictures import bars
from adversary.pictures.scene import (
    FAINT,
    GRAY,
    INK,
    Label,
    Outline,
    Point,
    Scene,
    Shape,
    box,
    plain,
    text_width,
    wrapped,
)
from adversary.values.errors import BadInput
from adversary.values.game import POST, WALL, BuilderStrategy, Node
from adversary.values.interval import Ends, Interval
from adversary.verifier.checkers.game import check_strategy

MAX_BOARDS = 40
MAX_WIDTH = 5_000

MARGIN, APART, BELOW = 14, 26, 46  # Around the picture, between boards, and under one.
LEAST_WIDTH = 440
PITCH = bars.HEIGHT + 3
GAP, LEAST_GAP = 22, 9  # Between two points: where lengths do not count, and where they do.
RIM = 12  # The width of a wall at the end of a board.
SMALL = 10

LEGEND = (
    "Builder shows the orange interval. Under it are the colors that Painter may give it, and the board that follows. "
    "That board may be mirrored, and its colors renamed. Builder shows nothing more in the gray."
)


@dataclass(frozen=True)
class _DrawnBoard:
    node: Node
    unit: float  # The length of a period, or 0 if lengths do not count.

    @property
    def gap(self) -> float:
        return 2 * self.unit / self.node.split()[0] if self.unit else GAP

    @property
    def width(self) -> float:
        return len(self.node.split()[1]) // 2 * self.gap + 2 * RIM

    @property
    def height(self) -> float:
        return PITCH * (1 + max(len(cell.strip(POST + WALL)) for cell in self.node.cells)) + 3

    def runs(self, sign: str) -> list[tuple[int, int]]:
        groups = groupby(enumerate(self.node.split()[1]), key=lambda each: sign in each[1])
        return [(run[0][0], run[-1][0]) for has, group in groups if has and (run := list(group))]

    def shapes(self, left: float, top: float) -> Iterator[Shape]:
        cells, gap, bottom = self.node.split()[1], self.gap, top + self.height

        def reach(first: int, last: int, overhang: float = 0) -> tuple[float, float, Ends]:
            """What runs into a wall goes on under it, and counts as closed there."""
            before = overhang * (first == 0 or cells[first - 1] == WALL)
            after = overhang * (last + 1 == len(cells) or cells[last + 1] == WALL)
            ends = bool(before or first % 2 == 0), bool(after or last % 2 == 0)
            return left + RIM + first // 2 * gap - before, left + RIM + (last + 1) // 2 * gap + after, ends

        for first, last in self.runs(POST):
            yield Outline(((x := reach(first, last)[0], top), (x, bottom)), stroke=INK, thickness=1.5)
        lines: dict[int, int] = {}  # Where each line of bars ends so far.
        for (first, last), letter in sorted(
            (run, c) for c in set("".join(cells)) - {WALL, POST} for run in self.runs(c)
        ):
            line = next(line for line in range(len(lines) + 1) if lines.get(line, -1) < first)
            lines[line] = last
            yield from _bar(*reach(first, last, RIM - 2), bottom - PITCH * (line + 1), letter)
        rims = (left, left + RIM), (left + self.width - RIM, left + self.width)
        for start, end in (*rims, *(reach(*run)[:2] for run in self.runs(WALL))):
            yield Outline(box(start - (start == end), top, end, bottom), fill=FAINT)
        yield from _bar(*reach(self.node.first, self.node.last), top + 3, "?")
        yield Outline(box(left, top, left + self.width, bottom), stroke=GRAY, thickness=0.6)


def _bar(left: float, right: float, ends: Ends, y: float, text: str) -> tuple[Shape, ...]:
    return bars.bar_shapes(Interval.of_cells(0, 0, ends), (left, right), y, text, is_top=text == "?")


def strategy_scene(strategy: BuilderStrategy, title: str | None = None) -> Scene:
    """Each board is drawn once, as near the top as play can reach it."""
    if len(strategy.nodes) > MAX_BOARDS:
        raise BadInput(f"a picture holds {MAX_BOARDS} boards, and this strategy has {len(strategy.nodes):,}")
    check_strategy(strategy)
    unit = LEAST_GAP * max(node.split()[0] for node in strategy.nodes) / 2 if strategy.game.shortest else 0
    boards = [_DrawnBoard(node, unit) for node in strategy.nodes]
    levels = _levels(strategy)
    widths = [sum(boards[index].width + APART for index in level) - APART for level in levels]
    if (width := ceil(max(LEAST_WIDTH, *widths)) + 2 * MARGIN) > MAX_WIDTH:
        raise BadInput(f"a picture may be {MAX_WIDTH:,} pixels wide, and this strategy needs {width:,}")
    heading = wrapped(str(strategy) if title is None else title, width - 2 * MARGIN, 13, 3)
    shapes: list[Shape] = [Label((MARGIN, 24 + 17 * n), line, 13, bold=True) for n, line in enumerate(heading)]
    corners: dict[int, Point] = {}
    top = 32.0 + 17 * len(heading)
    for level, level_width in zip(levels, widths, strict=True):
        left = (width - level_width) / 2
        height = max(boards[index].height for index in level)
        for index in level:
            corners[index] = left, top + height - boards[index].height
            left += boards[index].width + APART
        top += height + BELOW
    numbers = {index: number for number, index in enumerate(corners, 1)}
    for level, below in zip(levels, [*levels[1:], []], strict=True):
        joints = {index: (corners[index][0] + boards[index].width / 2, corners[index][1]) for index in below}
        for index in level:
            (x, y), board = corners[index], boards[index]
            shapes += [*board.shapes(x, y), Label((x, y - 4), str(numbers[index]), SMALL, bold=True)]
            shapes += _replies(board.node, (x + board.width / 2, y + board.height + 13), joints, numbers)
    notes = LEGEND + " Each upright line stands for a stretch of length 1." * (strategy.game.family == "near")
    legend = wrapped(notes, width - 2 * MARGIN, SMALL, 6)
    shapes += [Label((MARGIN, top - 6 + 13 * n), line, SMALL, color=GRAY) for n, line in enumerate(legend)]
    return Scene(width, ceil(top) + 13 * len(legend), plain(title or str(strategy)), tuple(shapes), ())


def _levels(strategy: BuilderStrategy) -> list[list[int]]:
    """The nodes by the fewest moves that lead to them."""
    levels, level = list[list[int]](), [len(strategy.nodes) - 1]
    while level:
        levels.append(level)
        children = (reply.child for index in level for reply in strategy.nodes[index].replies.values())
        level = [child for child in dict.fromkeys(children) if not any(child in above for above in levels)]
    return levels


def _replies(node: Node, middle: Point, joints: dict[int, Point], numbers: dict[int, int]) -> Iterator[Shape]:
    """A reply has a line to its board if that is on the next level, and otherwise gives the board's number."""
    if not node.replies:
        yield Label(middle, "a new color", SMALL, "middle", bold=True)
    letters: dict[int, list[str]] = {}
    for letter, reply in sorted(node.replies.items()):
        letters.setdefault(reply.child, []).append(letter)
    children = sorted(letters, key=lambda child: joints.get(child, (MAX_WIDTH, 0)))
    texts = [",".join(letters[child]) + f": see {numbers[child]}" * (child not in joints) for child in children]
    widths = [text_width(text, SMALL) + 12 for text in texts]
    x, y = middle[0] - sum(widths) / 2, middle[1]
    for child, text, width in zip(children, texts, widths, strict=True):
        yield Label((x + width / 2, y), text, SMALL, "middle")
        if child in joints:
            yield Outline(((x + width / 2, y + 4), joints[child]), stroke=GRAY, thickness=0.8)
        x += width
