"""Writes an instance or a graph in the format that its next reader needs."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from adversary.files.graphs.dimacs import dimacs_text
from adversary.files.graphs.graph6 import graph6_text
from adversary.files.graphs.interchange import interval_graph
from adversary.files.saving import checked, standing, write_out
from adversary.files.text.notation import notation_text
from adversary.files.text.tables import table_text
from adversary.files.witnesses import witness_json
from adversary.values.errors import BadInput, unknown
from adversary.values.instance import Intervals
from adversary.values.witness import Graph, Witness


@dataclass(frozen=True)
class Writer:
    """A format can hold intervals, a graph, or either. Given intervals, one for graphs gets their graph."""

    extensions: tuple[str, ...]
    of_intervals: Callable[[Witness], str] | None = None
    of_graph: Callable[[Graph], str] | None = None


WRITERS = {
    "json": Writer((".json",), witness_json, witness_json),
    "text": Writer((".txt", ".text"), of_intervals=notation_text),
    "csv": Writer((".csv",), of_intervals=table_text),
    "dimacs": Writer((".col", ".dimacs"), of_graph=dimacs_text),
    "graph6": Writer((".g6", ".graph6"), of_graph=graph6_text),
}


def convert(witness: Intervals | Graph, out: str | Path, to: str | None = None) -> Path:
    """Writes the format `to`, by default that of the extension, and returns where.

    That is beside `out` if it holds something that must be kept, as for `save`.
    """
    name, subject = format_for(out, to), checked(witness)
    question, merit = standing(subject)
    question |= {} if name == "json" else {"format": name}
    return write_out(out, _text(subject, name), question, merit, kind=name)


def converted(witness: Intervals | Graph, to: str) -> str:
    """What `convert` writes.

    >>> print(converted(["[0,1]", "[1,2]"], "dimacs"), end="")
    p edge 2 1
    e 1 2
    """
    return _text(checked(witness), format_for("", to))


def format_for(out: str | Path, to: str | None) -> str:
    """The name of the format that `to` asks for, by name or by extension; without `to`, that of the file."""
    wanted = Path(str(out).removesuffix(".xz")).suffix.lower() if to is None else f".{to}".lower()
    for name, writer in WRITERS.items():
        if wanted in writer.extensions:
            return name
    if to is not None:
        raise unknown("format", to, WRITERS)
    extensions = ", ".join(writer.extensions[0] for writer in WRITERS.values())
    raise BadInput(f"cannot tell the format of {out}; end it in {extensions}, or give --to")


def _text(subject: Witness | Graph, name: str) -> str:
    writer = WRITERS[name]
    if isinstance(subject, Witness):
        if not subject.instance and name != "json":
            raise BadInput("there are no intervals to write")
        if writer.of_intervals:
            return writer.of_intervals(subject)
        subject = interval_graph(subject)
    if not writer.of_graph:
        raise BadInput(f"the format {name} holds intervals, and this is a graph")
    return writer.of_graph(subject)
