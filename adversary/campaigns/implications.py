"""What the results of some questions say about others. `models/serving.py` has the test; this is its index."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from adversary.campaigns.codec import Keyed
from adversary.campaigns.record import Record
from adversary.campaigns.result import SOLVERS_WORD, Result
from adversary.models.goal import Goal
from adversary.models.serving import served
from adversary.question import Question
from adversary.rules.specs import is_built_in, specs_of
from adversary.solving.bracket import Bracket
from adversary.solving.gate import checked
from adversary.values.errors import PluginError
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.values.scope import EVERY_ALGORITHM, FIRST_FIT, Scope, grid_holds
from adversary.values.steps import Lower, Upper
from adversary.verifier.fit import misfit

LIMITS = Limits.parse(DEFAULT_TIME, DEFAULT_MEMORY)
Serve = Callable[[Lower, Question], Lower | Upper | None]  # Runs the question's plug-ins.


def serve(step: Lower, question: Question) -> Lower | Upper | None:
    return served(step, _goal(question))


@lru_cache(64)
def _goal(question: Question) -> Goal:
    return Goal.of(question, LIMITS)


class Knowledge:
    """The results that were not themselves implied. Every scope here is an exact one, with fingerprints for names."""

    def __init__(self, results: Iterable[Result], with_plugins: Serve | None = None) -> None:
        self._with_plugins = with_plugins
        self._lowers: dict[object, tuple[Lower, int, Result]] = {}  # Each with its grid.
        self._uppers: defaultdict[Scope, dict[object, tuple[Upper, Result]]] = defaultdict(dict)
        self._served: dict[object, Lower | Upper | None] = {}
        self._covering: dict[Scope, list[Scope]] = {}
        self._waiting = list(results)  # Most questions of a finished campaign ask for nothing.

    def add(self, result: Result) -> None:
        self._waiting.append(result)

    def _index(self) -> None:
        for result in (each for each in self._waiting if not each.implied_by):
            question, lower, upper = result.question, result.lower, result.upper
            if lower and result.counts("lower"):
                key = lower.instance or lower.example, question.fingerprints
                self._lowers.setdefault(key, (lower, lower.instance.grid, result))
            # Each question looks up the table of bounds for itself.
            if upper and result.counts("upper") and (result.proof or upper.evidence in SOLVERS_WORD):
                exact = question.exact_scope
                constraints = exact.constraints if upper.scope.constraints else ()
                scope = replace(upper.scope, constraints=constraints, algorithm=exact.algorithm)
                if scope not in self._uppers:
                    self._covering.clear()
                self._uppers[scope].setdefault((upper.ratio, upper.plus, upper.omega, upper.evidence), (upper, result))
        self._waiting.clear()

    def implied(self, record: Record) -> Iterator[Result]:
        """The best from above and from below that improve on the record's own bracket."""
        question, held = record.question, record.bracket
        if question.is_afresh:
            return
        if record.is_answered and held.is_done and (bool(held.lower) == held.is_refuted or not question.omega):
            return
        trial = Bracket(question)
        trial.lower, trial.upper = held.lower, held.upper
        self._index()
        best = None
        for upper, source in self._above(question.exact_scope):
            is_proof = source.proof is not None or question.command != "prove"
            if is_proof and trial.is_improved_by(step := record.named(upper)):
                best = Result(question, upper=upper, proof=source.proof, implied_by=(source.name,))
                trial.upper = step if isinstance(step, Upper) else None
        yield from filter(None, [best])
        yield from filter(None, [next(self.from_below(question, trial), None)])

    def _above(self, scope: Scope) -> Iterator[tuple[Upper, Result]]:
        if scope not in self._covering:
            self._covering[scope] = [wide for wide in self._uppers if wide.covers(scope)]
        return (each for wide in self._covering[scope] for each in self._uppers[wide].values())

    def from_below(self, question: Keyed, bracket: Bracket) -> Iterator[Result]:
        """Those that would improve the bracket, the most promising first."""
        self._index()
        omega, scope = question.omega, question.exact_scope

        def promise(lower: Lower) -> float:
            """Repeating a witness may fill the omega."""
            return lower.colors * (omega // lower.omega) if omega else lower.colors / lower.omega

        least = bracket.colors if omega else float(question.ratio or (bracket.lower.ratio if bracket.lower else 0))
        fitting = (each for each in self._lowers.values() if grid_holds(scope.grid, each[1]))
        hopeful = [(lower, source) for lower, _, source in fitting if promise(lower) >= least]
        for lower, source in sorted(hopeful, key=lambda each: -promise(each[0])):
            if source.question.exact_scope.algorithm == scope.algorithm:
                step = self._as_served(lower, source, question)
                if isinstance(step, Lower) and bracket.is_improved_by(step):
                    yield Result(question, step, implied_by=(source.name,))

    def _as_served(self, lower: Lower, source: Result, question: Keyed) -> Lower | Upper | None:
        """Questions that differ only in their grid or their seed share the answer."""
        scope = replace(question.scope, grid="real") if lower.instance else question.scope
        asked = scope.constraints, question.asked, question.plus, question.omega
        key = source.name, replace(question.exact_scope, grid=scope.grid), asked
        if key not in self._served:
            plain = Question(question.command, scope, question.omega, question.colors, question.ratio, question.plus)
            step = self._serve(lower, source.question, question, plain)
            self._served[key] = step and checked(step, question)
        return self._served[key]

    def _serve(self, lower: Lower, source: Keyed, question: Keyed, plain: Question) -> Lower | Upper | None:
        names, algorithm = plain.scope.constraints, plain.scope.algorithm
        if all(map(is_built_in, names)) and algorithm in (FIRST_FIT, EVERY_ALGORITHM):
            return serve(lower, replace(plain, constraints=specs_of(names)))
        if self._with_plugins:
            whole = replace(plain, constraints=question.constraints, algorithm=question.algorithm)
            with suppress(PluginError):  # A plug-in's fault is for its own attempt to report.
                return self._with_plugins(lower, whole)
        # A reader runs no plug-in, so it takes a witness just as it is, from a question with those same plug-ins.
        is_tested = set(question.exact_scope.constraints) <= source.fingerprints and bool(lower.instance)
        return lower if is_tested and not misfit(lower.instance, plain.scope) else None

    def contradicted_by(self, result: Result) -> list[Result]:
        """The bounds that this result's witness passes."""
        self._index()
        lower, theirs = result.lower, result.question.exact_scope
        if not (lower and lower.instance):
            return []

        def holds_it(scope: Scope) -> bool:
            has_plugins = scope.algorithm == theirs.algorithm and set(scope.constraints) <= set(theirs.constraints)
            return has_plugins and not misfit(lower.instance, scope)

        def is_passed(upper: Upper) -> bool:
            return (most := upper.colors_allowed(lower.omega)) is not None and most < lower.colors

        bounds = ((scope, *each) for scope, group in self._uppers.items() for each in group.values())
        return [source for scope, upper, source in bounds if is_passed(upper) and holds_it(scope)]


def apply_implications(records: Iterable[Record], knowledge: Knowledge) -> None:
    """For a report: to pending questions too, and in memory alone."""
    for record in records:
        for result in list(knowledge.implied(record)):
            record.absorb(result)
