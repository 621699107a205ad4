"""CSV, TSV and their relatives: finds the header, what divides the cells, and the rows."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, pairwise, takewhile
from typing import NamedTuple

from adversary.files.limits import MAX_COLUMNS, MAX_PREAMBLE, MAX_ROW, require_at_most
from adversary.files.text.columns import SUFFIXES, BadRow, meaning, read_columns
from adversary.files.text.decoding import at_line, line_of
from adversary.files.text.ends import TYPE_NAMES, Told
from adversary.files.text.notation import marked
from adversary.files.text.numerals import is_number, numeral
from adversary.values.errors import BadInput, excerpt
from adversary.values.interval import Interval
from adversary.values.witness import Witness
from adversary.verifier.replay import first_fit

_COMMENT = re.compile(r'[ "]*+(?:[#%](?![\t;,|"]|N/A|[A-Z/0]+[!?]|#+(?:[\t;,|]|$))|//)')
_CAPTION = re.compile(r"(?i)\b(?:example|instance|intervals|table|figure|input|test|data|case|bound|result)s?\b|: *$")
_INTERVAL = re.compile(r"[\[\](] *-?[\d./]+ *[,;] *-?[\d./]+ *[\[\])]")
_BRACKETED = re.compile(r"""[\[\](][\s"']*+[^\w\s]?\d[^\[\]()a-z,;]*+[,;]|\[ *-?\d+\.?\d* +-?\d|[\[({] *$|\\[lf]|\{""")
# Between blanks, a name may have several words: those that one space joins, or those such as "time" and "(s)".
_JOINED = r"\S+", r"(?!)", r"\(\w*\)", rf"(?!end\b)(?:{SUFFIXES}|\(\w*\))s?", rf"{SUFFIXES}|\(\w*\)"
_NAMES_OF_WORDS = [re.compile(rf'(?i)"[^"]*"|\S+(?: (?:{word})(?!\S))*') for word in _JOINED]
# What pandas, R, SQL and Markdown print around a table, and what stands in its place.
_PRINTED = [
    (r'(?m)^(?:[ \t,;:|+"]*+(?:---|===)[- \t,;:|+="]*+|[ \t]*+[┌├╞└].*|sep=.)$', ""),
    (r"(?m)^(?:[ \t|]*+(?:<\w+>|\[,\d+\]|\(?(?:category|object|str|int\d*|float\d*|[if]64)\b\)?)){2,99}[ |]*$", ""),
    (r"(?m)^(?:\[\d+ rows x \d+ columns\]|(?:Name:.*)?dtype: .*|\(\d+ rows?\)|shape: \(.*\)|Out\[\d+\]:) *$", ""),
    (r"(?m)^(?:>>>|>|In \[\d+\]:) [\w.]+(?:\(\w*\))? *$|^ *\[\d+,\](?= )", ""),
    (r"(?m)^( {3,}+[^\W\d].*\n)[^\W\d]\w*+ {4,}+$", r"\1"),  # The name of an index.
    (r"(?m)^(\w++): *+(?=[-\d./]++ *+, *+[-\d./]++ *+$)", r"\1,"),
]
_ROWS_LEFT_OUT = re.compile(r"(?m)^(?:# \W?\w? ?(?:with )?[\d,]++ more rows?\b| \[ reached .*omitted)")
_PANDAS_HEADER = re.compile(r"\A\n*+[ \t,;]++0[ \t,;]++1(?:[ \t,;]++\d++)*(?= *\n(.*))")


class Layout(NamedTuple):
    header: int  # The number of its line, or 0.
    first: int  # That of the first row.
    delimiter: str
    names: list[str] | None


def unframed(text: str) -> str:
    """Without what a program prints around a table. Every line keeps its number."""
    if len(text) > MAX_ROW and "---" not in text and unframed(text[:MAX_ROW]) == text[:MAX_ROW]:
        return text  # A printout shows itself at the top, which spares a large plain file every pass.
    if cut := _ROWS_LEFT_OUT.search(text):
        raise at_line(line_of(text, cut.start()), "this printout leaves rows out; save the table as CSV")
    text = text.replace("│", "|").replace("┆", "|")
    for pattern, replacement in _PRINTED:
        text = re.sub(pattern, replacement, text)
    # pandas numbers columns that have no names, and has one more for its index.
    if (top := _PANDAS_HEADER.match(text)) and len(top[0].replace(",", " ").split()) < len(
        top[1].replace(",", " ").split()
    ):
        return re.sub(r"\b(?=\d)", "V", top[0]) + text[top.end() :]
    return text


def find_layout(text: str, told: Told) -> Layout | None:
    """None if this is no table."""
    head = enumerate(text[: 10 * MAX_ROW].split("\n", 10 * MAX_PREAMBLE)[: 10 * MAX_PREAMBLE], 1)
    filled = {n: line[:MAX_ROW] for n, line in head if line.strip('\t;,| "')}
    lines = dict(islice(((n, line) for n, line in filled.items() if not _COMMENT.match(line)), MAX_PREAMBLE))
    layout = next(_named(filled, lines, told), None)
    if not layout and (told.columns or not any(map(_BRACKETED.search, lines.values()))):
        layout = next(_unnamed(lines), None)
    if not layout:
        return None
    # What stands above is a title, unless it may be a broken row, or a header that changes what the numbers mean.
    ends = [place for place, cell in enumerate(_cells(lines[layout.first], layout.delimiter)) if is_number(cell)]
    for n, line in takewhile(lambda each: each[0] < (layout.header or layout.first), filled.items()):
        numbers = [any(map(is_number, _cells(line, layout.delimiter)[place : place + 1])) for place in ends or [0]]
        if n in lines and (all if layout.header else any)(numbers) and not _CAPTION.search(line):
            raise at_line(n, f"{excerpt(line)} may be a title or a row; mend the row, or put '# ' before a title")
        if not layout.header and not told.columns and {"left", "length"} <= set(_roles(re.findall(r"\w+", line))):
            raise at_line(n, "this may be a title, or a header that does not fit the rows; give --columns")
    return layout


def _named(filled: dict[int, str], lines: dict[int, str], told: Told) -> Iterator[Layout]:
    """The header, which may be a comment, names a left end or an interval, and has such a value right below it."""
    for first, (previous, below) in zip(lines, zip([0, *lines], lines.values(), strict=False), strict=True):
        for delimiter in _delimiters(below) if len(told.columns) > 1 else "\t" * len(told.columns):
            if _has_value(told.columns, _cells(below, delimiter)):
                yield Layout(0, first, delimiter, None)
        for n in () if told.columns else (n for n in range(previous, first) if n in filled):
            line = filled[n] if n in lines else filled[n].lstrip(" #%/")
            for delimiter in _delimiters(line.rstrip() + "."):  # In a header, a last comma counts too.
                names, row = _names(line, below, delimiter), _cells(below, delimiter)
                roles = _roles(names)
                is_prose = delimiter == " " and _CAPTION.search(line) and len({*roles} - {"skip"}) < 2
                fits = len(names) == len(row) or (delimiter != " " and n in lines)
                is_sure = n in lines and "left" in roles and re.fullmatch(r"[\w\t;,|]+", line)
                if (is_sure or (fits and _has_value(roles, row) and not is_prose)) and not any(map(is_number, names)):
                    yield Layout(n, first, delimiter, names)


def _unnamed(lines: dict[int, str]) -> Iterator[Layout]:
    """A row has two numbers side by side, or starts with one. A line as wide above it is a header or a caption."""
    for above, (n, line) in zip([0, *lines], lines.items(), strict=False):
        cells = {each: _cells(line, each)[:MAX_COLUMNS] for each in _delimiters(line)}
        numbers = {each: [is_number(cell) and cell[-1] != "," for cell in row] for each, row in cells.items()}
        paired = [each for each in cells if (True, True) in pairwise(numbers[each])]
        for delimiter in paired or [each for each in cells if numbers[each][:1] == [True] and len(cells[each]) < 3]:
            names = _names(title := lines.get(above, ""), line, delimiter)
            is_caption = delimiter == " " and _CAPTION.search(title)
            is_header = len(names) == len(cells[delimiter]) and not is_caption and not any(map(is_number, names))
            yield Layout(above, n, delimiter, names) if is_header else Layout(0, n, delimiter, None)


def _delimiters(line: str) -> list[str]:
    inner = line.rstrip("\t;, ").lstrip(" ")
    return [each for each in "\t;|" if each in inner] or [each for each in ", " if each in inner] or [" "]


def _roles(names: list[str]) -> list[str]:
    return [meaning(name)[0] for name in names[:MAX_COLUMNS]]


def _has_value(roles: Sequence[str], row: list[str]) -> bool:
    return any(
        is_number(cell) if role == "left" else role == "interval" and roles[1:] and re.search(r"[\[\](].*[,;]", cell)
        for role, cell in zip(roles, row, strict=False)
    )


def _names(line: str, below: str, delimiter: str) -> list[str]:
    """The row below shows where the names divide, and whether it starts with an index that has none."""
    row, plain = _cells(below, delimiter), _cells(line, delimiter)
    if delimiter not in " \t" or not row:
        return plain
    ways = (
        [[name.strip('"') for name in each.findall(line)] for each in _NAMES_OF_WORDS]
        if delimiter == " " and plain[1:]
        else [plain]
    )
    is_indented = delimiter == " " and len(line) - len(line.lstrip()) >= below.find(row[0]) + len(row[0])
    indexed = [["", *names] for names in ways if is_indented or below[0] == '"' or not is_number(row[0])]
    fitting = (names for names in (indexed + ways if is_indented else ways + indexed) if len(names) == len(row))
    return next((names for names in fitting if {*_roles(plain)} & {"left", "length"} <= {*_roles(names)}), plain)


def _cells(line: str, delimiter: str, more: Iterator[tuple[int, str]] | None = None) -> list[str]:
    """Without empty ones at the end. A quoted cell may go on in `more` lines."""
    line = line.rstrip("\t;, ")
    if '"' not in line and ("[" in line or "(" in line or "]" in line):
        line = _INTERVAL.sub(r'"\g<0>"', line)
    if '"' not in line:
        return line.split() if delimiter == " " else [cell.strip() for cell in line.split(delimiter)]
    line = line.strip().replace("\t", " ") if delimiter == " " else re.sub(rf'" +(?=[{delimiter}])', '"', line)
    lines = chain([line], (f"\n{rest}" for _, rest in more or ()))
    with suppress(csv.Error):
        cells = next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
        return list(map(str.strip, cells[: max((n for n, cell in enumerate(cells, 1) if cell), default=0)]))
    if more:
        raise BadInput("a quoted cell is broken or too long")
    return line.split(delimiter)


def read_table(text: str, layout: Layout, told: Told) -> list[Interval]:
    rows = dict(_rows(text, layout))
    first, named = rows[layout.first], len(layout.names or told.columns)
    if not named and layout.delimiter != " " and first[1:] and first == list(map(str, range(len(first)))):
        cause = "this may be a row, or the header that pandas gives; name the columns, or for a row give --columns"
        raise at_line(layout.first, cause)
    width = named or max(map(len, rows.values()))
    for n, row in rows.items():
        # Between blanks, any cell may be the missing one.
        if len(row) > width or (len(row) < named and layout.delimiter == " "):
            advice = "quote a cell that holds the separator, or give --columns"
            raise at_line(n, f"there are {len(row)} cells under {width} columns; {advice}")
        row += [""] * (width - len(row))
    try:
        return read_columns(
            layout.names, [*zip(*rows.values(), strict=True)], told, decimal_comma=layout.delimiter == ";"
        )
    except BadRow as error:
        raise at_line([*rows][error.index] if error.index >= 0 else layout.header or layout.first, error) from error


def _rows(text: str, layout: Layout) -> Iterator[tuple[int, list[str]]]:
    """Each with its line. Empty rows, comments and a repeated header are none."""
    lines = text.split("\n")
    header, first = ["", *lines][layout.header], _cells(lines[layout.first - 1], layout.delimiter)
    may_be_labeled = _roles(layout.names or [""])[0] not in ("left", "right") and (first[2:] or not is_number(first[0]))
    remaining = islice(enumerate(lines, 1), layout.header, None)
    for n, line in remaining:
        if not line[:1].isdigit() and _COMMENT.match(line):
            row = _cells(line, layout.delimiter) if may_be_labeled and re.match(r'[ "]*[#%]\w', line) else []
            if len(row) == len(first) and any(map(is_number, row[1:])):
                raise marked(n, row[0])
        elif n >= layout.first and line != header:
            try:
                require_at_most(MAX_ROW, len(line), "characters in it")
                row = _cells(re.sub(r"(?<=\d) +# \D*$", "", line) if "#" in line else line, layout.delimiter, remaining)
                require_at_most(MAX_COLUMNS, len(row), "columns")
            except BadInput as error:
                raise at_line(n, error) from error
            if any(row):
                yield n, row


def table_text(witness: Witness) -> str:
    """CSV with the header in its first line. A title or a note is one more column, filled in the first row."""
    texts = {name: _inert(text) for name, text in (("title", witness.title), ("note", witness.note)) if text}
    require_at_most(MAX_ROW // 4, sum(map(len, texts.values())), "characters in the title and the note")
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(["arrival", "left", "right", "type", "color", *texts])
    for arrival, (interval, color) in enumerate(zip(witness, first_fit(witness.instance), strict=True), 1):
        # Decimals where they are exact, since a spreadsheet takes 1/2 for a date.
        left, right = numeral(interval.left, decimal=True), numeral(interval.right, decimal=True)
        kind = TYPE_NAMES[interval.left_closed, interval.right_closed]
        writer.writerow([arrival, left, right, kind, color, *(text if arrival == 1 else "" for text in texts.values())])
    return out.getvalue()


def _inert(text: str) -> str:
    """Keeps a spreadsheet from running the text as a formula, also if it divides cells at semicolons."""
    plain = "".join(character if character.isprintable() else " " for character in text)
    return re.sub(r"(^|;)(?=[ \"]*+[-=+@])", r"\1'", plain)
