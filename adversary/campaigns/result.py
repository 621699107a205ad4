"""What one attempt or one implication has established, and its file. Reading one replays its witness."""

import hashlib
import json
import lzma
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from typing import NamedTuple, Self

from adversary.algorithms.replaying import replay
from adversary.algorithms.specs import built_in_spec
from adversary.campaigns.codec import Damaged, Document, Keyed, sealed, statement_document, statement_from_document
from adversary.files.migrations import todays_result
from adversary.files.stored import KINDS, document_of, example_from
from adversary.rules.specs import is_built_in
from adversary.values.errors import AdversaryError, CheckFailed
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.numbers import counted
from adversary.values.scope import EVERY_ALGORITHM, Scope
from adversary.values.statement import Certificate, Statement
from adversary.values.steps import Lower, Upper
from adversary.values.verdict import Evidence, Reason, Undecided
from adversary.values.version import __version__
from adversary.values.witness import Approach, Witness
from adversary.verifier.bounds import APPROACHED
from adversary.verifier.examples import check_example, figures, lies_in
from adversary.verifier.fit import misfit

RESULT = "campaign-result/1"
WHOLE = ""  # The piece that is the whole question.
SOLVERS_WORD = (Evidence.SOLVER, Evidence.CONFIRMED)
# Raise this after any fix that could change a refutation: campaigns then ask their refuted questions again.
MODEL_VERSION = 3
SOUND_WITHOUT_PLUGINS = (1, 2, 3)  # The models whose faults needed a user's code to show.


class Proof(NamedTuple):
    """A checked certificate in the directory."""

    file: str
    sha256: str
    content: bytes = b""  # On its way there.

    @classmethod
    def of(cls, certificate: Certificate) -> Self:
        content = lzma.compress(json.dumps(document_of(certificate), default=str).encode(), preset=2)
        sha256 = hashlib.sha256(content).hexdigest()
        return cls(f"certificates/{sha256[:24]}.json.xz", sha256, content)


def stub_of(upper: Upper) -> Upper:
    """With just the statement of its certificate."""
    return replace(upper, certificate=upper.certificate and Certificate(upper.certificate.statement, method="stored"))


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
        return self.model == MODEL_VERSION and self.version == __version__


@dataclass(frozen=True)
class Result:
    question: Keyed
    lower: Lower | None = None
    upper: Upper | None = None  # Of a certificate it holds the statement alone. The rest is in `proof`.
    proof: Proof | None = None
    stop: Undecided | None = None
    division: tuple[str, ...] | None = None  # The piece is settled once these are: at once, if there are none.
    failure: Failure | None = None
    attempt: Attempt = field(default_factory=Attempt)
    implied_by: tuple[str, ...] = ()  # The names of other results.
    provenance: Provenance = field(default_factory=Provenance)
    name: str = ""  # Of its file.
    stale: tuple[str, ...] = ()  # "lower" or "upper", if a plug-in no longer says what that side rests on.

    @property
    def has_plugins(self) -> bool:
        return _names_plugins(self.question.scope.constraints, self.question.scope.algorithm)

    def counts(self, side: str) -> bool:
        """Whether that side still counts. Only an older model's word that a witness may be repeated is in doubt."""
        model = self.provenance.model
        is_sound = model == MODEL_VERSION or (model in SOUND_WITHOUT_PLUGINS and not self.has_plugins)
        return side not in self.stale and (is_sound or (side == "lower" and self.question.command != "ratio"))

    def __str__(self) -> str:
        """Empty for routine work on a piece."""
        words, is_whole, omega = [], self.attempt.piece == WHOLE, self.question.omega
        if lower := self.lower:
            size = f", size {lower.size}" * bool(lower.size)
            found = f"found {counted(lower.colors, 'color')} at omega {lower.omega}{size}"
            words.append(f"approached the ratio {lower.ratio}" if lower.is_limit else found)
        if upper := self.upper:
            past = counted((upper.colors_allowed(omega or 0) or 0) + 1, "color")
            bound = f"refuted {past}" if omega else f"ratio at most {upper.ratio}"
            words.append(f"{bound} ({upper.evidence}: {upper.source})")
        if failure := self.failure:
            words.append(f"{'failed' if failure.final else 'will be retried'}: {failure.message}")
        if (stop := self.stop) and is_whole and stop.reason is not Reason.INTERRUPT:
            why = ": ".join(filter(None, (stop.reason, stop.detail)))
            words.append(f"undecided after {duration(self.attempt.seconds)} ({why})")
        if self.division and is_whole:
            words.append(f"split into {len(self.division)} pieces")
        return "; ".join(words + [f"implied by {name}" for name in self.implied_by])

    def json(self) -> str:
        doc: Document = {"format": RESULT, "question": self.question.document()}
        if lower := self.lower:
            doc |= {"witness": document_of(lower.example)} if lower.is_savable else {"approached": lower.example.source}
        if upper := self.upper:
            doc |= _upper_document(upper, self.question)
        if self.proof:
            doc["certificate"] = {"file": self.proof.file, "sha256": self.proof.sha256}
        if self.stop:
            doc["stop"] = {"reason": self.stop.reason, "detail": self.stop.detail}
        if self.division is not None:
            doc["division"] = {"open": self.division}
        if self.failure:
            doc["failure"] = self.failure._asdict()
        doc |= {"implied_by": self.implied_by, "provenance": self.provenance._asdict()}
        return sealed(doc | self.attempt._asdict())

    @classmethod
    def from_document(cls, doc: Document, name: str, question: Keyed | None = None) -> Self:
        """`question` is the document's, if the caller has it at hand."""
        question = question or Keyed.from_document(doc["question"])
        try:
            stop = doc.get("stop")
            return cls(
                question,
                _lower(doc, question) if "witness" in doc or "approached" in doc else None,
                _upper(doc, question),
                Proof(**doc["certificate"]) if "certificate" in doc else None,
                stop and Undecided(doc["target"], question.scope, Reason(stop["reason"]), stop["detail"]),
                tuple(doc["division"]["open"]) if "division" in doc else None,
                Failure(**doc["failure"]) if "failure" in doc else None,
                Attempt(doc["target"], doc["piece"], doc["limit"], doc["seconds"]),
                tuple(doc["implied_by"]),
                Provenance(**doc["provenance"]),
                name,
            )
        except (AdversaryError, ValueError, KeyError, TypeError, AttributeError) as error:
            raise Damaged(str(error)) from error


