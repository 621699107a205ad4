"""Colors per omega, or time, against what was swept. Many series become small multiples."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import ceil, isfinite, nan
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, NullLocator, StrMethodFormatter

from adversary.campaigns.record import Record, per_omega
from adversary.campaigns.report.tables import (
    SETTINGS,
    Cell,
    Place,
    cells_of,
    names_of,
    shared,
    size_of,
    swept,
    swept_by_label,
    value_name,
)
from adversary.pictures.plot import GRAY, INKS, POINTS, WIDTH, Sheet, sheet
from adversary.values.errors import BadInput

MOST_PANELS = 120
OPTIONS = ("omega", *SETTINGS, "grid")
MARKERS = "osD^"
LINE = POINTS * 1.25 / 72  # Inches.
OMEGA, LARGE = "\N{GREEK SMALL LETTER OMEGA}", "\N{INFINITY}"
SHORTEST = 0.001  # Seconds.

Panels = dict[str, dict[str, list[Cell]]]  # By title, and by the key of the series.


class Across(NamedTuple):
    option: str
    title: str
    places: dict[Any, float]  # Of its values.
    beyond: dict[float, str]  # The ticks of those that are no numbers, such as real among grids.


class Point(NamedTuple):
    """A side that is not known is not a number, which matplotlib leaves out."""

    at: float
    lower: float
    upper: float


def plot(records: Sequence[Record], kind: str, of_times: bool = False) -> bytes:
    """A series has the same color in the plot of the bounds and in that of the times."""
    cells = cells_of(records)
    scope = shared([cell.place for cell in cells])
    for cell in cells:
        cell.place["omega"] = cell.place["omega"] or LARGE
    across = _across([cell.place for cell in cells])
    with sheet(kind) as figure:
        keys = _panels(figure, _grouped(cells, across.option), across, of_times) if across else []
        if not across:
            _list(figure, cells, of_times)
        _legend(figure, scope, list(filter(None, keys)), "" if of_times else "_" if across else "|")
        return figure.content()


def _across(places: Sequence[Place]) -> Across | None:
    """The numeric option of which one label has the most values. `max-open=1`, `max-open=2` is numeric too."""
    within, values = swept_by_label(places).values(), swept(places)
    counts = {name: max(len(each.get(name, ())) for each in within) for name in OPTIONS}
    for name in sorted(filter(counts.get, OPTIONS), key=lambda name: -counts[name]):
        limits = [value for value in values[name] if value in (None, "real", LARGE)]
        parts = {value: str(value).rpartition("=") for value in values[name] if value not in limits}
        at, stems = {value: size_of(p[2]) for value, p in parts.items()}, {p[0] for p in parts.values()}
        if len(stems) == 1 and all(map(isfinite, at.values())):
            last = max(at.values())
            step = (last - min(at.values())) / min(len(at), 4) * 1.25 or 1
            at |= {value: last + step * number for number, value in enumerate(limits, 1)}
            title = stems.pop() or (OMEGA if name == "omega" else name.replace("_", "-"))
            return Across(name, title, at, {at[value]: value or "none" for value in limits})
    return None


def _grouped(cells: Sequence[Cell], across: str) -> Panels:
    """If colors run out, they tell apart the values of one option, and panels tell apart the rest."""
    places, options = [cell.place for cell in cells], [name for name in OPTIONS if name != across]
    titles, keys = [""] * len(cells), names_of(places, options)
    if len(set(keys)) > len(INKS):
        titles, keys = keys, titles
        for name in reversed(options):
            values = [value_name(name, place[name]) for place in places]
            fewer = names_of(places, [other for other in options if other != name])
            if len(set(values)) <= len(INKS) and len(set(fewer)) <= len(set(titles)) / 1.5:
                titles, keys = fewer, values
                break
    panels: Panels = defaultdict(dict)
    for cell, title, key in zip(cells, titles, keys, strict=True):
        panels[title].setdefault(key, []).append(cell)
    return panels


def _panels(figure: Sheet, panels: Panels, across: Across, of_times: bool) -> list[str]:
    """Returns the keys of the series, in the order of their colors."""
    _require_room(count := len(panels))
    keys = list(dict.fromkeys(key for series in panels.values() for key in series))
    columns = count if count < 3 else 2 if count == 4 else 3 if count <= 12 else 4
    rows, inches = ceil(count / columns), (WIDTH - 0.6) / columns
    titles, ticks = [figure.fitted(name, inches) for name in panels], _ticks(across, inches)
    least, most = min(across.places.values()), max(across.places.values())
    nearest = min(right - left for left, right in pairwise(sorted(across.places.values())))
    margin, apart = (most - least) / 9, min((most - least) * 0.05 / inches, nearest / 7)
    grid = list(figure.subplots(rows, columns, sharey=True, squeeze=False).flat)
    for axes, title, series in zip(grid, titles, panels.values(), strict=False):
        for place, (key, cells) in enumerate(series.items()):
            points = sorted(_point(across.places[cell.place[across.option]], cell, of_times) for cell in cells)
            aside, number = (place - (len(series) - 1) / 2) * apart, keys.index(key)  # So that none hides another.
            joined = [point for point in points if point.at not in across.beyond]
            axes.plot([p.at + aside for p in joined], [p.lower for p in joined], color=INKS[number])
            _mark(axes, [point._replace(at=point.at + aside) for point in points], number, "_")
        axes.set(title=title, xlim=(least - margin, most + margin))
        axes.set_xticks(list(ticks), list(ticks.values()))
    for axes in grid[count:]:
        axes.remove()
    for axes in grid[(rows - 1) * columns : count]:
        axes.set_xlabel(figure.fitted(across.title, inches))
    figure.supylabel(_measure(grid[0].yaxis, of_times))
    above = sum(max(map(_height, titles[start : start + columns])) for start in range(0, count, columns))
    figure.set_figheight(rows * (0.5 * inches + 0.5) + above + 0.25)
    return keys


def _list(figure: Sheet, cells: Sequence[Cell], of_times: bool) -> None:
    """With no number swept, each setting has a line of its own, where a long name can be read."""
    _require_room(len(cells))
    names = [figure.fitted(name, WIDTH * 0.45) for name in names_of([cell.place for cell in cells], OPTIONS)]
    edges = list(accumulate((_height(name) + LINE / 2 for name in names), initial=0.0))
    middles, axes = [(top + bottom) / 2 for top, bottom in pairwise(edges)], figure.subplots()
    _mark(axes, [_point(at, cell, of_times) for at, cell in zip(middles, cells, strict=True)], 0, "|")
    axes.set_yticks(middles, names)
    axes.set(xlabel=_measure(axes.xaxis, of_times), ylim=(edges[-1], 0))
    figure.set_figheight(edges[-1] + 0.55)


def _require_room(count: int) -> None:
    if count > MOST_PANELS:
        raise BadInput(f"a plot has room for {MOST_PANELS} settings, not {count:,}; plot the rows of a .csv report")


def _point(at: float, cell: Cell, of_times: bool) -> Point:
    if of_times:
        return Point(at, seconds := max(SHORTEST, sum(record.seconds for record in cell.records)), seconds)
    omega, upper = cell.records[0].question.omega, cell.upper
    return Point(at, per_omega(cell.lower, omega) or nan, per_omega(upper.value if upper else None, omega) or nan)


def _mark(axes: Axes, points: Sequence[Point], number: int, cap: str) -> None:
    """Unless the bounds meet, a whisker leads from a hollow marker to the upper bound's cap."""
    ink, turn = INKS[number], 1 if cap == "_" else -1
    exact, rest = ([point for point in points if (point.lower == point.upper) == wanted] for wanted in (True, False))
    for at, lower, upper in rest:
        axes.plot(*([at, at], [lower, upper])[::turn], color=ink, linewidth=0.5)
    for meaning, pairs, look in (
        ("bounds meet", [(p.at, p.lower) for p in exact], {"marker": MARKERS[number]}),
        ("lower bound", [(p.at, p.lower) for p in rest], {"marker": MARKERS[number], "markerfacecolor": "white"}),
        ("upper bound", [(p.at, p.upper) for p in rest], {"marker": cap, "markersize": 6}),
    ):
        if known := [pair[::turn] for pair in pairs if isfinite(pair[1])]:
            axes.plot(*zip(*known, strict=True), linestyle="", color=ink, label=meaning, zorder=3, **look)


