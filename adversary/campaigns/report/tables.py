"""The bounds of a campaign, laid out by what was swept, and named by the plan's labels."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import Any, NamedTuple

from adversary.campaigns.codec import short_name
from adversary.campaigns.record import Ceiling, Record
from adversary.campaigns.result import duration
from adversary.pictures.scene import plain
from adversary.values.scope import FIRST_FIT

SETTINGS = ("family", "sigma", "lengths", "max_size", "window", "cells", "constraint", "algorithm", "options")
MOST_COLUMNS = 8
AT_OMEGA = ("setting", "omega", "grid", "asked", "lower", "upper", "evidence")  # What a printed status shows.
OF_RATIOS = ("setting", "grid", "lower", "upper", "plus", "evidence")
OF_PROOFS = ("statement", "verdict")
CHANGES = "\N{DAGGER}"
LEGEND = (
    "A lower bound is a verified witness. The evidence is that of the upper bound: only a theorem or a certificate is "
    "a proof; solver is the word of one engine, and confirmed that of two."
)

Place = dict[str, Any]  # The label, the settings, the omega and the grid.


@dataclass
class Cell:
    """The best bounds of all the questions about one place."""

    place: Place
    records: list[Record]
    changes_with_grid: bool = False

    @property
    def best(self) -> Record:
        return max(self.records, key=lambda record: record.lower or 0)

    @property
    def lower(self) -> int | Fraction | None:
        return self.best.lower

    @property
    def upper(self) -> Ceiling | None:
        uppers = filter(None, (record.upper for record in self.records))
        return min(uppers, key=lambda up: (up.value, -up.evidence.strength), default=None)

    @property
    def notes(self) -> list[str]:
        upper, states = self.upper, dict.fromkeys(r.state for r in self.records if r.state != "done")
        return [
            *([str(upper.evidence)] if upper else []),
            *([f"plus {upper.plus}"] if upper and upper.plus else []),
            *states,
        ]

    @property
    def is_answered(self) -> bool:
        return all(record.is_answered for record in self.records)

    def __str__(self) -> str:
        lower, upper = self.lower, self.upper
        if lower and upper:
            return str(lower) if lower == upper.value else f"{lower} to {upper.value}"
        return f"≥ {lower}" if lower else f"≤ {upper.value}" if upper else "?"


class Table(NamedTuple):
    title: str
    labels: list[str]  # The headings of the columns that name a line.
    columns: list[str]
    lines: list[tuple[list[str], list[Cell | None]]]

    @property
    def cells(self) -> list[Cell]:
        return [cell for _, cells in self.lines for cell in cells if cell]


def _places(records: Sequence[Record]) -> Iterator[Place]:
    """A plug-in goes by its short name. Different ones of one name are numbered, so that no cell mixes their bounds."""
    namesakes = defaultdict[str, list[object]](list)

    def apart(name: str, identity: object) -> str:
        if identity not in (known := namesakes[name]):
            known.append(identity)
        return f"{name} ({known.index(identity) + 1})" if known.index(identity) else name

    for question in (record.question for record in records):
        place, scope, exact = question.place(), question.scope, question.exact_scope
        if question.fingerprints:
            place["constraint"] = apart(" and ".join(map(short_name, scope.constraints)), exact.constraints) or None
            place["algorithm"] = apart(short_name(scope.algorithm), exact.algorithm)
        yield place


def cells_of(records: Sequence[Record]) -> list[Cell]:
    cells: dict[tuple[Any, ...], Cell] = {}
    for record, place in zip(records, _places(records), strict=True):
        cells.setdefault(tuple(place.values()), Cell(place, [])).records.append(record)
    across_grids = defaultdict(list)
    for key, cell in cells.items():
        across_grids[key[:-1]].append(cell)
    for group in across_grids.values():  # Two values differ for certain if one's witness passes the other's bound.
        most = max(cell.lower or 0 for cell in group)
        least = min(cell.upper.value if cell.upper else inf for cell in group)
        for cell in group:
            cell.changes_with_grid = (cell.lower or 0) > least or bool(cell.upper and cell.upper.value < most)
    return list(cells.values())


def swept(places: Sequence[Place]) -> dict[str, list[Any]]:
    """The values of what differs between the places. Numbers are in order, and the rest as in the plan."""
    values = {name: list(dict.fromkeys(place[name] for place in places)) for name in places[0]}
    return {name: sorted(each, key=size_of) for name, each in values.items() if len(each) > 1}


def swept_by_label(places: Iterable[Place]) -> dict[str | None, dict[str, list[Any]]]:
    groups = defaultdict(list)
    for place in places:
        groups[place["label"]].append(place)
    return {label: swept(group) for label, group in groups.items()}


def names_of(places: Sequence[Place], options: Sequence[str]) -> list[str]:
    """A label stands for all that its questions share, so only the options that they sweep follow it."""
    within, overall = swept_by_label(places), swept(places)
    shown = {label: [n for n in options if n in (each if label else overall)] for label, each in within.items()}

    def name(place: Place) -> str:
        label = place["label"]
        return describe(place, ["label", *shown[label]]) or describe(place, (n for n in SETTINGS if n in options))

    return list(map(name, places))


def size_of(value: object) -> float:
    """Only plain numbers count, since the value may be a user's text."""
    parts = re.fullmatch(r"(\d{1,30})(?:/([1-9]\d{0,30}))?", str(value))
    return -inf if value is None else int(parts[1]) / int(parts[2] or 1) if parts else inf


