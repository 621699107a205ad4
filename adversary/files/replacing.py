"""Why a file must not give way to a new witness."""

import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from adversary.files.graphs.graph6 import is_graph6
from adversary.files.notices import FileWarning
from adversary.files.reading import parse_any, read_bytes
from adversary.files.text.decoding import decode
from adversary.files.text.ends import TYPE_NAMES
from adversary.files.text.tables import table_text
from adversary.files.witnesses import witness_json
from adversary.values.errors import BadInput
from adversary.values.family import FAMILIES, Family, family_named
from adversary.values.interval import CLOSED
from adversary.values.scope import FIRST_FIT, Scope
from adversary.values.witness import Graph, Witness
from adversary.verifier.fit import first_fit_colors, misfit
from adversary.verifier.replay import first_fit_on_graph, omega

Objection = Callable[[Witness | Graph], str | None]

_WORD = re.compile(r"[^\W\d_]+|[#%]")
_OUR_WORDS = {"left", "right", "type", "p", "edge", "e", "E", *_WORD.findall(" ".join(TYPE_NAMES.values()))}
# For a witness that does not say where it was sought: the default family, and ever wider ones.
_LIKELY = FAMILIES["mixed"], FAMILIES["unit"], Family("bounded", (CLOSED,)), FAMILIES["any"]


def reason_to_keep(path: Path, content: str, objection: Objection) -> str | None:
    """`objection` is shown what the file holds now. Without one, the file may still say more than `content` does."""
    try:
        text = decode(read_bytes(path.absolute()))
        with warnings.catch_warnings(action="ignore", category=FileWarning):
            old = parse_any(text)
    except BadInput:
        return "does not read as a witness"
    if reason := objection(old):
        return reason
    if is_graph6(text, is_expected=False) or (text.startswith("arrival,") and _is_our_table(text, old)):
        return None
    # Columns, comments, notes and keys of the user's own all show as words that we would not have written.
    bare = replace(old, title="", note="") if isinstance(old, Witness) else old
    ours = _OUR_WORDS | {*_WORD.findall(witness_json(bare) + content)}
    lost = next((word[0] for word in _WORD.finditer(text) if word[0] not in ours), None)
    return lost and f"has text that would be lost, such as {lost[:30]!r}"


def _is_our_table(text: str, old: Witness | Graph) -> bool:
    return isinstance(old, Witness) and text == table_text(old)


def why_keep(old: Witness | Graph, new: Witness | Graph) -> str | None:
    """None if `new` answers the same question, and at least as well."""
    if isinstance(old, Witness) and isinstance(new, Witness):
        is_annotated = old.title not in ("", new.title) or old.note not in ("", new.note)
        return _other_question(old, new) or _better(old, new) or ("has its own title or note" if is_annotated else None)
    if isinstance(old, Graph) and isinstance(new, Graph) and _shape(old) == _shape(new):
        colors = graph_colors(old)
        return f"holds an order with {colors} colors" if colors > graph_colors(new) else None
    return "holds another graph" if isinstance(old, Graph) else "holds intervals"


def _other_question(old: Witness, new: Witness) -> str | None:
    if old.algorithm != new.algorithm:
        return f"holds a witness against {old.algorithm}"
    if set(old.constraints) != set(new.constraints):
        return f"holds a witness under {' and '.join(old.constraints) or 'no constraint'}"
    was, now = _sought_in(old), _sought_in(new)
    differ = was and now and not (was.covers(now) and now.covers(was))
    was, now = was or _likely_family(old), now or _likely_family(new)
    if differ or misfit(new.instance, Scope(was, "real")) or misfit(old.instance, Scope(now, "real")):
        return f"holds a witness of the family {was}"
    return None


def _sought_in(witness: Witness) -> Family | None:
    """The family that the command in its provenance names. Shrinking does not change that."""
    origin = witness.provenance
    while isinstance(origin.get("shrunk_from"), dict):
        origin = origin["shrunk_from"]
    options = dict(re.findall(r" --(family|sigma|lengths) '?([^\s']+)", str(origin.get("command"))))
    with suppress(BadInput):
        return family_named(**options) if options else None
    return None


def _likely_family(witness: Witness) -> Family:
    return next(family for family in _LIKELY if all(map(family.admits, witness)))


def _better(old: Witness, new: Witness) -> str | None:
    (colors, load), (new_colors, new_load) = _figures(old), _figures(new)
    if new_colors >= colors and new_load <= load and (new_colors, -new_load, -len(new)) >= (colors, -load, -len(old)):
        return None
    return f"holds a witness with {colors} colors at omega {load} in {len(old)} intervals"


def _figures(witness: Witness) -> tuple[int, int]:
    """Colors and omega on replay. Only an algorithm that we know by name alone is taken at the file's word."""
    colors = first_fit_colors(witness.instance) if witness.algorithm == FIRST_FIT else witness.colors or 0
    return colors, omega(witness.instance)


def _shape(graph: Graph) -> tuple[set[str], set[frozenset[str]]]:
    return set(map(str, graph.vertices)), {frozenset(map(str, edge)) for edge in graph.edges}


def graph_colors(graph: Graph) -> int:
    return max(first_fit_on_graph(graph.neighbors()), default=0)
