"""What makes an instance a witness, and ways to turn a solver's proposal into one."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any

from adversary.algorithms.specs import load_algorithm
from adversary.models.model import Demand
from adversary.models.passes import drop_what_the_top_does_not_need
from adversary.question import Question
from adversary.rules.constraint import SelfSeeking
from adversary.rules.loaded import Loaded
from adversary.rules.self_check import load_rules
from adversary.rules.view import Feature
from adversary.values.errors import BadInput
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.limits import Limits
from adversary.values.scope import Scope
from adversary.values.steps import TURN, Lower, Sides, Upper, Working
from adversary.values.verdict import Evidence
from adversary.verifier.bounds import stopping_bound
from adversary.verifier.fit import first_fit_colors, misfit
from adversary.verifier.replay import first_fit, integer_ranges

SHUFFLES = 6
MOST_SHUFFLED = 60  # With more intervals, a lucky order is hopeless.


@dataclass(frozen=True)
class Goal:
    """A question with its plug-ins loaded, and the number of colors that is sought now."""

    question: Question
    colors: int  # 0 if the aim is no number of colors, as for a ratio.
    limits: Limits
    rules: Sequence[Loaded] = ()
    count: Callable[[Instance], int] = first_fit_colors  # The colors that the scope's algorithm uses.
    require_repeatable: Callable[[Instance, int], object] = lambda instance, colors: None
    best: Instance = field(default_factory=Instance)  # So far.
    notes: dict[Any, Any] = field(default_factory=dict)  # What strategies keep from one aim to the next.
    sides: Sides = field(default_factory=Sides)
    given: Sequence[Lower | Upper] = ()  # Results from elsewhere.
    turn: float = TURN

    @classmethod
    def of(cls, question: Question, limits: Limits) -> "Goal":
        """Runs the user's code, and checks it."""
        rules = load_rules(question.constraints, question.scope, limits.seconds)
        turn = TURN / 8 if question.command == "ratio" else TURN  # Each side of a ratio gains by the other's news.
        goal = cls(question, question.colors or 1, limits, rules, turn=turn)
        for rule in rules:
            goal.require_engine_for(rule, rule.features)
        if question.algorithm is None:
            return goal
        scope = None if question.command == "worst-order" else question.scope  # It need take only those given.
        algorithm = load_algorithm(question.algorithm, scope, limits.seconds)
        return replace(goal, count=algorithm.count, require_repeatable=algorithm.require_repeatable)

    @property
    def omega(self) -> int:
        """0 for every omega."""
        return self.question.omega or 0

    @property
    def scope(self) -> Scope:
        return self.question.scope

    @property
    def spent(self) -> float:
        """The effort on this aim and those before it."""
        return float(self.notes.get(Working, 0))

    @property
    def challenges_bound(self) -> bool:
        """Then there is nothing to find, unless the bound is false."""
        bound = stopping_bound(self.scope.family, self.scope.grid, self.omega)
        return self.question.is_afresh and self.colors > bound.value

    @property
    def demand(self) -> Demand:
        return Demand(self.scope, self.omega, self.colors, self.limits.memory, self.question.speedups)

    @property
    def imposed(self) -> list[Loaded]:
        """The rules that a model may be given."""
        return [rule for rule in self.rules if not isinstance(rule.constraint, SelfSeeking)]

    @property
    def hides_order(self) -> bool:
        return any(rule.hides_order for rule in self.imposed)

    def scope_under(self, rules: Sequence[Loaded], **changes: Any) -> Scope:
        return replace(self.scope, constraints=tuple(rule.name for rule in rules), **changes)

    def refuted(self, scope: Scope, evidence: Evidence, source: str) -> Upper:
        """Says that no instance of this scope has the colors that are sought now."""
        return Upper.at(scope, self.omega, self.colors - 1, evidence, source)

    def require_engine_for(self, rule: Loaded, features: frozenset[Feature]) -> None:
        if Feature.CPSAT in features and (self.question.engine == "cadical" or self.question.confirm):
            raise BadInput(f"the encoding of {rule.name} needs CP-SAT, so it takes neither engine cadical nor confirm")

    def is_met_by(self, instance: Instance) -> bool:
        predicates = {f"{rule.name} ({number})": rule.holds for number, rule in enumerate(self.rules)}
        return not misfit(instance, self.scope, self.omega, self.colors, predicates, self.count)

    def witness_like(self, proposal: Instance, random: Random) -> Instance | None:
        """The proposal, or a trimmed, moved or reordered version of it, if one meets the goal."""
        return next(filter(self.is_met_by, self._versions(proposal, random)), None)

    def _versions(self, proposal: Instance, random: Random) -> Iterator[Instance]:
        for instance in (proposal, *drop_what_the_top_does_not_need(proposal)):
            for moved in (instance, instance.at_origin(), instance.mirrored().at_origin()):
                yield moved
                for _ in range(SHUFFLES if self.hides_order and len(moved) <= MOST_SHUFFLED else 0):
                    yield _reordered_with_same_colors(moved, random)


def _reordered_with_same_colors(instance: Instance, random: Random) -> Instance:
    """Each arrival gets a random time, but one after some neighbor of every lower color."""
    (starts, ends), colors = integer_ranges(instance), first_fit(instance)
    times: dict[int, tuple[float, int]] = {}
    for new in sorted(range(len(instance)), key=colors.__getitem__):
        earliest: dict[int, float] = {}
        for old, (time, color) in times.items():
            if starts[old] <= ends[new] and starts[new] <= ends[old]:
                earliest[color] = min(time, earliest.get(color, time))
        times[new] = max([random.random(), *earliest.values()]), colors[new]
    return Instance(instance[arrival] for arrival in sorted(times, key=times.__getitem__))


def every_order(instance: Instance) -> Iterator[Instance]:
    """Each distinct arrival order of these intervals."""
    waiting = Counter(instance)

    def extend(arrived: tuple[Interval, ...]) -> Iterator[Instance]:
        if len(arrived) == len(instance):
            yield Instance(arrived)
        for interval in [interval for interval, copies in waiting.items() if copies]:
            waiting[interval] -= 1
            yield from extend((*arrived, interval))
            waiting[interval] += 1

    return extend(())


def failing_part(rule: Loaded, instance: Instance) -> Instance:
    """A part of a rejected instance that is still rejected, and from which no one interval can go."""
    for chunk in (1 << power for power in reversed(range(len(instance).bit_length()))):
        for arrival in reversed(range(0, len(instance), chunk)):
            smaller = Instance(instance[:arrival] + instance[arrival + chunk :])
            if smaller and not rule.holds(smaller):
                instance = smaller
    return instance
