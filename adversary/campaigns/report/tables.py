"""The bounds of a campaign, laid out by what was swept."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import Any, NamedTuple

from adversary.campaigns.record import Ceiling, Record
from adversary.campaigns.report.names import SETTINGS, Place, describe, names_of, places_of, shared, swept
from adversary.campaigns.result import duration
from adversary.pictures.scene import plain

MOST_COLUMNS = 8
CHANGES = "\N{DAGGER}"
LEGEND = (
    "A lower bound is a verified witness. The evidence is that of the upper bound: only a theorem or a certificate is "
    "a proof; solver is the word of one engine, and confirmed that of two."
)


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
        above = (upper.evidence, upper.plus and f"plus {upper.plus}") if upper else ()
        return [str(note) for note in (*above, *states) if note]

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


def cells_of(records: Sequence[Record]) -> list[Cell]:
    cells: dict[tuple[Any, ...], Cell] = {}
    for record, place in zip(records, places_of(record.question for record in records), strict=True):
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


def bounds_tables(records: Sequence[Record]) -> Iterator[Table]:
    cells = cells_of(records)
    lines = [cell.place for cell in cells]
    if any(line["label"] for line in lines):
        named = zip(lines, names_of(lines, SETTINGS), strict=True)
        lines = [{"setting": name or None, "omega": line["omega"], "grid": line["grid"]} for line, name in named]
    for title, has_omega in (("Colors", True), ("Colors per omega, for large omega", False)):
        if chosen := [pair for pair in zip(lines, cells, strict=True) if bool(pair[0]["omega"]) == has_omega]:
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
    tables: defaultdict[tuple[str, ...], list[tuple[object, ...]]] = defaultdict(list)
    places = list(places_of(record.question for record in records))
    labeled = [place for place in places if place["label"]]
    names = iter(names_of(labeled, SETTINGS))
    for record, place in zip(records, places, strict=True):
        question, upper = record.question, record.upper
        setting = next(names) if place["label"] else describe(place, SETTINGS)
        sides, evidence = {"lower": record.lower, "upper": upper and upper.value}, upper and upper.evidence
        line: dict[str, object]
        if question.command == "prove":
            line = {"statement": str(question), "verdict": record.verdict}
        elif question.omega:
            line = {"setting": setting, "omega": question.omega, "grid": place["grid"], "asked": question.asked}
            line |= {**sides, "evidence": evidence}
        else:
            line = {"setting": setting, "grid": place["grid"], **sides}
            line |= {"plus": (upper and upper.plus) or None, "evidence": evidence}
        line |= {"state": record.state, "time": duration(record.seconds), "remarks": "; ".join(record.remarks())}
        tables[tuple(line)].append(tuple(line.values()))
    for heading, lines in tables.items():
        columns = map(_padded, zip(heading, *lines, strict=True))
        yield "\n".join(map(str.rstrip, map("  ".join, zip(*columns, strict=True))))


def _padded(column: Sequence[object]) -> Iterator[str]:
    """Most values repeat, so each is written once."""
    texts = {value: _text(value) for value in set(column)}
    width = max(map(len, texts.values()))
    return map({value: text.ljust(width) for value, text in texts.items()}.__getitem__, column)
