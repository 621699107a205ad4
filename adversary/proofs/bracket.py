"""The answer of `ratio`, and the directory that holds its two sides."""

import html
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, Self, TypeVar

from adversary.files.certificates import certificate_document, keep_certificate, read_certificate
from adversary.files.notices import notify
from adversary.files.reading import read
from adversary.files.replacing import reason_to_keep
from adversary.files.saving import OutFile
from adversary.files.witnesses import witness_document, witness_json
from adversary.proofs.witnesses import ratio_of
from adversary.values.errors import BadInput
from adversary.values.scope import Scope
from adversary.values.statement import Certificate
from adversary.values.verdict import Evidence, Reason
from adversary.values.witness import Graph, Witness
from adversary.verifier.fit import misfit

Stored = TypeVar("Stored")
WITNESS, CERTIFICATE = "witness.json", "certificate.json"


@dataclass(frozen=True)
class Ratio:
    """Every instance has at most `upper` * omega + `plus` colors. Repeating the witness gives `lower` * omega."""

    scope: Scope
    upper: Fraction
    plus: Fraction
    evidence: Evidence
    source: str
    certificate: Certificate | None = None  # None if the upper side is a bound of the table.
    witness: Witness | None = None  # None if the constraints let nothing be repeated.
    reason: Reason | None = None  # Why the sides did not meet.

    @property
    def lower(self) -> Fraction:
        return Fraction(self.witness.colors or 0, self.witness.omega or 1) if self.witness else Fraction(0)

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def with_certificate(self, certificate: Certificate) -> Self:
        said, source = certificate.statement, f"by {certificate.method}, machine-checked and unrefereed"
        proof: dict[str, Any] = {"evidence": Evidence.CERTIFICATE, "source": source, "certificate": certificate}
        return replace(self, upper=said.ratio, plus=max(said.plus, Fraction(0)), **proof)

    def brief(self) -> str:
        return f"exactly {_shown(self.upper)}" if self.exact else f"from {_shown(self.lower)} to {_shown(self.upper)}"

    def document(self) -> dict[str, Any]:
        return {
            "lower": str(self.lower),
            "upper": str(self.upper),
            "plus": str(self.plus),
            "exact": self.exact,
            "witness": witness_document(self.witness) if self.witness else None,
            "evidence": str(self.evidence),
            "source": self.source,
            "certificate": self.certificate and certificate_document(self.certificate),
            "scope": self.scope.document(),
            "reason": self.reason and str(self.reason),
        }

    def __str__(self) -> str:
        return f"FirstFit's ratio is {self.brief()} for {self.scope}; evidence: {self.evidence}, {self.source}."

    def _repr_html_(self) -> str:
        return f"<p>{html.escape(str(self))}</p>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def _shown(number: Fraction) -> str:
    return str(number) if number.denominator == 1 else f"{number} ({float(number):.4g})"


class RatioFolder:
    """Keeps both sides current. A file that answers another question stays, and ours goes beside it."""

    def __init__(self, path: str | Path | None, scope: Scope) -> None:
        self._path, self._scope = None if path is None else Path(path), scope
        try:
            if self._path:
                self._path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            cause = "it is not a directory" if isinstance(error, FileExistsError) else error.strerror
            raise BadInput(f"cannot write to {path}: {cause}") from error
        self._below, self._above = (OutFile(self._path and self._path / name) for name in (WITNESS, CERTIFICATE))
        self._witness: Witness | None = None
        self._certificate: Certificate | None = None

    def witnesses(self) -> list[Witness]:
        return list(self._stored("witness*.json", read))

    def certificates(self) -> list[Certificate]:
        return list(self._stored("certificate*.json", read_certificate))

    def _stored(self, pattern: str, reader: Callable[[Path], Stored]) -> Iterator[Stored]:
        for path in sorted(self._path.glob(pattern)) if self._path else ():
            try:
                yield reader(path)
            except BadInput as error:
                notify(f"not resumed: {error}")

    def keep(self, bracket: Ratio) -> None:
        if not self._path:
            return
        if bracket.witness and bracket.witness is not self._witness:
            self._witness, content = bracket.witness, witness_json(bracket.witness)
            objection = partial(self._why_keep, bracket.lower)
            self._below.write(content, partial(reason_to_keep, content=content, objection=objection))
        if bracket.certificate and bracket.certificate is not self._certificate:
            self._certificate = bracket.certificate
            keep_certificate(bracket.certificate, self._above, CERTIFICATE)

    def _why_keep(self, lower: Fraction, old: Witness | Graph) -> str | None:
        scope = self._scope
        if isinstance(old, Graph) or set(old.constraints) != set(scope.constraints) or misfit(old.instance, scope):
            return "answers another question"
        if old.provenance.get("scope", str(scope)) != str(scope):
            return f"holds a witness for {old.provenance['scope']}"
        theirs = ratio_of(old.instance)
        return f"holds a witness of ratio {theirs}" if theirs > lower else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._below, self._above:
            pass
