"""What one attempt at a question, or one implication, has established."""

from dataclasses import dataclass
from typing import NamedTuple

from adversary.campaigns.topics import Topic
from adversary.core.verdict import Evidence, Reason
from adversary.core.version import __version__
from adversary.core.witness import Witness
from adversary.searches.question import MODEL_VERSION

WHOLE = ""  # The piece that is the whole question.


class Refutation(NamedTuple):
    colors: int
    evidence: Evidence
    source: str

    @property
    def strength(self) -> int:
        return list(Evidence).index(self.evidence)


class Stop(NamedTuple):
    reason: Reason
    detail: str = ""


class Division(NamedTuple):
    """The piece is settled once the pieces in `open` are: at once, if there are none."""

    open: tuple[str, ...]
    tree: str = ""  # Of a proof: what was grown above those pieces.


class CertificateFile(NamedTuple):
    file: str  # Within the campaign's directory.
    sha256: str


class Failure(NamedTuple):
    message: str
    crash: bool = False
    final: bool = False  # The run had no retry left.


@dataclass(frozen=True)
class Result:
    topic: Topic
    witness: Witness | None = None
    refutation: Refutation | None = None
    certificate: CertificateFile | None = None
    stop: Stop | None = None
    division: Division | None = None
    failure: Failure | None = None

    target: int = 0  # Of a search: the colors that `stop` and `division` are about.
    piece: str = WHOLE
    limit: float = 0  # The seconds that the attempt was allowed.
    seconds: float = 0
    implied_by: tuple[str, ...] = ()  # The names of other results.

    model: int = MODEL_VERSION
    version: str = __version__
    host: str = ""
    run: str = ""  # When the run began.
    at: str = ""
    name: str = ""  # Of its file.

    @property
    def is_current(self) -> bool:
        """Whether today's model stands behind what it denies. Witnesses and certificates need no model."""
        return self.model == MODEL_VERSION

    @property
    def fits_todays_pieces(self) -> bool:
        """Another release may divide a question differently, and pieces of two divisions need not cover it."""
        return self.is_current and self.version == __version__
