"""The ways to attack one question. Each lane is a generator that yields the effort of each step and returns its result.

Effort, unlike time, is repeatable. So one worker and a seed always take the same steps.
"""

from collections import Counter
from collections.abc import Callable, Generator, Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from random import Random
from typing import TypeVar

from adversary.constraint.rules import Rule
from adversary.core.instance import Instance
from adversary.core.limits import Limits
from adversary.core.scope import Scope
from adversary.encodings.model import Encoded, Model, TooLarge
from adversary.searches.goal import Goal, colors_of, every_order, failing_part
from adversary.searches.question import Question
from adversary_solvers.engines.catalog import solve
from adversary_solvers.engines.outcome import OutOfEffort, Unsatisfiable

FIRST_EFFORT = 0.5
ORDERS_PER_EFFORT = 10_000

Result = TypeVar("Result")
Steps = Generator[float, None, Result]


@dataclass(frozen=True)
class Empty:
    """These models, under these rules, have no solution that the rules accept."""

    formulas: list[tuple[Model, Encoded]]
    rules: Sequence[Rule]


class Open(Enum):
    """Why a model settled nothing."""

    HARD = "the effort ran out"
    LOOSE = "a solution is no instance"
    BESIDE = "a solution is an instance, but breaks a condition that the model leaves out"


class Blocking(Enum):
    """What to forbid after a predicate has rejected a proposal."""

    PART = "whatever contains the part that fails; sound only for local rules"
    ALL_ORDERS = "these very intervals, once every order of them has failed"
    SOME_ORDERS = "these very intervals; sound only if no rule hides an interest in the order"


Lane = Steps[Instance | Empty | None]


