"""[[search]]: the most colors at one omega, or whether some number of them can be forced."""

import sys
import time
from dataclasses import dataclass, fields, replace
from functools import lru_cache, partial
from inspect import signature
from pathlib import Path
from typing import ClassVar, Self

from adversary.campaigns.kinds.implications import Knowledge
from adversary.campaigns.kinds.question import CampaignQuestion, Document
from adversary.campaigns.kinds.record import HandIn, Record, Upper, Work
from adversary.campaigns.store.result import WHOLE, Attempt, Proof, Result
from adversary.commands.search import answer, require_room
from adversary.lower.patterns.catalog import constructed_colors
from adversary.models.goal import Goal
from adversary.plugins.jobs import Runner
from adversary.question import Question
from adversary.upper.bounds import refuted_by_bound
from adversary.upper.known import from_table
from adversary.upper.parts import Part, PartIsEmpty, answer_part, can_split, refuted_in_parts
from adversary.values.errors import BadInput, CheckFailed, excerpt
from adversary.values.instance import Instance
from adversary.values.limits import Limits
from adversary.values.numbers import whole
from adversary.values.scope import FIRST_FIT, Scope
from adversary.values.verdict import Evidence, Found, Reason, Refuted, Undecided, Verdict
from adversary.values.witness import Witness

_HOW = ("engine", "confirm", "challenge", "seed")


@dataclass(frozen=True, kw_only=True)
class Search(CampaignQuestion):
    command: ClassVar = "search"
    options: ClassVar = (*signature(Question.of).parameters, "certificate")
    refused: ClassVar = {
        "dimacs": "a campaign solves many formulas for one question; export one with `adversary search --dimacs`",
        "dry_run": "see the strategies for one question with `adversary search --dry-run`",
    }

    omega: int
    colors: int | None  # None asks for the most.
    engine: str
    confirm: bool
    any_engine: bool = True  # It only says which engine may be the quicker, so it is not in the key.
    certificate: bool = False

    @classmethod
    def of(cls, options: Document, limits: Limits) -> Self:
        if "omega" not in options:
            raise BadInput("omega is missing")
        if not isinstance(wanted := options.pop("certificate", False), bool):
            raise BadInput(f"certificate must be true or false, not {excerpt(wanted)}; the directory keeps the file")
        require_room(question := Question.of(**options), limits)
        return cls(**{name: getattr(question, name) for name in _SHARED}, certificate=wanted)

    def as_search(self) -> Question:
        return Question(**{name: getattr(self, name) for name in _SHARED})

    @classmethod
    def from_document(cls, doc: Document) -> Self:
        what = {"omega": whole("omega", doc["omega"]), "colors": doc["asked"], "certificate": "certificate" in doc}
        what |= {name: doc[name] for name in _HOW}
        return cls(scope=Scope.from_document(doc), fingerprints=frozenset(doc["fingerprints"]), **what)

    def document(self) -> Document:
        what = {"command": self.command, "omega": self.omega, "asked": self.colors, **self.scope.document()}
        how = {name: getattr(self, name) for name in (*_HOW, *["certificate"] * self.certificate)}
        return what | {"fingerprints": sorted(self.fingerprints)} | how

    def colors_needed(self, omega: int) -> int | None:
        return (self.colors or 1) if omega <= self.omega else None

    def new_record(self) -> "SearchRecord":
        return SearchRecord(self)

    @property
    def asked(self) -> str:
        return str(self.colors or "most")

    def plainest(self) -> Self:
        return replace(self, omega=2, colors=None, seed=0, scope=replace(self.scope, max_size=None))

    def require_usable(self, limits: Limits) -> None:
        Goal.of(self.as_search(), limits)

    def manner(self) -> list[str]:
        words = [self.engine] * (self.engine != Question.engine) + ["confirm"] * self.confirm
        return words + ["certificate"] * self.certificate + super().manner()

    def __str__(self) -> str:
        return f"omega {self.omega}, {self.asked} colors, {super().__str__()}"


_SHARED = {each.name for each in fields(Search)} & {each.name for each in fields(Question)}


