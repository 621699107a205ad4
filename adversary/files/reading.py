"""Reads an instance or a graph. A file with one reasonable reading is read, and one with two is refused."""

import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

from adversary.files.collector import collector_paused
from adversary.files.documents import BadField, load_json
from adversary.files.graphs.dimacs import read_dimacs
from adversary.files.graphs.edge_lists import is_edge_list, read_edge_list
from adversary.files.graphs.graph6 import read_graph6
from adversary.files.graphs.interchange import read_markup
from adversary.files.limits import MAX_BYTES, MAX_INTERVALS, MAX_ROW, require_at_most, require_plausible_count
from adversary.files.notices import about
from adversary.files.text.columns import meaning
from adversary.files.text.decoding import at_line, decode, line_of, unpacked
from adversary.files.text.ends import Told
from adversary.files.text.literals import literal_document
from adversary.files.text.notation import read_notation
from adversary.files.text.pasted import unwrapped
from adversary.files.text.tables import find_layout, read_table, unframed
from adversary.files.witnesses import witness_from_document
from adversary.values.errors import BadInput, excerpt
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.witness import Graph, Witness

Columns = str | Sequence[str] | None

_LEADING_COMMENTS = re.compile(r"\A(?:\s*+(?:#(?!\w+\W+[\[(])|//).*+)+")
_SURELY_JSON = re.compile(r'\s*+(?:\[\s*+)?\{\s*+(?:["\']\s*+\w|\}|\Z)')
_PERHAPS_JSON = re.compile(r'\s*+\[\s*+["\[\]]')
_STARTS_WITH_INTERVAL = re.compile(r"\s*+[\[(][-\d./]++, ?[-\d]")
_LIST_NAME = re.compile(r"\b([^\W\d]++)[ \t]*+[:=]?[ \t]*+(?:np\.array\()?[\[(]\s*+[-\d.]++\s*+[,\]]")
_COUNT = re.compile(r"\A(?:\s*+#.*+)*\s*+(\d{1,9})[ \t,;]*+\n\s*+(?=[^#%\n]*?\d[ \t,;]++[^\s,;#%])")
_CLOCK = re.compile(r"\b\d++:\d\d|\b\d++([-/.])\d++\1\d+|\b\d++ ?[ap]m\b|\b\d++ ?[-\N{EN DASH}] ?\d+")


def read(source: str | Path, ends: str | None = None, *, columns: Columns = None, as_: str | None = None) -> Witness:
    """The intervals in a file, or in standard input if `source` is "-". What the file claims is not yet tested.

    `ends` is "open", "closed" or "half-open", for a file that does not say. `columns` names each column of a table.
    """
    return _intervals_only(read_any(source, ends, columns=columns, as_=as_), f"{_name(source)}: ")


def read_any(source: str | Path, ends: str | None = None, **options: Any) -> Witness | Graph:
    """As `read`, but it may be a graph. The options are those of `parse_any`."""
    content = read_bytes(source)
    with about(_name(source)):
        return parse_any(content, ends, name=str(source), **options)


def read_bytes(source: str | Path) -> bytes:
    """What xz has packed comes unpacked."""
    if not isinstance(source, str | os.PathLike) or "\0" in str(source):
        raise BadInput(f"expected the name of a file, not {excerpt(source)}")
    try:
        with about(_name(source)):
            if source == "-":
                if sys.stdin is None:
                    raise BadInput("it is closed")
                return _within_limit(sys.stdin.buffer)
            with Path(source).open("rb") as file:
                require_at_most(MAX_BYTES, os.fstat(file.fileno()).st_size, "bytes")
                return _within_limit(file)
    except OSError as error:
        raise BadInput(f"cannot read {_name(source)}: {error.strerror}") from error


def _within_limit(file: BinaryIO) -> bytes:
    content = bytearray()
    while chunk := file.read(2**20):
        content += chunk
        require_at_most(MAX_BYTES, len(content), "bytes")
        if len(chunk) < 2**20:  # A terminal would wait for a second end of input.
            break
    return unpacked(bytes(content))


def _name(source: str | Path) -> str:
    return "standard input" if source == "-" else str(source)


def parse(content: str | bytes, ends: str | None = None, *, columns: Columns = None, as_: str | None = None) -> Witness:
    """
    >>> print(parse("[(1, 4), (7, 10)]", ends="closed").instance)
    [1,4] [7,10]
    """
    return _intervals_only(parse_any(content, ends, columns=columns, as_=as_))


def _intervals_only(found: Witness | Graph, prefix: str = "") -> Witness:
    if isinstance(found, Graph):
        raise BadInput(f"{prefix}this is a graph, and intervals are needed here")
    return found


