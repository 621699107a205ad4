"""Whatever the product stores, told apart by its content: witness, graph, certificate, program, cap or strategy."""

import os
import re
from typing import Any

from adversary.files.certificates import certificate_document, is_certificate, parse_certificate
from adversary.files.documents import load_json
from adversary.files.notices import about
from adversary.files.reading import parse_any, read_bytes
from adversary.files.text.decoding import decode
from adversary.files.witnesses import witness_document
from adversary.values.errors import BadInput, excerpt
from adversary.values.game import BuilderStrategy
from adversary.values.programs import Cap, Program
from adversary.values.statement import Certificate
from adversary.values.witness import Graph, Witness

KINDS: dict[str, Any] = {kind.FORMAT: kind for kind in (Program, Cap, BuilderStrategy)}
_NAMES_KIND = re.compile(r'"format"\s*:\s*"(?:program|cap|strategy)/|"nodes"\s*:\s*\[\s*\[\s*\d+\s*,\s*"')
_HOLDS_WITNESS = re.compile(r'"witness"\s*:\s*[\[{]')


def load(path: str | os.PathLike[str], ends: str | None = None, **reading: Any) -> Any:
    """What it claims is not yet checked. The answer that a command prints with `--json` holds its example."""
    return load_each(path, ends, **reading)[-1]


def load_each(path: str | os.PathLike[str], ends: str | None = None, **reading: Any) -> list[Any]:
    """An answer may hold both an example and a certificate. Then the one that can name constraints comes first."""
    content = read_bytes(os.fspath(path))
    with about("standard input" if path == "-" else str(path)):
        has_proof = b'"' in content and is_certificate(content)
        if b'"' in content and _NAMES_KIND.search(text := decode(content)):
            document = load_json(text)
            example = example_from(document.get("witness", document) if isinstance(document, dict) else document)
            return [parse_certificate(content), example] if has_proof and "witness" in document else [example]
        has_witness = not has_proof or _HOLDS_WITNESS.search(decode(content))
        witnesses = [parse_any(content, ends, name=os.fspath(path), **reading)] if has_witness else []
        return [*witnesses, parse_certificate(content)] if has_proof else witnesses


def example_from(document: Any) -> Any:
    name = document.get("format", BuilderStrategy.FORMAT) if isinstance(document, dict) else None
    if not isinstance(name, str) or name not in KINDS:
        raise BadInput(f"expected one of the formats {', '.join(KINDS)}, not {excerpt(name)}; upgrade adversary")
    return KINDS[name].from_document(document)


def document_of(stored: Any) -> dict[str, Any]:
    if isinstance(stored, Witness | Graph):
        return witness_document(stored)
    return certificate_document(stored) if isinstance(stored, Certificate) else dict(stored.document())
