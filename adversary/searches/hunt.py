"""The search itself, as it runs in the child process."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf

from adversary.claims.falsification.cases import InCase
from adversary.claims.falsification.focused import case_ladders
from adversary.constraint.rules import Rule
from adversary.constraint.self_check import spot_check
from adversary.constructions.catalog import construct, constructed_colors
from adversary.core.errors import BadInput, InternalError, PluginError
from adversary.core.instance import Instance
from adversary.core.limits import Limits
from adversary.core.verdict import Evidence, Reason, Refuted, Undecided
from adversary.encodings.model import TooLarge
from adversary.searches.goal import Goal, colors_of
from adversary.searches.lanes import FIRST_EFFORT, Empty, Lane, Lanes
from adversary.searches.passes import simplify
from adversary.searches.question import Question
from adversary.searches.spaces import space_of
from adversary.verifier.bounds import stopping_bound
from adversary_solvers.engines.catalog import ENGINES, solve
from adversary_solvers.engines.outcome import OutOfEffort, Satisfied

PROBE_EFFORT = 2.0  # What a guess may take before the search moves on.


@dataclass(frozen=True)
class Proposal:
    instance: Instance
    colors: int
    found_by: str


Answer = Proposal | Refuted | Undecided


def refuted_by_bound(question: Question, colors: int) -> Refuted | None:
    bound = stopping_bound(question.scope.family, question.scope.grid, question.omega)
    if question.challenge or colors <= bound.value:
        return None
    evidence = Evidence.CERTIFICATE if bound.status == "certified" else Evidence.THEOREM
    return Refuted(colors, question.scope, evidence, f"{bound.name} ({bound.source})")


def run_search(question: Question, limits: Limits, report: Callable[[Answer | str], None]) -> None:
    """The job. A later report supersedes an earlier one of its kind."""
    hunt = Hunt(question, limits, report, load_rules(question, limits))
    if question.colors is None:
        hunt.maximize()
    else:
        report(hunt.decide(question.colors))


def load_rules(question: Question, limits: Limits) -> list[Rule]:
    rules = [Rule(spec, limits.seconds) for spec in question.constraints]
    for rule in rules:
        require_usable(rule, question)
    return rules


def require_usable(rule: Rule, question: Question) -> None:
    spot_check(rule, question.scope)
    if rule.habits.cpsat and (question.engine != "cpsat" or question.confirm):
        raise BadInput(f"the encoding of {rule.name} needs CP-SAT, so it takes neither engine cadical nor confirm")


@dataclass(frozen=True)
class Hunt:
    question: Question
    limits: Limits
    report: Callable[[Answer | str], None]
    rules: Sequence[Rule]

    @property
    def cases(self) -> list[InCase]:
        return [rule.constraint for rule in self.rules if isinstance(rule.constraint, InCase)]

    @property
    def is_plain(self) -> bool:
        scope = self.question.scope
        return scope.family.is_unit and not (self.rules or scope.window or scope.max_size)

    def maximize(self) -> None:
        best = self._reach_known_colors()
        while isinstance(answer := self.decide(best + 1), Proposal):
            self.report(answer)
            best = answer.colors
        self.report(answer)

    def _reach_known_colors(self) -> int:
        """Tries for what the constructions reach, and bisects downward. This only saves steps: it refutes nothing."""
        question = self.question
        best, hope = 0, constructed_colors(question.scope.family, question.omega)
        # The early aims make sure that a witness is in hand. Only a plain question is sure to reach the hope soon.
        aims = [1, hope] if self.is_plain else [1, question.omega]
        while best < hope:
            aim = max(best + 1, aims.pop(0) if aims else (best + hope + 1) // 2)
            answer = self._probe(aim)
            if isinstance(answer, Proposal):
                self.report(answer)
                best = answer.colors
            else:
                hope = aim - 1
        return best

    def decide(self, colors: int) -> Answer:
        answer = refuted_by_bound(self.question, colors)
        if answer is not None:
            return answer
        known = colors <= constructed_colors(self.question.scope.family, self.question.omega)
        early = self._probe(colors) if known else None
        result = early or self._race(colors, inf)
        assert result is not None
        return self._refuted(colors, result) if isinstance(result, Empty) else result

    def _probe(self, colors: int) -> Proposal | Empty | Undecided | None:
        """For colors that a construction reaches. Unless the question is plain, the solver may take long over them."""
        if self.is_plain:
            return self._race(colors, PROBE_EFFORT) or self._constructed(colors)
        return self._constructed(colors) or self._race(colors, PROBE_EFFORT)

    def goal(self, colors: int) -> Goal:
        return Goal(self.question.omega, colors, self.question.scope, self.rules)

    def _race(self, colors: int, budget: float) -> Proposal | Empty | Undecided | None:
        """Always advances the lane that has spent least. None means that the budget ran out."""
        lanes = Lanes(self.question, self.goal(colors), self.limits, self.report)
        spent = dict.fromkeys((self._case_lanes if self.cases else self._lanes)(lanes, colors), 0.0)
        total = 0.0
        while spent:
            # Rounding lets a lane take several small steps in a row, and so finish before the next one starts.
            lane = min(spent, key=lambda lane: spent[lane] // FIRST_EFFORT)
            try:
                effort = next(lane)
            except StopIteration as end:
                if isinstance(end.value, Instance):
                    return self._proposal(end.value, ENGINES[lanes.found_by])
                if isinstance(end.value, Empty):
                    return end.value
                del spent[lane]
                continue
            spent[lane] += effort
            if (total := total + effort) > budget:
                return None
        if lanes.lacked_memory and not lanes.exhausted:
            return Undecided(colors, self.question.scope, Reason.MEMORY, "the next model would not fit")
        return self._undecided(colors, lanes)

    def _undecided(self, colors: int, lanes: Lanes) -> Undecided:
        if self.cases:
            obstacles = filter(None, (case.obstacle(self.question.omega, self.question.scope) for case in self.cases))
            detail = next(obstacles, "only walls near the top were tried, and a case alone refutes nothing")
            return Undecided(colors, self.question.scope, Reason.SCOPE, detail)
        advice = "to refute, let each constraint declare what it survives, or give a window"
        if not space_of(self.question, colors).relaxations_take_rules:
            advice = "only a grid of bounded lengths can be refuted under constraints" if self.rules else "give a grid"
        return Undecided(colors, lanes.exhausted or self.question.scope, Reason.SCOPE, advice)

    def _lanes(self, lanes: Lanes, colors: int) -> Iterator[Lane]:
        question, scope = self.question, self.question.scope
        space = space_of(question, colors)
        beyond_known = colors > constructed_colors(scope.family, question.omega)
        if whole := space.whole():
            yield lanes.exhaust(whole)
        yield from (lanes.find_with("cadical", ladder) for ladder in space.shortcuts())
        if beyond_known:
            # No such unit instance is known, so the refutation gets all the effort, with no restarts.
            yield lanes.refute(space.relaxations(), (), inf if self.is_plain else FIRST_EFFORT)
        yield from map(lanes.find, space.ladders())
        if not beyond_known:
            yield lanes.refute(space.relaxations(), ())
        local = [rule for rule in self.rules if rule.is_local and space.relaxations_take_rules]
        if local:
            yield lanes.refute(space.relaxations(), local)
        if not whole and len(local) < len(self.rules):
            yield lanes.sweep(space.windows())

    def _case_lanes(self, lanes: Lanes, colors: int) -> Iterator[Lane]:
        """A case depends on the order and on far intervals. So only the search without it may refute."""
        caseless = replace(self, rules=[rule for rule in self.rules if not isinstance(rule.constraint, InCase)])
        yield from map(lanes.within, caseless._lanes(replace(lanes, goal=caseless.goal(colors)), colors))
        # CaDiCaL finds a wall in a case many times sooner, but a plug-in's encoding may need CP-SAT.
        is_clausal = all(rule.is_built_in or not rule.is_encoded for rule in self.rules)
        narrowest = max(self.cases, key=lambda case: case.least_omega)
        for ladder in case_ladders(self.question, colors, narrowest):
            yield lanes.find_with("cadical" if is_clausal else self.question.engine, ladder)

    def _proposal(self, instance: Instance, found_by: str) -> Proposal:
        colors = colors_of(instance)
        plain = simplify(instance, self.goal(colors).is_met_by)
        return Proposal(plain, colors_of(plain), found_by)

    def _constructed(self, colors: int) -> Proposal | None:
        family = self.question.scope.family
        if self.question.challenge:
            return None
        try:
            instance = construct(self.question.omega, family.name, family.sigma, colors).instance
        except BadInput:  # Too large to build.
            return None
        return self._proposal(instance, "construction") if self.goal(colors).is_met_by(instance) else None

    def _refuted(self, colors: int, empty: Empty) -> Refuted:
        question = self.question
        if not all(rule.is_built_in for rule in empty.rules):
            self._distrust_plugins(colors)
        refuted = Refuted(colors, question.scope, Evidence.SOLVER, ENGINES[question.engine])
        if not question.confirm:
            return refuted
        self.report(refuted)
        other = next(engine for engine in ENGINES if engine != question.engine)
        for model, encoded in empty.formulas:
            self.report(f"{colors} colors: confirming {model}")
            # Without rules, each engine gets its own encoding. With them, the formula holds what was learned.
            try:
                formula = encoded.formula if empty.rules else model.encode(other, (), self.limits.memory).formula
            except TooLarge:
                return refuted
            outcome = solve(formula, other, inf, question.seed, self.limits.workers)
            if isinstance(outcome, OutOfEffort):
                return refuted
            if isinstance(outcome, Satisfied):
                raise InternalError(f"{' and '.join(ENGINES.values())} disagree on {colors} colors ({model})")
        return replace(refuted, evidence=Evidence.CONFIRMED, source=" and ".join(ENGINES.values()))

    def _distrust_plugins(self, colors: int) -> None:
        """A short search on the predicates alone. What it finds shows an encoding or a declaration to be wrong."""
        if not any(rule.is_encoded or rule.survives for rule in self.rules):
            return
        blind = [rule if rule.is_built_in else rule.blindfolded() for rule in self.rules]
        answer = replace(self, rules=blind)._race(colors, PROBE_EFFORT)
        if isinstance(answer, Proposal):
            suspects = [f"{rule.name}, {rule.where('encode')}" for rule in self.rules if not rule.is_built_in]
            raise PluginError(
                f"every predicate accepts {answer.instance}, but a plug-in's encoding is too tight to allow it, "
                f"or it declares a reduction that it does not survive: {'; '.join(suspects)}"
            )
