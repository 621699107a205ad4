"""A line plot with a legend."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle, pairwise
from typing import NamedTuple

from adversary.pictures.scene import FAINT, GRAY, WHITE, Label, Outline, Point, Scene, Shape, disk, wrapped

LEFT, RIGHT, TOP, BOTTOM, WIDTH = 70, 600, 30, 310, 920
LEGEND_PITCH = 18
INKS = ("0072B2", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9", "111111")  # Okabe and Ito's, for any eyesight.
CORNERS = (12, 4, 3)  # Of the markers: a disk, a diamond and a triangle.


@dataclass(frozen=True)
class Axis:
    name: str
    least: float
    most: float
    ticks: Mapping[float, str]

    def place(self, value: float, start: float, end: float) -> float:
        return start + (value - self.least) / (self.most - self.least) * (end - start)


class Dot(NamedTuple):
    x: float
    y: float
    filled: bool = True


def line_plot(across: Axis, up: Axis, lines: Mapping[str, Sequence[Dot]], footnote: str = "") -> Scene:
    shapes = list(_frame(across, up))
    for row, (name, ink, corners) in enumerate(zip(lines, cycle(INKS), cycle(CORNERS))):
        points = [(across.place(dot.x, LEFT, RIGHT), up.place(dot.y, BOTTOM, TOP)) for dot in lines[name]]
        shapes += [Outline(pair, stroke=ink) for pair in pairwise(points)]
        shapes += [_marker(at, ink, corners, dot.filled) for at, dot in zip(points, lines[name], strict=True)]
        shapes += [_marker((RIGHT + 24, TOP + LEGEND_PITCH * row), ink, corners, True), _legend(row, name)]
    if footnote:
        shapes.append(_legend(len(lines), footnote))
    return Scene(WIDTH, BOTTOM + 48, f"{up.name} against {across.name}", tuple(shapes), ())


def _frame(across: Axis, up: Axis) -> Iterator[Shape]:
    for value, text in up.ticks.items():
        y = up.place(value, BOTTOM, TOP)
        yield Outline(((LEFT, y), (RIGHT, y)), stroke=FAINT)
        yield Label((LEFT - 8, y + 4), text, anchor="end", color=GRAY)
    for value, text in across.ticks.items():
        yield Label((across.place(value, LEFT, RIGHT), BOTTOM + 18), text, anchor="middle", color=GRAY)
    yield Label((LEFT, TOP - 14), up.name, color=GRAY)
    yield Label(((LEFT + RIGHT) / 2, BOTTOM + 36), across.name, anchor="middle", color=GRAY)


def _marker(at: Point, ink: str, corners: int, filled: bool) -> Outline:
    return Outline(disk(at, 5, corners), ink if filled else WHITE, ink, 1.5)


def _legend(row: int, text: str) -> Label:
    return Label((RIGHT + 36, TOP + LEGEND_PITCH * row + 4), wrapped(text, WIDTH - RIGHT - 50, 11, 1)[0])
