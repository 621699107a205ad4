"""The bounds of a campaign, laid out by what was swept."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import Any, NamedTuple

from adversary.campaigns.record import Ceiling, Record
from adversary.campaigns.result import duration
from adversary.pictures.scene import plain
from adversary.values.scope import FIRST_FIT

SETTINGS = ("family", "sigma", "lengths", "max_size", "window", "cells", "constraint", "algorithm", "options")
MOST_COLUMNS = 8
AT_OMEGA = ("setting", "omega", "grid", "asked", "lower", "upper", "evidence")  # What a printed status shows.
COLUMNS = {"prove": ("statement", "verdict"), "ratio": ("setting", "grid", "lower", "upper", "plus", "evidence")}
CHANGES = "\N{DAGGER}"
LEGEND = (
    "A lower bound is a verified witness. The evidence is that of the upper bound: only a theorem or a certificate is "
    "a proof; solver is the word of one engine, and confirmed that of two."
)

Place = dict[str, Any]  # The settings, the omega and the grid.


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


def cells_of(records: Iterable[Record]) -> list[Cell]:
    cells: dict[tuple[Any, ...], Cell] = {}
    for record in records:
        row = record.row()
        place = {name: row[name] for name in (*SETTINGS, "omega", "grid")}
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


def swept(cells: Sequence[Cell]) -> dict[str, list[Any]]:
    """The values of what differs between the cells. Numbers are in order, and the rest as in the plan."""
    values = {name: list(dict.fromkeys(cell.place[name] for cell in cells)) for name in cells[0].place}
    return {name: sorted(each, key=_size) for name, each in values.items() if len(each) > 1}


def _size(value: object) -> float | Fraction:
    with suppress(ValueError):
        return -inf if value is None else Fraction(str(value))
    return inf


def describe(place: Place, names: Iterable[str]) -> str:
    """
    >>> describe({"family": "open", "max_size": 9, "cells": None, "constraint": "max-open=1"}, ["family", "max_size"])
    'open, max-size 9'
    """
    given = ((name, place[name]) for name in names if place[name] not in (None, FIRST_FIT))
    unnamed = ("family", "constraint", "options")
    return ", ".join(str(value) if name in unnamed else f"{name.replace('_', '-')} {value}" for name, value in given)


def bounds_tables(records: Iterable[Record]) -> Iterator[Table]:
    cells = cells_of(records)
    for title, has_omega in (("Colors", True), ("Colors per omega, for large omega", False)):
        if chosen := [cell for cell in cells if bool(cell.place["omega"]) == has_omega]:
            yield _table(title, chosen)


def _table(title: str, cells: list[Cell]) -> Table:
    """Grids or omegas run across, if there are few enough."""
    values = swept(cells)
    across = next((name for name in ("grid", "omega") if 0 < len(values.get(name, ())) <= MOST_COLUMNS), None)
    down, columns = [name for name in values if name != across], values[across] if across else [None]
    lines: defaultdict[tuple[Any, ...], dict[Any, Cell]] = defaultdict(dict)
    for cell in cells:
        lines[tuple(cell.place[name] for name in down)][across and cell.place[across]] = cell
    ranks = [{value: rank for rank, value in enumerate(values[name])} for name in down]
    order = sorted(lines, key=lambda line: list(map(dict.get, ranks, line)))
    fixed = describe(cells[0].place, (name for name in cells[0].place if name not in values))
    return Table(
        f"{title}: {fixed}" if fixed else title,
        [name.replace("_", "-") for name in down],
        [f"{across} {value or 'any'}" if across else "bounds" for value in columns],
        [([_text(value) for value in line], list(map(lines[line].get, columns))) for line in order],
    )


def _text(value: object) -> str:
    return "-" if value is None else plain(str(value))


def text_tables(records: Iterable[Record]) -> Iterator[str]:
    """One for each kind of question, with a line for each question."""
    tables: defaultdict[tuple[str, ...], list[list[str]]] = defaultdict(list)
    for record in records:
        row, heading = record.row(), (*COLUMNS.get(record.question.command, AT_OMEGA), "state", "time", "remarks")
        row |= {"setting": describe(row, SETTINGS), "statement": record.question, "time": duration(record.seconds)}
        tables[heading].append([_text(row[name]) for name in heading])
    for heading, lines in tables.items():
        widths = [max(map(len, column)) for column in zip(heading, *lines, strict=True)]
        yield "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in (heading, *lines))
