"""Finds where a table starts, what divides its cells, and what its columns are called."""

import csv
import re
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from adversary.core.errors import BadInput
from adversary.formats.limits import MAX_COLUMNS, MAX_PREAMBLE, MAX_ROW
from adversary.formats.text.columns import is_type_word, role_of
from adversary.formats.text.numerals import number

DELIMITERS = "\t;,| "
_COMMENT = re.compile(r"\s*+(?:[#%](?![\t;,|])|//)")
_STARTS_INTERVALS = re.compile(r"[\s\"'${]*+(?:>>>|[\[\](][\s\[(\"']*+[^\w\s]?\d[^,;]*+[,;])")
_NOTATION = re.compile(r"=\s*+[\[({]|\\(?:left|frac)|[\[\](][^\w,;]{0,9}\d[^\[\]()a-z,;]{0,400}+[,;]")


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
    """The line above the data that names the most columns, or None if this is no table."""
    best: Header | None = None
    above: list[str] = []
    for line in islice(text[: 10 * MAX_ROW].split("\n", MAX_PREAMBLE), MAX_PREAMBLE):
        if len(line) > MAX_ROW or _STARTS_INTERVALS.match(line) or (best and _is_data(line, best)):
            break
        if not _COMMENT.match(line):
            if not best and (bare := _bare_row(line, len(above))):
                return _header_of_bare_numbers(bare, above)
            # At a tie the lower line wins, as the upper one is then a title.
            candidates = [*_headers(line, len(above) + 1), *([best] if best else [])]
            best = max(candidates, key=_merit, default=None)
        above.append(line)
    return best


def _merit(header: Header) -> tuple[int, int]:
    """More roles are better, and then surer names."""
    return len(_roles(header.names)), -min(role[0] for role in map(role_of, header.names) if role)


def _is_data(line: str, header: Header) -> bool:
    """Whether a value stands under a name that we know. No line from there on is a header or a title."""
    cells = zip(header.names, _cells(line, header.delimiter), strict=False)
    return any(role_of(name) and (is_number(cell) or _STARTS_INTERVALS.match(cell)) for name, cell in cells)


def _header_of_bare_numbers(bare: Header, above: list[str]) -> Header:
    """Any text above must be a header, as skipping it might skip a mistyped row. NumPy writes one as a comment."""
    filled = [(count, line) for count, line in enumerate(above, 1) if line.strip(DELIMITERS)]
    if texts := [(count, line) for count, line in filled if not _COMMENT.match(line)]:
        return Header(texts[-1][0], bare.delimiter, _cells(texts[-1][1], bare.delimiter))
    for header in _headers(filled[-1][1].lstrip(" \t#%/"), bare.lines) if filled else []:
        if len(header.names) == len(bare.names):
            return Header(bare.lines, bare.delimiter, header.names)
    return bare


def _headers(line: str, count: int) -> list[Header]:
    """The ways to read a line as a header."""
    if _NOTATION.search(line):
        return []
    found = []
    for delimiter in DELIMITERS:
        names = _cells(line, delimiter)
        # Divided at spaces, a sentence such as "read from left to right" would pass for a header.
        is_prose = delimiter == " " and len(_roles(names)) < len(names)
        if _roles(names) & {"left", "interval"} and not is_prose:
            found.append(Header(count, delimiter, names))
    return found


def _roles(names: list[str]) -> set[str]:
    return {role[1] for role in map(role_of, names[:MAX_COLUMNS]) if role}


def _bare_row(line: str, lines: int) -> Header | None:
    """Names for a line of nothing but numbers and a type. With more numbers than two, the names stay blank."""
    for delimiter in sorted(DELIMITERS, key=lambda delimiter: delimiter not in line.strip()):
        cells = _cells(line.rstrip(" " + delimiter), delimiter)
        typed = len(cells) > 1 and is_type_word(cells[-1])
        numbers = cells[:-1] if typed else cells
        if numbers and all(map(is_number, numbers)):
            names = ["left", "right"][: len(numbers)] if len(numbers) <= 2 else [""] * len(numbers)
            return Header(lines, delimiter, names + ["type"] * typed)
    return None


def is_number(cell: str) -> bool:
    with suppress(BadInput):
        number(cell)
        return True
    return False


def _cells(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True), [])