class SearchRecord(Record):
    """A maximization is its best witness, and the question whether one color more can be forced."""

    columns = ("setting", "omega", "grid", "asked", "lower", "upper", "evidence")
    question: Search

    def __init__(self, question: Search) -> None:
        super().__init__(question)
        self.target = question.colors or 1
        self.refutation: Refuted | None = None  # The one of the fewest colors.
        self._outdated = ""

    @property
    def section(self) -> str:
        return "results" if self.state == "done" or self.witness else "unanswered"

    def take(self, result: Result) -> None:
        if result.witness and (result.witness.colors or 0) > self.colors:
            self.witness, self.basis["witness"] = result.witness, result
            self.target = self.question.colors or self.colors + 1
        if self.refutation and self.refutation.colors <= self.colors:  # The verifier outranks every solver.
            self.refutation = None
            del self.basis["refutation"]
        new, old = result.refutation, self.refutation
        if new and not result.is_current:
            self._outdated = f"model {result.provenance.model} refuted {new.colors} colors, which no longer counts"
        elif new and new.colors > self.colors and (old is None or _rank(new) < _rank(old)):
            self.refutation, self.basis["refutation"], self.proof = new, result, result.proof

    def _suffices(self, refuted: Refuted) -> bool:
        return not (self.question.confirm and refuted.evidence is Evidence.SOLVER)

    @property
    def is_refuted(self) -> bool:
        """Whether the target is, with evidence as strong as was asked for."""
        return bool(self.refutation and self.refutation.colors <= self.target and self._suffices(self.refutation))

    @property
    def is_answered(self) -> bool:
        return self.is_refuted or bool(self.question.colors and self.witness)

    @property
    def verdict(self) -> str:
        return "found" if self.witness else "refuted" if self.is_refuted else "undecided"

    @property
    def ceiling(self) -> Refuted | None:
        """The fewest colors that cannot be forced, by this question's results or by the table of bounds."""
        known = self.refutation, _bound(self.question.scope, self.question.omega)
        return min(filter(None, known), key=lambda refuted: refuted.colors, default=None)

    @property
    def lower(self) -> int | None:
        return self.colors or None

    @property
    def upper(self) -> Upper | None:
        ceiling = self.ceiling
        return Upper(ceiling.colors - 1, ceiling.evidence, ceiling.source) if ceiling else None

    @property
    def on_some_grid(self) -> int:
        scope = self.question.scope
        is_plain = not scope.is_limited and scope.algorithm == FIRST_FIT
        return constructed_colors(scope.family, self.question.omega) if is_plain else 0

    def conclusion(self, knowledge: Knowledge, has_out: bool) -> Result | None:
        question = self._asking(self.target)
        bound = None if self.question.certificate else refuted_by_bound(question, self.target)
        if own := bound or (None if self.pieces.open else refuted_in_parts(question)):
            return Result(self.question, refutation=own)
        if self.question.challenge:
            return None
        return self._implied_witness(knowledge) or self._implied_refutation(knowledge)

    def _implied_witness(self, knowledge: Knowledge) -> Result | None:
        question, least = self.question, self.target
        if not (question.colors or self.seconds) and (upper := self.upper):  # A first attempt would outdo a poor one.
            least = max(least, min(constructed_colors(question.scope.family, question.omega), int(upper.value)))
        return next(knowledge.witnesses_for(question, lambda _, colors: colors >= least), None)

    def _implied_refutation(self, knowledge: Knowledge) -> Result | None:
        question, own, ceiling = self.question, self.refutation, self.ceiling
        colors = question.colors or max(self.target, ceiling.colors - 1 if ceiling else sys.maxsize)
        found = knowledge.refuting(question.omega, colors, lambda wide: wide.covers(question.exact_scope))
        wanted = ((refuted, source) for refuted, source in found if source.proof or not question.certificate)
        usable = (pair for pair in wanted if pair[0].colors > self.colors and self._suffices(pair[0]))
        best = min(usable, key=lambda pair: _rank(pair[0]), default=None)
        if best is None or (own and own.colors < best[0].colors):  # Its own says more, and waits for a second engine.
            return None
        return Result(question, refutation=replace(best[0], scope=question.scope), implied_by=(best[1].name,))

    def _asking(self, colors: int) -> Question:
        return replace(self.question.as_search(), colors=colors)

    def work(self, piece: str, directory: Path) -> Work:
        if piece == WHOLE:
            return partial(_search, self.question, self.witness.instance if self.witness else None)
        return partial(_search_part, self.question, self._asking(self.target), piece)

    def can_split(self, target: int) -> bool:
        if self._pieces[target].is_indivisible or self.question.algorithm or self.question.certificate:
            return False
        return bool(self.question.colors or target > 2) and can_split(self._asking(target))

    def vet(self, result: Result) -> None:
        is_whole, refuted = result.attempt.piece == WHOLE, result.refutation
        if result.division or (is_whole and result.division is not None):
            raise CheckFailed("a worker divided a question")
        if refuted is None:
            return
        found = result.witness.colors or 0 if result.witness else 0
        least, most = self.question.colors or 1, self.question.colors or max(found, self.colors) + 1
        if not (is_whole and max(least, found + 1) <= refuted.colors <= most):
            raise CheckFailed(f"a worker refuted {refuted.colors} colors, which it was not asked")
        bound, proof = refuted_by_bound(self.question.as_search(), refuted.colors), result.proof
        known = [Evidence.SOLVER, Evidence.CONFIRMED, bound and bound.evidence]
        if proof and (proof.statement.colors_allowed(self.question.omega) or refuted.colors) < refuted.colors:
            known.append(Evidence.CERTIFICATE)
        if refuted.evidence not in known:
            raise CheckFailed(f"a worker cites a bound that the driver does not know: {refuted.source}")

    def remarks(self) -> list[str]:
        remarks = super().remarks()
        if self.refutation and not self._suffices(self.refutation):
            remarks.append("not yet confirmed")
        if self.is_refuted and self.witness and self.on_some_grid > self.colors:
            remarks.append(f"a finer grid gives {self.on_some_grid}")
        return remarks + [self._outdated] * bool(self._outdated and not self.is_answered)

    def document(self) -> Document:
        upper = self.upper
        return super().document() | {
            "optimal": bool(self.witness and self.is_refuted),
            "evidence": str(self.refutation.evidence) if self.refutation and self.is_refuted else None,
            **({"certificate": self.certificate and self.certificate.file} if self.question.certificate else {}),
            "upper": upper and {"colors": upper.value, "evidence": str(upper.evidence), "source": upper.source},
        }


