"""Colors per omega against what was swept, and time against omega."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import cycle
from math import ceil, floor, log10
from typing import Any

from adversary.campaigns.record import Record, per_omega
from adversary.campaigns.report.tables import SETTINGS, Cell, cells_of, describe, swept
from adversary.pictures.plot import BOTTOM, INKS, LEFT, RIGHT, TOP, Axis, Dot, line_plot
from adversary.pictures.scene import GRAY, Label, Outline, Point, Scene, wrapped

MOST_LINES = 14
MOST_TICKS = 12
SHORTEST = 0.001  # Seconds.
KEY = "marker: witness; bar: upper bound"


def bounds_plot(records: Sequence[Record]) -> Scene:
    """What has the most values runs across. Each setting of the rest is a line, with a whisker up to the bound."""
    cells = cells_of(records)
    values = swept(cells)
    name = max(values, key=lambda name: (len(values[name]), name == "omega", name != "family"), default="omega")
    places, across = _across(name, values.get(name, [cells[0].place[name]]))
    lines: defaultdict[str, list[Cell]] = defaultdict(list)
    for cell in sorted(cells, key=lambda cell: places[cell.place[name]]):
        place = cell.place | {"omega": cell.place["omega"] or "large"}
        lines[describe(place, (n for n in values if n != name)) or describe(place, SETTINGS)].append(cell)
    shown = dict(list(lines.items())[:MOST_LINES])
    up = _up([y for line in shown.values() for cell in line for y in _heights(cell) if y])
    dots, whiskers = {}, list[Outline]()
    for number, ((label, line), ink) in enumerate(zip(shown.items(), cycle(INKS))):
        aside = (number - (len(shown) - 1) / 2) * min(0.018, 0.5 / len(places) / len(shown))  # So that none hides one.
        xs = [places[cell.place[name]] + aside * (across.most - across.least) for cell in line]
        dots[label] = [Dot(x, y) for x, cell in zip(xs, line, strict=True) if (y := _heights(cell)[0])]
        for x, cell in zip(xs, line, strict=True):
            whiskers += _whisker(
                across.place(x, LEFT, RIGHT), [y and up.place(y, BOTTOM, TOP) for y in _heights(cell)], ink
            )
    scene = line_plot(across, up, dots, _not_shown(len(lines) - len(shown), "more"))
    return replace(
        scene, backdrop=(*scene.backdrop, *whiskers, Label((RIGHT, TOP - 14), KEY, anchor="end", color=GRAY))
    )


def _heights(cell: Cell) -> list[float | None]:
    return [per_omega(bound, cell.place["omega"]) for bound in (cell.lower, cell.upper.value if cell.upper else None)]


def _whisker(x: float, heights: list[float | None], ink: str) -> Iterator[Outline]:
    lower, upper = heights
    if upper:
        yield Outline(((x - 8, upper), (x + 8, upper)), stroke=ink, thickness=2)
        yield Outline(((x, lower or upper + 8), (x, upper)), stroke=ink)


def _across(name: str, values: list[Any]) -> tuple[dict[Any, float], Axis]:
    """Numbers are to scale, also those of `max-open=1`, `max-open=2`. Anything else is evenly spaced."""
    texts = {value: str(value or ("large" if name == "omega" else "none")) for value in values}
    stems = {text.rpartition("=")[0] for value, text in texts.items() if value}
    if len(stems) == 1 and all(stems):
        name, texts = stems.pop(), {value: text.rpartition("=")[2] for value, text in texts.items()}
    try:
        places = {value: float(Fraction(text[:20].replace("e", "?"))) for value, text in texts.items()}
    except (ValueError, ZeroDivisionError):
        order = sorted(values, key=lambda value: value is None and name == "omega")
        places = {value: float(place) for place, value in enumerate(order)}
    least, most = min(places.values()), max(places.values())
    margin, marked = (most - least) / max(2 * len(values) - 2, 1) or 1, values[:: ceil(len(values) / MOST_TICKS)]
    ticks = {places[value]: wrapped(texts[value], (RIGHT - LEFT) / len(marked), 11, 1)[0] for value in marked}
    return places, Axis(name.replace("_", "-"), least - margin, most + margin, ticks)


def _up(heights: list[float]) -> Axis:
    least, most = min(heights, default=1), max(heights, default=2)
    step = next(step for step in (0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, most) if (most - least) / step < 7)
    ticks = [step * n for n in range(ceil(least / step - 1.001), floor(most / step + 1.001) + 1)]
    return Axis("colors / omega", ticks[0], ticks[-1], {tick: f"{tick:.3g}" for tick in ticks})


def time_plot(records: Sequence[Record]) -> Scene | None:
    """One line for each setting and grid, through the slowest question at each omega. None if no solver has run."""
    lines: defaultdict[str, dict[int, Dot]] = defaultdict(dict)
    for record in records:
        if record.seconds and (omega := record.question.omega):
            line = lines[describe(record.row(), ("grid", *SETTINGS))]
            dot = Dot(omega, log10(max(record.seconds, SHORTEST)), record.state == "done")
            line[omega] = max(dot, line.get(omega, dot))
    slowest = sorted(lines, key=lambda name: -max(dot.y for dot in lines[name].values()))[:MOST_LINES]
    if not (dots := [dot for name in slowest for dot in lines[name].values()]):
        return None
    powers = range(floor(min(dot.y for dot in dots)), floor(max(dot.y for dot in dots)) + 2)
    across = _across("omega", sorted({dot.x for dot in dots}))[1]
    up = Axis("time", powers[0], powers[-1], {power: f"{10.0**power:g} s" for power in powers})
    shown = {name: sorted(line.values()) for name, line in lines.items() if name in slowest}
    return line_plot(across, up, shown, _not_shown(len(lines) - len(shown), "quicker ones"))


def with_legend_below(scene: Scene) -> Scene:
    """So that it fits a phone."""

    def moved(x: float, y: float) -> Point:
        return (x - RIGHT, y + BOTTOM + 30) if x > RIGHT + 16 else (x, y)

    shapes = tuple(
        replace(shape, at=moved(*shape.at), size=14)
        if isinstance(shape, Label)
        else replace(shape, points=tuple(moved(*point) for point in shape.points))
        for shape in scene.backdrop
    )
    height = max(shape.at[1] for shape in shapes if isinstance(shape, Label)) + 12
    return replace(scene, width=RIGHT + 16, height=height, backdrop=shapes)


def _not_shown(count: int, what: str) -> str:
    return f"and {count} {what}, not shown" if count else ""
