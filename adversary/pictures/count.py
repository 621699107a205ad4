"""A proof's count, drawn over the wall: a line at each point, a dot where a color holds it, and any columns."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby, pairwise

from adversary.pictures import bars
from adversary.pictures.axis import POINT
from adversary.pictures.layout import PITCH, SMALL, DrawnWall, WallLayout, lay_out
from adversary.pictures.scene import FAINT, GRAY, INK, WHITE, Bar, Label, Outline, Scene, Shape, disk
from adversary.values.witness import Witness
from adversary.verifier.center import Count
from adversary.verifier.columns import CliquePoints

RED, LIVE, GHOST = "B2182B", "08519C", "E08214"
DOT = 4


def count_scene(witness: Witness, count: Count) -> Scene:
    wall, points = DrawnWall.of(witness), len(count.points)
    cliques = CliquePoints.of(wall.intervals) if count.rounds else None
    note = (
        f"Each of the {points} points (red lines) lies in at most {count.omega} intervals, and each color holds two "
        f"of them (dots). So there are at most {count.bound} colors. The center is x."
    )
    if cliques:
        note = (
            "Beside each color are the columns after its round: live ones in blue, and ghosts in orange. The one "
            f"of the highest count is x, which lies in {len(count.clique)} intervals (dots). So there are at most "
            f"{count.bound} colors."
        )
    marked = cliques.points if cliques else count.points
    layout = lay_out(wall, witness.title, note, {}, (*marked, count.center))
    lines = sorted({layout.axis.middle(point) for point in marked})
    columns = _columns(layout, cliques, wall.colors) if cliques else ()
    holders = {index for share in count.shares for index in share}
    restyled = (
        _number_beside(bar, lines) if index in holders else _faded(_number_beside(bar, lines))
        for index, bar in enumerate(layout.scene.bars)
    )
    overlay = (*columns, *_lines(layout, count), *_dots(layout, count))
    return replace(layout.scene, bars=tuple(restyled), overlay=overlay)


def _columns(layout: WallLayout, cliques: CliquePoints, coloring: Sequence[int]) -> Iterator[Shape]:
    """One stroke for each stretch of rounds in which a column stays live, or stays a ghost."""
    lives: dict[int, list[bool]] = defaultdict(list)
    for columns in cliques.rounds(coloring):
        for column in columns:
            lives[column.place].append(column.is_live)
    for place, life in lives.items():
        x, bottom = layout.axis.middle(cliques.points[place]), layout.level_y[1] + (PITCH + bars.HEIGHT) / 2
        for is_live, stretch in groupby(life):
            top = bottom - PITCH * len(list(stretch))
            yield Outline(((x, top), (x, bottom)), stroke=LIVE if is_live else GHOST, thickness=2 if is_live else 1.2)
            bottom = top


def _lines(layout: WallLayout, count: Count) -> Iterator[Shape]:
    top = min(layout.level_y.values()) - 5
    for point, times in Counter(count.points).items():
        x = layout.axis.middle(point)
        for offset in (0.0,) if times == 1 else (-1.2, 1.2):
            yield Outline(((x + offset, top), (x + offset, layout.floor)), stroke=RED, thickness=0.9)
    yield Label((layout.axis.middle(count.center), top - 4), "x", SMALL + 2, "middle", RED, bold=True)


def _dots(layout: WallLayout, count: Count) -> Iterator[Shape]:
    for color, share in enumerate(count.shares, 1):
        held: list[Fraction] = [point for points in share.values() for point in points]
        middle = layout.level_y[color] + bars.HEIGHT / 2
        for point, offset in zip(held, (-DOT, DOT) if len(set(held)) < len(held) else (0, 0), strict=False):
            yield Outline(disk((layout.axis.middle(point), middle + offset), DOT), RED, WHITE, 0.8)


def _number_beside(bar: Bar, lines: Sequence[float]) -> Bar:
    """Moves the bar's number to the widest stretch that no line crosses."""
    body, *caps, number = bar.shapes
    assert isinstance(body, Outline) and isinstance(number, Label)
    left, right = min(body.points)[0] + POINT, max(body.points)[0] - POINT
    stops = [left, *lines[bisect_left(lines, left) : bisect_right(lines, right)], right]
    start, end = max(pairwise(stops), key=lambda stretch: stretch[1] - stretch[0])
    return replace(bar, shapes=(body, *caps, replace(number, at=((start + end) / 2, number.at[1]))))


def _faded(bar: Bar) -> Bar:
    def fade(shape: Shape) -> Shape:
        if isinstance(shape, Label):
            return replace(shape, color=GRAY)
        return replace(shape, fill=FAINT if shape.fill == INK else WHITE, stroke=shape.stroke and "BBBBBB")

    return replace(bar, shapes=tuple(map(fade, bar.shapes)))
