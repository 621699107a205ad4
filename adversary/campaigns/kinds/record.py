"""A record is all that a campaign holds on one question, from that question's own results."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from pathlib import Path
from typing import ClassVar, Literal, NamedTuple

from adversary.campaigns.kinds.implications import Knowledge
from adversary.campaigns.kinds.pieces import Pieces
from adversary.campaigns.kinds.question import CampaignQuestion, Document
from adversary.campaigns.store.result import WHOLE, Failure, Proof, Result
from adversary.files.certificates import read_certificate
from adversary.files.saving import save
from adversary.plugins.jobs import Runner
from adversary.values.errors import CheckFailed
from adversary.values.statement import Certificate
from adversary.values.verdict import Evidence, Reason, Undecided
from adversary.values.witness import Witness

HandIn = Callable[[Result], None]
Work = Callable[[Runner, HandIn], Result]  # It must be picklable. It hands in what it finds on the way.


class Upper(NamedTuple):
    value: int | Fraction
    evidence: Evidence
    source: str
    plus: Fraction = Fraction(0)

    @classmethod
    def of(cls, proof: Proof | None, omega: int | None) -> "Upper | None":
        if proof is None:
            return None
        said = proof.statement
        if omega is None:
            return None if said.omega else cls(said.ratio, proof.evidence, proof.source, max(said.plus, Fraction(0)))
        colors = said.colors_allowed(omega)
        return None if colors is None else cls(colors, proof.evidence, proof.source)


class Record(ABC):
    columns: ClassVar[tuple[str, ...]]  # Those of its row that a printed status shows.
    question: CampaignQuestion

    def __init__(self, question: CampaignQuestion) -> None:
        self.question = question
        self.witness: Witness | None = None  # The best one, as is the proof.
        self.proof: Proof | None = None
        self.basis: dict[str, Result] = {}  # The results that gave its witness, refutation or proof.
        self.seconds = 0.0
        self.target = 0  # Of a search: the colors that are asked for next.
        self.failure: Failure | None = None
        self.gave_up: Undecided | None = None
        self._run = ""
        self._pieces: defaultdict[int, Pieces] = defaultdict(Pieces)  # By target, as is the next.
        self._exhausted: dict[int, Result] = {}

    @property
    @abstractmethod
    def section(self) -> str:
        """Its key in the JSON of a status."""

    @property
    @abstractmethod
    def is_answered(self) -> bool: ...

    @property
    @abstractmethod
    def verdict(self) -> str: ...

    @property
    @abstractmethod
    def lower(self) -> int | Fraction | None:
        """Like `upper`, it bounds the colors if the question has an omega, and otherwise the ratio."""

    @property
    @abstractmethod
    def upper(self) -> Upper | None: ...

    @abstractmethod
    def take(self, result: Result) -> None:
        """Keeps what is better than it has."""

    @abstractmethod
    def conclusion(self, knowledge: Knowledge, has_out: bool) -> Result | None:
        """One new result that takes no solver, if there is any."""

    @abstractmethod
    def work(self, piece: str, directory: Path) -> Work:
        """The next attempt."""

    def vet(self, result: Result) -> None:
        """Raises `CheckFailed` if a worker's refutation or division cannot be right, or its bound is not known."""
        if result.refutation or result.division is not None:
            raise CheckFailed("a worker answered another question")

    @property
    def on_some_grid(self) -> int:
        """A lower bound that is known if the grid is left open."""
        return 0

    def can_split(self, target: int) -> bool:
        return False

    def write_out(self, out: Path, directory: Path) -> None:
        if self.witness:
            save(self.witness, out)

    def absorb(self, result: Result) -> None:
        self.begin(result.provenance.run)
        self.seconds += result.attempt.seconds
        self.take(result)
        reason, target = result.stop and result.stop.reason, result.attempt.target
        if result.failure and result.failure.final:
            self.failure = result.failure
        if result.attempt.piece == WHOLE and reason is Reason.GAVE_UP:
            self.gave_up = result.stop
        if result.attempt.piece == WHOLE and reason is Reason.SCOPE:
            self._exhausted[target] = result
        if result.provenance.is_todays:  # Another release may divide a question differently.
            self._pieces[target].absorb(result)

    def begin(self, run: str) -> None:
        """Each run tries again what an earlier one failed at or gave up."""
        if run != self._run:
            self._run, self.failure, self.gave_up = run, None, None

    @property
    def topic(self) -> CampaignQuestion:
        """The first release's name for the question."""
        return self.question

    @property
    def certificate(self) -> Proof | None:
        return self.proof if self.proof and self.proof.file else None

    def read_certificate(self, directory: Path) -> Certificate | None:
        return read_certificate(directory / self.certificate.file) if self.certificate else None

    @property
    def pieces(self) -> Pieces:
        return self._pieces[self.target]

    @property
    def dead_end(self) -> Undecided | None:
        """Set if today's search has covered all that it can."""
        result = self._exhausted.get(self.target)
        return result.stop if result and result.provenance.is_todays else None

    @property
    def colors(self) -> int:
        return (self.witness.colors or 0) if self.witness else 0

    @property
    def state(self) -> Literal["done", "pending", "failed"]:
        return "done" if self.is_answered or self.dead_end else "failed" if self.failure else "pending"

    @property
    def wants_work(self) -> bool:
        return self.state == "pending" and not self.gave_up

    @property
    def implied_by(self) -> list[str]:
        return sorted({name for result in self.basis.values() for name in result.implied_by})

    def remarks(self) -> list[str]:
        remarks = ["implied"] * bool(self.implied_by)
        if self.is_answered:
            return remarks
        if stop := self.dead_end or self.gave_up:
            remarks.append(": ".join(filter(None, (stop.reason, stop.detail))))
        elif self.failure:
            remarks.append(self.failure.message)
        elif settled := self.pieces.settled.values():
            remarks.append(f"{sum(not r.division for r in settled)} pieces closed, {len(self.pieces.open)} open")
        if not self.dead_end and (old := self._exhausted.get(self.target)):
            remarks.append(f"model {old.provenance.model} found {Reason.SCOPE}, which no longer counts")
        return remarks

    def document(self) -> Document:
        return self.question.document() | {
            "state": self.state,
            "verdict": self.verdict,
            "colors": self.colors or None,
            "seconds": round(self.seconds, 3),
            "remarks": self.remarks(),
            "implied_by": self.implied_by,
            "files": sorted({f"results/{result.name}.json" for result in self.basis.values()}),
        }

    def row(self) -> Document:
        """Flat, and with the same keys for every kind. An exact ratio is text, and a float beside it serves plots."""
        question, scope, lower, upper = self.question, self.question.scope.document(), self.lower, self.upper
        bounds = {"lower": lower, "upper": upper.value if upper else None}
        return {
            "command": question.command,
            **{name: scope.get(name) for name in ("family", "sigma", "lengths", "max_size", "window", "cells")},
            "constraint": " and ".join(question.scope.constraints) or None,
            "algorithm": question.scope.algorithm,
            "options": ", ".join(question.manner()) or None,
            "omega": question.omega,
            "grid": question.scope.grid if question.scope.family.longest else None,
            "asked": question.asked,
            "verdict": self.verdict,
            **{side: value if value is None or question.omega else str(value) for side, value in bounds.items()},
            "plus": str(upper.plus) if upper and upper.plus else None,
            **{f"{side}_ratio": per_omega(value, question.omega) for side, value in bounds.items()},
            "evidence": upper and str(upper.evidence),
            "source": upper and upper.source,
            "state": self.state,
            "seconds": round(self.seconds, 3),
            "remarks": "; ".join(self.remarks()),
        }


def per_omega(bound: int | Fraction | None, omega: int | None) -> float | None:
    return None if bound is None else float(bound / (omega or 1))


def records_of(questions: Iterable[CampaignQuestion], results: Iterable[Result]) -> dict[str, Record]:
    records = {question.key: question.new_record() for question in questions}
    for result in results:
        if record := records.get(result.question.key):
            record.absorb(result)
    return records
