"""A record is all that a campaign holds on one question: its bracket, and how the work on it has gone."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Literal, NamedTuple

from adversary.campaigns.codec import Document, Keyed
from adversary.campaigns.result import WHOLE, Failure, Result
from adversary.campaigns.rounds import Pieces
from adversary.lower.patterns.catalog import constructed_colors
from adversary.solving.bracket import Bracket
from adversary.upper.known import known_bounds
from adversary.values.errors import InternalError, PluginError
from adversary.values.scope import FIRST_FIT
from adversary.values.steps import Lower, Upper
from adversary.values.verdict import Evidence, Reason, Undecided
from adversary.values.witness import Witness

VERDICTS = {"prove": ("disproved", "proved"), "ratio": ("undecided", "exact")}  # With a lower side, and once refuted.


class Ceiling(NamedTuple):
    """An upper side as a table shows it: in colors if the question has an omega, and otherwise as a ratio."""

    value: int | Fraction
    evidence: Evidence
    source: str
    plus: Fraction = Fraction(0)


class Record:
    def __init__(self, question: Keyed) -> None:
        self.question, self.bracket = question, Bracket(question)
        self.basis: dict[str, Result] = {}  # The results that gave its "lower" and its "upper" side.
        self.outdated: list[Result] = []  # Those with a side that no longer counts.
        self.seconds = 0.0
        self.failure: Failure | None = None
        self.gave_up: Undecided | None = None
        self._run, self._has_sought_evidence = "", False
        self.pieces_by_target: defaultdict[int, Pieces] = defaultdict(Pieces)
        self._exhausted: dict[int, Result] = {}  # By target.
        self._cite_bounds()
        self.is_answered = self._is_answered()

    def _cite_bounds(self) -> None:
        for bound in known_bounds(self.question, with_library=False):
            self.bracket.keep(bound)

    def absorb(self, result: Result) -> None:
        self.begin(result.provenance.run or self._run)
        self.seconds += result.attempt.seconds
        for side, step in (("lower", result.lower), ("upper", result.upper)):
            if step and not result.counts(side):
                self.outdated.append(result)
            elif step and self._keep(self.named(step)):
                self.basis[side] = result
        reason, target = result.stop and result.stop.reason, result.attempt.target
        self._has_sought_evidence |= bool(result.upper) and result.counts("upper") and not reason
        self.is_answered = self._is_answered()
        if result.failure and result.failure.final:
            self.failure = result.failure
        if result.attempt.piece == WHOLE and reason is Reason.GAVE_UP:
            self.gave_up = result.stop
        if result.attempt.piece == WHOLE and reason is Reason.SCOPE:
            self._exhausted[target] = result
        # Another release may divide otherwise.
        if (reason or result.division is not None) and result.provenance.is_todays:
            self.pieces_by_target[target].absorb(result)

    def named(self, step: Lower | Upper) -> Lower | Upper:
        """A step that is known to be about the same plug-ins, under the names that this question has for them."""
        scope = self.question.scope
        if not self.question.fingerprints:
            return step
        if isinstance(step, Upper):
            constraints = scope.constraints if step.scope.constraints else ()
            return replace(step, scope=replace(step.scope, constraints=constraints, algorithm=scope.algorithm))
        if isinstance(step.example, Witness):
            example = replace(step.example, constraints=scope.constraints, algorithm=scope.algorithm)
            return replace(step, example=example)
        return step

    def _keep(self, step: Lower | Upper) -> bool:
        """The verifier outranks every solver."""
        try:
            return self.bracket.keep(step)
        except (InternalError, PluginError):
            self.bracket.upper = None
            self.basis.pop("upper", None)
            self._cite_bounds()
            return isinstance(step, Lower)

    def begin(self, run: str) -> None:
        """Each run tries again what an earlier one failed at or gave up."""
        if run != self._run:
            self._run, self.failure, self.gave_up = run, None, None

    @property
    def target(self) -> int:
        """The colors that are asked for next."""
        return self.bracket.colors if self.question.omega else 0

    @property
    def pieces(self) -> Pieces:
        return self.pieces_by_target[self.target]

    def _is_answered(self) -> bool:
        bracket, question = self.bracket, self.question
        if not bracket.is_settled or (question.confirm and bracket.lacks_confirmation):
            return False
        return self._has_sought_evidence or not (question.certifying and bracket.lacks_certificate)

    @property
    def dead_end(self) -> Undecided | None:
        """Set if today's search has covered all that it can."""
        result = self._exhausted.get(self.target)
        return result.stop if result and result.provenance.is_todays and result.counts("upper") else None

    @property
    def state(self) -> Literal["done", "pending", "failed"]:
        return "done" if self.is_answered or self.dead_end else "failed" if self.failure else "pending"

    @property
    def wants_work(self) -> bool:
        return self.state == "pending" and not self.gave_up

    @property
    def verdict(self) -> str:
        below, above = VERDICTS.get(self.question.command, ("found", "refuted"))
        if self.bracket.lower and (self.question.command != "ratio" or not self.is_answered):
            return below
        return above if self.is_answered else "undecided"

    @property
    def witness(self) -> Witness | None:
        lower = self.bracket.lower
        return lower.example if lower and isinstance(lower.example, Witness) else None

    @property
    def colors(self) -> int:
        lower = self.bracket.lower
        return lower.colors if lower and not lower.is_limit else 0

    @property
    def lower(self) -> int | Fraction | None:
        """Under a constraint, a witness says nothing of the ratio unless it can be repeated."""
        lower = self.bracket.lower
        return None if not lower else lower.colors if self.question.omega else lower.ratio if lower.repeats else None

    @property
    def upper(self) -> Ceiling | None:
        if not (bound := self.bracket.ceiling):
            return None
        if self.question.omega:
            return Ceiling(bound.colors_allowed(self.question.omega) or 0, bound.evidence, bound.source)
        return Ceiling(bound.ratio, bound.evidence, bound.source, max(bound.plus, Fraction(0)))

    @property
    def certificate(self) -> str | None:
        """Its file, within the directory."""
        proof = self.basis["upper"].proof if "upper" in self.basis else None
        return proof.file if proof else None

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
        exhausted = [] if self.dead_end else filter(None, [self._exhausted.get(self.target)])
        for old in [*self.outdated, *exhausted][-1:]:
            who = "the plug-in as it was" if old.stale else f"model {old.provenance.model}"
            remarks.append(f"by {who}, and no longer counting: {old}")
        return remarks + ["not yet confirmed"] * self.bracket.lacks_confirmation

    @property
    def section(self) -> str:
        """Its key in the JSON of a status."""
        if self.question.command == "search":
            return "results" if self.state == "done" or self.bracket.lower else "unanswered"
        return {"prove": "proofs", "ratio": "ratios", "game": "games"}[self.question.command]

    def document(self) -> Document:
        question, upper, is_refuted = self.question, self.upper, self.is_answered and self.bracket.is_refuted
        document = question.document() | {
            "label": question.label or None,
            "state": self.state,
            "verdict": self.verdict,
            "colors": self.colors or None,
            "seconds": round(self.seconds, 3),
            "remarks": self.remarks(),
            "implied_by": self.implied_by,
            "files": sorted({f"results/{result.name}.json" for result in self.basis.values() if result.name}),
            "certificate": self.certificate if is_refuted or question.command == "ratio" else None,
        }
        if question.command == "prove":
            return document | {"statement": str(question.statement)}
        if question.command == "ratio":
            sides = {key: value for key, value in self.row().items() if key in ("lower", "upper", "plus", "evidence")}
            return document | sides | {"exact": self.is_answered}
        return document | {
            "optimal": bool(self.bracket.lower and is_refuted),
            "evidence": str(self.bracket.upper.evidence) if self.bracket.upper and is_refuted else None,
            "upper": upper and {"colors": upper.value, "evidence": str(upper.evidence), "source": upper.source},
        }

    def row(self) -> Document:
        """Flat, and with the same keys for every kind. An exact ratio is text, and a float beside it serves plots."""
        question, lower, upper = self.question, self.lower, self.upper
        bounds = {"lower": lower, "upper": upper.value if upper else None}
        return {
            "command": question.command,
            **question.place(),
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


def records_of(questions: Iterable[Keyed], results: Iterable[Result]) -> dict[str, Record]:
    records = {question.key: Record(question) for question in questions}
    for result in results:
        if record := records.get(result.question.key):
            record.absorb(result)
    return records


def best_known(witness: Witness, question: Keyed) -> int:
    """What the constructions and the library reach."""
    return constructed_colors(question.scope.family, witness.omega or 1)


def is_discovery(witness: Witness, question: Keyed) -> bool:
    colors = witness.colors or 0
    return witness.algorithm == FIRST_FIT and colors > (witness.omega or 0) and colors > best_known(witness, question)