@cache
def _names_plugins(constraints: tuple[str, ...], algorithm: str) -> bool:
    return not (all(map(is_built_in, constraints)) and (algorithm == EVERY_ALGORITHM or built_in_spec(algorithm)))


def _upper_document(upper: Upper, question: Keyed) -> Document:
    why: Document = {"evidence": upper.evidence, "source": upper.source}
    why |= {"assumed": dict(upper.assumed)} if upper.assumed else {}
    if upper.certificate:
        return {"proof": statement_document(upper.certificate.statement) | why}
    if question.omega:
        return {"refutation": {"colors": (upper.colors_allowed(question.omega) or 0) + 1, **why}}
    said = Statement(upper.ratio, upper.scope.grid, None, upper.scope.family, upper.plus)
    return {"proof": statement_document(said) | why}


def _upper(doc: Document, question: Keyed) -> Upper | None:
    if stated := todays_result(doc).get("proof"):
        said, evidence = statement_from_document(stated), Evidence(stated["evidence"])
        stub = Certificate(said, method="stored") if "certificate" in doc else None
        bound = said.scope, said.ratio, said.plus, said.omega
        upper = Upper(*bound, evidence, stated["source"], stub, is_cited=not stub)
    elif stated := doc.get("refutation"):
        upper = _refutation(question.scope, question.omega, stated["colors"], stated["evidence"], stated["source"])
    else:
        return None
    return replace(upper, assumed=stated["assumed"]) if "assumed" in stated else upper


@lru_cache(2**12)
def _refutation(scope: Scope, omega: int, colors: int, evidence: str, source: str) -> Upper:
    return Upper.at(scope, omega, colors - 1, Evidence(evidence), source)


def _lower(doc: Document, question: Keyed) -> Lower:
    scope, given = question.scope, doc.get("witness", {})
    repeats = question.command == "ratio" or not scope.constraints
    if not given:
        known = (Approach(*each) for each in APPROACHED if each[2] == doc["approached"])
        example = next((each for each in known if lies_in(each, scope)), None)
    elif given.get("format") in KINDS:
        check_example(example := example_from(given))
    else:
        claims, provenance = (given["omega"], given["colors"]), given.get("provenance", {})
        instance = _fitting(tuple(given["intervals"]), *claims, scope)
        witness = Witness(instance, *claims, scope.constraints, provenance=provenance, algorithm=scope.algorithm)
        return Lower(witness, provenance.get("found_by", ""), claims[1], claims[0], repeats)
    if example is None or not lies_in(example, scope):
        raise CheckFailed("its example does not fit the question")
    return Lower(example, "", *figures(example), repeats)


_interval = lru_cache(2**14)(Interval.parse)


@lru_cache(2**12)
def _fitting(intervals: tuple[str, ...], omega: int, colors: int, scope: Scope) -> Instance:
    """Tests all that takes no plug-in."""
    if reason := misfit(instance := _replayed(intervals, omega, colors, scope.algorithm), scope):
        raise CheckFailed(f"its witness does not fit: {reason}")
    return instance


@lru_cache(2**12)
def _replayed(intervals: tuple[str, ...], omega: int, colors: int, algorithm: str) -> Instance:
    instance = Instance(map(_interval, intervals))
    if (problems := replay(Witness(instance, omega, colors, algorithm=algorithm)).problems) or not (omega and colors):
        raise CheckFailed(f"what its witness forces is not its claim: {'; '.join(problems)}")
    return instance


def duration(seconds: float) -> str:
    """
    >>> duration(0.034), duration(75), duration(9000)
    ('0.03 s', '75 s', '2.5 h')
    """
    if seconds >= 3600:
        return f"{seconds / 3600:.1f} h"
    return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.2f} s"
