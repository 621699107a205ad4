"""Saves a witness without ever replacing a better one."""

import os
import warnings
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from pathlib import Path

from adversary.core.errors import BadInput, CheckFailed
from adversary.core.files import require_writable, write_atomically
from adversary.core.graph import Graph
from adversary.core.witness import Witness
from adversary.formats.notices import FileWarning, notify
from adversary.formats.reading import read_any
from adversary.formats.witness.witness_json import witness_json
from adversary.verifier.replay import first_fit_on_graph
from adversary.verifier.report import require_true_claims, verify_instance

Objection = Callable[[Witness | Graph], str | None]


def save(witness: Witness | Graph, path: str | Path) -> Path:
    """Writes witness JSON and returns where: at `path`, or beside it if it holds something better or unrelated."""
    if Path(path).suffix.lower() in (".svg", ".tex", ".csv", ".tsv", ".col", ".g6"):
        notify(f"{path} gets witness JSON, whatever its name; draw and convert write other formats")
    return write_without_loss(path, witness_json(checked(witness)), lambda old: why_keep(old, witness))


def checked(witness: Witness | Graph) -> Witness | Graph:
    """The witness with the replay's figures as its claims. A false claim raises `CheckFailed`."""
    if isinstance(witness, Witness):
        report = require_true_claims(witness)
        return replace(witness, omega=report.omega, colors=report.colors)
    colors = graph_colors(witness)
    if witness.colors not in (None, colors):
        raise CheckFailed(f"the witness is wrong: it claims colors {witness.colors}, but the replay gives {colors}")
    return replace(witness, colors=colors)


def write_without_loss(path: str | Path, content: str, objection: Objection) -> Path:
    """`objection` is shown what the file holds now, and says why to keep that, if there is a reason."""
    return write_unless(path, content, lambda old: _reason_to_keep(old, objection))


def write_unless(path: str | Path, content: str | bytes, reason_to_keep: Callable[[Path], str | None]) -> Path:
    """Writes beside a file that there is a reason to keep, and says so."""
    target = Path(path)
    require_writable(path)
    if target.is_file() and target.stat().st_size and (reason := reason_to_keep(target)):
        suffix = "".join(target.suffixes[-2:]) if target.suffix == ".xz" else target.suffix
        names = (target.with_name(f"{target.name.removesuffix(suffix)}-{number}{suffix}") for number in count(2))
        target = next(name for name in names if not os.path.lexists(name))
        write_atomically(target, content)
        notify(f"kept {path}, which {reason}; wrote {target} instead")
    else:
        write_atomically(target, content)
    return target


def _reason_to_keep(path: Path, objection: Objection) -> str | None:
    try:
        with warnings.catch_warnings(action="ignore", category=FileWarning):
            old = read_any(path.absolute())
    except BadInput:
        return "does not read as a witness"
    return objection(old)


def why_keep(old: Witness | Graph, new: Witness | Graph) -> str | None:
    """None if `new` at least matches `old` on replay. What either claims counts for nothing."""
    if isinstance(old, Witness) and isinstance(new, Witness):
        if old.instance == new.instance:
            return None
        was, now = verify_instance(old), verify_instance(new)
        tied = (was.colors, was.omega) == (now.colors, now.omega)
        if now.colors >= was.colors and now.omega <= was.omega and not (tied and now.size > was.size):
            return None
        return f"holds a witness with {was.colors} colors at omega {was.omega} in {was.size} intervals"
    if isinstance(old, Graph) and isinstance(new, Graph) and _shape(old) == _shape(new):
        colors = graph_colors(old)
        return f"holds an order with {colors} colors" if colors > graph_colors(new) else None
    return "holds another graph" if isinstance(old, Graph) else "holds intervals"


def _shape(graph: Graph) -> tuple[set[str], set[frozenset[str]]]:
    return set(map(str, graph.vertices)), {frozenset(map(str, edge)) for edge in graph.edges}


def graph_colors(graph: Graph) -> int:
    return max(first_fit_on_graph(graph.neighbors()), default=0)
