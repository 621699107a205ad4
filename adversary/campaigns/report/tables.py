"""The bounds of a campaign, laid out by what was swept, and named by the plan's labels."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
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
SELF_NAMING = ("label", "family", "constraint", "algorithm", "options")
MOST_COLUMNS = 8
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


def _numbering() -> Callable[[str, object], str]:
    """Different things of one name get numbers, so that none hides another and no cell mixes their bounds."""
    namesakes = defaultdict[str, dict[object, int]](dict)

    def numbered(name: str, identity: object) -> str:
        number = namesakes[name].setdefault(identity, len(namesakes[name]) + 1)
        return f"{name} ({number})" if number > 1 else name

    return numbered


def _places(records: Sequence[Record]) -> Iterator[Place]:
    """A plug-in goes by its short name."""
    numbered = _numbering()
    for question in (record.question for record in records):
        place, scope = question.place(), question.scope
        if question.fingerprints:
            constraint, exact = " and ".join(map(short_name, scope.constraints)), question.exact_scope
            place["constraint"] = numbered(constraint, exact.constraints) or None
            place["algorithm"] = numbered(short_name(scope.algorithm), exact.algorithm)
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
    numbered = _numbering()

    def name(place: Place) -> str:
        names = shown[place["label"]]
        text = describe(place, ["label", *names]) or ", ".join(value_name(each, place[each]) for each in names[-1:])
        return numbered("family any" if text == "any" and not place["label"] else text, tuple(map(place.get, options)))

    return list(map(name, places))


def shared(places: Sequence[Place]) -> str:
    """What all have in common, but for their label. If they have just one, it stands for their plug-ins."""
    values = swept(places)
    named = ("constraint", "algorithm") if places[0]["label"] and "label" not in values else ()
    text = describe(places[0], (name for name in places[0] if name not in (*values, *named, "label")))
    return text if "family" in values else f"family {text}"


def value_name(option: str, value: object) -> str:
    """
    >>> value_name("grid", 2), value_name("constraint", None), value_name("algorithm", "first-fit")
    ('grid 2', 'no constraint', 'first-fit')
    """
    return describe({option: value}, [option]) or str(value or f"no {option.replace('_', '-')}")


def size_of(value: object) -> float:
    """Only plain numbers count, since the value may be a user's text."""
    parts = re.fullmatch(r"(\d{1,30})(?:/([1-9]\d{0,30}))?", str(value))
    return -inf if value is None else int(parts[1]) / int(parts[2] or 1) if parts else inf


def describe(place: Place, names: Iterable[str]) -> str:
    """
    >>> describe({"family": "open", "max_size": 9, "cells": None, "constraint": "max-open=1"}, ["family", "max_size"])
    'open, max-size 9'
    """
    given = [name for name in names if place[name] is not None and (name, place[name]) != ("algorithm", FIRST_FIT)]
    return ", ".join([place[n] if n in SELF_NAMING else f"{n.replace('_', '-')} {place[n]}" for n in given])


def bounds_tables(records: Sequence[Record]) -> Iterator[Table]:
    cells = cells_of(records)
    places = [cell.place for cell in cells]
    lines = places
    if any(place["label"] for place in places):
        named = zip(places, names_of(places, SETTINGS), strict=True)
        lines = [{"setting": name or None, "omega": place["omega"], "grid": place["grid"]} for place, name in named]
    for title, has_omega in (("Colors", True), ("Colors per omega, for large omega", False)):
        if chosen := [
            (line, cell) for line, cell in zip(lines, cells, strict=True) if bool(line["omega"]) == has_omega
        ]:
            yield _table(title, *zip(*chosen, strict=True))


def _table(title: str, places: Sequence[Place], cells: Sequence[Cell]) -> Table:
    """Grids or omegas run across, if there are few enough: whichever leaves fewer lines."""
    values = swept(places)
    setting = None if "setting" in values else places[0].get("setting")
    fixed = ", ".join(filter(None, [setting, shared([cell.place for cell in cells])]))

    def laid_out(across: str | None) -> Table:
        down, columns = [name for name in values if name != across], values[across] if across else [None]
        lines: defaultdict[tuple[Any, ...], dict[Any, Cell]] = defaultdict(dict)
        for place, cell in zip(places, cells, strict=True):
            lines[tuple(place[name] for name in down)][across and place[across]] = cell
        ranks = [{value: rank for rank, value in enumerate(values[name])} for name in down]
        order = sorted(lines, key=lambda line: list(map(dict.get, ranks, line)))
        return Table(
            f"{title}: {fixed}" if fixed else title,
            [name.replace("_", "-") for name in down],
            [f"{across} {value or 'any'}" if across else "bounds" for value in columns],
            [([_text(value) for value in line], list(map(lines[line].get, columns))) for line in order],
        )

    few: list[str | None] = [name for name in ("grid", "omega") if 0 < len(values.get(name, ())) <= MOST_COLUMNS]
    return min(map(laid_out, few or [None]), key=lambda table: len(table.lines))


def _text(value: object) -> str:
    text = "-" if value is None else str(value)
    return text if text.isprintable() else plain(text)


def text_tables(records: Sequence[Record]) -> Iterator[str]:
    """One for each kind of question, with a line for each question."""
    tables: defaultdict[tuple[str, ...], list[list[str]]] = defaultdict(list)
    places = list(_places(records))
    within = swept_by_label(place for place in places if place["label"])
    for record, place in zip(records, places, strict=True):
        question, upper, label = record.question, record.upper, place["label"]
        setting = describe(place, ["label", *(n for n in SETTINGS if n in within[label])] if label else SETTINGS)
        sides, evidence = {"lower": record.lower, "upper": upper and upper.value}, upper and upper.evidence
        line: dict[str, object]
        if question.command == "prove":
            line = {"statement": question, "verdict": record.verdict}
        elif question.omega:
            line = {"setting": setting, "omega": question.omega, "grid": place["grid"], "asked": question.asked}
            line |= {**sides, "evidence": evidence}
        else:
            line = {"setting": setting, "grid": place["grid"], **sides}
            line |= {"plus": (upper and upper.plus) or None, "evidence": evidence}
        line |= {"state": record.state, "time": duration(record.seconds), "remarks": "; ".join(record.remarks())}
        tables[tuple(line)].append(list(map(_text, line.values())))
    for heading, lines in tables.items():
        widths = [max(map(len, column)) for column in zip(heading, *lines, strict=True)]
        yield "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in (heading, *lines))
