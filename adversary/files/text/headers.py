"""Finds where a table starts, what divides its cells, and what its columns are called."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from adversary.files.limits import MAX_COLUMNS, MAX_PREAMBLE, MAX_ROW
from adversary.files.notices import notify
from adversary.files.text.columns import SUFFIXES, counts_rows, is_remark, names_by_content, role_of
from adversary.files.text.numerals import is_number
from adversary.values.errors import excerpt

DELIMITERS = "\t;,| "
_COMMENT = re.compile(r"\s*+(?:[#%](?![\t;,|])|//)")
_STARTS_INTERVALS = re.compile(r"[\s\"'${]*+(?:>>>|[\[\](][\s\[(\"']*+[^\w\s]?\d[^,;]*+[,;])")
_NOTATION = re.compile(r"=\s*+[\[({]|\\(?:left|frac)|[\[\](][^\w,;]{0,9}\d[^\[\]()a-z,;]{0,400}+[,;]")
_OPENS_BRACKET = re.compile(r"[^][(){}\t,;|]*+[][({]")
# Between spaces, a name may have several words: those that one space joins, or those such as "time" and "(s)".
_JOINED = r"\S++", rf"(?!end\b)(?:{SUFFIXES}|\(\w*+\))", rf"{SUFFIXES}|\(\w*+\)"
_NAMES_OF_WORDS = [re.compile(rf"(?i)\S++(?: (?:{word})(?!\S)|(?!))*+") for word in _JOINED]


@dataclass(frozen=True)
class Header:
    lines: int  # How many lines come before the data.
    delimiter: str
    names: list[str]

    @property
    def is_caption(self) -> bool:
        """A lone column of intervals is plain interval notation."""
        return len(self.names) == 1 and _roles(self.names) == {"interval"}


def find_header(text: str) -> Header | None:
    """The line above the data that names the most columns, else names by content, or None if this is no table."""
    lines = text[: 10 * MAX_ROW].split("\n", MAX_PREAMBLE + 3)[: MAX_PREAMBLE + 3]
    lines = lines[: next((place for place, line in enumerate(lines) if len(line) > MAX_ROW), None)]
    best: Header | None = None
    labeled: Header | None = None
    for place, line in enumerate(lines[:MAX_PREAMBLE]):
        if _COMMENT.match(line) and not best:
            continue
        if best and _has_value(line, best):
            return _fitted(best, lines)
        if _STARTS_INTERVALS.match(line):
            return best if best and "interval" in _roles(best.names) else None
        row = None if _COMMENT.match(line) else _row(line, place)
        if row and _is_bare(row.names) and (not best or (len(best.names) == 1 and _is_wide(row, best))):
            return _above(labeled if labeled and len(labeled.names) == len(row.names) > 2 else row, lines)
        words = line.split()
        is_heading = len(_roles(words)) > 1 or ("left" in _roles(words) and not any(map(is_number, words)))
        labeled = None if is_heading and not row else labeled or row  # Above a heading, it was a title.
        # At a tie the lower line wins, as the upper one is then a title.
        candidates = [] if _COMMENT.match(line) else _headers(line, place + 1)
        best = max([*candidates, *([best] if best else [])], key=lambda header: _merit(header.names), default=None)
    if best:
        is_title = "interval" not in _roles(best.names) and any(map(_NOTATION.search, lines[best.lines :]))
        return None if is_title and not labeled else _fitted(best, lines)
    is_notation = labeled and any(map(_OPENS_BRACKET.match, lines[labeled.lines :]))
    return _above(labeled, lines) if labeled and not is_notation else None


def _merit(names: Sequence[str]) -> tuple[int, int]:
    """More roles are better, and then surer names."""
    return len(_roles(names)), -min((role[0] for role in map(role_of, names[:MAX_COLUMNS]) if role), default=0)


def _roles(names: Sequence[str]) -> set[str]:
    return {role[1] for role in map(role_of, names[:MAX_COLUMNS]) if role}


def _has_value(line: str, header: Header) -> bool:
    """Whether a value stands under a name that we know. No line from there on is a header or a title."""
    cells = zip(map(role_of, header.names[:MAX_COLUMNS]), _cells(line, header.delimiter), strict=False)
    return any(role and (_STARTS_INTERVALS.match if role[1] == "interval" else is_number)(c) for role, c in cells)


def _headers(line: str, count: int) -> list[Header]:
    """The ways to read a line as a header, the one with the most names first."""
    found = []
    for delimiter in "" if _NOTATION.search(line) else DELIMITERS:
        names = _cells(line, delimiter)
        # Divided at spaces, a sentence such as "read from left to right" would pass for a header.
        is_prose = delimiter == " " and len(_roles(names)) < len(names)
        is_labeled_row = _merit(names) == (1, -2) and sum(map(is_number, names[:MAX_COLUMNS])) > 1
        if _roles(names) & {"left", "interval"} and not is_prose and not is_labeled_row:
            found.append(Header(count, delimiter, names))
    return sorted(found, key=lambda header: -len(_cells(line.rstrip(" " + header.delimiter), header.delimiter)))


def _row(line: str, place: int) -> Header | None:
    """A line of numbers, perhaps with a type or with labels. Its cells stand for the names."""
    delimiters = sorted(DELIMITERS, key=lambda delimiter: delimiter not in line.strip())
    rows = [Header(place, each, _cells(line.rstrip(" " + each), each)[: MAX_COLUMNS + 1]) for each in delimiters]
    labeled = (row for row in rows if (True, True) in pairwise(map(is_number, row.names)))
    return next((row for row in rows if _is_bare(row.names)), None) or next(labeled, None)


def _is_bare(cells: list[str]) -> bool:
    numbers = cells[:-1] if names_by_content([cells])[-1:] == ["type"] else cells
    return bool(numbers) and all(map(is_number, numbers))


def _is_wide(row: Header, header: Header) -> bool:
    """Whether numbers cannot stand under a lone name, which is then a title."""
    return header.is_caption or sum(map(is_number, row.names)) > 1


def _above(row: Header, lines: list[str]) -> Header:
    """The text above a first row is its header or a title. NumPy writes a header as a comment."""
    filled = [(count, line) for count, line in enumerate(lines[: row.lines], 1) if line.strip(DELIMITERS)]
    if texts := [(count, line) for count, line in filled if not _COMMENT.match(line)]:
        count, line = texts[-1]
        header = _fitted(Header(count, row.delimiter, _cells(line, row.delimiter)), lines)
        if not _is_title(line, header.names, row):
            return header
        notify(f"line {count}: took {excerpt(line.strip())} for a title, not for a header or a row")
    elif filled:
        for header in _headers(filled[-1][1].lstrip(" \t#%/"), row.lines):
            if len(header.names) == len(row.names):
                return replace(row, names=header.names)
    elif row.names == ["0", "1"] and row.delimiter != " ":
        notify(f"line {row.lines + 1}: took 0,1 for an interval; if it is pandas' default header, write left,right")
    return replace(row, names=names_by_content(_sample(row, lines)))


def _is_title(line: str, names: list[str], row: Header) -> bool:
    """What may be a mistyped row, or a header with names that we do not know, is none."""
    roles, width = _roles(names[: len(row.names)]), len(row.names)
    if not re.match(r"[\s\"*]*+[^\W\d]", line) or ("left" in roles and len(roles) > 1):
        return False
    if len(names) != width:
        return "left" not in roles or row.delimiter == " " or len(names) == 1
    if row.delimiter != " " and width > 1:
        return False
    is_chance = width > 1 and (_merit(names) == (1, -2) or role_of(line)) and not any(map(is_remark, names))
    return not roles or roles == {"interval"} or bool(is_chance)


def _fitted(header: Header, lines: list[str]) -> Header:
    """Between blanks, the rows show where the names divide, and whether they start with an index that has none."""
    rows = _sample(header, lines)
    if header.delimiter not in " \t" or not rows or (len(header.names) == 1 and header.delimiter != " "):
        return header
    line, first = lines[header.lines - 1], next(line for line in lines[header.lines :] if line.strip())
    is_aligned = len(line) - len(line.lstrip()) >= first.find(rows[0][0]) + len(rows[0][0])
    has_index = is_aligned or counts_rows(rows) or not any(is_number(row[0]) for row in rows)
    wide, *joined = (pattern.findall(line) if header.delimiter == " " else header.names for pattern in _NAMES_OF_WORDS)
    ways = [[""] * index + names for names in (wide, header.names, *joined) for index in range(1 + has_index)]
    ways = [names for names in ways if is_aligned or names[:1] != [""] or len(_roles(names)) > 1]
    fitting = (names for names in ways if len(names) == len(rows[0]) and _roles(names) >= _roles(header.names))
    names = next(fitting, header.names)
    if names[:1] == [""] != header.names[:1] and not is_aligned:
        notify(f"line {header.lines}: the rows have one cell more than the header; took their first for an index")
    return replace(header, names=names)


def _sample(header: Header, lines: list[str]) -> list[list[str]]:
    data = (line for line in lines[header.lines :] if line.strip(DELIMITERS) and not _COMMENT.match(line))
    return [_cells(line.rstrip(" " + header.delimiter), header.delimiter) for line in data]


def _cells(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True), [])
