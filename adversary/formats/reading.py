"""Reads an instance or a graph, by content rather than by extension."""

import gc
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from adversary.core.errors import BadInput, excerpt
from adversary.core.graph import Graph
from adversary.core.instance import Instance
from adversary.core.interval import Interval
from adversary.core.witness import Witness
from adversary.formats.documents import BadField, load_json
from adversary.formats.graphs.dimacs import is_dimacs, read_dimacs
from adversary.formats.graphs.graph6 import is_graph6, read_graph6
from adversary.formats.limits import MAX_BYTES, MAX_INTERVALS, require_at_most
from adversary.formats.notices import about, notify
from adversary.formats.text.decoding import blanked, decode
from adversary.formats.text.ends import ENDS_OPTION, require_known
from adversary.formats.text.headers import find_header
from adversary.formats.text.notation import read_notation
from adversary.formats.text.tables import read_table
from adversary.formats.witness.witness_json import witness_from_document

NOISE = 10**6  # A length within 1/NOISE of 1 is taken for a rounded 1. That covers single precision near the origin.

_LEADING_COMMENTS = re.compile(r"(?:\s*+(?:#|//).*+)*+")
_SURELY_JSON = re.compile(r'\s*+(?:\[\s*+)?\{\s*+(?:["\']\s*+\w|\}|\Z)')
_PERHAPS_JSON = re.compile(r'\s*+\[\s*+["\[\]]')


def read(source: str | Path, ends: str | None = None) -> Witness:
    """The intervals in a file, or in standard input if `source` is "-". What the file claims is not yet tested.

    `ends` is "open" or "closed", for a file that does not say.
    """
    content = read_bytes(source)
    with about(_name(source)):
        return parse(content, ends)


def read_any(source: str | Path, ends: str | None = None) -> Witness | Graph:
    """As `read`, but the file may also hold a graph."""
    content = read_bytes(source)
    with about(_name(source)):
        return parse_any(content, ends)


def read_bytes(source: str | Path) -> bytes:
    if not isinstance(source, str | os.PathLike) or "\0" in str(source):
        raise BadInput(f"expected the name of a file, not {excerpt(source)}")
    try:
        with about(_name(source)):
            if source == "-":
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
    return bytes(content)


def _name(source: str | Path) -> str:
    return "standard input" if source == "-" else str(source)


def parse(content: str | bytes, ends: str | None = None) -> Witness:
    """
    >>> print(parse("[(1, 4), (7, 10)]", ends="closed").instance)
    [1,4] [7,10]
    """
    found = parse_any(content, ends)
    if isinstance(found, Graph):
        raise BadInput("this is a graph, and intervals are needed here")
    return found


def parse_any(content: str | bytes, ends: str | None = None) -> Witness | Graph:
    require_known(ends)
    if not isinstance(content, str | bytes):
        raise BadInput(f"expected text or bytes, not {excerpt(content)}")
    require_at_most(MAX_BYTES, len(content), "bytes")
    with _collector_paused():
        found = _by_content(decode(content), ends)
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


def _by_content(text: str, ends: str | None) -> Witness | Graph:
    if is_graph6(text):
        return read_graph6(text)
    if is_dimacs(text):
        return read_dimacs(text)
    if (document := _json_document(blanked(_LEADING_COMMENTS, text))) is not None:
        try:
            return witness_from_document(document, ends)
        except BadField as error:
            raise error.located(text) from error
    intervals = _table_or_notation(text, ends)
    if not intervals:
        raise BadInput("there are no intervals in it")
    require_at_most(MAX_INTERVALS, len(intervals), "intervals")
    return Witness(Instance(intervals))


def _table_or_notation(text: str, ends: str | None) -> list[Interval]:
    header = find_header(text)
    if header is None:
        return read_notation(text, ends)
    if header.is_caption:
        return read_notation("\n" * header.lines + "".join(text.split("\n", header.lines)[header.lines :]), ends)
    return read_table(text, header, ends)


def _json_document(text: str) -> object:
    """None if the text is not JSON. Many lists that are not, such as [[0,1), (1,2)], are interval notation."""
    if _SURELY_JSON.match(text):
        return load_json(text)
    try:
        return load_json(text) if _PERHAPS_JSON.match(text) else None
    except BadInput:
        return None


def _notice_float_noise(instance: Instance) -> None:
    for arrival, interval in enumerate(instance, 1):
        # The first test is cheap, and all but clears a large file.
        if interval.left.denominator * interval.right.denominator > NOISE and 0 < abs(interval.length - 1) * NOISE < 1:
            notify(
                f"the length of interval {arrival} misses 1 by {float(abs(interval.length - 1)):.1g}, which looks like "
                "float noise; the bounds for unit intervals then do not apply. Write fractions, or the starts alone"
            )
            return