def describe(place: Place, names: Iterable[str]) -> str:
    """
    >>> describe({"family": "open", "max_size": 9, "cells": None, "constraint": "max-open=1"}, ["family", "max_size"])
    'open, max-size 9'
    """
    given = ((name, place[name]) for name in names if place[name] not in (None, FIRST_FIT))
    unnamed = ("label", "family", "constraint", "algorithm", "options")
    return ", ".join(str(value) if name in unnamed else f"{name.replace('_', '-')} {value}" for name, value in given)


def bounds_tables(records: Sequence[Record]) -> Iterator[Table]:
    cells = cells_of(records)
    for title, has_omega in (("Colors", True), ("Colors per omega, for large omega", False)):
        if chosen := [cell for cell in cells if bool(cell.place["omega"]) == has_omega]:
            yield _table(title, chosen)


def _table(title: str, cells: list[Cell]) -> Table:
    """Grids or omegas run across, if there are few enough: whichever leaves fewer lines."""
    places = [cell.place for cell in cells]
    values = swept(places)
    fixed = [name for name in places[0] if name not in values]
    if places[0]["label"] and "label" in fixed:
        fixed = [name for name in fixed if name not in ("constraint", "algorithm")]
    if "label" in values:
        named = zip(places, names_of(places, SETTINGS), strict=True)
        places = [{"setting": name, "omega": place["omega"], "grid": place["grid"]} for place, name in named]
        values = swept(places)

    def laid_out(across: str | None) -> Table:
        down, columns = [name for name in values if name != across], values[across] if across else [None]
        lines: defaultdict[tuple[Any, ...], dict[Any, Cell]] = defaultdict(dict)
        for place, cell in zip(places, cells, strict=True):
            lines[tuple(place[name] for name in down)][across and place[across]] = cell
        ranks = [{value: rank for rank, value in enumerate(values[name])} for name in down]
        order = sorted(lines, key=lambda line: list(map(dict.get, ranks, line)))
        return Table(
            ": ".join(filter(None, [title, describe(cells[0].place, fixed)])),
            [name.replace("_", "-") for name in down],
            [f"{across} {value or 'any'}" if across else "bounds" for value in columns],
            [([_text(value) for value in line], list(map(lines[line].get, columns))) for line in order],
        )

    few: list[str | None] = [name for name in ("grid", "omega") if 0 < len(values.get(name, ())) <= MOST_COLUMNS]
    return min(map(laid_out, few or [None]), key=lambda table: len(table.lines))


def _text(value: object) -> str:
    text = "-" if value is None else str(value)
    return text if text.isascii() and text.isprintable() else plain(text)


def text_tables(records: Sequence[Record]) -> Iterator[str]:
    """One for each kind of question, with a line for each question."""
    tables: defaultdict[tuple[str, ...], list[list[str]]] = defaultdict(list)
    places = list(_places(records))
    within = swept_by_label(place for place in places if place["label"])
    for record, place in zip(records, places, strict=True):
        question, upper, label = record.question, record.upper, place["label"]
        setting = describe(place, ["label", *(n for n in SETTINGS if n in within[label])] if label else SETTINGS)
        sides = record.lower, upper and upper.value
        if question.command == "prove":
            heading, line = OF_PROOFS, [question, record.verdict]
        elif question.omega:
            heading, line = AT_OMEGA, [setting, question.omega, place["grid"], question.asked, *sides]
        else:
            heading, line = OF_RATIOS, [setting, place["grid"], *sides, (upper and upper.plus) or None]
        line += [] if heading is OF_PROOFS else [upper and upper.evidence]
        line += [record.state, duration(record.seconds), "; ".join(record.remarks())]
        tables[(*heading, "state", "time", "remarks")].append(list(map(_text, line)))
    for heading, lines in tables.items():
        widths = [max(map(len, column)) for column in zip(heading, *lines, strict=True)]
        yield "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in (heading, *lines))