@dataclass
class Lanes:
    question: Question
    goal: Goal
    limits: Limits
    report: Callable[[str], None]
    exhausted: Scope | None = None  # The widest scope known to hold nothing, if narrower than the question's.
    lacked_memory: bool = False
    found_by: str = field(init=False)  # An engine.
    random: Random = field(init=False)

    def __post_init__(self) -> None:
        self.found_by, self.random = self.question.engine, Random(self.question.seed)

    def refute(self, relaxations: Iterable[list[Model]], rules: Sequence[Rule], effort: float = FIRST_EFFORT) -> Lane:
        for models in relaxations:
            formulas = []
            for model in models:
                encoded = self._encode(model, rules)
                # A rule's habits may show only now, in a larger model.
                if encoded is None or not all(rule.is_local for rule in rules):
                    return None
                result = yield from self._settle(model, encoded, rules, Blocking.PART, effort)
                if result is Open.LOOSE:
                    break
                if result is not None:
                    return result if isinstance(result, Instance) else None
                formulas.append((model, encoded))
            else:
                return Empty(formulas, rules)
        return None

    def find(self, ladder: Iterable[Model]) -> Lane:
        """A wider model holds all that a narrower one does, so a hard one is simply left behind."""
        effort, rules, pending = FIRST_EFFORT, self.goal.rules, None
        for model in ladder:
            if (encoded := self._encode(model, rules)) is None:
                break
            result = yield from self._attempt(model, encoded, rules, Blocking.PART, effort)
            if isinstance(result, Instance):
                return result
            yield _handling_effort(encoded)
            pending = (model, encoded) if result is Open.HARD else None
            effort *= 2 if pending else 1
        if pending:
            result = yield from self._settle(*pending, rules, Blocking.PART, effort)
            return result if isinstance(result, Instance) else None
        return None

    def find_with(self, engine: str, ladder: Iterable[Model]) -> Lane:
        """For models that one engine satisfies far sooner. No refutation ever rests on this choice."""
        result = yield from replace(self, question=replace(self.question, engine=engine)).find(ladder)
        if result is not None:
            self.found_by = engine
        return result

    def sweep(self, windows: Iterable[tuple[Model, Scope]]) -> Lane:
        for model, scope in windows:
            if (encoded := self._encode(model, self.goal.rules)) is None:
                break
            result = yield from self._settle(model, encoded, self.goal.rules, Blocking.SOME_ORDERS, FIRST_EFFORT)
            if isinstance(result, Instance):
                return result
            if result is None and not self.goal.hides_order:
                self.exhausted = scope
        return None

    def exhaust(self, whole: Model) -> Lane:
        if (encoded := self._encode(whole, self.goal.rules)) is None:
            return None
        result = yield from self._settle(whole, encoded, self.goal.rules, Blocking.ALL_ORDERS, FIRST_EFFORT)
        if result is None:
            return Empty([(whole, encoded)], self.goal.rules)
        return result if isinstance(result, Instance) else None

    def within(self, broader: Lane) -> Lane:
        """A lane for a goal with fewer rules. What it refutes is refuted here too, but what it finds may not do."""
        result = yield from broader
        return self.goal.witness_like(result, self.random) if isinstance(result, Instance) else result

    def _encode(self, model: Model, rules: Sequence[Rule]) -> Encoded | None:
        self.report(f"{self.goal.colors} colors: {model}")
        try:
            return model.encode(self.question.engine, rules, self.limits.memory)
        except TooLarge:
            self.lacked_memory = True
            return None

    def _settle(
        self, model: Model, encoded: Encoded, rules: Sequence[Rule], blocking: Blocking, effort: float
    ) -> Steps[Instance | Open | None]:
        while (result := (yield from self._attempt(model, encoded, rules, blocking, effort))) is Open.HARD:
            effort *= 3
        return result

    def _attempt(
        self, model: Model, encoded: Encoded, rules: Sequence[Rule], blocking: Blocking, effort: float
    ) -> Steps[Instance | Open | None]:
        """Proposes, tests and blocks. None means that no solution is left."""
        while True:
            self.report(f"{self.goal.colors} colors: {model}")
            seed = self.random.getrandbits(30)
            outcome = solve(encoded.formula, self.question.engine, effort, seed, self.limits.workers)
            cost = outcome.spent + _handling_effort(encoded)
            if isinstance(outcome, Unsatisfiable):
                return None
            if isinstance(outcome, OutOfEffort):
                yield max(cost, effort)
                return Open.HARD
            proposal = encoded.decode(outcome)
            is_instance = colors_of(proposal) >= self.goal.colors
            if is_instance and (witness := self._witness_from(proposal, rules if encoded.wall else ())):
                return witness
            yield cost
            rejecting = [rule for rule in rules if not rule.is_encoded and not rule.holds(proposal)]
            if not rejecting or encoded.wall is None:
                return Open.BESIDE if is_instance else Open.LOOSE
            if blocking is Blocking.ALL_ORDERS and (witness := (yield from self._try_every_order(proposal))):
                return witness
            if blocking is Blocking.PART:
                encoded.wall.forbid_at_least(_counts(failing_part(rejecting[0], proposal), encoded))
            else:
                encoded.wall.forbid_exactly(_counts(proposal, encoded))

    def _witness_from(self, proposal: Instance, imposed: Sequence[Rule]) -> Instance | None:
        for rule in imposed:
            if rule.is_encoded and not rule.holds(proposal):
                raise rule.disagreement(proposal, holds=False)
        return self.goal.witness_like(proposal, self.random)

    def _try_every_order(self, proposal: Instance) -> Steps[Instance | None]:
        for tried, instance in enumerate(every_order(proposal) if self.goal.hides_order else (), 1):
            if self.goal.is_met_by(instance):
                return instance
            if tried % 500 == 0:
                yield 500 / ORDERS_PER_EFFORT
        return None


def _counts(instance: Instance, encoded: Encoded) -> Counter[int]:
    return Counter(map(encoded.placements.index, instance))


def _handling_effort(encoded: Encoded) -> float:
    """For building and loading the formula, which the engines do not count."""
    return 0.01 + len(encoded.formula.clauses) / 200_000
