"""Colors per omega, or time, against what was swept: which option runs across, which has colors, and which panels."""

from collections import defaultdict
from collections.abc import Sequence
from math import isfinite, nan
from typing import Any

from adversary.campaigns.record import Record, per_omega
from adversary.campaigns.report import names
from adversary.campaigns.report.tables import Cell, cells_of
from adversary.pictures.multiples import Across, Bounds, Measure, draw_list, draw_panels
from adversary.pictures.plot import INKS, sheet
from adversary.values.errors import BadInput

MOST_PANELS = 120
OPTIONS = ("omega", *names.SETTINGS, "grid")
OMEGA, LARGE = "\N{GREEK SMALL LETTER OMEGA}", "\N{INFINITY}"
SHORTEST = 0.001  # Seconds.


def plot(records: Sequence[Record], kind: str, of_times: bool = False) -> bytes:
    cells = cells_of(records)
    scope = names.shared([cell.place for cell in cells])
    measure = Measure("seconds" if of_times else f"colors / {OMEGA}", scope, of_times)
    places = [cell.place | {"omega": cell.place["omega"] or LARGE} for cell in cells]
    bounds, (option, xs, across) = [_bounds(cell, of_times) for cell in cells], _across(places)
    titles, keys = _grouped(places, option) if across else (names.names_of(places, OPTIONS), [])
    if (count := len(set(titles))) > MOST_PANELS:
        raise BadInput(f"a plot has room for {MOST_PANELS} settings, not {count:,}; plot the rows of a .csv report")
    panels = defaultdict[str, dict[str, dict[float, Bounds]]](dict)
    for place, title, key, point in zip(places, titles, keys, bounds, strict=False):
        panels[title].setdefault(key, {})[xs[place[option]]] = point
    with sheet(kind) as figure:
        if across:
            draw_panels(figure, panels, across, measure)
        else:
            draw_list(figure, dict(zip(titles, bounds, strict=True)), measure)
        return figure.content()


def _bounds(cell: Cell, of_times: bool) -> Bounds:
    seconds, omega, upper = max(SHORTEST, sum(each.seconds for each in cell.records)), cell.place["omega"], cell.upper
    sides = per_omega(cell.lower, omega) or nan, per_omega(upper.value if upper else None, omega) or nan
    return (seconds, seconds) if of_times else sides


def _across(places: Sequence[names.Place]) -> tuple[str, dict[Any, float], Across | None]:
    """The numeric option of which one label has the most values, and where each lies. `max-open=2` is numeric too."""
    within, values = names.swept_by_label(places).values(), names.swept(places)
    counts = {option: max(len(each.get(option, ())) for each in within) for option in OPTIONS}
    for option in sorted(filter(counts.get, OPTIONS), key=lambda option: -counts[option]):
        limits = [value for value in values[option] if value in (None, "real", LARGE)]
        parts = {value: str(value).rpartition("=") for value in values[option] if value not in limits}
        xs, stems = {value: names.size_of(p[2]) for value, p in parts.items()}, {p[0] for p in parts.values()}
        if len(stems) == 1 and all(map(isfinite, xs.values())) and len(set(xs.values())) == len(xs):
            step = (max(xs.values()) - min(xs.values())) / min(len(xs), 4) * 1.25 or 1
            xs |= {value: max(xs.values()) + step * number for number, value in enumerate(limits, 1)}
            title = stems.pop() or (OMEGA if option == "omega" else option.replace("_", "-"))
            numbers = {xs[value]: part[2] for value, part in parts.items()}
            return option, xs, Across(title, numbers, {xs[value]: value or "none" for value in limits})
    return "", {}, None


def _grouped(places: Sequence[names.Place], across: str) -> tuple[list[str], list[str]]:
    """The panel and the series of each. If colors run out, they tell apart one option's values, and panels the rest."""
    options = [option for option in OPTIONS if option != across]
    whole, blank = names.names_of(places, options), [""] * len(places)
    if len(set(whole)) <= len(INKS):
        return blank, whole
    for option in reversed(options):
        keys = [names.value_name(option, place[option]) for place in places]
        titles = names.names_of(places, [other for other in options if other != option])
        if len(set(keys)) <= len(INKS) and len(set(titles)) <= len(set(whole)) / 1.5:
            return titles, keys
    return whole, blank
