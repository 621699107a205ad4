"""`falsify`: looks for a small instance on which a claim fails. It finds one or stays undecided."""

import shlex
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from adversary.claims.auditing import audit
from adversary.claims.catalog import CLAIMS, claim_named
from adversary.claims.choices import TIES
from adversary.claims.claim import Claim
from adversary.claims.falsification.counterexamples import Doubted
from adversary.claims.focus import DEFAULT_READING, Reading
from adversary.claims.rows import Rows
from adversary.commands.common import File, Output, exceeded_by, question_of, solved
from adversary.files.witnesses import witness_document
from adversary.options import asking, command_words
from adversary.pictures.text import example_text
from adversary.plugins.spec import Spec
from adversary.solving.bracket import Bracket
from adversary.values.errors import BadInput, Exit, InternalError
from adversary.values.numbers import whole
from adversary.values.verdict import Printable, Reason
from adversary.values.witness import Witness

MAX_OMEGA = 20  # The model of the rows grows with the cube of omega.


@dataclass(frozen=True)
class Counterexample(Printable):
    """`audit(witness, claim, focus=focus, rows=rows, ties=ties)`, in the same reading, shows the claim failing."""

    verdict: ClassVar[str] = "found"
    claim: str
    statement: str
    witness: Witness
    focus: int
    rows: Rows | None  # None if the default rows show the failure.
    ties: str
    sides: str
    reading: Reading
    interrupted: bool = False

    def audit_options(self) -> list[str]:
        """What `adversary audit FILE` needs to show just this failure."""
        rows = self.rows and ",".join(map(str, self.rows))
        given = {"claim": self.claim, "arrival": self.focus + 1, "rows": rows, "ties": self.ties, **vars(self.reading)}
        defaults = {"rows": None, "ties": TIES[0], **vars(DEFAULT_READING)}
        return [w for key, value in given.items() if defaults.get(key) != value for w in (f"--{key}", str(value))]

    def document(self) -> dict[str, Any]:
        where = {"focus": self.focus, "rows": self.rows and list(self.rows), "ties": self.ties, "sides": self.sides}
        found = {"verdict": self.verdict, "claim": self.claim, "witness": witness_document(self.witness)}
        return found | where | vars(self.reading)

    def lines(self) -> Iterator[str]:
        yield f"found: {self.claim} fails at omega {self.witness.omega} with {len(self.witness)} intervals"
        yield f"claim: {self.statement}"
        yield f"fails: {self.sides} at I = #{self.focus + 1} {self.witness.instance[self.focus]}"
        yield f"see it: adversary audit FILE {shlex.join(self.audit_options())}"
        yield example_text(self.witness)


@dataclass(frozen=True)
class NoneFound(Printable):
    """It says nothing of whether the claim is true."""

    verdict: ClassVar[str] = "undecided"
    claim: str
    reason: Reason
    detail: str = ""

    @property
    def interrupted(self) -> bool:
        return self.reason is Reason.INTERRUPT

    def document(self) -> dict[str, Any]:
        why = {"reason": str(self.reason), "detail": self.detail}
        return {"verdict": self.verdict, "claim": self.claim, "witness": None, **why}

    def lines(self) -> Iterator[str]:
        detail = f" ({self.detail})" * bool(self.detail)
        yield f"undecided: no counterexample to {self.claim} was found, reason: {self.reason}{detail}"


@asking("falsify")
def falsify(
    claim: str | Claim,
    omega: int,
    *,
    alpha: str = DEFAULT_READING.alpha,
    delta: str = DEFAULT_READING.delta,
    out: File = None,
    **options: Any,
) -> Counterexample | NoneFound:
    """A small instance, with at most `omega` intervals through a point, on which the claim fails.

    Several workers try the seeds from `seed` on, side by side.

    >>> found = falsify("general-7w3", omega=2)
    >>> found.verdict, found.sides
    ('found', '4 > 3')
    """
    if whole("omega", omega) > MAX_OMEGA:
        raise BadInput(f"omega {omega} is past the limit of {MAX_OMEGA} for a model of the rows")
    doubted = Doubted(
        claim if isinstance(claim, str) else Spec.of_object(claim, claim_named(claim).slug), Reading(alpha, delta)
    )
    question = replace(question_of("falsify", {**options, "omega": omega}), subject=doubted)
    bracket = solved(question, options, out, dress=lambda bracket: _audited(bracket).witness).bracket
    if bracket.lower:
        return _audited(bracket)
    stop = bracket.stop
    return NoneFound(doubted.name, stop.reason, stop.detail) if stop else NoneFound(doubted.name, Reason.GAVE_UP)


def _audited(bracket: Bracket) -> Counterexample:
    """A built-in claim is audited once more here. A user's runs only in the child, where the limits hold."""
    assert bracket.lower
    question, witness, (statement, _, focus, rows, ties, sides, seed) = (
        bracket.question,
        bracket.lower.example,
        bracket.lower.detail,
    )
    name, reading = question.subject.name, question.subject.reading
    if (
        question.subject.claim in CLAIMS
        and not audit(witness, name, focus=focus, rows=rows, ties=ties, **vars(reading)).failed
    ):
        raise InternalError(f"the audit rejects a proposed counterexample to {name}: {witness.instance}")
    found = Counterexample(name, statement, witness, focus, rows, ties, sides, reading, bracket.is_interrupted)
    note = f"{name} fails, with {sides}. To see it: adversary audit FILE {shlex.join(found.audit_options())}"
    words = command_words("falsify", {"claim": name, "omega": question.omega, **vars(reading), "seed": seed}.items())
    provenance = {**witness.provenance, "command": shlex.join(words), "seed": seed}
    return replace(found, witness=replace(witness, note=note, provenance=provenance))


def main(**options: Any) -> Output:
    """Look for a small instance on which a claim fails. Exits with 4 if none is found, which proves nothing."""
    result = falsify(**options)
    witness = result.witness if isinstance(result, Counterexample) else None
    code = Exit.INTERRUPTED if result.interrupted else Exit.ANSWERED if witness else Exit.UNDECIDED
    return Output(result.document, result.lines, code, exceeded_by(witness))
