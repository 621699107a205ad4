"""The file of one result. Reading it checks its checksum and replays its witness."""

import json
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from adversary.campaigns.kinds.catalog import KINDS
from adversary.campaigns.kinds.question import CampaignQuestion, Document, digest
from adversary.campaigns.kinds.statements import statement_document, statement_from_document
from adversary.campaigns.kinds.witnesses import require_fit
from adversary.campaigns.store.result import Attempt, Failure, Proof, Provenance, Result
from adversary.files.witnesses import witness_document
from adversary.values.errors import AdversaryError, BadInput
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.verdict import Evidence, Reason, Refuted, Undecided
from adversary.values.witness import Witness

RESULT = "campaign-result/1"

_interval = lru_cache(2**14)(Interval.parse)


class Damaged(Exception):
    """A file of the campaign is not as it was written."""


def sealed(document: Mapping[str, Any]) -> str:
    """The checksum catches damage that leaves valid JSON. It does not stop a forger."""
    return json.dumps({**document, "sha256": digest(document)}) + "\n"


def unsealed(content: bytes, format: str) -> Document:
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


def question_from_document(doc: Document) -> CampaignQuestion:
    if doc["command"] not in KINDS:
        raise BadInput(f"it holds a question of the kind {doc['command']}; upgrade adversary to read it")
    return KINDS[doc["command"]].from_document(doc)


def result_json(result: Result) -> str:
    doc: Document = {"format": RESULT, "question": result.question.document()}
    if result.witness:
        doc["witness"] = witness_document(result.witness)
    if refuted := result.refutation:
        doc["refutation"] = {"colors": refuted.colors, "evidence": refuted.evidence, "source": refuted.source}
    if proof := result.proof:
        doc["proof"] = statement_document(proof.statement) | {"evidence": proof.evidence, "source": proof.source}
        doc |= {"certificate": {"file": proof.file, "sha256": proof.sha256}} if proof.file else {}
    if result.stop:
        doc["stop"] = {"reason": result.stop.reason, "detail": result.stop.detail}
    if result.division is not None:
        doc["division"] = {"open": result.division}
    if result.failure:
        doc["failure"] = result.failure._asdict()
    origin = {"implied_by": result.implied_by, "provenance": result.provenance._asdict()}
    return sealed(doc | result.attempt._asdict() | origin)


def result_from_json(content: bytes, name: str) -> Result:
    doc = unsealed(content, RESULT)
    try:
        question = question_from_document(doc["question"])
        refuted, stop, scope = doc.get("refutation"), doc.get("stop"), question.scope
        return Result(
            question,
            _witness(doc["witness"], question) if "witness" in doc else None,
            refuted and Refuted(refuted["colors"], scope, Evidence(refuted["evidence"]), refuted["source"]),
            _proof(doc) if "proof" in doc or "certificate" in doc else None,
            stop and Undecided(doc["target"], scope, Reason(stop["reason"]), stop["detail"]),
            tuple(doc["division"]["open"]) if "division" in doc else None,
            Failure(**doc["failure"]) if "failure" in doc else None,
            Attempt(*(doc[key] for key in Attempt._fields)),
            tuple(doc["implied_by"]),
            Provenance(**doc["provenance"]),
            name,
        )
    except (AdversaryError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise Damaged(str(error)) from error


def _witness(doc: Document, question: CampaignQuestion) -> Witness:
    instance, scope = Instance(map(_interval, doc["intervals"])), question.scope
    claims = doc["omega"], doc["colors"], scope.constraints
    witness = Witness(instance, *claims, provenance=doc.get("provenance", {}), algorithm=scope.algorithm)
    require_fit(witness, question)
    return witness


def _proof(doc: Document) -> Proof:
    """The first release named only the certificate, which proved the question's own statement."""
    proof, file = doc.get("proof") or doc["question"], doc.get("certificate", {})
    evidence = Evidence(proof.get("evidence", Evidence.CERTIFICATE))
    return Proof(statement_from_document(proof), evidence, proof.get("source") or file["file"], **file)
