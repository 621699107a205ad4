"""All that is needed only to open what an earlier release has stored. tests/fixtures has a sample of each."""

from typing import Any

Document = dict[str, Any]


def todays_certificate(doc: Document) -> Document:
    """A `certificate/1` is a pivot tree, for mixed unit intervals under no constraint."""
    if doc.get("format") != "certificate/1":
        return doc
    stated = {"family": "mixed", "plus": "0", "constraints": [], "method": "pivots"}
    return doc | stated | {"format": "certificate/2", "proof": {"tree": doc.get("tree")}}


def todays_result(doc: Document) -> Document:
    """The first `campaign-result/1` named only a certificate, which proved the question's own statement."""
    if "certificate" not in doc or "proof" in doc:
        return doc
    return doc | {"proof": {**doc["question"], "evidence": "certificate", "source": doc["certificate"]["file"]}}
