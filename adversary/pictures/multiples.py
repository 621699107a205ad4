"""Lower and upper bounds as small multiples, or as a list of named lines. The figure grows to hold every name."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from math import ceil, isfinite, nan
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, NullLocator, StrMethodFormatter

from adversary.pictures.plot import GRAY, INKS, POINTS, WIDTH, Sheet

MARKERS = "osD^"
LINE = POINTS * 1.25 / 72  # Inches.

Bounds = tuple[float, float]  # A side that is not known is not a number, which matplotlib leaves out.
Panels = Mapping[str, Mapping[str, Mapping[float, Bounds]]]  # By title, by series, and by place on the axis.


class Across(NamedTuple):
    title: str
    numbers: dict[float, str]  # The places on the axis, with their names.
    limits: dict[float, str]  # Further right, and joined by no line: those such as infinity.


class Measure(NamedTuple):
    title: str
    scope: str  # What the whole figure is about.
    is_timed: bool = False  # Then the scale is logarithmic, and both bounds are the time.


def draw_panels(figure: Sheet, panels: Panels, across: Across, measure: Measure) -> None:
    """A series has the same color in every panel. There may be as many series as inks."""
    count, keys = len(panels), list(dict.fromkeys(key for series in panels.values() for key in series))
    columns = count if count < 3 else 2 if count == 4 else 3 if count <= 12 else 4
    rows, inches = ceil(count / columns), (WIDTH - 0.6) / columns
    places = sorted(across.numbers | across.limits)
    span, nearest = places[-1] - places[0], min((right - left for left, right in pairwise(places)), default=1)
    titles, ticks = [figure.fitted(name, inches) for name in panels], _ticks(across, span / inches, inches)
    grid = list(figure.subplots(rows, columns, sharey=True, squeeze=False).flat)
    for axes, title, series in zip(grid, titles, panels.values(), strict=False):
        for turn, (key, points) in enumerate(series.items()):
            aside = (turn - (len(series) - 1) / 2) * min(span * 0.05 / inches, nearest / 7)  # So that none is hidden.
            joined, number = sorted(points.keys() - across.limits), keys.index(key)
            axes.plot([x + aside for x in joined], [points[x][0] for x in joined], color=INKS[number])
            _mark(axes, {x + aside: bounds for x, bounds in points.items()}, number, "_")
        axes.set(title=title, xlim=(places[0] - span / 9, places[-1] + span / 9))
        axes.set_xticks(list(ticks), list(ticks.values()))
    for axes in grid[count:]:
        axes.remove()
    for axes in grid[(rows - 1) * columns : count]:
        axes.set_xlabel(figure.fitted(across.title, inches))
    figure.supylabel(measure.title)
    above = sum(max(map(_height, titles[start : start + columns])) for start in range(0, count, columns))
    _finish(figure, grid[0].yaxis, measure, list(filter(None, keys)), rows * (0.5 * inches + 0.5) + above + 0.25)


def draw_list(figure: Sheet, lines: Mapping[str, Bounds], measure: Measure) -> None:
    names, axes = [figure.fitted(name, WIDTH * 0.45) for name in lines], figure.subplots()
    edges = list(accumulate((_height(name) + LINE / 2 for name in names), initial=0.0))
    middles = [(top + bottom) / 2 for top, bottom in pairwise(edges)]
    _mark(axes, dict(zip(middles, lines.values(), strict=True)), 0, "|")
    axes.set_yticks(middles, names)
    axes.set(xlabel=measure.title, ylim=(edges[-1], 0))
    _finish(figure, axes.xaxis, measure, [], edges[-1] + 0.6)


def _mark(axes: Axes, points: Mapping[float, Bounds], number: int, cap: str) -> None:
    """Unless the bounds meet, a whisker leads from a hollow marker to the upper bound's cap."""

    def plot(pairs: Sequence[Bounds], **look: Any) -> None:
        if any(isfinite(value) for _, value in pairs):
            axes.plot(*list(zip(*pairs, strict=True))[:: 1 if cap == "_" else -1], color=INKS[number], **look)

    apart = {at: bounds for at, bounds in points.items() if bounds[0] != bounds[1]}
    dot = {"linestyle": "", "marker": MARKERS[number], "zorder": 3}
    plot([(at, value) for at, bounds in apart.items() for value in (*bounds, nan)], linewidth=0.5)
    plot([(at, bounds[0]) for at, bounds in points.items() if at not in apart], label="bounds meet", **dot)
    plot([(at, bounds[0]) for at, bounds in apart.items()], label="lower bound", markerfacecolor="white", **dot)
    plot([(at, bounds[1]) for at, bounds in apart.items()], label="upper bound", linestyle="", marker=cap, markersize=6)


def _ticks(across: Across, per_inch: float, inches: float) -> dict[float, str]:
    """At the places themselves if their names leave each other room, and otherwise at round numbers."""
    ticks, least, most = across.numbers, min(across.numbers), max(across.numbers)
    room = per_inch * LINE * (0.3 + 0.6 * max(map(len, ticks.values())))
    if any(right - left < room for left, right in pairwise(sorted(ticks))):
        rounded = MaxNLocator(max(2, int(inches * 3)), integer=True, steps=[1, 2, 5, 10]).tick_values(least, most)
        ticks = {x: f"{x:g}" for x in rounded if least <= x <= most}
    return ticks | across.limits


def _finish(figure: Sheet, axis: Any, measure: Measure, keys: Sequence[str], inches: float) -> None:
    """Scales the axis. The legend has the scope, a column of the series, and one of what the markers in use mean."""
    ink, cap = GRAY if keys else INKS[0], "_" if axis.axis_name == "y" else "|"
    used = {line.get_label() for axes in figure.axes for line in axes.lines if not measure.is_timed}
    if measure.is_timed:
        axis.axes.set(**{f"{axis.axis_name}scale": "log"})
        axis.set(major_formatter=StrMethodFormatter("{x:g}"), minor_locator=NullLocator())
    series = [(key, color, marker, color) for key, color, marker in zip(keys, INKS, MARKERS, strict=False)]
    meanings = [("bounds meet", ink, "o", ink), ("lower bound", ink, "o", "white"), ("upper bound", ink, cap, ink)]
    meanings = [each for each in meanings if each[0] in used]
    rows = max(len(series), len(meanings)) if series else 1
    entries = [each for part in (series, meanings) if part for each in part + [("", ink, "", ink)] * (rows - len(part))]
    legend = figure.legend(
        [Line2D([], [], linestyle="", color=c, marker=m, markerfacecolor=f) for _, c, m, f in entries],
        [figure.fitted(name, WIDTH - 1.7) for name, *_ in entries],
        title=figure.fitted(measure.scope, WIDTH - 0.3),
        loc="outside lower center",
        ncols=max(1, len(entries) // rows),
        handlelength=1,
    )
    figure.set_figheight(inches + legend.get_window_extent().height / figure.dpi)


def _height(text: str) -> float:
    return len(text.splitlines()) * LINE
