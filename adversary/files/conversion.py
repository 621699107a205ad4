"""Writes an instance or a graph in the format that its next reader needs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from adversary.files.graphs.dimacs import dimacs_text
from adversary.files.graphs.graph6 import graph6_text
from adversary.files.graphs.interchange import interval_graph
from adversary.files.replacing import graph_colors, why_keep
from adversary.files.saving import checked, write_without_loss
from adversary.files.text.notation import notation_text
from adversary.files.text.tables import table_text
from adversary.files.witnesses import witness_json
from adversary.values.errors import BadInput, unknown
from adversary.values.instance import Instance, Intervals
from adversary.values.witness import Graph, Witness
from adversary.verifier.fit import first_fit_colors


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

    That is beside `out` if it holds a better witness, or something unrelated.
    """
    name = format_for(out, to)
    subject = _subject(witness, name)
    is_export = WRITERS[name].of_intervals is None
    if isinstance(subject, Witness) and name != "json":  # It is compared as it will read back.
        subject = Witness(subject.instance, title=subject.title, note=subject.note)
    return write_without_loss(
        out, _text(subject, name), partial(_why_keep_export if is_export else why_keep, new=subject)
    )


def converted(witness: Intervals | Graph, to: str) -> str:
    """What `convert` writes.

    >>> print(converted(["[0,1]", "[1,2]"], "dimacs"), end="")
    p edge 2 1
    e 1 2
    """
    name = format_for("", to)
    return _text(_subject(witness, name), name)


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


def _subject(witness: Intervals | Graph, name: str) -> Witness | Graph:
    """What the format will hold, once the claims have passed the replay."""
    subject = checked(witness if isinstance(witness, Witness | Graph) else Witness(Instance(witness)))
    if isinstance(subject, Witness) and not subject.instance and name != "json":
        raise BadInput("there are no intervals to write")
    if isinstance(subject, Witness) and WRITERS[name].of_intervals is None:
        return replace(interval_graph(subject), colors=first_fit_colors(subject.instance))
    return subject


def _text(subject: Witness | Graph, name: str) -> str:
    writer = WRITERS[name]
    if isinstance(subject, Witness) and writer.of_intervals:
        return writer.of_intervals(subject)
    if isinstance(subject, Graph) and writer.of_graph:
        return writer.of_graph(subject)
    raise BadInput(f"the format {name} holds intervals, and this is a graph")


def _why_keep_export(old: Witness | Graph, new: Witness | Graph) -> str | None:
    """An earlier export gives way, unless its order forces more colors."""
    if isinstance(old, Graph) and old.colors is None:
        colors = graph_colors(old)
        return f"holds a graph whose order forces {colors} colors" if colors > (new.colors or 0) else None
    return why_keep(old, new)