def _rank(refuted: Refuted) -> tuple[int, int]:
    """Fewer colors go first, and then stronger evidence."""
    return refuted.colors, -refuted.evidence.strength


@lru_cache(2**17)
def _bound(scope: Scope, omega: int) -> Refuted | None:
    said, evidence, source = from_table(scope, omega)
    return Refuted(int(said.ratio * omega) + 1, scope, evidence, source) if scope.algorithm == FIRST_FIT else None


def _search(question: Search, start: Instance | None, runner: Runner, hand_in: HandIn) -> Result:
    def keep(witness: Witness) -> None:
        hand_in(Result(question, witness))

    end = time.monotonic() + runner.limits.seconds
    verdict = answer(question.as_search(), runner, keep, start, wants_certificate=question.certificate)
    result = _result(question, verdict)
    if (refuted := result.refutation) and question.confirm and refuted.evidence is Evidence.SOLVER:
        reason = Reason.INTERRUPT if refuted.interrupted else Reason.TIME if time.monotonic() > end else Reason.GAVE_UP
        return replace(result, stop=Undecided(refuted.colors, question.scope, reason, "no second engine confirms it"))
    return result


def _search_part(question: Search, asked: Question, piece: str, runner: Runner, _: HandIn) -> Result:
    outcome = answer_part(asked, Part(tuple(bit == "1" for bit in piece)), runner)
    return Result(question, division=()) if isinstance(outcome, PartIsEmpty) else _result(question, outcome)


def _result(question: Search, verdict: Verdict) -> Result:
    witness, negative = (verdict.witness, verdict.next) if isinstance(verdict, Found) else (None, verdict)
    result = Result(question, witness, attempt=Attempt(target=negative.colors if negative else 0))
    if isinstance(negative, Undecided):
        exhausted = str(negative.scope) if negative.reason is Reason.SCOPE else ""
        return replace(result, stop=replace(negative, detail="; ".join(filter(None, [exhausted, negative.detail]))))
    if negative and negative.certificate:
        return replace(result, refutation=replace(negative, certificate=None), proof=Proof.of(negative.certificate))
    return replace(result, refutation=negative)


KIND = Search
