"""Certificates as JSON, plain or compressed with xz."""

import re
from pathlib import Path
from typing import Any

from adversary.files.documents import load_json
from adversary.files.migrations import todays_certificate
from adversary.files.notices import about
from adversary.files.reading import read_bytes
from adversary.files.text.decoding import decode
from adversary.values.errors import BadInput, excerpt
from adversary.values.family import family_named
from adversary.values.numbers import exact, whole
from adversary.values.scope import grid_named
from adversary.values.statement import Certificate, Statement

FORMAT = "certificate/2"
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
    document = todays_certificate(document) if isinstance(document, dict) else {}
    if document.get("format") != FORMAT:
        raise BadInput(f"expected the format {FORMAT}, not {excerpt(document.get('format'))}")
    keys = "ratio", "grid", "omega", "family", "plus", "constraints", "method", "proof"
    if missing := [key for key in keys if key not in document]:
        raise BadInput(f"the certificate has no {missing[0]!r}")
    if not isinstance(proof := document["proof"], dict):
        raise BadInput("the proof must be an object")
    if document["method"] == "pivots":
        _strings(proof, "tree")
    omega = None if document["omega"] is None else whole("omega", document["omega"])
    family = family_named(document["family"], document.get("sigma"), document.get("lengths"))
    ratio, plus = (exact(str(document[key])) for key in ("ratio", "plus"))
    statement = Statement(ratio, grid_named(document["grid"]), omega, family, plus, _strings(document, "constraints"))
    provenance = document["provenance"] if isinstance(document.get("provenance"), dict) else {}
    return Certificate(statement, str(document["method"]), proof, provenance)


def _strings(document: dict[str, Any], key: str) -> tuple[str, ...]:
    if not isinstance(document.get(key), list) or not all(isinstance(line, str) for line in document[key]):
        raise BadInput(f"the {key} must be a list of strings")
    return tuple(document[key])


def certificate_document(certificate: Certificate) -> dict[str, Any]:
    statement = certificate.statement
    claim = {"ratio": str(statement.ratio), "grid": statement.grid, "omega": statement.omega}
    provenance = {"provenance": dict(certificate.provenance)}
    claim |= {**statement.family.options(), "plus": str(statement.plus)}
    how = {"constraints": list(statement.constraints), "method": certificate.method}
    return {"format": FORMAT, **claim, **how, **provenance, "proof": dict(certificate.proof)}