def _ticks(across: Across, inches: float) -> dict[float, str]:
    """At the values themselves if they leave each other room, and otherwise at round numbers."""
    given = {x: str(value).rpartition("=")[2] for value, x in across.places.items() if x not in across.beyond}
    least, most = min(given), max(given)
    room = (max(across.places.values()) - least) / inches * LINE * (0.3 + 0.6 * max(map(len, given.values())))
    if any(right - left < room for left, right in pairwise(sorted(given))):
        rounded = MaxNLocator(max(2, int(inches * 3)), integer=True, steps=[1, 2, 5, 10]).tick_values(least, most)
        given = {x: f"{x:g}" for x in rounded if least <= x <= most}
    return given | across.beyond


def _measure(axis: Any, of_times: bool) -> str:
    """Scales the axis, and returns its title."""
    if of_times:
        axis.axes.set(**{f"{axis.axis_name}scale": "log"})
        axis.set(major_formatter=StrMethodFormatter("{x:g}"), minor_locator=NullLocator())
    return "seconds" if of_times else f"colors / {OMEGA}"


def _legend(figure: Sheet, scope: str, keys: Sequence[str], cap: str) -> None:
    """The scope, a column of the series, and one of what the markers in use mean. The figure grows by its height."""
    ink, used = GRAY if keys else INKS[0], {line.get_label() for axes in figure.axes for line in axes.lines}
    series = [(key, color, marker, color) for key, color, marker in zip(keys, INKS, MARKERS, strict=False)]
    meanings = [("bounds meet", ink, "o", ink), ("lower bound", ink, "o", "white"), ("upper bound", ink, cap, ink)]
    meanings = [each for each in meanings if cap and each[0] in used]
    rows = max(len(series), len(meanings)) if series else 1
    entries = [each for part in (series, meanings) if part for each in part + [("", ink, "", ink)] * (rows - len(part))]
    handles = [Line2D([], [], linestyle="", color=c, marker=m, markerfacecolor=f) for _, c, m, f in entries]
    names, title = [figure.fitted(name, WIDTH - 1.7) for name, *_ in entries], figure.fitted(scope, WIDTH - 0.3)
    columns = max(1, len(entries) // rows)
    legend = figure.legend(handles, names, title=title, loc="outside lower center", ncols=columns, handlelength=1)
    figure.set_figheight(figure.get_figheight() + legend.get_window_extent().height / figure.dpi)


def _height(text: str) -> float:
    return len(text.splitlines()) * LINE
