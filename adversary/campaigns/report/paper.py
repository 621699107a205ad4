"""Tables for a paper or a spreadsheet. In each, a user's text stays text."""

import csv
import io
import re
from collections.abc import Iterable

from adversary.campaigns.report.tables import CHANGES, LEGEND, Cell, Table, bounds_tables
from adversary.campaigns.status import Status
from adversary.pictures.scene import plain
from adversary.pictures.tex_text import tex_text

MARKS = {"theorem": "t", "certificate": "c", "confirmed": "ss", "solver": "s"}


def as_csv(status: Status) -> str:
    rows, text = status.rows, io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(rows[0])
    # A spreadsheet would run what begins like a formula.
    writer.writerows(
        [re.sub(r"^(?=[=+@-])", "'", plain(v)) if isinstance(v, str) else v for v in r.values()] for r in rows
    )
    return text.getvalue()


def as_markdown(status: Status) -> str:
    def line(cells: Iterable[str]) -> str:
        return f"| {' | '.join(cells)} |"

    def shown(cell: Cell | None) -> str:
        return f"**{cell}**{CHANGES * cell.changes_with_grid} {', '.join(cell.notes)}".rstrip() if cell else ""

    tables, lines = list(bounds_tables(status.records)), []
    for table in tables:
        heading = [*table.labels, *table.columns]
        lines += [f"## {_markdown(table.title)}", "", line(heading), line("---" for _ in heading)]
        lines += [line([*map(_markdown, labels), *map(shown, cells)]) for labels, cells in table.lines] + [""]
    return "\n".join([*lines, LEGEND + f" {CHANGES} The value changes with the grid." * _has_change(*tables), ""])


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$#@]", r"\\\g<0>", plain(text))


def as_tex(status: Status) -> str:
    """To be read by \\input, with or without a table environment around it."""
    lines = [r"% These tables need \usepackage{booktabs}."]
    for table in bounds_tables(status.records):
        used = {str(cell.upper.evidence) for cell in table.cells if cell.upper}
        notes = [f"$^{{\\mathrm{{{mark}}}}}$\\,{word}" for word, mark in MARKS.items() if word in used]
        evidence = f" Lower bounds are verified witnesses. Evidence of upper bounds: {', '.join(notes)}." * bool(notes)
        change = r" $^{\dagger}$\,The value changes with the grid." * _has_change(table)
        lines += [
            f"\\noindent\\begin{{tabular}}{{{'l' * len(table.labels)}{'c' * len(table.columns)}}}",
            r"\toprule",
            _tex_line(map(_tex, [*table.labels, *table.columns])),
            r"\midrule",
            *(_tex_line([*map(_tex, labels), *map(_tex_cell, cells)]) for labels, cells in table.lines),
            r"\bottomrule",
            r"\end{tabular}\par\smallskip",
            f"\\noindent{{\\footnotesize\\raggedright {_tex(table.title)}.{evidence}{change}\\par}}\\medskip",
        ]
    return "\n".join(lines) + "\n"


def _tex(text: str) -> str:
    text = re.sub(r"\bomega (?=\d)", "omega = ", plain(text))
    return tex_text(re.sub(r"\bomega\b", "\N{GREEK SMALL LETTER OMEGA}", text))


def _tex_line(cells: Iterable[str]) -> str:
    """The braces keep a leading [ or * from the command before it."""
    return "{}" + " & ".join(cells) + r" \\"


def _tex_cell(cell: Cell | None) -> str:
    if cell is None:
        return ""
    upper = cell.upper
    marks = (f"\\mathrm{{{MARKS[upper.evidence]}}}" if upper else "") + r"\dagger" * cell.changes_with_grid
    plus = f" (plus {upper.plus})" if upper and upper.plus else ""
    return tex_text(str(cell).replace(" to ", "\N{EN DASH}")) + f"$^{{{marks}}}$" * bool(marks) + plus


def _has_change(*tables: Table) -> bool:
    return any(cell.changes_with_grid for table in tables for cell in table.cells)