@collector_paused()
def parse_any(
    content: str | bytes,
    ends: str | None = None,
    *,
    columns: Columns = None,
    as_: str | None = None,
    prefer_graph: bool = False,
    name: str = "",
) -> Witness | Graph:
    """`as_` is "intervals" or "graph", for pairs that may be either. With `prefer_graph`, pairs of words are edges.

    The file's `name` matters only where its content cannot: BED and edge lists look like any table.
    """
    listed = ",".join(map(str, columns)) if isinstance(columns, list | tuple) else str(columns or "")
    told = Told(ends, tuple(re.findall(r"[^\s,]+", listed.lower())), as_, prefer_graph)
    if not isinstance(content, str | bytes):
        raise BadInput(f"expected text or bytes, not {excerpt(content)}")
    require_at_most(MAX_BYTES, len(content), "bytes")
    text, suffix = decode(content), Path(name.lower().removesuffix(".xz")).suffix
    if suffix == ".bed" and not told.columns:
        text = re.sub(r"(?m)^(?:track|browser|#).*|^(\S++[ \t]++\S++[ \t]++\S++).*", r"\1", text).replace("\t", " ")
        told = Told("half-open", ("line", "left", "right"))
    elif as_ != "intervals" and is_edge_list(text, suffix, prefer_graph and not ends):
        told = replace(told, as_="graph")
    found = read_graph6(text, prefer_graph or as_ == "graph" or suffix in (".g6", ".graph6"))
    return found or read_dimacs(text) or read_markup(text) or _listed(text, told)


def _listed(text: str, told: Told) -> Witness | Graph:
    """A document, an edge list, a table or interval notation."""
    bare = _LEADING_COMMENTS.sub(lambda comments: "\n" * comments[0].count("\n"), text, count=1)
    document = _lists_of_ends(bare, told)
    if document is None and ("left" in told.columns or told.as_ == "graph") and not _SURELY_JSON.match(bare):
        document = literal_document(bare, pairs=True)
    if document is None and _PERHAPS_JSON.match(bare):  # Lists such as [[0,1), (1,2)] are interval notation.
        with suppress(BadInput):
            document = load_json(bare)
    if document is None:
        try:
            if _SURELY_JSON.match(bare):
                document = load_json(bare)
            elif told.as_ == "graph":
                return read_edge_list(text, told)
            else:
                return Witness(Instance(_counted(text, told)))
        except BadInput as error:
            if (document := literal_document(bare)) is None:
                raise _with_cause(error, text) from error
    if told.as_ == "graph" and isinstance(document, list):
        rows = (" ".join(map(str, item)) if isinstance(item, list) else str(item) for item in document)
        return read_edge_list("\n".join(rows), replace(told, columns=told.columns or ("left", "right")))
    try:
        found = witness_from_document(document, told)
    except BadField as error:
        raise _with_cause(error.located(text), text) from error
    if told.as_ == "graph" and isinstance(found, Witness):
        raise BadInput("this holds intervals, and no edges; drop --as graph")
    return found


def _lists_of_ends(text: str, told: Told) -> Any:
    """`start = [1, 3]` and `end = [4, 5]` are columns. Two lists of other names may be, if `--ends` is needed."""
    names = _LIST_NAME.findall(unwrapped(text[:MAX_ROW])) if not _SURELY_JSON.match(text) else []
    roles = {meaning(name)[0] for name in names[:10]}
    are_ends = "left" in roles and roles & {"right", "length", "type"}
    may_be = told.ends and not told.columns and len(names) == 2 == unwrapped(text).count("=")
    document = literal_document(text, pairs=True) if are_ends or may_be else None
    if are_ends and document is None:
        raise at_line(line_of(text, text.find(names[0])), "these look like columns; write start = [...], end = [...]")
    return document


def _counted(text: str, told: Told) -> list[Interval]:
    """A lone whole number above longer lines is their count."""
    require_plausible_count(max(text.count("\n"), sum(map(text.count, "[]()")) // 2))
    is_notation = _STARTS_WITH_INTERVAL.match(text) and not told.columns
    text = text if is_notation else unframed(text)
    count = _COUNT.match(text) if len(told.columns) != 1 else None
    rest = text[: count.start(1)] + text[count.end(1) :] if count else text
    layout = None if is_notation else find_layout(rest, told)
    intervals = read_table(rest, layout, told) if layout else read_notation(rest, told)
    if count and len(intervals) != int(count[1]):
        cause = f"{count[1]} seems to count the intervals, but there are {len(intervals)}"
        raise at_line(line_of(text, count.start(1)), f"{cause}; if each line is one start, give --columns left")
    if not intervals:
        raise BadInput("there are no intervals in it, outside titles and comments, which start with # or %")
    require_at_most(MAX_INTERVALS, len(intervals), "intervals")
    return intervals


def _with_cause(error: BadInput, text: str) -> BadInput:
    """Names a clock time or a date in the line of the fault, or in the row below a header."""
    line = int(place[1]) if (place := re.match(r"line (\d+)", str(error))) else 1
    if clock := _CLOCK.search("\n".join(text[:MAX_ROW].split("\n")[line - 1 : line + 1])):
        advice = "write each end as a number in a cell of its own, in minutes or days"
        return BadInput(f"{error}. Clock times, dates and ranges such as {excerpt(clock[0])} are not read: {advice}")
    return BadInput(error)
