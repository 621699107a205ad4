"""Lays out the wall: its title, a line of bars for each color or row, the load underneath, and a legend."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil

from adversary.algorithms.replaying import replay
from adversary.algorithms.specs import AlgorithmLike
from adversary.pictures import bars
from adversary.pictures.axis import Axis, axis_for
from adversary.pictures.scene import FAINT, GRAY, Bar, Label, Outline, Point, Scene, Shape, plain, text_width, wrapped
from adversary.values.errors import BadInput, CheckFailed, excerpt, unknown
from adversary.values.instance import Instance, Intervals
from adversary.values.interval import Interval
from adversary.values.scope import FIRST_FIT
from adversary.values.witness import Witness
from adversary.verifier.replay import optimal_rows

ARRANGEMENTS = ("color", "row")
MAX_INTERVALS = 20_000

MARGIN = 14
ORIGIN = 62  # Where the leftmost endpoint lies.
LEAST_WIDTH = 440
PITCH = 21
LOAD_STEP, TALLEST_LOAD = 12, 72
WIDEST_MARKS = 320
SMALL = 10


@dataclass(frozen=True)
class DrawnWall:
    witness: Witness
    by: str
    algorithm: str
    colors: list[int]
    levels: list[int]
    omega: int

    @classmethod
    def of(cls, intervals: Intervals, by: str = "color", algorithm: AlgorithmLike | None = None) -> "DrawnWall":
        witness = intervals if isinstance(intervals, Witness) else Witness(Instance(intervals))
        if by not in ARRANGEMENTS:
            raise unknown("arrangement", by, ARRANGEMENTS)
        if not 1 <= len(witness) <= MAX_INTERVALS:
            raise BadInput(f"a picture holds 1 to {MAX_INTERVALS:,} intervals, not {len(witness):,}")
        report = replay(witness, algorithm)
        if report.problems:
            raise CheckFailed("the witness is wrong: " + "; ".join(report.problems))
        if not report.is_replayed:
            name = excerpt(report.algorithm)
            raise BadInput(f"its colors are those of the plug-in {name}, which runs only if you pass --algorithm")
        levels = report.coloring if by == "color" else optimal_rows(Instance(witness))
        return cls(witness, by, report.algorithm, report.coloring, levels, report.omega)

    @cached_property
    def intervals(self) -> Instance:
        return Instance(self.witness)

    @property
    def top(self) -> int:
        return self.colors.index(max(self.colors))

    def bar_text(self, index: int) -> str:
        return str(index + 1) if self.by == "color" else f"{index + 1}:{self.colors[index]}"


@dataclass(frozen=True)
class WallLayout:
    """A scene, and where its parts lie, for drawing over it."""

    scene: Scene
    axis: Axis
    level_y: Mapping[int, float]  # The upper edge of each line of bars.
    floor: float


def wall_scene(
    intervals: Intervals,
    by: str = "color",
    title: str | None = None,
    marks: Mapping[int, str] | None = None,
    algorithm: AlgorithmLike | None = None,
) -> Scene:
    """The arguments are those of `draw`."""
    wall = DrawnWall.of(intervals, by, algorithm)
    marks = _checked_marks(marks or {}, len(wall.intervals))
    title = wall.witness.title if title is None else str(title)
    return lay_out(wall, title, wall.witness.note, marks).scene


def lay_out(
    wall: DrawnWall, title: str, note: str, marks: Mapping[int, str], points: Sequence[Fraction] = ()
) -> WallLayout:
    """The axis has a place for the `points`, as well as for every endpoint."""
    size = len(wall.intervals)
    shortest_bar = 2 * bars.TIP + max(text_width(wall.bar_text(index)) for index in range(size))
    axis = axis_for(wall.intervals, ORIGIN, shortest_bar, points)
    margin_notes = _margin_notes(wall, marks)
    width = max(LEAST_WIDTH, ceil(axis.right + 2 * MARGIN + max(map(text_width, margin_notes.values())) + 8))
    is_first_fit = wall.algorithm == FIRST_FIT
    summary = f"colors {len(set(wall.colors))}, omega {wall.omega}, size {size}"
    summary += "" if is_first_fit else f", by {plain(wall.algorithm[:100])}"

    heading, y = _paragraph(title, MARGIN, width, size=16, most_lines=3, bold=True)
    caption, y = _paragraph(summary + ("" if axis.to_scale else "; not to scale"), y, width, size=12, most_lines=3)
    wall_top = y + 22
    level_y = {level: wall_top + PITCH * line for line, level in enumerate(sorted(set(wall.levels), reverse=True))}
    load_top = max(level_y.values()) + PITCH + 22
    floor = load_top + min(LOAD_STEP * wall.omega, TALLEST_LOAD)
    footnote, y = _paragraph(note, floor + 50, width, size=11, most_lines=8)
    backdrop = (
        *heading,
        *caption,
        *_grid(axis, wall_top - 4, floor),
        *_level_labels(wall.by, level_y, wall_top),
        *(Label((axis.right + MARGIN, level_y[level] + 12), text, bold=True) for level, text in margin_notes.items()),
        *_load(wall, axis, load_top, floor),
        *_legend(wall.by, floor + 28),
        *footnote,
    )
    description = f"{plain(title[:300]) if title else 'FirstFit wall' if is_first_fit else 'DrawnWall'}: {summary}"
    scene = Scene(width, ceil(y + MARGIN), description, backdrop, tuple(_bars(wall, axis, level_y, marks)))
    return WallLayout(scene, axis, level_y, floor)


def _checked_marks(marks: Mapping[int, str], size: int) -> dict[int, str]:
    if not isinstance(marks, Mapping):
        raise BadInput("marks must map arrivals to labels; pivot_marks gives those of the audit")
    for index in marks:
        if not isinstance(index, int) or not 0 <= index < size:
            raise BadInput(f"a mark needs the index of an arrival, from 0 to {size - 1}, not {excerpt(index)}")
    return {index: plain(str(text)[:300]) for index, text in marks.items()}


def _margin_notes(wall: DrawnWall, marks: Mapping[int, str]) -> dict[int, str]:
    """The top and the marks are named beside their level, where there is room however short the bar."""
    named = {**marks, wall.top: "top" if marks.get(wall.top, "top") == "top" else f"top, {marks[wall.top]}"}
    notes = defaultdict(list)
    for index in sorted(named, key=lambda index: wall.intervals[index].left):
        notes[wall.levels[index]].append(f"{index + 1}: {named[index]}")
    return {level: wrapped("; ".join(texts), WIDEST_MARKS, 11, 1)[0] for level, texts in notes.items()}


def _paragraph(
    text: str, y: float, width: float, *, size: float, most_lines: int, bold: bool = False
) -> tuple[list[Label], float]:
    """The lines below `y`, and where they end."""
    lines = wrapped(text, (width - 3 * MARGIN) / (1.1 if bold else 1), size, most_lines)
    leading = 1.35 * size
    labels = [Label((MARGIN, y + size + leading * n), line, size, bold=bold) for n, line in enumerate(lines)]
    return labels, y + leading * len(lines)


def _bars(wall: DrawnWall, axis: Axis, level_y: Mapping[int, float], marks: Mapping[int, str]) -> Iterator[Bar]:
    top = wall.top
    for index, interval in enumerate(wall.intervals):
        y, text = level_y[wall.levels[index]], wall.bar_text(index)
        shapes = bars.bar_shapes(interval, axis.reach(interval), y, text, is_top=index == top, marked=index in marks)
        description = f"arrival {index + 1}: {interval}, color {wall.colors[index]}"
        yield Bar(index + 1, description + (f", {marks[index]}" if index in marks else ""), shapes)


def _grid(axis: Axis, top: float, floor: float) -> Iterator[Shape]:
    for x in map(axis.middle, axis.bands):
        yield Outline(((x, top), (x, floor + 3)), stroke=FAINT)
    for x, text in axis.ticks(SMALL):
        yield Outline(((x, floor), (x, floor + 5)), stroke=GRAY)
        yield Label((x, floor + 16), text, SMALL, "middle", GRAY)


def _level_labels(by: str, level_y: Mapping[int, float], wall_top: float) -> Iterator[Shape]:
    yield _side_label(wall_top - 7, by)
    for level, y in level_y.items():
        yield _side_label(y + 12, str(level))


def _side_label(y: float, text: str) -> Label:
    return Label((ORIGIN - 12, y), text, SMALL, "end", GRAY)


def _load(wall: DrawnWall, axis: Axis, top: float, floor: float) -> Iterator[Shape]:
    """How many intervals cover each point. Where closed ends touch, that is a spike as wide as an endpoint."""
    corners: list[Point] = []
    load = 0
    for x, change in _load_changes(wall.intervals, axis):
        corners += [(x, floor - (floor - top) * height / wall.omega) for height in (load, load + change)]
        load += change
    yield Outline(((ORIGIN - 6, top), (axis.right, top)), stroke=FAINT)
    yield Outline(tuple(corners), "BBBBBB", GRAY, 0.6)
    yield from (_side_label(top - 9, "load"), _side_label(top + 4, str(wall.omega)), _side_label(floor + 4, "0"))


def _load_changes(intervals: Sequence[Interval], axis: Axis) -> list[tuple[float, int]]:
    changes = Counter[float]()
    for left, right in map(axis.reach, intervals):
        changes[left] += 1
        changes[right] -= 1
    return sorted((x, change) for x, change in changes.items() if change)


def _legend(by: str, y: float) -> Iterator[Shape]:
    for x, closed, name in ((ORIGIN, True, "closed"), (ORIGIN + 72, False, "open")):
        yield from bars.bar_shapes(Interval.unit(0, closed), (x, x + 62), y, name)
    meaning = "numbers: order of arrival" if by == "color" else "numbers: arrival and color"
    yield Label((ORIGIN + 148, y + 12), meaning, SMALL, color=GRAY)
