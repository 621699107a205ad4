"""Certificates as JSON, plain or compressed with xz."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from adversary.files.documents import load_json
from adversary.files.notices import about
from adversary.files.reading import read_bytes
from adversary.files.text.decoding import decode
from adversary.values.errors import BadInput, excerpt
from adversary.values.family import family_named
from adversary.values.numbers import exact, whole
from adversary.values.scope import grid_named
from adversary.values.statement import Certificate, Statement

PIVOT_TREE, ANY_METHOD = "certificate/1", "certificate/2"
_NAMES_FORMAT = re.compile(r'"format"\s*+:\s*+"certificate/')


def is_certificate(content: bytes) -> bool:
    return bool(_NAMES_FORMAT.search(decode(content)))


def read_certificate(path: str | Path) -> Certificate:
    """What it states is not yet checked."""
    content = read_bytes(path)
    with about(str(path)):
        return parse_certificate(content)


def parse_certificate(content: bytes) -> Certificate:
    document = load_json(decode(content))
    if isinstance(document, dict) and "format" not in document:
        document = document.get("certificate")  # As `prove --json` prints it.
    found = document.get("format") if isinstance(document, dict) else None
    if found not in (PIVOT_TREE, ANY_METHOD):
        raise BadInput(f"expected the format {PIVOT_TREE} or {ANY_METHOD}, not {excerpt(found)}")
    own = ("tree",) if found == PIVOT_TREE else ("family", "plus", "constraints", "method", "proof")
    if missing := [key for key in ("ratio", "grid", "omega", *own) if key not in document]:
        raise BadInput(f"the certificate has no {missing[0]!r}")
    omega = None if document["omega"] is None else whole("omega", document["omega"])
    statement = Statement(exact(str(document["ratio"])), grid_named(document["grid"]), omega)
    provenance = document["provenance"] if isinstance(document.get("provenance"), dict) else {}
    if found == PIVOT_TREE:
        return Certificate(statement, _strings(document, "tree"), provenance)
    if not isinstance(document["proof"], dict):
        raise BadInput("the proof must be an object")
    family = family_named(document["family"], document.get("sigma"), document.get("lengths"))
    plus, constraints = exact(str(document["plus"])), _strings(document, "constraints")
    statement = replace(statement, family=family, plus=plus, constraints=constraints)
    return Certificate(statement, (), provenance, str(document["method"]), document["proof"])


def _strings(document: dict[str, Any], key: str) -> tuple[str, ...]:
    if not isinstance(document[key], list) or not all(isinstance(line, str) for line in document[key]):
        raise BadInput(f"the {key} must be a list of strings")
    return tuple(document[key])


def certificate_document(certificate: Certificate) -> dict[str, Any]:
    statement = certificate.statement
    claim = {"ratio": str(statement.ratio), "grid": statement.grid, "omega": statement.omega}
    provenance = {"provenance": dict(certificate.provenance)}
    if certificate.method == "pivots":
        return {"format": PIVOT_TREE, **claim, **provenance, "tree": certificate.tree}
    claim |= {**statement.family.options(), "plus": str(statement.plus)}
    how = {"constraints": list(statement.constraints), "method": certificate.method}
    return {"format": ANY_METHOD, **claim, **how, **provenance, "proof": dict(certificate.proof)}
