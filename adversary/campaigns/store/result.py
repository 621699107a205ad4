"""What one attempt at a question, or one implication, has established."""

import hashlib
import json
import lzma
from dataclasses import dataclass, field
from typing import NamedTuple

from adversary.campaigns.kinds.question import CampaignQuestion
from adversary.files.certificates import certificate_document
from adversary.question import MODEL_VERSION
from adversary.rules.specs import NAMED
from adversary.values.statement import Certificate, Statement
from adversary.values.verdict import Evidence, Refuted, Undecided
from adversary.values.version import __version__
from adversary.values.witness import Witness

WHOLE = ""  # The piece that is the whole question.


@dataclass(frozen=True)
class Proof:
    """A statement that a certificate in the directory proves, or else the table of bounds."""

    statement: Statement
    evidence: Evidence = Evidence.CERTIFICATE
    source: str = ""
    file: str = ""  # Within the directory.
    sha256: str = ""
    content: bytes = field(default=b"", repr=False, compare=False)  # Of the file, on its way there.

    @classmethod
    def of(cls, certificate: Certificate) -> "Proof":
        content = lzma.compress(json.dumps(certificate_document(certificate), default=str).encode(), preset=2)
        sha256 = hashlib.sha256(content).hexdigest()
        file = f"certificates/{sha256[:24]}.json.xz"
        return cls(certificate.statement, Evidence.CERTIFICATE, file, file, sha256, content)


class Failure(NamedTuple):
    message: str
    crash: bool = False
    final: bool = False  # The run had no retry left.


class Attempt(NamedTuple):
    target: int = 0  # Of a search: the colors that a stop and a division are about.
    piece: str = WHOLE
    limit: float = 0  # The seconds that it was allowed.
    seconds: float = 0


class Provenance(NamedTuple):
    model: int = MODEL_VERSION
    version: str = __version__
    host: str = ""
    run: str = ""  # When the run began.
    at: str = ""

    @property
    def is_todays(self) -> bool:
        return (self.model, self.version) == (MODEL_VERSION, __version__)


@dataclass(frozen=True)
class Result:
    question: CampaignQuestion
    witness: Witness | None = None
    refutation: Refuted | None = None
    proof: Proof | None = None
    stop: Undecided | None = None
    division: tuple[str, ...] | None = None  # The piece is settled once these are: at once, if there are none.
    failure: Failure | None = None

    attempt: Attempt = field(default_factory=Attempt)
    implied_by: tuple[str, ...] = ()  # The names of other results.
    provenance: Provenance = field(default_factory=Provenance)
    name: str = ""  # Of its file.

    @property
    def has_news(self) -> bool:
        return bool(self.witness or self.refutation or self.proof)

    @property
    def is_current(self) -> bool:
        """Whether its refutation still counts. Model 1 erred only under a user's constraint."""
        model, constraints = self.provenance.model, self.question.scope.constraints
        return model == MODEL_VERSION or (model == 1 and all(name.partition("=")[0] in NAMED for name in constraints))
