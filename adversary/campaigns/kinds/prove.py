"""[[prove]]: whether a statement holds."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from inspect import signature
from pathlib import Path
from typing import ClassVar, Self

from adversary.campaigns.kinds.implications import Knowledge
from adversary.campaigns.kinds.question import CampaignQuestion, Document
from adversary.campaigns.kinds.record import HandIn, Record, Upper, Work
from adversary.campaigns.kinds.statements import statement_document, statement_from_document
from adversary.campaigns.store.result import Proof, Result
from adversary.commands.prove import Disproved, Proved, settle, statement_of
from adversary.files.certificates import save_certificate
from adversary.files.notices import notify
from adversary.plugins.jobs import Runner
from adversary.rules.specs import specs_of
from adversary.values.limits import Limits
from adversary.values.statement import Certificate, Statement, implies
from adversary.values.verdict import Undecided


@dataclass(frozen=True, kw_only=True)
class Prove(CampaignQuestion):
    command: ClassVar = "prove"
    options: ClassVar = signature(statement_of).parameters
    refused: ClassVar = {
        **dict.fromkeys(("resume", "rescue"), "a campaign resumes from its directory"),
        "method": "a campaign tries every method",
    }

    statement: Statement

    @classmethod
    def of(cls, options: Document, limits: Limits) -> Self:
        said, specs = statement_of(**options), specs_of(options.get("constraint", ()))
        return cls(statement=said, scope=said.scope, omega=said.omega, constraints=specs)

    @classmethod
    def from_document(cls, doc: Document) -> Self:
        said, fingerprints = statement_from_document(doc), frozenset(doc.get("fingerprints", ()))
        return cls(statement=said, scope=said.scope, omega=said.omega, fingerprints=fingerprints)

    def document(self) -> Document:
        fingerprints = {"fingerprints": sorted(self.fingerprints)} if self.fingerprints else {}
        return {"command": self.command, **statement_document(self.statement), **fingerprints}

    def colors_needed(self, omega: int) -> int | None:
        allowed = self.statement.colors_allowed(omega)
        return None if allowed is None else max(allowed + 1, 1)

    def new_record(self) -> "ProofRecord":
        return ProofRecord(self)

    def follows_from(self, proof: Proof) -> bool:
        """For a proof that is known to cover the scope, perhaps with other names for the constraints."""
        return implies(replace(proof.statement, constraints=()), self.statement)

    @property
    def asked(self) -> str:
        said = self.statement
        return f"at most {said.colors_allowed(said.omega)}" if said.omega else f"ratio {said.ratio}"

    def __str__(self) -> str:
        return str(self.statement)


class ProofRecord(Record):
    section = "proofs"
    columns = ("statement", "verdict")
    question: Prove

    def take(self, result: Result) -> None:
        if result.witness:
            self.witness, self.basis["witness"] = result.witness, result
        if result.proof and not self._is_proved:  # One that falls short is the start of the next attempt.
            self.proof, self.basis["proof"] = result.proof, result

    @property
    def _is_proved(self) -> bool:
        return self.proof is not None and self.question.follows_from(self.proof)

    @property
    def is_answered(self) -> bool:
        return bool(self.witness) or self._is_proved

    @property
    def verdict(self) -> str:
        return "disproved" if self.witness else "proved" if self._is_proved else "undecided"

    @property
    def lower(self) -> int | Fraction | None:
        """Under a constraint, a witness says nothing of the ratio unless it can be repeated."""
        if self.question.omega or self.question.scope.constraints or not self.witness:
            return self.question.omega and (self.colors or None)
        return Fraction(self.colors, self.witness.omega)

    @property
    def upper(self) -> Upper | None:
        return Upper.of(self.proof, self.question.omega)

    def conclusion(self, knowledge: Knowledge, has_out: bool) -> Result | None:
        # Whoever names a file expects the certificate of that very statement in it.
        proofs = () if has_out else knowledge.proofs_for(self.question)
        proved = (result for proof, result in proofs if self.question.follows_from(proof))
        return next(knowledge.witnesses_for(self.question, lambda *_: True), None) or next(proved, None)

    def work(self, piece: str, directory: Path) -> Work:
        fits = self.proof and self.proof.statement.scope.covers(self.question.scope)  # Not if a plug-in was renamed.
        return partial(_prove, self.question, self.read_certificate(directory) if fits else None)

    def write_out(self, out: Path, directory: Path) -> None:
        if self.witness:
            super().write_out(out, directory)
        elif self._is_proved and (certificate := self.read_certificate(directory)):
            save_certificate(certificate, out)
        elif self._is_proved:
            notify(f"{out} is not written: the table of bounds proves the statement, with no certificate")

    def document(self) -> Document:
        file = self.certificate.file if self.certificate and self._is_proved else None
        return super().document() | {"statement": str(self.question), "certificate": file}


def _prove(question: Prove, resumed: Certificate | None, runner: Runner, hand_in: HandIn) -> Result:
    def keep(certificate: Certificate) -> None:
        hand_in(Result(question, proof=Proof.of(certificate)))

    outcome = settle(question.statement, runner, question.constraints, resumed, on_better=keep)
    if isinstance(outcome, Disproved):
        return Result(question, outcome.witness)
    proof = Proof.of(outcome.certificate) if outcome.certificate else None
    if isinstance(outcome, Proved):
        return Result(question, proof=proof or Proof(question.statement, outcome.evidence, outcome.source))
    return Result(question, proof=proof, stop=Undecided(0, question.scope, outcome.reason))


KIND = Prove
