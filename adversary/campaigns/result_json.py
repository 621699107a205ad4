"""The file of one result. Reading it checks its checksum and replays its witness."""

import json
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from adversary.campaigns.results import CertificateFile, Division, Failure, Refutation, Result, Stop
from adversary.campaigns.topics import Topic, digest, topic_from_document
from adversary.campaigns.witnesses import require_fit
from adversary.core.errors import AdversaryError, BadInput
from adversary.core.instance import Instance
from adversary.core.interval import Interval
from adversary.core.verdict import Evidence, Reason
from adversary.core.witness import Witness
from adversary.formats.witness.witness_json import witness_document

RESULT = "campaign-result/1"

_FINDINGS: dict[str, Callable[[Any], Any]] = {  # Each with its reader.
    "refutation": lambda doc: Refutation(doc["colors"], Evidence(doc["evidence"]), doc["source"]),
    "certificate": lambda doc: CertificateFile(**doc),
    "stop": lambda doc: Stop(Reason(doc["reason"]), doc["detail"]),
    "division": lambda doc: Division(tuple(doc["open"]), doc["tree"]),
    "failure": lambda doc: Failure(**doc),
}
_ATTEMPT = ("target", "piece", "limit", "seconds")
_PROVENANCE = ("model", "version", "host", "run", "at")

_interval = lru_cache(2**14)(Interval.parse)


class Damaged(Exception):
    """A file of the campaign is not as it was written."""


def sealed(document: Mapping[str, Any]) -> str:
    """The checksum catches damage that leaves valid JSON. It does not stop a forger."""
    return json.dumps({**document, "sha256": digest(document)}) + "\n"


def unsealed(content: bytes, format: str) -> dict[str, Any]:
    try:
        document = json.loads(content)
        intact = document.pop("sha256") == digest(document)
    except (ValueError, RecursionError, AttributeError, KeyError, TypeError) as error:
        raise Damaged("it is not a complete file of a campaign") from error
    if not intact:
        raise Damaged("its checksum is wrong")
    if document.get("format") != format:
        raise BadInput(f"its format is {document.get('format')}, not {format}; upgrade adversary to read it")
    return dict(document)


def result_json(result: Result) -> str:
    document: dict[str, Any] = {"format": RESULT, "question": result.topic.document()}
    if result.witness:
        document["witness"] = witness_document(result.witness)
    document |= {name: finding._asdict() for name in _FINDINGS if (finding := getattr(result, name))}
    document |= {name: getattr(result, name) for name in (*_ATTEMPT, "implied_by")}
    return sealed(document | {"provenance": {name: getattr(result, name) for name in _PROVENANCE}})


def result_from_json(content: bytes, name: str) -> Result:
    document = unsealed(content, RESULT)
    try:
        topic = topic_from_document(document["question"])
        return Result(
            topic,
            _witness(document["witness"], topic) if "witness" in document else None,
            **{key: read(document[key]) for key, read in _FINDINGS.items() if key in document},
            **{key: document[key] for key in _ATTEMPT},
            **{key: document["provenance"][key] for key in _PROVENANCE},
            implied_by=tuple(document["implied_by"]),
            name=name,
        )
    except (AdversaryError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise Damaged(str(error)) from error


def _witness(doc: Mapping[str, Any], topic: Topic) -> Witness:
    instance = Instance(map(_interval, doc["intervals"]))
    provenance = doc.get("provenance", {})
    witness = Witness(instance, doc["omega"], doc["colors"], topic.scope.constraints, provenance=provenance)
    require_fit(witness, topic)
    return witness
