"""CSV, TSV and their relatives: one interval to a row, in arrival order."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from adversary.files.limits import MAX_COLUMNS, MAX_ROW, require_at_most, require_plausible_count
from adversary.files.notices import notify
from adversary.files.text.columns import Columns, is_remark
from adversary.files.text.decoding import at_line, line_of, lines_of
from adversary.files.text.ends import TYPE_NAMES
from adversary.files.text.headers import Header
from adversary.files.text.numerals import Numerals, ambiguous, numeral
from adversary.values.errors import BadInput, excerpt
from adversary.values.interval import Interval
from adversary.values.witness import Witness
from adversary.verifier.replay import first_fit

_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?]|#+)$")
_SPACE_IN_INTERVAL = re.compile(r"([\[(][-\d./]++,) ++(?=[-\d./]++[\])])")


def read_table(text: str, header: Header, ends: str | None) -> list[Interval]:
    require_plausible_count(text.count("\n"))
    numerals = Numerals()
    line = header.lines
    try:
        require_at_most(MAX_COLUMNS, len(header.names), "columns")
        columns = Columns(header.names, ends, numerals)
    except BadInput as error:
        raise at_line(max(line, 1), error) from error
    intervals: list[Interval] = []
    arrival, arrivals = columns.places.get("arrival"), []
    for line, row in _rows(text, header, first_is_read=0 in columns.places.values()):
        try:
            intervals.append(columns.read(row))
        except BadInput as error:
            raise at_line(line, error) from error
        if arrival is not None and row[arrival].strip().isdecimal():
            arrivals.append(int(row[arrival].strip()[:18]))
    if doubtful := numerals.doubtful(decimal_comma=header.delimiter == ";"):
        raise at_line(line_of(text, text.find(doubtful)), ambiguous(doubtful))
    if arrival is not None and arrivals != sorted(arrivals):
        notify(f"the column {excerpt(header.names[arrival])} is not sorted; intervals arrive in the order of the rows")
    if doubt := columns.doubt():
        notify(doubt)
    return intervals


def _rows(text: str, header: Header, first_is_read: bool) -> Iterator[tuple[int, list[str]]]:
    """Each row of data with its line, as wide as the header."""
    lines: Iterator[str] = islice(lines_of(text), header.lines, None)
    if header.delimiter == " ":
        lines = ((_SPACE_IN_INTERVAL.sub(r"\1", line) if ", " in line else line).strip() for line in lines)
    if len(header.names) == 1:
        lines = (line.rstrip(",; \t\n") for line in lines)
    if '" ' in text and header.delimiter != " ":
        lines = (re.sub(rf'" ++(?=[{header.delimiter}\n]|$)', '"', line) for line in lines)
    reader = csv.reader(lines, delimiter=header.delimiter, skipinitialspace=True, strict=True)
    width, line = len(header.names), header.lines + 1
    is_short = False
    try:
        for row in reader:
            if _is_data(row, header, first_is_read, line):
                if len(row) != width:
                    if not is_short and (is_short := _is_doubtfully_short(row, header)):
                        notify(f"line {line}: the row is shorter than the header; took its last cells to be empty")
                    row = _fitted(row, width, line)
                yield line, row
            line = header.lines + reader.line_num + 1
    except csv.Error as error:
        raise at_line(line, f"a quoted cell is broken or too long ({error})") from error


def _is_data(row: list[str], header: Header, first_is_read: bool, line: int) -> bool:
    """Empty rows, comments and a repeated header are not."""
    if row and row[0][:1].isdigit():
        return True
    if row and row[0].startswith("#") and not _SPREADSHEET_ERROR.match(row[0]):
        if not first_is_read and len(row) == len(header.names) and row[0][1:2].strip():
            raise at_line(line, f"{excerpt(row[0])} may start a comment or a row; drop the # or put a space after it")
        return False
    return bool("".join(row).strip()) and row != header.names


def _is_doubtfully_short(row: list[str], header: Header) -> bool:
    """Between spaces, any of the cells may be the missing one."""
    return any(header.delimiter == " " or not is_remark(name) for name in header.names[len(row) :])


def _fitted(row: list[str], width: int, line: int) -> list[str]:
    if "".join(row[width:]).strip():
        raise at_line(line, f"there are {len(row)} cells under {width} columns; quote a cell that holds the separator")
    return row[:width] + [""] * (width - len(row))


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
