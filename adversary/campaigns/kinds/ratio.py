"""[[ratio]]: the worst case of colors / omega, between a witness and a proof."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from inspect import signature
from pathlib import Path
from typing import ClassVar, Self

from adversary.campaigns.kinds.implications import Knowledge
from adversary.campaigns.kinds.question import CampaignQuestion, Document
from adversary.campaigns.kinds.record import HandIn, Record, Upper, Work
from adversary.campaigns.store.result import Proof, Result
from adversary.commands.ratio import RatioQuestion, narrow
from adversary.plugins.jobs import Runner
from adversary.proofs import bracket
from adversary.values.limits import Limits
from adversary.values.scope import Scope
from adversary.values.statement import Certificate, Statement
from adversary.values.verdict import Undecided
from adversary.values.witness import Witness


@dataclass(frozen=True, kw_only=True)
class Ratio(CampaignQuestion):
    command: ClassVar = "ratio"
    options: ClassVar = signature(RatioQuestion.of).parameters

    @classmethod
    def of(cls, options: Document, limits: Limits) -> Self:
        return cls(**vars(RatioQuestion.of(**options)))

    @classmethod
    def from_document(cls, doc: Document) -> Self:
        scope, fingerprints = Scope.from_document(doc), frozenset(doc["fingerprints"])
        return cls(scope=scope, fingerprints=fingerprints, challenge=doc["challenge"], seed=doc["seed"])

    def document(self) -> Document:
        how = {"fingerprints": sorted(self.fingerprints), "challenge": self.challenge, "seed": self.seed}
        return {"command": self.command, **self.scope.document(), **how}

    def colors_needed(self, omega: int) -> int:
        return 1

    def new_record(self) -> "RatioRecord":
        return RatioRecord(self)

    @property
    def asked(self) -> str:
        return "ratio"

    def require_out(self, out: Path) -> None:
        bracket.RatioFolder(out, self.scope)

    def __str__(self) -> str:
        return f"ratio, {super().__str__()}"


class RatioRecord(Record):
    section = "ratios"
    columns = ("setting", "grid", "lower", "upper", "plus", "evidence")
    question: Ratio

    def take(self, result: Result) -> None:
        if result.witness and self._raises(result.witness.omega or 1, result.witness.colors or 0):
            self.witness, self.basis["witness"] = result.witness, result
        if result.proof and self._lowers(result.proof):
            self.proof, self.basis["proof"] = result.proof, result

    def _raises(self, omega: int, colors: int) -> bool:
        return Fraction(colors, omega) > (self.lower or 0)

    def _lowers(self, new: Proof) -> bool:
        def rank(proof: Proof) -> tuple[Fraction, Fraction, bool]:
            return proof.statement.ratio, proof.statement.plus, not proof.file

        return new.statement.omega is None and (self.proof is None or rank(new) < rank(self.proof))

    @property
    def lower(self) -> Fraction | None:
        return Fraction(self.colors, self.witness.omega) if self.witness else None

    @property
    def upper(self) -> Upper | None:
        return Upper.of(self.proof, None)

    @property
    def is_answered(self) -> bool:
        return self.proof is not None and self.proof.statement.ratio == (self.lower or 0)

    @property
    def verdict(self) -> str:
        return "exact" if self.is_answered else "undecided"

    def conclusion(self, knowledge: Knowledge, has_out: bool) -> Result | None:
        question = self.question
        if question.challenge:
            return None
        # Under a constraint, only a witness that can be repeated counts, and that takes the attempt to tell.
        witness = None if question.scope.constraints else next(knowledge.witnesses_for(question, self._raises), None)
        return witness or next((r for proof, r in knowledge.proofs_for(question) if self._lowers(proof)), None)

    def work(self, piece: str, directory: Path) -> Work:
        return partial(_narrow, self.question, self.witness, self.read_certificate(directory))

    def write_out(self, out: Path, directory: Path) -> None:
        if upper := self.upper:
            sides = upper.evidence, upper.source, self.read_certificate(directory), self.witness
            with bracket.RatioFolder(out, self.question.scope) as folder:
                folder.keep(bracket.Ratio(self.question.scope, Fraction(upper.value), upper.plus, *sides))

    def document(self) -> Document:
        sides = {key: value for key, value in self.row().items() if key in ("lower", "upper", "plus", "evidence")}
        certificate = self.certificate and self.certificate.file
        return super().document() | sides | {"exact": self.is_answered, "certificate": certificate}


def _narrow(
    question: Ratio, witness: Witness | None, certificate: Certificate | None, runner: Runner, hand_in: HandIn
) -> Result:
    def result(found: bracket.Ratio) -> Result:
        cited = Statement(found.upper, question.scope.grid, None, question.scope.family, found.plus)
        proof = Proof.of(found.certificate) if found.certificate else Proof(cited, found.evidence, found.source)
        stop = Undecided(0, question.scope, found.reason) if found.reason else None
        return Result(question, found.witness, proof=proof, stop=stop)

    asked = RatioQuestion(question.scope, question.constraints, question.challenge, question.seed)
    return result(narrow(asked, runner, witness, certificate, lambda better: hand_in(result(better))))


KIND = Ratio
