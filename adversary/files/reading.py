"""Reads an instance or a graph, by content rather than by extension."""

import gc
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from adversary.files.documents import BadField, load_json
from adversary.files.graphs.dimacs import is_dimacs, read_dimacs
from adversary.files.graphs.edge_lists import is_edge_list, read_edge_list
from adversary.files.graphs.graph6 import is_graph6, read_graph6
from adversary.files.graphs.markup import is_markup, read_markup
from adversary.files.limits import MAX_BYTES, MAX_INTERVALS, require_at_most
from adversary.files.notices import about, notify
from adversary.files.text.decoding import at_line, blanked, decode, line_of, unpacked
from adversary.files.text.ends import ENDS_OPTION, require_known
from adversary.files.text.headers import find_header
from adversary.files.text.literals import literal_document
from adversary.files.text.notation import read_notation
from adversary.files.text.numerals import is_number
from adversary.files.text.pasted import unframed
from adversary.files.text.tables import read_table
from adversary.files.witnesses import witness_from_document
from adversary.values.errors import BadInput, excerpt
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.witness import Graph, Witness

NOISE = 10**6  # A length within 1/NOISE of 1 is taken for a rounded 1. That covers single precision near the origin.

_LEADING_COMMENTS = re.compile(r"(?:\s*+(?:#|//).*+|(?!))*+")
_SURELY_JSON = re.compile(r'\s*+(?:\[\s*+)?\{\s*+(?:["\']\s*+\w|\}|\Z)')
_PERHAPS_JSON = re.compile(r'\s*+\[\s*+["\[\]]')
_COUNT = re.compile(r"\s*+(\d{1,9})[ \t]*+\n\s*+((?=[^#%\n]*?\d[ \t,;]++[^\s,;#%])[^#%\n]++)")
_WHOLE_PAIRS = re.compile(r"(?:\s*+-?\d++,\d++|(?!))++\s*+")


def read(source: str | Path, ends: str | None = None) -> Witness:
    """The intervals in a file, or in standard input if `source` is "-". What the file claims is not yet tested.

    `ends` is "open", "closed" or "half-open", for a file that does not say.
    """
    found = read_any(source, ends)
    with about(_name(source)):
        return _intervals_only(found)


def read_any(source: str | Path, ends: str | None = None, *, prefer_graph: bool = False) -> Witness | Graph:
    """As `read`, but the file may also hold a graph. With `prefer_graph` and no `ends`, bare pairs are its edges."""
    content = read_bytes(source)
    with about(_name(source)):
        return parse_any(content, ends, prefer_graph=prefer_graph, name=source)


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


def parse(content: str | bytes, ends: str | None = None) -> Witness:
    """
    >>> print(parse("[(1, 4), (7, 10)]", ends="closed").instance)
    [1,4] [7,10]
    """
    return _intervals_only(parse_any(content, ends))


def _intervals_only(found: Witness | Graph) -> Witness:
    if isinstance(found, Graph):
        raise BadInput("this is a graph, and intervals are needed here")
    return found


def parse_any(
    content: str | bytes, ends: str | None = None, *, prefer_graph: bool = False, name: str | os.PathLike[str] = ""
) -> Witness | Graph:
    """The file's `name` matters only where its content cannot: an edge list looks like a list of intervals."""
    require_known(ends)
    if not isinstance(content, str | bytes):
        raise BadInput(f"expected text or bytes, not {excerpt(content)}")
    require_at_most(MAX_BYTES, len(content), "bytes")
    with _collector_paused():
        text, suffix = decode(content), Path(name).suffix.lower()
        found = _graph(text, suffix, prefer_graph and not ends) or _document_or_text(text, ends)
    if isinstance(found, Witness):
        _notice_float_noise(found.instance)
        if ends and any((i.left_closed, i.right_closed) != ENDS_OPTION[ends] for i in found):
            notify(f"--ends {ends} applies only where the file does not say, so not every interval is {ends}")
    return found


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Intervals form no cycles, and looking for them would take a third of the time on a large file."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _graph(text: str, suffix: str, guess: bool) -> Graph | None:
    if is_graph6(text, is_expected=guess or suffix in (".g6", ".graph6")):
        return read_graph6(text)
    if is_dimacs(text):
        return read_dimacs(text)
    if is_markup(text):
        return read_markup(text)
    is_named = suffix in (".edgelist", ".edges", ".el") and not re.match(r"\s*+[\[({]", text)
    return read_edge_list(text) if is_named or is_edge_list(text, guess) else None


def _document_or_text(text: str, ends: str | None) -> Witness | Graph:
    bare = blanked(_LEADING_COMMENTS, text)
    document = None
    if _PERHAPS_JSON.match(bare):  # Many lists that are not JSON, such as [[0,1), (1,2)], are interval notation.
        with suppress(BadInput):
            document = load_json(bare)
    if document is None:
        try:
            if not _SURELY_JSON.match(bare):
                return Witness(Instance(_counted(unframed(text), ends)))
            document = load_json(bare)
        except BadInput:
            if (document := literal_document(bare)) is None:
                raise
    try:
        return witness_from_document(document, ends)
    except BadField as error:
        raise error.located(text) from error


def _counted(text: str, ends: str | None) -> list[Interval]:
    """A lone whole number above longer lines is their count. Above 0,5 it may be a start, unless it fits."""
    count = _COUNT.match(text)
    if count and is_number(count[2]):
        pairs = _WHOLE_PAIRS.fullmatch(text, count.end(1)) and text.count(",") == int(count[1]) > 1
        count = count if pairs else None
        if count:
            notify(f"took the first number for a count, and {excerpt(count[2])} for a pair and not for a decimal")
    intervals = _table_or_notation(text.replace(count[1], "", 1) if count else text, ends)
    if count and len(intervals) != int(count[1]):
        cause = f"{count[1]} seems to count the intervals, but there are {len(intervals)}"
        raise at_line(line_of(text, count.start(1)), cause)
    if not intervals:
        raise BadInput("there are no intervals in it")
    require_at_most(MAX_INTERVALS, len(intervals), "intervals")
    return intervals


def _table_or_notation(text: str, ends: str | None) -> list[Interval]:
    header = find_header(text)
    if header is None:
        return read_notation(text, ends)
    if header.is_caption:
        return read_notation("\n" * header.lines + "".join(text.split("\n", header.lines)[header.lines :]), ends)
    return read_table(text, header, ends)


def _notice_float_noise(instance: Instance) -> None:
    for arrival, interval in enumerate(instance, 1):
        # The first test is cheap, and all but clears a large file.
        if interval.left.denominator * interval.right.denominator > NOISE and 0 < abs(interval.length - 1) * NOISE < 1:
            notify(
                f"the length of interval {arrival} misses 1 by {float(abs(interval.length - 1)):.1g}, which looks like "
                "float noise; the bounds for unit intervals then do not apply. Write fractions, or the starts alone"
            )
            return
