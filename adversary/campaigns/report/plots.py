"""Colors per omega, or time, against what was swept. Many series become small multiples."""

import re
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
    describe,
    names_of,
    size_of,
    swept,
    swept_by_label,
)
from adversary.pictures.plot import GRAY, INKS, POINTS, WIDTH, Sheet, sheet
from adversary.values.errors import BadInput

MOST_PANELS = 120
OPTIONS = ("omega", *SETTINGS, "grid")
MARKERS = "osD^"
LINE = POINTS * 1.25 / 72  # Inches.
OMEGA = "\N{GREEK SMALL LETTER OMEGA}"
SHORTEST = 0.001  # Seconds.


class Across(NamedTuple):
    option: str
    title: str
    places: dict[Any, float]  # Of its values.
    beyond: dict[float, str]  # The ticks of those that are no numbers, such as real among grids.


def plot(records: Sequence[Record], kind: str, of_times: bool = False) -> bytes:
    """A marker is a lower bound, and a whisker leads to the upper bound. A series has the same color in either plot."""
    cells = cells_of(records)
    across = _across([cell.place for cell in cells])
    title = "seconds" if of_times else f"colors / {OMEGA}"
    with sheet(kind) as figure:
        if across:
            _panels(figure, cells, across, title, of_times)
        else:
            _list(figure, cells, title, of_times)
        return figure.content()


def _across(places: Sequence[Place]) -> Across | None:
    """The numeric option of which one label has the most values. `max-open=1`, `max-open=2` is numeric too."""
    within, values = swept_by_label(places).values(), swept(places)
    counts = {name: max(len(each.get(name, ())) for each in within) for name in OPTIONS}
    for name in sorted(filter(counts.get, OPTIONS), key=lambda name: -counts[name]):
        stems = {re.sub(r"[\d/]+$", "", str(value)) for value in values[name] if value not in (None, "real")}
        numbers = {value: size_of(str(value).rpartition("=")[2]) for value in values[name]}
        at = {value: number for value, number in numbers.items() if isfinite(number)}
        if len(stems) == 1 and at:
            step = (max(at.values()) - min(at.values())) / min(len(at), 4) * 1.25 or 1
            rest = {
                value: max(at.values()) + step * n for n, value in enumerate(filter(lambda v: v not in at, numbers), 1)
            }
            beyond = {x: value or ("\N{INFINITY}" if name == "omega" else "none") for value, x in rest.items()}
            return Across(name, stems.pop().rstrip("=") or name.replace("_", "-"), at | rest, beyond)
    return None


def _names(cells: Sequence[Cell], options: Sequence[str]) -> list[str]:
    places = [cell.place | {"omega": cell.place["omega"] or "\N{INFINITY}"} for cell in cells]
    return names_of(places, options)


def _grouped(cells: Sequence[Cell], across: str) -> dict[str, dict[str, list[Cell]]]:
    """By panel and by series. If colors run out, they tell apart the values of one option, and panels the rest."""
    options = [name for name in OPTIONS if name != across]
    titles, keys = [""] * len(cells), _names(cells, options)
    if len(set(keys)) > len(INKS):
        titles, keys = keys, titles
        for name in reversed(options):
            values = [cell.place[name] for cell in cells]
            fewer = _names(cells, [other for other in options if other != name])
            if len(set(values)) <= len(INKS) and 1 < len(set(fewer)) <= len(set(titles)) / 1.5:
                titles, keys = fewer, [_key(name, value) for value in values]
                break
    panels = defaultdict[str, dict[str, list[Cell]]](dict)
    for cell, title, key in zip(cells, titles, keys, strict=True):
        panels[title].setdefault(key, []).append(cell)
    return panels


def _key(name: str, value: object) -> str:
    return describe({name: value}, [name]) or (
        str(value) if value else "omega \N{INFINITY}" if name == "omega" else f"no {name.replace('_', '-')}"
    )


def _panels(figure: Sheet, cells: Sequence[Cell], across: Across, title: str, of_times: bool) -> None:
    panels = _grouped(cells, across.option)
    _require_room(len(panels))
    keys = list(dict.fromkeys(key for series in panels.values() for key in series))
    columns = len(panels) if len(panels) < 4 else 2 if len(panels) == 4 else 3 if len(panels) <= 12 else 4
    rows, inches = ceil(len(panels) / columns), (WIDTH - 0.6) / columns
    titles = [figure.fitted(name, inches) for name in panels]
    span = max(across.places.values()) - min(across.places.values())
    ticks = _ticks(across, max(3, int(inches * 3.5)))
    grid = list(figure.subplots(rows, columns, sharey=True, squeeze=False).flat)
    for number, (axes, heading, series) in enumerate(zip(grid, titles, panels.values(), strict=False)):
        for key, line in series.items():
            aside = (keys.index(key) - (len(keys) - 1) / 2) * span * min(0.05 / inches, 0.2 / len(across.places))
            points = sorted((across.places[cell.place[across.option]], *_heights(cell, of_times)) for cell in line)
            _series(axes, points, keys.index(key), aside, across)
        axes.set(title=heading, xlim=(min(across.places.values()) - span / 9, max(across.places.values()) + span / 9))
        axes.set_xticks(list(ticks), list(ticks.values()))
        axes.tick_params(labelbottom=number + columns >= len(panels))
    for axes in grid[len(panels) :]:
        axes.remove()
    _scale(grid[0], "y", of_times)
    below = _legend(figure, keys if len(keys) > 1 or len(panels) == 1 else [], of_times)
    for axes in grid[max(0, len(panels) - columns) : len(panels)]:
        axes.set_xlabel(OMEGA if across.title == "omega" else figure.fitted(across.title, inches))
    figure.supylabel(title)
    above = sum(max(map(_height, titles[start : start + columns])) for start in range(0, len(titles), columns))
    figure.set_figheight(rows * (0.55 * inches + 0.3) + above + below + 0.3)


def _ticks(across: Across, most: int) -> dict[float, str]:
    """At the values themselves if they leave each other room, and otherwise at round numbers."""
    given = {x: str(value).rpartition("=")[2] for value, x in across.places.items() if x not in across.beyond}
    least, greatest = min(given), max(given)
    room = (max(across.places.values()) - least) / most * max(2, *map(len, given.values())) / 3
    if any(right - left < room for left, right in pairwise(sorted(given))):
        rounded = MaxNLocator(most - 1, integer=True, steps=[1, 2, 5, 10]).tick_values(least, greatest)
        given = {x: f"{x:g}" for x in rounded if least <= x <= greatest}
    return given | across.beyond


def _series(axes: Axes, points: Sequence[tuple[float, ...]], number: int, aside: float, across: Across) -> None:
    xs, lowers, uppers = ([point[n] + (aside if n == 0 else 0) for point in points] for n in range(3))
    joined = sum(point[0] not in across.beyond for point in points)
    axes.plot(xs[:joined], lowers[:joined], color=INKS[number])
    axes.plot(xs, lowers, MARKERS[number], color=INKS[number])
    axes.plot(xs, uppers, "_", color=INKS[number], markersize=7)
    axes.vlines(xs, lowers, uppers, INKS[number], linewidth=0.5)


def _list(figure: Sheet, cells: Sequence[Cell], title: str, of_times: bool) -> None:
    """With no number swept, each setting has a line of its own, where a long name can be read."""
    _require_room(len(cells))
    names = [figure.fitted(name, WIDTH * 0.45) for name in _names(cells, OPTIONS)]
    lowers, uppers = zip(*(_heights(cell, of_times) for cell in cells), strict=True)
    bottoms = list(accumulate(_height(name) + LINE / 2 for name in names))
    ys, axes = (
        [bottom - (_height(name) + LINE / 2) / 2 for bottom, name in zip(bottoms, names, strict=True)],
        figure.subplots(),
    )
    axes.plot(lowers, ys, MARKERS[0], color=INKS[0])
    axes.plot(uppers, ys, "|", color=INKS[0], markersize=7)
    axes.hlines(ys, lowers, uppers, INKS[0], linewidth=0.5)
    axes.set_yticks(ys, names)
    axes.set(xlabel=title, ylim=(bottoms[-1], 0))
    _scale(axes, "x", of_times)
    figure.set_figheight(bottoms[-1] + _legend(figure, [], of_times, "|") + 0.55)


def _require_room(count: int) -> None:
    if count > MOST_PANELS:
        raise BadInput(f"a plot has room for {MOST_PANELS} settings, not {count:,}; plot the rows of a .csv report")


def _heights(cell: Cell, of_times: bool) -> tuple[float, float]:
    """matplotlib leaves out what is not a number."""
    if of_times:
        return max(SHORTEST, sum(record.seconds for record in cell.records)), nan
    omega, upper = cell.place["omega"], cell.upper
    return per_omega(cell.lower, omega) or nan, per_omega(upper.value if upper else None, omega) or nan


def _scale(axes: Axes, which: str, of_times: bool) -> None:
    if of_times:
        axes.set(**{f"{which}scale": "log"})
        getattr(axes, f"{which}axis").set(major_formatter=StrMethodFormatter("{x:g}"), minor_locator=NullLocator())


def _legend(figure: Sheet, keys: Sequence[str], of_times: bool, cap: str = "_") -> float:
    """Returns its height in inches."""
    ink = GRAY if keys else INKS[0]
    marks = [] if of_times else [("lower bound", ink, MARKERS[0]), ("upper bound", ink, cap)]
    marks = [*zip(keys, INKS, MARKERS, strict=False), *marks]
    if not marks:
        return 0
    handles = [Line2D([], [], color=ink, marker=m, ls="", markersize=7 if m == cap else None) for _, ink, m in marks]
    columns = 2 if any(len(key) > 16 for key in keys) or len(marks) % 3 else 3
    names = [figure.fitted(name, WIDTH / columns - 0.3) for name, *_ in marks]
    legend = figure.legend(handles, names, loc="outside lower center", ncols=columns, handlelength=1)
    return float(legend.get_window_extent().height / figure.dpi)


def _height(text: str) -> float:
    return len(text.splitlines()) * LINE
